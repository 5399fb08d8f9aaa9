#include "engine/rest.h"

#include <stdlib.h>

enum {
	/* A pen rests once it has stayed in place for this many samples. */
	REST_SAMPLES = 16
};

void rest_init(struct rest *rest, int32_t noise)
{
	*rest = (struct rest){ .noise = noise };
}

/* The anchor may itself be off by the noise, so the dead zone is twice the noise. */
static bool has_left_anchor(const struct rest *rest, const struct contact *pen)
{
	return abs(pen->x - rest->anchor.x) > 2 * rest->noise ||
	       abs(pen->y - rest->anchor.y) > 2 * rest->noise;
}

void rest_apply(struct rest *rest, struct frame *frame)
{
	struct contact *pen = &frame->contacts[0];

	if (!rest->noise || !frame->count) {
		rest->count = 0;
		return;
	}

	const bool lands = !rest->count || pen->id != rest->anchor.id;

	if (lands || has_left_anchor(rest, pen))
		*rest = (struct rest){ .noise = rest->noise, .is_moving = !lands, .anchor = *pen };
	if (rest->count < REST_SAMPLES) {
		rest->sum_x += pen->x;
		rest->sum_y += pen->y;
		rest->count++;
	}
	if (rest->count == REST_SAMPLES) {
		rest->anchor.x = (rest->sum_x + REST_SAMPLES / 2) / REST_SAMPLES;
		rest->anchor.y = (rest->sum_y + REST_SAMPLES / 2) / REST_SAMPLES;
		rest->is_moving = false;
	}
	if (!rest->is_moving) {
		pen->x = rest->anchor.x;
		pen->y = rest->anchor.y;
	}
}
