#include "touchctl/fake-user.h"

#include "support/harness.h"

/* How near a finger gets to the edge. */
#define LOW 0.03
#define HIGH (1 - LOW)

static const struct spot corners[] = { { LOW, LOW }, { HIGH, LOW }, { HIGH, HIGH }, { LOW, HIGH } };
static const struct spot rim[] = { { 0.5, LOW }, { HIGH, 0.52 }, { 0.47, HIGH }, { LOW, 0.5 } };

struct hand glass_hand(struct spot spot, enum mounting mounting)
{
	const double x = mounting & MIRROR_X ? 1 - spot.x : spot.x;
	const double y = mounting & MIRROR_Y ? 1 - spot.y : spot.y;
	struct hand hand = { .count = 1 };

	hand.fingers[0].x = (mounting & EXCHANGE ? y : x) * (rig.panel->spec.size_x - 1);
	hand.fingers[0].y = (mounting & EXCHANGE ? x : y) * (rig.panel->spec.size_y - 1);
	return hand;
}

void glass_tap(struct spot spot, enum mounting mounting)
{
	console_wait(MSEC(300));
	rig_set_hand(glass_hand(spot, mounting));
	console_wait(MSEC(300));
	rig_set_hand(no_hand);
}

void glass_touch_edges(bool round, enum mounting mounting)
{
	static const char *const names[][4] = {
		{ "top left corner", "top right corner", "bottom right corner",
		  "bottom left corner" },
		{ "top of the rim", "right of the rim", "bottom of the rim", "left of the rim" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(corners); i++) {
		console_await(names[round][i]);
		glass_tap(round ? rim[i] : corners[i], mounting);
	}
}

void glass_calibrate(bool round, enum mounting mounting)
{
	glass_touch_edges(round, mounting);
	console_await(round ? "one o'clock" : "a quarter of the way from the left");
	glass_tap(round ? (struct spot){ 0.73, 0.1 } : (struct spot){ 0.28, LOW }, mounting);
}

void glass_sweep(void)
{
	const unsigned int steps = 16;

	console_await("Slide one finger");
	for (unsigned int i = 0; i < ARRAY_SIZE(corners) * steps; i++) {
		const struct spot from = corners[i / steps];
		const struct spot to = corners[(i / steps + 1) % ARRAY_SIZE(corners)];
		const double share = (double)(i % steps) / steps;

		rig_set_hand(glass_hand((struct spot){ from.x + (to.x - from.x) * share,
						       from.y + (to.y - from.y) * share },
					0));
		console_wait(MSEC(40));
	}
	rig_set_hand(no_hand);
}
