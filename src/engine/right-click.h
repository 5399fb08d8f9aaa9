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
	struct timed_frame landing; /* these two are valid while holds_touch */
	struct timed_frame latest;
};

/* Keeps a frame of the resting finger from programs. */
void right_click_hold(struct right_click *click, const struct frame *frame, usec_t time);

/* Appends the pointer device's events for a right click at this contact. */
void right_click_events(const struct contact *contact, struct event_batch *batch);
