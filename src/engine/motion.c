#include "engine/motion.h"

#include <sys/param.h>

enum {
	STEP_DIVISOR = 8 /* a finger moves at most this fraction of an axis in one scan */
};

enum speed_change {
	MAY_STOP,
	KEEPS_ITS_SPEED,
};

/* A flick may double its speed in one scan. */
static bool step_is_possible(int32_t previous_step, int32_t step, int32_t size,
			     enum speed_change change)
{
	const int32_t tolerance = size / STEP_DIVISOR;
	const int32_t slowest = change == MAY_STOP ? 0 : previous_step;
	const int32_t fastest = 2 * previous_step;

	return step >= MIN(slowest, fastest) - tolerance &&
	       step <= MAX(slowest, fastest) + tolerance;
}

static bool contact_follows(uint8_t id, const struct frame *before, const struct frame *last,
			    const struct frame *next, const struct chip_geometry *range,
			    enum speed_change change)
{
	const struct contact *from = frame_find(last, id);
	const struct contact *to = frame_find(next, id);
	const struct contact *earlier = before ? frame_find(before, id) : NULL;

	if (!from || !to)
		return false;
	if (!earlier)
		earlier = from;
	return step_is_possible(from->x - earlier->x, to->x - from->x, range->size_x, change) &&
	       step_is_possible(from->y - earlier->y, to->y - from->y, range->size_y, change);
}

bool motion_is_continuous(const struct frame *subset, const struct frame *before,
			  const struct frame *last, const struct frame *next,
			  const struct chip_geometry *range)
{
	for (uint8_t i = 0; i < subset->count; i++)
		if (!contact_follows(subset->contacts[i].id, before, last, next, range, MAY_STOP))
			return false;
	return true;
}

bool motion_is_steady(const struct frame *before, const struct frame *last,
		      const struct frame *next, const struct chip_geometry *range)
{
	for (uint8_t i = 0; i < last->count; i++)
		if (!contact_follows(last->contacts[i].id, before, last, next, range,
				     KEEPS_ITS_SPEED))
			return false;
	return true;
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
