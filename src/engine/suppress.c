#include "engine/suppress.h"

#include <stdlib.h>

/*
 * The glass is clear once nothing was seen for this long. A chip may never report that: its palm
 * flag stays in the register, or the lift came during a reset.
 */
#define CLEAR_TIMEOUT MSEC(200)

/* People often tap a dark screen twice. */
#define WAKE_TIME MSEC(300)

static const struct frame nothing_down;

/* A finger hardly crosses half the screen during a fault. One that far away is another touch. */
static bool is_same_touch(const struct frame *ended, const struct frame *frame,
			  const struct chip_geometry *range)
{
	for (uint8_t i = 0; i < frame->count; i++)
		for (uint8_t j = 0; j < ended->count; j++)
			if (abs(frame->contacts[i].x - ended->contacts[j].x) <= range->size_x / 2 &&
			    abs(frame->contacts[i].y - ended->contacts[j].y) <= range->size_y / 2)
				return true;
	return frame->buttons & ended->buttons;
}

static void note_glass(struct suppress *suppress, bool is_clear, usec_t now)
{
	if (suppress->is_clear && now - suppress->clear_since >= CLEAR_TIMEOUT)
		suppress->state = SUPPRESS_OFF;
	if (!suppress->is_clear)
		suppress->clear_since = now;
	suppress->is_clear = is_clear;
}

bool suppress_apply(struct suppress *suppress, const struct frame *frame, bool maybe_touched,
		    const struct chip_geometry *range, usec_t now)
{
	const bool touched = frame_is_touched(frame);
	const bool not_finger = frame->flags & FRAME_NOT_FINGER;

	note_glass(suppress, !touched && !maybe_touched, now);
	if (touched && suppress->state == SUPPRESS_SAME_TOUCH)
		suppress->state = is_same_touch(&suppress->ended, frame, range)
					  ? SUPPRESS_UNTIL_CLEAR
					  : SUPPRESS_OFF;
	if (touched)
		suppress->first_scan_by = 0;

	const bool blocked = suppress->state != SUPPRESS_OFF || suppress->inhibited || not_finger ||
			     now < suppress->waking_until;
	const bool is_late_gesture = frame->gesture && !touched && now < suppress->no_gesture_until;

	if (touched || suppress->state != SUPPRESS_OFF)
		suppress->no_gesture_until = blocked ? now + FIRMWARE_GESTURE_LAG : 0;

	if (not_finger || (blocked && touched))
		suppress->state = SUPPRESS_UNTIL_CLEAR;
	else if (suppress->is_clear && now >= suppress->first_scan_by)
		suppress->state = SUPPRESS_OFF;
	suppress->passed = blocked ? nothing_down : *frame;
	return !blocked && !is_late_gesture;
}

void suppress_note_no_frame(struct suppress *suppress, bool maybe_touched, usec_t now)
{
	note_glass(suppress, !maybe_touched, now);
}

void suppress_note_chip_init(struct suppress *suppress, usec_t now)
{
	suppress->is_clear = true;
	suppress->clear_since = now;
	suppress->first_scan_by = now + CLEAR_TIMEOUT;
}

bool suppress_is_new_touch(const struct suppress *suppress, const struct frame *frame)
{
	return !frame_is_touched(&suppress->passed) && (frame_is_touched(frame) || frame->gesture);
}

bool suppress_replaces_touch(const struct suppress *suppress, const struct frame *frame)
{
	for (uint8_t i = 0; i < frame->count; i++)
		if (frame_find(&suppress->passed, frame->contacts[i].id))
			return false;
	return frame->count && suppress->passed.count;
}

static void start(struct suppress *suppress, enum suppress_state state)
{
	suppress->state = state;
	suppress->is_clear = false;
	suppress->passed = nothing_down;
}

void suppress_end_touch(struct suppress *suppress)
{
	if (!frame_is_touched(&suppress->passed))
		return;
	suppress->ended = suppress->passed;
	start(suppress, SUPPRESS_SAME_TOUCH);
}

void suppress_cancel(struct suppress *suppress)
{
	if (frame_is_touched(&suppress->passed))
		start(suppress, SUPPRESS_UNTIL_CLEAR);
}

void suppress_next_touch(struct suppress *suppress)
{
	start(suppress, SUPPRESS_UNTIL_CLEAR);
}

void suppress_wake(struct suppress *suppress, usec_t now)
{
	suppress_cancel(suppress);
	suppress->waking_until = now + WAKE_TIME;
}

void suppress_inhibit(struct suppress *suppress, bool on)
{
	suppress->inhibited = on;
}
