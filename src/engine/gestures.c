#include "engine/gestures.h"

#include <stdlib.h>
#include <sys/param.h>

#include "engine/suppress.h"

/* These times and the fractions below are our own choice. They were not tried on a real panel. */
#define LONG_PRESS_TIME MSEC(600)
#define SWIPE_TIME_MAX MSEC(700)

enum {
	/* A resting finger stays within this fraction of the screen's shorter side. */
	REST_DIVISOR = 20,
	/* A swipe covers this fraction of the screen, and goes twice as far along as across. */
	SWIPE_DIVISOR = 5,
	SWIPE_STRAIGHTNESS = 2,
	/*
	 * Firmware that has gestures names one for nearly every touch, if only a tap. Its turn ends
	 * after this many touches without one, so that one corrupt report does not stop ours for
	 * good.
	 */
	FIRMWARE_TOUCHES = 8,
};

bool gesture_is_found_in_contacts(enum gesture gesture)
{
	return gesture == GESTURE_LONG_PRESS ||
	       (gesture >= GESTURE_SWIPE_RIGHT && gesture <= GESTURE_SWIPE_UP);
}

void gestures_init(struct gestures *gestures, const struct key_map *map)
{
	*gestures = (struct gestures){ .map = map };
	for (enum gesture gesture = GESTURE_NONE; gesture < GESTURE_COUNT; gesture++)
		gestures->is_enabled |=
			gesture_is_found_in_contacts(gesture) && map->gestures[gesture];
}

void gestures_note_firmware(struct gestures *gestures)
{
	gestures->firmware_touches = FIRMWARE_TOUCHES;
}

static enum gesture find_swipe(const struct gestures *gestures, const struct screen *screen)
{
	const int32_t dx = gestures->latest.x - gestures->start.x;
	const int32_t dy = gestures->latest.y - gestures->start.y;
	/* Both in the same unit of length, also where the axes have different resolutions. */
	const int64_t length_x = (int64_t)abs(dx) * MAX(screen->y.resolution, 1);
	const int64_t length_y = (int64_t)abs(dy) * MAX(screen->x.resolution, 1);

	if (abs(dx) >= screen->x.size / SWIPE_DIVISOR && length_x >= SWIPE_STRAIGHTNESS * length_y)
		return dx > 0 ? GESTURE_SWIPE_RIGHT : GESTURE_SWIPE_LEFT;
	if (abs(dy) >= screen->y.size / SWIPE_DIVISOR && length_y >= SWIPE_STRAIGHTNESS * length_x)
		return dy > 0 ? GESTURE_SWIPE_DOWN : GESTURE_SWIPE_UP;
	return GESTURE_NONE;
}

static void begin_touch(struct gestures *gestures, const struct contact *contact, usec_t time)
{
	gestures->state = GESTURES_RESTING;
	gestures->start = *contact;
	gestures->start_time = time;
	gestures->ignore_firmware_until = 0;
	if (gestures->firmware_touches)
		gestures->firmware_touches--;
}

static void follow_touch(struct gestures *gestures, const struct frame *frame,
			 const struct screen *screen)
{
	const struct contact *contact = &frame->contacts[0];
	const int32_t tolerance = MIN(screen->x.size, screen->y.size) / REST_DIVISOR;

	if (frame->count > 1)
		gestures->state = GESTURES_DONE;
	if (gestures->state == GESTURES_DONE)
		return;
	gestures->latest = *contact;
	if (abs(contact->x - gestures->start.x) > tolerance ||
	    abs(contact->y - gestures->start.y) > tolerance)
		gestures->state = GESTURES_MOVING;
}

void gestures_cancel(struct gestures *gestures, usec_t time)
{
	gestures->state = GESTURES_UNTOUCHED;
	gestures->ignore_firmware_until =
		usec_min(gestures->ignore_firmware_until, time + FIRMWARE_GESTURE_LAG);
}

static void end_touch(struct gestures *gestures, struct frame *frame, const struct screen *screen,
		      usec_t time)
{
	const bool may_be_swipe = gestures->state == GESTURES_MOVING &&
				  time - gestures->start_time <= SWIPE_TIME_MAX &&
				  !gestures->firmware_touches;
	const enum gesture swipe = may_be_swipe ? find_swipe(gestures, screen) : GESTURE_NONE;

	if (gestures->map->gestures[swipe]) {
		frame->gesture = swipe;
		gestures->ignore_firmware_until = NEVER;
	}
	gestures_cancel(gestures, time);
}

void gestures_apply(struct gestures *gestures, struct frame *frame, const struct screen *screen,
		    usec_t time)
{
	if (!gestures->is_enabled)
		return;
	if (frame->count && gestures->state == GESTURES_UNTOUCHED)
		begin_touch(gestures, &frame->contacts[0], time);
	if (time < gestures->ignore_firmware_until && gesture_is_found_in_contacts(frame->gesture))
		frame->gesture = GESTURE_NONE;
	if (frame->count)
		follow_touch(gestures, frame, screen);
	else if (gestures->state != GESTURES_UNTOUCHED)
		end_touch(gestures, frame, screen, time);
}

usec_t gestures_long_press_time(const struct gestures *gestures)
{
	if (gestures->state != GESTURES_RESTING || !gestures->map->gestures[GESTURE_LONG_PRESS])
		return NEVER;
	/* A right click never waits for the firmware, as the touch is held back until then. */
	if (gestures->firmware_touches && !keys_has_right_click(gestures->map))
		return NEVER;
	return gestures->start_time + LONG_PRESS_TIME;
}

void gestures_end_long_press(struct gestures *gestures)
{
	gestures->state = GESTURES_DONE;
	gestures->ignore_firmware_until = NEVER;
}
