#include "engine/plausibility.h"

#include <stdlib.h>

/* As fractions of an axis. */
enum {
	EDGE_MARGIN_DIVISOR = 16,
	REACH_DIVISOR = 8,
};

static bool is_far_outside(int32_t position, int32_t size)
{
	return position >= size + size / EDGE_MARGIN_DIVISOR;
}

enum chip_result frame_validate(struct frame *frame, const struct chip_geometry *range,
				struct error *error)
{
	for (uint8_t i = 0; i < frame->count; i++) {
		struct contact *contact = &frame->contacts[i];

		if (frame_find(frame, contact->id) != contact)
			return FAIL(error, CHIP_ERR_BAD_DATA, "the report has id %u twice",
				    contact->id);
		if (is_far_outside(contact->x, range->size_x) ||
		    is_far_outside(contact->y, range->size_y))
			return FAIL(error, CHIP_ERR_BAD_DATA,
				    "the point %d,%d is outside %dx%d; if that was a finger, check "
				    "size-x and size-y",
				    contact->x, contact->y, range->size_x, range->size_y);
		contact->x = clamp_i32(contact->x, 0, range->size_x - 1);
		contact->y = clamp_i32(contact->y, 0, range->size_y - 1);
	}
	return CHIP_FRAME;
}

static bool all_within(const struct frame *last, const struct frame *next, int32_t reach_x,
		       int32_t reach_y)
{
	for (uint8_t i = 0; i < next->count; i++) {
		const struct contact *now = &next->contacts[i];
		const struct contact *before = frame_find(last, now->id);

		if (!before || abs(now->x - before->x) > reach_x ||
		    abs(now->y - before->y) > reach_y)
			return false;
	}
	return true;
}

bool frame_follows(const struct frame *last, const struct frame *next,
		   const struct chip_geometry *range)
{
	return all_within(last, next, range->size_x / REACH_DIVISOR, range->size_y / REACH_DIVISOR);
}

bool frame_continues(const struct frame *last, const struct frame *next,
		     const struct chip_geometry *range)
{
	return last->count == next->count && frame_follows(last, next, range);
}

bool frame_has_motion(const struct frame *last, const struct frame *next)
{
	return !all_within(last, next, 0, 0);
}

bool frame_same_contacts(const struct frame *a, const struct frame *b)
{
	return a->count == b->count && !frame_has_motion(a, b);
}

bool frame_presses(const struct frame *last, const struct frame *next)
{
	return (next->buttons & ~last->buttons) ||
	       (next->gesture &&
		(next->gesture != last->gesture || next->gesture_serial != last->gesture_serial));
}
