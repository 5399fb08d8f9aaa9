#include "engine/jitter.h"

#include <stdlib.h>
#include <sys/param.h>

void jitter_init(struct jitter *jitter, int32_t noise)
{
	*jitter = (struct jitter){ .noise = noise };
}

/*
 * The position that programs have may itself be off by the noise, so the dead zone is twice the
 * noise. Beyond it the lag shrinks, and from three dead zones on there is none. If it shrank
 * faster than this, the steps of a steady drag would be long and short in turn.
 */
static int32_t follow(int32_t previous, int32_t measured, int32_t noise)
{
	const int32_t dead_zone = 2 * noise;
	const int32_t distance = abs(measured - previous);
	const int32_t excess = MAX(distance - dead_zone, 0);
	const int32_t step = MIN(excess + excess / 2, distance);

	return measured > previous ? previous + step : previous - step;
}

void jitter_apply(struct jitter *jitter, struct frame *frame)
{
	if (!jitter->noise)
		return;
	for (uint8_t i = 0; i < frame->count; i++) {
		struct contact *contact = &frame->contacts[i];
		const struct contact *previous = frame_find(&jitter->previous, contact->id);

		if (!previous)
			continue;
		contact->x = follow(previous->x, contact->x, jitter->noise);
		contact->y = follow(previous->y, contact->y, jitter->noise);
	}
	jitter->previous = *frame;
}
