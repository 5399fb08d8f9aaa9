/*
 * The filter's first step. It removes from a frame what cannot be a finger on the picture: stale
 * contacts, contacts that are too light or outside the range, and contacts that share an id. It
 * counts the signs of bus noise that it sees.
 */
#pragma once

#include "engine/reading.h"

/* What the filter needs to know about the panel. */
struct filter_config {
	struct chip_geometry range;
	uint8_t mapped_buttons;	  /* a bit for each button that has a key */
	uint32_t mapped_gestures; /* the same for each enum gesture, in the chip's orientation */
	bool ignore_palm_flags;	  /* for firmware that flags fingers as a palm or as water */
	int32_t min_pressure;
};

_Static_assert(GESTURE_COUNT <= sizeof(uint32_t) * 8, "mapped_gestures is too small");

struct sanitizer {
	bool starting;	    /* no report has been seen since the chip's init */
	struct frame stale; /* contacts and buttons that are in the report, but not on the glass */
	usec_t stale_since;
	bool stale_may_be_real; /* a finger that rests through the init looks the same */
	usec_t missing_since;	/* some of them have been out of the report since then, or NEVER */
	struct frame outside;	/* the contacts of the previous read that were out of range */
	uint8_t odd_count;	/* how many of its contacts were out of range or shared an id */
	usec_t odd_count_rose_at;
};

struct sanitized {
	struct frame frame;
	unsigned int anomalies;	 /* the signs of noise */
	uint8_t unknown_buttons; /* newly pressed, and without a key */
	bool is_invalid;
	bool removed_stale;
	bool check_health;	  /* before stale contacts that have gone are forgotten */
	bool has_new_odd_contact; /* so this scan may be corrupt */
	bool has_outside;
	bool outside_is_touch; /* the contacts out of range look like a finger, not like noise */
	struct contact outside;
};

void sanitizer_restart(struct sanitizer *sanitizer);

/* Whatever the chip reports from now on is not left over from before its init. */
void sanitizer_note_fresh(struct sanitizer *sanitizer);

/* The chip shows its idle pattern, so nothing is stale any more. */
void sanitizer_note_idle(struct sanitizer *sanitizer);

/* `accepted` is the frame that programs have. Sets `reason` if the result is invalid. */
void sanitize_frame(struct sanitizer *sanitizer, const struct filter_config *config,
		    const struct reading *reading, const struct frame *accepted,
		    struct sanitized *out, struct error *reason);

/* Moves contacts that are a little outside onto the edge. Returns false if one is far outside. */
bool sanitize_partial_frame(const struct filter_config *config, struct frame *frame);

/* Whether a position is too far outside an axis to be a finger on its edge. */
bool position_is_outside(int32_t position, int32_t size);
