#include "engine/right-click.h"

/*
 * Weston tells programs of a pointer only at its first event. A click that came with that event
 * would be lost, so the pointer moves earlier. A tap is shorter than this, and moves nothing.
 */
#define POINTER_MOVE_TIME MSEC(300)

void right_click_hold(struct right_click *click, const struct frame *frame, usec_t time)
{
	click->latest = (struct timed_frame){ .frame = *frame, .time = time };
	if (click->holds_touch)
		return;
	click->holds_touch = true;
	click->has_moved_pointer = false;
	click->landing = click->latest;
}

usec_t right_click_move_time(const struct right_click *click)
{
	return click->holds_touch && !click->has_moved_pointer
		       ? click->landing.time + POINTER_MOVE_TIME
		       : NEVER;
}

static void move_pointer(int32_t x, int32_t y, struct event_batch *batch)
{
	batch_add(batch, EV_ABS, ABS_X, x);
	batch_add(batch, EV_ABS, ABS_Y, y);
	batch_add(batch, EV_SYN, SYN_REPORT, 0);
}

static int32_t next_to(int32_t coordinate)
{
	return coordinate ? coordinate - 1 : 1;
}

void right_click_move_pointer(struct right_click *click, struct event_batch *batch)
{
	const struct contact *contact = &click->latest.frame.contacts[0];

	/*
	 * The kernel drops a coordinate that equals the previous one, although touches have moved
	 * the cursor since. So go to a neighbouring point first.
	 */
	move_pointer(next_to(contact->x), next_to(contact->y), batch);
	move_pointer(contact->x, contact->y, batch);
	click->has_moved_pointer = true;
}
