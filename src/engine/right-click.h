/*
 * long-press = BTN_RIGHT. A touch is held back while it may still become a long press, because
 * programs have no safe way to be told later that it was not meant as a click.
 */
#pragma once

#include "engine/batch.h"
#include "engine/confirm.h"

/* Starts as all zeros. */
struct right_click {
	bool holds_touch;
	/* The rest is valid while holds_touch. */
	bool has_moved_pointer;
	struct timed_frame landing;
	struct timed_frame latest;
};

/* Keeps a frame of the resting finger from programs. */
void right_click_hold(struct right_click *click, const struct frame *frame, usec_t time);

/* When to move the pointer to the finger, ahead of the click; or NEVER. */
usec_t right_click_move_time(const struct right_click *click);

/* Appends the pointer device's events that move it to the resting finger. */
void right_click_move_pointer(struct right_click *click, struct event_batch *batch);
