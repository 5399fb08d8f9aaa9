/*
 * Finds swipes and long presses in the contacts, for chips whose firmware reports no gestures. It
 * works after the transform, so directions are those on the screen.
 */
#pragma once

#include "engine/keys.h"

enum gesture_state {
	GESTURES_UNTOUCHED,
	GESTURES_RESTING, /* one finger, still where it landed */
	GESTURES_MOVING,  /* one finger, which may be swiping */
	GESTURES_DONE,	  /* this touch can be no further gesture */
};

struct gestures {
	const struct key_map *map;
	bool is_enabled; /* a swipe or the long press is mapped */
	enum gesture_state state;
	struct contact start;
	struct contact latest;
	usec_t start_time;
	unsigned int firmware_touches; /* the firmware decides for this many more touches */
	usec_t ignore_firmware_until;  /* its gesture would repeat the one that we have found */
};

/* Whether this is one of the gestures that work with every chip. */
bool gesture_is_found_in_contacts(enum gesture gesture);

/* `map` must outlive `gestures`. */
void gestures_init(struct gestures *gestures, const struct key_map *map);

/* The chip has reported a gesture, with or without a key. Call it before gestures_apply(). */
void gestures_note_firmware(struct gestures *gestures);

/* Sets frame->gesture when a swipe ends. Removes the firmware's gesture if it is a repeat. */
void gestures_apply(struct gestures *gestures, struct frame *frame, const struct screen *screen,
		    usec_t time);

/* When the resting finger becomes a long press, or NEVER. */
usec_t gestures_long_press_time(const struct gestures *gestures);

/* Call it at that time. */
void gestures_end_long_press(struct gestures *gestures);

/* The touch was ended early, and is no gesture. */
void gestures_cancel(struct gestures *gestures, usec_t time);

static inline bool gestures_finger_rests(const struct gestures *gestures)
{
	return gestures->state == GESTURES_RESTING;
}
