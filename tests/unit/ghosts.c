/* Bus noise and stale reports, which must never become a touch. */
#include "support/harness.h"
#include "support/sim.h"

enum {
	REPORT_BITS = 96,
	HYNITRON_TAP = 5
};

TEST_EACH(a_stream_of_random_bytes_never_touches, PANEL_COUNT)
{
	struct sim *sim = sim_running(_i, 0, "");

	for (int burst = 0; burst < 1500; burst++) {
		sim->model.faults.garbage = GARBAGE_RANDOM;
		sim_run(sim, MSEC(burst % 2 ? 300 : 100));
		sim->model.faults.garbage = GARBAGE_NONE;
		sim_run(sim, SEC(1));
	}
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

/*
 * Harder: one random report, with its interrupt, that then stays in the registers. A bare converter
 * keeps nothing, so there the same result again is a real press.
 */
TEST_EACH(a_single_random_report_never_touches, PANELS_WITHOUT(PANEL_SAMPLED))
{
	struct sim *sim = sim_new(&panels[nth_panel_without(PANEL_SAMPLED, _i)], 0, "");
	struct model_faults *faults = &sim->model.faults;
	uint64_t seed = 1;

	sim_start(sim);
	for (int i = 0; i < 2000; i++) {
		const uint32_t scans = sim->model.counts.scans;

		faults->injected_length = 40;
		for (size_t at = 0; at < faults->injected_length; at++)
			faults->injected[at] = random_below(&seed, 256);
		while (sim->model.counts.scans == scans)
			sim_run(sim, MSEC(1));
		faults->injected_length = 0;
		sim->model.next_scan += MSEC(60);
		sim_run(sim, MSEC(700));
	}
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

/* A tap leaves its positions in the report, and on a Hynitron its gesture. */
static void leave_stale_report(struct sim *sim)
{
	struct hand hand = hand_of(sim->panel, 2);

	sim_touch(sim, hand);
	hand.count = 0;
	hand.gesture = sim->panel == &panels[PANEL_HYNITRON] ? HYNITRON_TAP : 0;
	sim_touch(sim, hand);
	sim_touch(sim, no_hand);
}

/* With and without INT, and with and without a resting finger. */
TEST_EACH(a_flipped_bit_in_a_timed_read_is_no_touch_and_no_click, PANEL_COUNT * 4)
{
	/* These interrupt for a resting finger too, so with INT they have no timed read. */
	const bool has_no_timed_read = _i / 4 == PANEL_ILITEK || _i / 4 == PANEL_CST328;
	struct sim *sim = sim_wired(_i / 4, QUIRK_INT_ON_CHANGE, _i % 2 ? LINES_BOTH : LINES_RESET);
	const unsigned int fingers = _i % 2 && has_no_timed_read ? 0 : _i % 4 / 2;

	for (unsigned int bit = 1; bit <= REPORT_BITS; bit++) {
		leave_stale_report(sim);
		sim_touch(sim, hand_of(sim->panel, fingers));
		sim_run(sim, SEC(1));

		const struct viewer before = sim->viewer;

		sim->flip = bit;
		sim_run(sim, SEC(2));
		ck_assert_uint_eq(sim->flip, 0);
		require(sim->viewer.downs == before.downs && sim->viewer.ups == before.ups,
			"%s: bit %u", sim->panel->name, bit - 1);
		sim_touch(sim, no_hand);
	}
}

static const enum panel_index with_sleep[] = { PANEL_SITRONIX, PANEL_FOCALTECH, PANEL_MSI,
					       PANEL_GOODIX,   PANEL_ILITEK,	PANEL_ILITEK_V6,
					       PANEL_MAXTOUCH, PANEL_CST328,	PANEL_XPT2046,
					       PANEL_TSC2007,  PANEL_STMPE };

/* The finger is still down at sleep, as it is after a tap on an on-screen sleep button. */
TEST_EACH(the_finger_from_before_a_sleep_does_not_click_on_waking, 2 * ARRAY_SIZE(with_sleep))
{
	struct sim *sim = sim_wired(with_sleep[_i / 2], 0, _i % 2 ? LINES_BOTH : LINES_RESET);

	for (unsigned int round = 1; round <= 20; round++) {
		sim_touch(sim, hand_of(sim->panel, 1));
		sim_sleep(sim, NULL);
		sim->model.hand = no_hand;
		sim_run(sim, MSEC(400) + 500 * round);
		/* A new process would not know of the finger. */
		if (round % 2)
			sim->engine.pipeline.suppress = (struct suppress){ 0 };
		engine_resume(&sim->engine, false, sim->now);
		sim_run(sim, SEC(1) + sim->panel->extra_boot_time);
		ck_assert_uint_eq(sim->viewer.downs, round);
	}
}

TEST(fingers_left_in_the_report_stay_lifted_through_a_new_start_and_noise)
{
	struct sim *sim = sim_wired(PANEL_MSI, QUIRK_NO_LAST_REPORT, LINES_INT);

	sim_touch(sim, hand_of(sim->panel, 1));
	sim_touch(sim, no_hand);
	engine_start(&sim->engine, &sim->capture.port, true, sim->now);
	for (unsigned int bit = 0; bit <= REPORT_BITS; bit++) {
		sim->flip = bit;
		sim_run(sim, SEC(3));
	}
	ck_assert_uint_eq(sim->viewer.downs, 1);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}
