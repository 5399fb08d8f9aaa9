#include "engine/motion.h"

#include <sys/param.h>

enum {
	STEP_DIVISOR = 8 /* a finger moves at most this fraction of an axis in one scan */
};

static bool step_is_possible(int32_t previous_step, int32_t step, int32_t size)
{
	const int32_t tolerance = size / STEP_DIVISOR;

	return step >= MIN(previous_step, 0) - tolerance &&
	       step <= MAX(previous_step, 0) + tolerance;
}

bool motion_is_continuous(const struct frame *subset, const struct frame *before,
			  const struct frame *last, const struct frame *next,
			  const struct chip_geometry *range)
{
	for (uint8_t i = 0; i < subset->count; i++) {
		const uint8_t id = subset->contacts[i].id;
		const struct contact *from = frame_find(last, id);
		const struct contact *to = frame_find(next, id);
		const struct contact *earlier = before ? frame_find(before, id) : NULL;

		if (!from || !to)
			return false;
		if (!earlier)
			earlier = from;
		if (!step_is_possible(from->x - earlier->x, to->x - from->x, range->size_x) ||
		    !step_is_possible(from->y - earlier->y, to->y - from->y, range->size_y))
			return false;
	}
	return true;
}

bool motion_is_steady(const struct frame *before, const struct frame *last,
		      const struct frame *next, const struct chip_geometry *range)
{
	struct frame predicted = *last;

	for (uint8_t i = 0; i < predicted.count; i++) {
		struct contact *contact = &predicted.contacts[i];
		const struct contact *earlier = frame_find(before, contact->id);

		if (!earlier)
			return false;
		contact->x += contact->x - earlier->x;
		contact->y += contact->y - earlier->y;
	}
	return motion_is_continuous(last, NULL, &predicted, next, range);
}

bool motion_any(const struct frame *last, const struct frame *next)
{
	for (uint8_t i = 0; i < next->count; i++) {
		const struct contact *to = &next->contacts[i];
		const struct contact *from = frame_find(last, to->id);

		if (from && (from->x != to->x || from->y != to->y))
			return true;
	}
	return false;
}

bool frame_same_ids(const struct frame *a, const struct frame *b)
{
	for (uint8_t i = 0; i < a->count; i++)
		if (!frame_find(b, a->contacts[i].id))
			return false;
	return a->count == b->count;
}

bool frame_same_contacts(const struct frame *a, const struct frame *b)
{
	return frame_same_ids(a, b) && !motion_any(a, b);
}
