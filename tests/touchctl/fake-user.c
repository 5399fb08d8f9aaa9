#include "touchctl/fake-user.h"

#include "support/harness.h"

/* The closest that a finger gets to the edge, as a fraction of the axis. */
#define LOW 0.03
#define HIGH (1 - LOW)

static const struct position corners[] = {
	{ LOW, LOW }, { HIGH, LOW }, { HIGH, HIGH }, { LOW, HIGH }
};
static const struct position rim[] = { { 0.5, LOW }, { HIGH, 0.52 }, { 0.47, HIGH }, { LOW, 0.5 } };

double fake_user_inset;

struct hand fake_user_hand(struct position position, enum mounting mounting)
{
	position.x = fake_user_inset + position.x * (1 - 2 * fake_user_inset);
	position.y = fake_user_inset + position.y * (1 - 2 * fake_user_inset);

	const double x = mounting & MIRROR_X ? 1 - position.x : position.x;
	const double y = mounting & MIRROR_Y ? 1 - position.y : position.y;
	struct hand hand = { .count = 1 };

	hand.fingers[0].x = (mounting & SWAP_AXES ? y : x) * (rig.panel->spec.size_x - 1);
	hand.fingers[0].y = (mounting & SWAP_AXES ? x : y) * (rig.panel->spec.size_y - 1);
	return hand;
}

void fake_user_tap(struct position position, enum mounting mounting)
{
	console_wait(MSEC(300));
	rig_set_hand(fake_user_hand(position, mounting));
	console_wait(MSEC(300));
	rig_set_hand(no_hand);
}

void fake_user_touch_edges(bool round, enum mounting mounting)
{
	static const char *const names[][4] = {
		{ "top left corner", "top right corner", "bottom right corner",
		  "bottom left corner" },
		{ "top of the rim", "right of the rim", "bottom of the rim", "left of the rim" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(corners); i++) {
		console_await(names[round][i]);
		fake_user_tap(round ? rim[i] : corners[i], mounting);
	}
}

void fake_user_calibrate(bool round, enum mounting mounting)
{
	fake_user_touch_edges(round, mounting);
	console_await(round ? "one o'clock" : "a quarter of the way from the left");
	fake_user_tap(round ? (struct position){ 0.73, 0.1 } : (struct position){ 0.28, LOW },
		      mounting);
}

void fake_user_slide_round_edge(void)
{
	const unsigned int steps = 16;

	for (unsigned int i = 0; i < ARRAY_SIZE(corners) * steps; i++) {
		const struct position from = corners[i / steps];
		const struct position to = corners[(i / steps + 1) % ARRAY_SIZE(corners)];
		const double fraction = (double)(i % steps) / steps;

		rig_set_hand(
			fake_user_hand((struct position){ from.x + (to.x - from.x) * fraction,
							  from.y + (to.y - from.y) * fraction },
				       0));
		console_wait(MSEC(40));
	}
	rig_set_hand(no_hand);
}

void fake_user_sweep(void)
{
	console_await("Slide one finger");
	fake_user_slide_round_edge();
}
