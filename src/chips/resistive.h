/*
 * Sampling and pressure for four-wire resistive panels. XPT2046, TSC2007 and STMPE all give single
 * samples, of which some are wrong: at the landing, at the lift, and when the pressure drops.
 */
#pragma once

#include "chips/family.h"

enum {
	RESISTIVE_RANGE = 4096,
	RESISTIVE_CONVERSIONS = 3, /* of each channel in a burst, once the plates have settled */
};

/* Plates with a capacitor of 10 nF need this long after their drivers are switched. */
#define RESISTIVE_SETTLE_TIME ((usec_t)150)

enum resistive_channel {
	CHANNEL_X,
	CHANNEL_Y,
	CHANNEL_Z1,
	CHANNEL_Z2,
	CHANNEL_COUNT,
};

/* The 12-bit results of one burst. A driver with fewer conversions repeats the last. */
struct resistive_burst {
	uint16_t values[CHANNEL_COUNT][RESISTIVE_CONVERSIONS];
};

struct resistive_sample {
	int32_t x;
	int32_t y;
	int32_t pressure; /* 0 to 255 */
};

/* Starts as all zeros. */
struct resistive {
	unsigned int count; /* of the samples of this touch, up to 2 */
	struct resistive_sample previous;
	struct resistive_sample before_previous;
	bool is_in_line; /* `previous` was roughly in line with the two samples before it */
	bool has_agreed; /* it agreed with them */
	unsigned int accepted_age; /* in samples; 0 until one of this touch has been accepted */
	struct resistive_sample accepted;
	struct resistive_sample step; /* of the pen, in one sample */
};

extern const struct sleep_mode resistive_sleep_modes[];

/* Call it from init(). */
void resistive_init(struct resistive *panel, struct chip *chip);

/* The pen has lifted, so the next sample starts a new touch. */
void resistive_lift(struct resistive *panel);

/* Whether a lone conversion of z1 shows that the plates are apart. */
bool resistive_z1_is_idle(uint16_t z1);

/* Whether two conversions of a channel are so close that a third is not needed. */
bool resistive_conversions_agree(uint16_t a, uint16_t b);

/* 255 for no contact resistance, and 127 if it is as large as the X plate's. */
int32_t resistive_pressure(int64_t contact_resistance, int64_t plate_resistance);

/*
 * These put the pen into an empty frame. A sample that waits for the next one to agree is flagged
 * FRAME_NOISE. Plates that touch without giving a position are flagged FRAME_PROXIMITY.
 */
void resistive_add_sample(struct resistive *panel, const struct resistive_sample *sample,
			  struct frame *frame);
void resistive_add_burst(struct resistive *panel, struct chip *chip,
			 const struct resistive_burst *burst, struct frame *frame);
