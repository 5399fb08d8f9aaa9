/*
 * A four-wire resistive panel: two plates, and the resistance of the contact between them. The
 * chips that measure it keep a struct resistive at the start of their state.
 *
 * The circuit is that of the ADS7846's datasheet. The sizes and times of the flaws are guesses.
 */
#pragma once

#include "model.h"

/* For spec.variant. With none of them, each conversion is exact. */
enum resistive_variant {
	RESISTIVE_NOISE = 1 << 0,
	RESISTIVE_SLOW_PLATES = 1 << 1, /* they need 150 us to settle */
	RESISTIVE_SOFT_EDGES = 1 << 2,	/* a landing and a lift are weak, and in the wrong place */
	RESISTIVE_SPIKES = 1 << 3,	/* now and then the pressure halves, and spoils a burst */
	RESISTIVE_GHOSTS = 1 << 4, /* 4095 with a sane resistance, when idle and at a landing */
	RESISTIVE_ALL_FLAWS = (1 << 5) - 1,
	RESISTIVE_Z1_LEAKS = 1 << 5,	 /* untouched, z1 is not 0, as NS2009 drivers note */
	RESISTIVE_CHIP_VARIANT = 1 << 8, /* the first flag that is left to the chips */
};

enum {
	RESISTIVE_MAX = 4095,
	RESISTIVE_X_OHMS = 400,
	RESISTIVE_Y_OHMS = 600,
	RESISTIVE_FIRM_OHMS = 250,
	RESISTIVE_EDGE_TIME = 4000, /* of a soft landing or lift */
	RESISTIVE_SCAN_PERIOD = 10000,
	RESISTIVE_STROKE_POINTS = 16,
};

enum resistive_channel {
	RESISTIVE_X,
	RESISTIVE_Y,
	RESISTIVE_Z1,
	RESISTIVE_Z2,
	RESISTIVE_CHANNELS,
};

/* In the converter's units. `ohms` is the contact's resistance, and 0 while there is none. */
struct pen {
	int32_t x;
	int32_t y;
	int32_t ohms;
};

struct stroke_point {
	int32_t time; /* since the stroke began */
	struct pen pen;
};

struct resistive {
	int64_t bus_time; /* ahead of model->now, where transfers take no time */
	uint32_t bus_ns;
	uint32_t seed;
	uint32_t draws;
	uint8_t extra_noise; /* 1 doubles the noise, 2 triples it */

	struct pen pen; /* keeps its last values after the lift */
	bool down;
	bool was_down;
	int64_t changed_at;
	struct pen edge_error;

	uint8_t stroke_length;
	int64_t stroke_start;
	struct stroke_point stroke[RESISTIVE_STROKE_POINTS];

	struct pen spike; /* added to the pen */
	bool spike_is_due;
	int64_t spike_end;
	int64_t next_spike;
	uint32_t spikes; /* how many were measured */
	int64_t ghost_end;
	int64_t next_ghost;
	uint8_t ghost_axes;

	bool driven;
	enum resistive_channel drive;
	int64_t driven_at;
	int32_t level_before; /* of the plates, when the drive began */
	int32_t level;

	bool pen_line_off;
	bool injected;
	uint16_t injected_words[RESISTIVE_CHANNELS];
};

/* For tests. A restart of the chip forgets what these set. */

static inline struct resistive *resistive_of(struct model *model)
{
	return model_state(model);
}

void resistive_seed(struct model *model, uint32_t seed);

/*
 * Lands the pen now, moves it in straight lines through the points, and lifts it at the last one.
 * The first point's time is 0. model->hand is ignored meanwhile.
 */
void resistive_play(struct model *model, const struct stroke_point *points, size_t count);

/* Where the pen of the latest stroke truly is at `time`, or was at the nearer end of the stroke. */
struct pen resistive_stroke_at(struct model *model, int64_t time);

/* Moves the next burst by this much. */
void resistive_spike(struct model *model, int32_t dx, int32_t dy, bool pressure_halves);

/* For the chips. */

/* These three fit struct model_family. */
int64_t resistive_scan_period(const struct model *model);
bool resistive_scan(struct model *model, const struct hand *hand);
void resistive_inject(struct model *model, const uint8_t *report, size_t length);

/* Follows the hand or the stroke. Returns when it must be called again, or 0. */
int64_t resistive_update(struct model *model);

/* Lets time pass on the bus. */
void resistive_wait(struct model *model, uint32_t ns);

bool resistive_is_touched(struct model *model);

/* Puts the voltage for `channel` on the plates, unless it is there already. */
void resistive_drive(struct model *model, enum resistive_channel channel);

/* One conversion, with all the flaws. */
uint16_t resistive_convert(struct model *model, enum resistive_channel channel);

/* For bare converters. The first two fit struct model_family. */

int64_t converter_update(struct model *model);
void converter_leave_pen_line_off(struct model *model);

/* Starts a measurement, which disturbs PENIRQ. */
void converter_drive(struct model *model, enum resistive_channel channel);

/* The two bytes of a result on the wire, where it is shifted left by `shift`. */
uint16_t converter_read(struct model *model, enum resistive_channel channel, unsigned int shift);

/* Ends a command. Unless the converter stays on, this releases the plates and arms PENIRQ. */
void converter_finish(struct model *model, bool stays_on);
