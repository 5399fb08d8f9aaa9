/*
 * Keeps touches from programs: a palm, water, a cloth, or the touch that only lights the screen.
 * Once shut, it stays so until the glass is clear, so that the rest of such a touch is no click.
 */
#pragma once

#include "base/clock.h"
#include "chips/frame.h"

/* Starts as all zeros. */
struct suppress {
	bool inhibited;
	bool active;
	bool was_clear; /* the latest frame had nothing down */
	usec_t clear_since;
	usec_t blind_until; /* a clear frame may only mean that the chip has not scanned yet */
};

/* Nothing is known to be down any more, although no frame has said so. */
void suppress_assume_clear(struct suppress *suppress, usec_t now);

/* A touch that was blocked before may still be there, and show only after a while. */
void suppress_note_set_up(struct suppress *suppress, usec_t now);

/* Something seems to be down, although no frame has been believed yet. */
void suppress_note_touch(struct suppress *suppress, usec_t now);

/* Returns whether the frame may pass. The one that ends a blocked touch may not. */
bool suppress_take(struct suppress *suppress, const struct frame *frame, usec_t now);
