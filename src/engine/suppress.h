/*
 * Keeps true touches away from programs: a palm, water, an inhibited touch, the touch that wakes
 * the screen, and the rest of a touch that was ended early. Each is suppressed until the glass is
 * clear, so that no part of it becomes a click.
 */
#pragma once

#include "chips/chip.h"

/* Firmware may report the gesture of a touch this long after its lift. This is a guess. */
#define FIRMWARE_GESTURE_LAG MSEC(500)

enum suppress_state {
	SUPPRESS_OFF,
	SUPPRESS_UNTIL_CLEAR,
	SUPPRESS_SAME_TOUCH, /* like UNTIL_CLEAR, unless the next touch is clearly another one */
};

/* Starts as all zeros. */
struct suppress {
	enum suppress_state state;
	bool inhibited;
	struct frame passed; /* the latest frame that programs got */
	struct frame ended;  /* with SUPPRESS_SAME_TOUCH: the last frame of that touch */
	bool is_clear;
	usec_t clear_since;   /* valid while is_clear */
	usec_t first_scan_by; /* until then, a starting chip may give empty frames */
	usec_t waking_until;
	usec_t no_gesture_until; /* until then, a gesture belongs to the suppressed touch */
};

/* Returns whether the frame may pass. The empty frame that ends a suppressed touch may not. */
bool suppress_apply(struct suppress *suppress, const struct frame *frame, bool maybe_touched,
		    const struct chip_geometry *range, usec_t now);

/* For a read that gave no frame while no finger is down. */
void suppress_note_no_frame(struct suppress *suppress, bool maybe_touched, usec_t now);

void suppress_note_chip_init(struct suppress *suppress, usec_t now);

/* Whether `frame`, which has not been applied yet, would start a touch or press a key. */
bool suppress_is_new_touch(const struct suppress *suppress, const struct frame *frame);

/* Whether, in `frame`, all fingers have lifted and others have landed. */
bool suppress_replaces_touch(const struct suppress *suppress, const struct frame *frame);

/* The touch was lifted for programs because of a fault. It may still be on the glass. */
void suppress_end_touch(struct suppress *suppress);

/* Suppresses the rest of the current touch, if there is one. */
void suppress_cancel(struct suppress *suppress);

/* Suppresses the next touch, and the current one. */
void suppress_next_touch(struct suppress *suppress);

/* The screen has just been lit. Nothing clicks until the user has had time to see it. */
void suppress_wake(struct suppress *suppress, usec_t now);

void suppress_inhibit(struct suppress *suppress, bool on);

static inline bool suppress_is_inhibited(const struct suppress *suppress)
{
	return suppress->inhibited;
}

static inline bool suppress_passes_touch(const struct suppress *suppress)
{
	return frame_is_touched(&suppress->passed);
}
