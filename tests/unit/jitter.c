/* [filter] jitter */
#include <stdlib.h>

#include "support/harness.h"
#include "support/random-faults.h"
#include "support/sim.h"

enum {
	NOISE = 3
};

static int32_t noise(uint64_t *seed)
{
	return (int32_t)random_below(seed, 2 * NOISE + 1) - NOISE;
}

static int32_t filter_x(struct jitter *jitter, int32_t x)
{
	struct frame frame = { .count = 1, .contacts = { { .x = x } } };

	jitter_apply(jitter, &frame);
	return frame.contacts[0].x;
}

static unsigned int frames_of_resting_fingers(enum panel_index panel, const char *keys)
{
	struct sim *sim = sim_running(panel, 0, keys);
	const unsigned int fingers = panel == PANEL_HYNITRON ? 1 : 2;
	uint64_t seed = panel;

	for (int scan = 0; scan < 300; scan++) {
		sim->model.hand = hand_of(sim->panel, fingers);
		for (unsigned int i = 0; i < fingers; i++) {
			sim->model.hand.fingers[i].x += noise(&seed);
			sim->model.hand.fingers[i].y += noise(&seed);
		}
		sim_run(sim, MSEC(10));
	}
	ck_assert(sim->viewer.count == fingers && sim->viewer.downs == fingers);
	return sim->viewer.frames;
}

/* Resistive panels have their own filter. An EXC3000's units are scaled up by 4. */
TEST_EACH(resting_fingers_with_noise_give_only_their_landing, FAMILIES_WITHOUT(PANEL_RESISTIVE))
{
	const enum panel_index panel = nth_panel_without(PANEL_RESISTIVE, _i);
	const char *keys =
		format("[filter]\njitter = %d", panel == PANEL_EETI ? 4 * NOISE + 1 : NOISE);

	ck_assert_uint_eq(frames_of_resting_fingers(panel, keys), 1);
	ck_assert_uint_gt(frames_of_resting_fingers(panel, ""), 100);
}

TEST_EACH(a_drag_of_7_units_a_scan_or_more_lags_by_less_than_one_scan, 2 * 30)
{
	const int32_t speed = 7 + _i / 2;
	struct jitter jitter;
	int32_t lag = 0;

	jitter_init(&jitter, NOISE);
	ck_assert_int_eq(filter_x(&jitter, 5000), 5000);
	for (int32_t scan = 1; scan < 50; scan++) {
		const int32_t x = 5000 + scan * (_i % 2 ? speed : -speed);
		const int32_t previous_lag = lag;

		lag = abs(x - filter_x(&jitter, x));
		ck_assert_int_lt(lag, speed < 6 * NOISE ? speed : 1);
		if (scan > 4)
			ck_assert_int_le(abs(lag - previous_lag), 1);
	}
}

TEST(a_slow_drag_moves_in_small_steps_and_never_back)
{
	struct jitter jitter;
	int32_t previous = 100;

	jitter_init(&jitter, NOISE);
	for (int32_t x = 100; x < 200; x++) {
		const int32_t shown = filter_x(&jitter, x);

		ck_assert(shown >= previous && shown <= previous + 2 && x - shown <= 2 * NOISE);
		previous = shown;
	}
}

TEST(a_finger_that_stops_settles_without_turning_back)
{
	uint64_t seed = 1;

	for (int round = 0; round < 1000; round++) {
		const int32_t stop = 100 + (int32_t)random_below(&seed, 30);
		struct jitter jitter;
		int32_t shown = 100;

		jitter_init(&jitter, NOISE);
		filter_x(&jitter, shown);
		for (int scan = 0; scan < 200; scan++) {
			const int32_t next = filter_x(&jitter, stop + noise(&seed));

			require(next >= shown, "round %d: from %d back to %d", round, shown, next);
			shown = next;
		}
		ck_assert_int_le(abs(shown - stop), NOISE);
	}
}

TEST(a_new_touch_lands_exactly_even_after_an_ended_one)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, "[filter]\njitter = 3");
	struct hand hand = hand_of(sim->panel, 1);

	for (int round = 0; round < 4; round++) {
		sim_touch(sim, hand);
		assert_shows_hand(sim);
		engine_inhibit(&sim->engine, round % 2, sim->now);
		sim_touch(sim, no_hand);
		engine_inhibit(&sim->engine, false, sim->now);
		hand.fingers[0].x += 2;
	}
}
