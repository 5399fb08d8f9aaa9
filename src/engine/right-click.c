#include "engine/right-click.h"

void right_click_hold(struct right_click *click, const struct frame *frame, usec_t time)
{
	click->latest = (struct timed_frame){ .frame = *frame, .time = time };
	if (!click->holds_touch)
		click->landing = click->latest;
	click->holds_touch = true;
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

void right_click_events(const struct contact *contact, struct event_batch *batch)
{
	/*
	 * The kernel drops a coordinate that equals the previous one, although touches have moved
	 * the cursor since. So go to a neighbouring point first.
	 */
	move_pointer(next_to(contact->x), next_to(contact->y), batch);
	move_pointer(contact->x, contact->y, batch);
	batch_add_key_tap(batch, BTN_RIGHT);
}
