/* What only Hynitron chips do. */
#include "support/harness.h"
#include "support/sim.h"

enum {
	SWIPE_LEFT = 3,
	TAP = 5,
	DOUBLE_TAP = 0x0B
};

static void make_lone_gesture(struct sim *sim, uint8_t code, uint16_t x)
{
	sim_touch(sim, (struct hand){ 0, { { 0, x, 50 } }, .gesture = code });
	sim_touch(sim, no_hand);
	sim_run(sim, MSEC(50));
}

/*
 * Three cases, each with and without INT: doze is enabled; the firmware dozes although it is
 * disabled; the chip already dozes at startup and has no reset line.
 */
TEST_EACH(a_dozing_chip_is_no_fault, 6)
{
	const uint32_t quirks[] = { 0, QUIRK_BARE_FIRMWARE, QUIRK_LEFT_ASLEEP };
	struct sim *sim = sim_new(&panels[PANEL_HYNITRON], quirks[_i / 2],
				  _i / 2 == 1 ? "" : "[hynitron]\ndoze = yes");

	sim->port.has_int = _i % 2;
	sim->port.has_reset = _i / 2 < 2;
	sim_start(sim);
	for (unsigned int taps = 1; taps <= 3; taps++) {
		sim_run(sim, SEC(60));
		ck_assert(!model_transfer(&sim->model, 0x15, (const uint8_t *)"", 1, NULL, 0));
		sim_touch(sim, hand_of(sim->panel, 1));
		assert_shows_hand(sim);
		sim_run(sim, SEC(20));
		sim_touch(sim, no_hand);
		ck_assert_uint_eq(sim->viewer.ups, taps);
	}
	ck_assert_uint_eq(sim->model.counts.resets, sim->port.has_reset);
	ck_assert_uint_eq(count_of(sim->log, "\n"), 2);
	assert_contains(sim->engine.chip.identity.details, "CST816S");
}

TEST(a_chip_that_may_doze_is_reset_if_it_hangs_during_a_touch)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, "[hynitron]\ndoze = yes");

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->model.faults.hung = true;
	sim_run(sim, MSEC(250));
	ck_assert_uint_eq(sim->viewer.count, 0);
	sim_run(sim, SEC(1));
	ck_assert_uint_eq(sim->model.counts.resets, 2);
	sim_touch(sim, no_hand);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(a_hang_is_noticed_on_a_panel_that_is_never_idle_for_long)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, "");

	sim_run(sim, SEC(5));
	sim->model.faults.hung = true;
	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(a_late_doze_is_treated_as_a_fault_only_once)
{
	struct sim *sim = sim_new(&panels[PANEL_HYNITRON], QUIRK_BARE_FIRMWARE, "");

	sim_start(sim);
	for (int i = 0; i < 600; i++) {
		if (sim->now < sim->model.ready_at + SEC(4))
			sim->model.touched_at = sim->now;
		sim_run(sim, MSEC(100));
	}
	ck_assert_uint_eq(sim->model.counts.resets, 2);
}

TEST_EACH(a_tap_that_is_only_a_gesture_is_one_click, 4)
{
	struct sim *sim = sim_new(&panels[PANEL_HYNITRON], _i / 2 ? QUIRK_BARE_FIRMWARE : 0, "");

	sim->port.has_int = _i % 2;
	sim_start(sim);
	for (unsigned int taps = 1; taps <= 6; taps++) {
		make_lone_gesture(sim, TAP, 100 + taps);
		ck_assert_uint_eq(sim->viewer.ups, taps);
		ck_assert_int_eq(sim->viewer.contacts[0].x, 100 + taps);
		sim_run(sim, taps % 2 ? SEC(5) : 0);
	}
	ck_assert_uint_eq(sim->viewer.downs, 6);
}

TEST_EACH(a_tap_with_a_finger_and_then_a_gesture_is_one_click, 2)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, "[keys]\ntap = KEY_A");

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 50 } } });
	if (_i)
		sim_touch(sim, no_hand);
	make_lone_gesture(sim, TAP, 100);
	sim_run(sim, SEC(5));
	ck_assert_uint_eq(sim->viewer.downs, 1);
	ck_assert_str_eq(sim->keys.text, "+KEY_A -KEY_A ");
}

TEST(an_old_tap_is_not_repeated_by_noise_or_by_a_fault)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, "[keys]\ntap = KEY_A");

	make_lone_gesture(sim, TAP, 100);
	for (int i = 0; i < 30; i++) {
		sim->model.faults.wire = WIRE_STORM;
		sim->model.faults.garbage = i % 4;
		sim_run(sim, MSEC(i));
		sim->model.faults.garbage = GARBAGE_NONE;
		sim_run(sim, MSEC(1));
		sim->model.faults = (struct model_faults){ .failing_transfers = i % 3 };
		sim_run(sim, SEC(1));
	}
	ck_assert_uint_eq(sim->viewer.downs, 1);
	ck_assert_str_eq(sim->keys.text, "+KEY_A -KEY_A ");
}

TEST(each_gesture_presses_its_key)
{
	struct sim *sim = sim_running(
		PANEL_HYNITRON, 0,
		"[keys]\nswipe-left = KEY_BACK\ndouble-tap = KEY_A\n[hynitron]\ndouble-tap = yes");

	make_lone_gesture(sim, SWIPE_LEFT, 10);
	make_lone_gesture(sim, SWIPE_LEFT, 20);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	make_lone_gesture(sim, DOUBLE_TAP, 30);
	ck_assert_str_eq(sim->keys.text, "+KEY_BACK -KEY_BACK +KEY_BACK -KEY_BACK +KEY_A -KEY_A ");
}
