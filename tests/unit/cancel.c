/* Touches that are cancelled, or that never reach programs. */
#include "support/harness.h"
#include "support/sim.h"

static const struct {
	enum panel_index panel;
	struct hand flags;
} flagged[] = {
	{ PANEL_MSI, { .palm = true } },
	{ PANEL_MSI, { .water = true } },
	{ PANEL_MSI, { .palm = true, .noisy = true } },
	{ PANEL_SITRONIX, { .palm = true } },
	{ PANEL_SITRONIX, { .water = true } },
	{ PANEL_GOODIX, { .palm = true } },
};

static struct hand with_flags(struct hand hand, const struct hand *flags)
{
	hand.palm = flags->palm;
	hand.water = flags->water;
	hand.noisy = flags->noisy;
	return hand;
}

static void assert_clicks_again(struct sim *sim)
{
	const struct viewer before = sim->viewer;

	ck_assert_uint_eq(before.ups, before.cancels);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.ups, before.ups + 1);
	ck_assert_uint_eq(sim->viewer.cancels, before.cancels);
}

TEST_EACH(a_flag_cancels_the_whole_touch, ARRAY_SIZE(flagged))
{
	struct sim *sim = sim_running(flagged[_i].panel, 0, "");
	const struct hand hand = hand_of(sim->panel, 2);

	sim_touch(sim, hand);
	sim_touch(sim, with_flags(hand, &flagged[_i].flags));
	ck_assert_uint_eq(sim->viewer.cancels, 2);
	sim_run(sim, SEC(1));
	/* The edge of the hand, as it leaves. */
	sim_touch(sim, hand_of(sim->panel, 1));
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 2);
	assert_clicks_again(sim);
	assert_lacks(sim->log, "because");
}

TEST_EACH(a_touch_that_is_flagged_from_its_start_never_shows, ARRAY_SIZE(flagged))
{
	struct sim *sim = sim_running(flagged[_i].panel, 0, "");

	sim_touch(sim, with_flags(hand_of(sim->panel, 1), &flagged[_i].flags));
	/* The flag stays set after the finger lifts, and no report clears it. */
	sim_touch(sim, with_flags(no_hand, &flagged[_i].flags));
	sim_run(sim, MSEC(300));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_clicks_again(sim);
}

TEST_EACH(inhibiting_cancels_and_lasts_until_all_fingers_lift, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	engine_inhibit(&sim->engine, true, sim->now);
	ck_assert_uint_eq(sim->viewer.cancels, 1);
	sim_touch(sim, no_hand);
	sim_touch(sim, hand_of(sim->panel, 2));
	engine_inhibit(&sim->engine, false, sim->now);
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_clicks_again(sim);
}

/* The reset takes longer than the timeout that ends a suppressed touch. */
TEST_EACH(a_blocked_touch_stays_blocked_through_a_reset, FAMILIES_WITHOUT(PANEL_NO_RESET_PIN) * 2)
{
	struct sim *sim = sim_running(nth_panel_without(PANEL_NO_RESET_PIN, _i / 2),
				      _i % 2 ? QUIRK_INT_ON_CHANGE : 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	engine_cancel_and_save(&sim->engine, sim->now);
	/* These do not repeat a report, so they would miss a finger that rests during init. */
	sim->model.hand.drifts =
		sim->panel == &panels[PANEL_GOODIX] || panel_has(sim->panel, PANEL_SKIPS_JUNK);
	sim->model.faults.hung = true;
	sim_run(sim, SEC(3));
	ck_assert_uint_eq(sim->model.counts.resets, 2);
	sim->model.hand.drifts = true;
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_clicks_again(sim);
}

TEST(a_touch_is_cancelled_with_a_plain_lift_by_default)
{
	struct config config;

	config_from_text(&config, panels[PANEL_MSI].config);
	ck_assert_int_eq(config.engine.cancel, CANCEL_LIFT);
}

/* By each flag, and then by an inhibit. */
TEST_EACH(cancel_lift_ends_the_touch_once_and_never_sends_a_palm, ARRAY_SIZE(flagged) + 1)
{
	const bool by_flag = _i < (int)ARRAY_SIZE(flagged);
	struct sim *sim =
		sim_running(flagged[by_flag ? _i : 0].panel, 0, "[device]\ncancel = lift");
	const struct hand hand = hand_of(sim->panel, 1);

	sim_touch(sim, hand);
	if (by_flag)
		sim_touch(sim, with_flags(hand, &flagged[_i].flags));
	else
		engine_inhibit(&sim->engine, true, sim->now);
	ck_assert_uint_eq(sim->viewer.ups, 1);
	engine_inhibit(&sim->engine, false, sim->now);
	sim_touch(sim, hand);
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	sim_touch(sim, hand);
	sim_touch(sim, no_hand);
	ck_assert(sim->viewer.ups == 2 && sim->viewer.cancels == 0);
}
