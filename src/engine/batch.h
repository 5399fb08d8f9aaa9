/* Input events that go out in one write. */
#pragma once

#include <linux/input.h>

#include "base/clock.h"
#include "chips/frame.h"

enum {
	SLOT_EVENTS = 5,  /* slot, tracking id, x, y, pressure */
	FRAME_EVENTS = 4, /* BTN_TOUCH, x, y, SYN_REPORT */
	/* Twice, because a slot is released in one report and taken again in the next. */
	BATCH_SIZE = 2 * (FRAME_MAX_CONTACTS * SLOT_EVENTS + FRAME_EVENTS),
};

struct event_batch {
	usec_t time;
	size_t count;
	struct input_event events[BATCH_SIZE];
};

/* Cheaper than an initialiser, which would clear all events. */
static inline void batch_start(struct event_batch *batch, usec_t time)
{
	batch->time = time;
	batch->count = 0;
}

static inline void batch_add(struct event_batch *batch, uint16_t type, uint16_t code, int32_t value)
{
	struct input_event *event = &batch->events[batch->count++];

	*event = (struct input_event){ .type = type, .code = code, .value = value };
	/* Not a struct timeval, which has another size on 32-bit systems with 64-bit time. */
	event->input_event_sec = (__typeof__(event->input_event_sec))(batch->time / SEC(1));
	event->input_event_usec = (__typeof__(event->input_event_usec))(batch->time % SEC(1));
}

/* A press and a release, each in a report of its own. */
static inline void batch_add_key_tap(struct event_batch *batch, uint16_t code)
{
	for (int32_t down = 1; down >= 0; down--) {
		batch_add(batch, EV_KEY, code, down);
		batch_add(batch, EV_SYN, SYN_REPORT, 0);
	}
}
