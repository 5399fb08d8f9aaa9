/* What a chip sees in one scan. A release is a contact's absence, never an event to wait for. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/util.h"

enum {
	FRAME_MAX_CONTACTS = 10,
	FRAME_MAX_BUTTONS = 8,
};

enum frame_flag {
	/* The chip or its driver calls this report unreliable. */
	FRAME_NOISE = BIT(0),
	/* Bits that should be clear are set: this is noise on the bus, or unusual firmware. */
	FRAME_ODD_BITS = BIT(1),
	FRAME_PALM = BIT(2),
	FRAME_WATER = BIT(3),
	/* Something is near the glass, or its plates touch, but that gives no position. */
	FRAME_PROXIMITY = BIT(4),
	/* More reports are waiting. A stream is then read again, whatever INT shows. */
	FRAME_BACKLOG = BIT(5),
	/* These only appear in --dump. The filter sets the last two. */
	FRAME_MESSAGE = BIT(6),
	FRAME_STALE = BIT(7),
	FRAME_OUTSIDE = BIT(8),

	FRAME_NOT_FINGER = FRAME_PALM | FRAME_WATER,
};

/* Each group of swipes has the same order. */
enum gesture {
	GESTURE_NONE,
	GESTURE_TAP,
	GESTURE_DOUBLE_TAP,
	GESTURE_LONG_PRESS,
	GESTURE_DRAG,
	GESTURE_PALM,
	GESTURE_ZOOM_IN,
	GESTURE_ZOOM_OUT,
	GESTURE_CLOCKWISE,
	GESTURE_ANTICLOCKWISE,
	GESTURE_SWIPE_RIGHT,
	GESTURE_SWIPE_LEFT,
	GESTURE_SWIPE_DOWN,
	GESTURE_SWIPE_UP,
	/* A chip reports these only while it sleeps. */
	GESTURE_WAKE_SWIPE_RIGHT,
	GESTURE_WAKE_SWIPE_LEFT,
	GESTURE_WAKE_SWIPE_DOWN,
	GESTURE_WAKE_SWIPE_UP,
	GESTURE_WAKE_DOUBLE_TAP,
	GESTURE_WAKE_C,
	GESTURE_WAKE_E,
	GESTURE_WAKE_M,
	GESTURE_WAKE_O,
	GESTURE_WAKE_S,
	GESTURE_WAKE_V,
	GESTURE_WAKE_W,
	GESTURE_WAKE_Z,
	GESTURE_COUNT,
};

struct contact {
	uint8_t id; /* the chip's own: the same while the finger is down, and otherwise opaque */
	int32_t x;
	int32_t y;
	uint8_t pressure;
};

struct frame {
	uint8_t count;
	uint8_t buttons; /* a bit for each that is down */
	uint32_t flags;
	enum gesture gesture;	/* the latest one; a chip repeats it in many frames */
	uint8_t gesture_serial; /* changes when the user makes the same gesture again */
	struct contact contacts[FRAME_MAX_CONTACTS];
};

/* The caller has made sure that there is room. */
static inline void frame_add(struct frame *frame, struct contact contact)
{
	frame->contacts[frame->count++] = contact;
}

static inline void frame_flag_if(struct frame *frame, enum frame_flag flag, bool condition)
{
	if (condition)
		frame->flags |= flag;
}

static inline bool frame_is_touched(const struct frame *frame)
{
	return frame->count || frame->buttons;
}

static inline const struct contact *frame_find(const struct frame *frame, uint8_t id)
{
	for (uint8_t i = 0; i < frame->count; i++)
		if (frame->contacts[i].id == id)
			return &frame->contacts[i];
	return NULL;
}
