/* Properties under any faults, and the corners that the board's scenarios leave out. */
#include "support/harness.h"
#include "support/random-faults.h"
#include "support/sim.h"

static struct sim *start_touched(enum panel_index panel, uint32_t quirks)
{
	struct sim *sim = sim_running(panel, quirks, "");

	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	return sim;
}

/* The simulator checks each event for valid protocol B and for its range. */
TEST_EACH(any_faults_leave_valid_output_and_no_finger, PANEL_COUNT * 4)
{
	struct sim *sim = sim_new(&panels[_i / 4], _i % 2 ? QUIRK_STALE_RECORDS : 0, "");
	uint64_t seed = _i;

	sim->port.has_int = _i % 4 < 3;
	sim->port.has_reset = _i % 4 != 2;
	sim_start(sim);
	/* To learn that a Hynitron does not doze. */
	sim_run(sim, SEC(12));
	for (int round = 0; round < 60; round++) {
		for (uint32_t steps = random_below(&seed, 60); steps; steps--) {
			if (random_below(&seed, 10) == 0)
				sim->model.faults = random_faults(&seed);
			hand_random_step(&sim->model.hand, sim->panel, &seed);
			sim_run(sim, random_below(&seed, MSEC(60)));
		}
		/* Only a reset ends a hang, so that is left to the engine. */
		sim->model.faults = (struct model_faults){ .hung = sim->model.faults.hung &&
								   sim->port.has_reset };
		sim->model.hand = no_hand;
		/* The chip may still be booting, and so say nothing at all. */
		sim_run(sim, MSEC(250));
		assert_shows_hand(sim);
		sim_run(sim, SEC(2) + sim->panel->extra_boot_time);
		sim->model.hand = hand_of(sim->panel, sim->panel->spec.contacts);
		sim_run(sim, MSEC(100));
		assert_shows_hand(sim);
	}
}

TEST(firmware_that_sets_reserved_bits_still_works)
{
	struct sim *sim = sim_new(&panels[PANEL_FT5406], 0, "");
	const struct hand hand = { 1, { { 0, 100, 200 } } };

	sim_start(sim);
	sim->model.faults = (struct model_faults){ .injected_length = 5,
						   .injected = { 0x11, 0x80, 100, 0, 200 } };
	sim_run(sim, MSEC(25));
	ck_assert(viewer_shows(&sim->viewer, &hand));
}

TEST_EACH(a_burst_of_garbage_does_not_break_a_drag, FAMILY_COUNT)
{
	struct sim *sim = start_touched(_i, 0);

	sim->model.hand.drifts = true;
	sim->model.faults.garbage = GARBAGE_ONES;
	sim_run(sim, MSEC(40));
	sim->model.faults.garbage = GARBAGE_NONE;
	sim_run(sim, MSEC(50));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 1);
}

TEST(a_chip_that_babbles_after_each_reset_is_waited_for)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	sim->model.faults.injected[0] = 14;
	sim->model.faults.hung = true;
	for (int i = 0; i < 1500; i++) {
		sim->model.faults.injected_length = sim->now < sim->model.ready_at + SEC(3);
		sim_run(sim, MSEC(10));
	}
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(noise_holds_the_position_for_a_bounded_time)
{
	struct sim *sim = start_touched(PANEL_MSI, 0);
	const struct hand before = sim->model.hand;

	sim_touch(sim, (struct hand){ 1, { { 0, 900, 500 } }, .noisy = true });
	ck_assert(viewer_shows(&sim->viewer, &before));
	sim_run(sim, MSEC(150));
	ck_assert_uint_eq(sim->viewer.count, 0);
	sim_run(sim, SEC(5));
	sim_touch(sim, no_hand);
	sim_touch(sim, before);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.resets, 1);
}

TEST(fingers_left_in_the_report_when_int_ends_are_lifted_for_good)
{
	struct sim *sim = start_touched(PANEL_MSI, QUIRK_NO_LAST_REPORT);

	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	sim_run(sim, SEC(10));
	ck_assert_uint_eq(sim->viewer.downs, 1);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	assert_lacks(sim->log, "polling");
}

TEST(a_size_that_is_read_wrongly_once_makes_no_input_device)
{
	struct sim *sim = sim_new(&panels[PANEL_ST1232], 0, "");

	sim->port.has_reset = false;
	sim->flip_register = 0x05;
	sim_start(sim);
	ck_assert_uint_eq(sim->flip_register, 0);
	ck_assert_int_eq(sim->viewer.size_x, 800);
	assert_lacks(sim->log, "801x480");
}

TEST_EACH(a_chip_that_has_crashed_and_reads_zeros_is_reset, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, 0, "");

	sim_run(sim, SEC(5));
	sim->model.faults.garbage = GARBAGE_ZEROS;
	for (int i = 0; i < 500 && !sim->engine.recovery.resets; i++)
		sim_run(sim, MSEC(10));
	sim_run(sim, MSEC(100));
	ck_assert_uint_eq(sim->engine.recovery.resets, 1);
	ck_assert_uint_eq(sim->model.counts.resets, sim->port.has_reset ? 2 : 0);
}

TEST_EACH(a_bus_that_reads_all_ones_is_no_idle_chip, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, 0, "");

	sim->model.faults.garbage = GARBAGE_ONES;
	sim_run(sim, SEC(10));
	ck_assert_int_eq(engine_state(&sim->engine), STATE_RECOVERING);
	ck_assert_uint_gt(
		sim->port.has_reset ? sim->model.counts.resets : sim->engine.recovery.resets, 2);
}

TEST(a_counter_that_never_moves_is_not_taken_for_a_freeze)
{
	struct sim *sim = start_touched(PANEL_SITRONIX, QUIRK_NO_COUNTER);

	sim_run(sim, SEC(10));
	ck_assert_uint_eq(sim->viewer.ups, 0);
}

TEST_EACH(a_chip_that_freezes_untouched_is_reset, 2)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, "");

	/* The second time is long enough for it to go idle. */
	sim_run(sim, _i ? SEC(60) : SEC(3));
	sim->model.faults.frozen = true;
	sim_run(sim, MSEC(2500));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	assert_lacks(sim->log, "polling");
}

TEST(a_counter_that_runs_only_under_a_finger_causes_no_reset)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, QUIRK_NO_COUNTER, "");

	for (int tap = 0; tap < 20; tap++) {
		sim->model.spec.quirks = 0;
		sim_touch(sim, hand_of(sim->panel, 1));
		sim->model.spec.quirks = QUIRK_NO_COUNTER;
		sim_touch(sim, no_hand);
		sim_run(sim, MSEC(700) * tap);
	}
	ck_assert_uint_eq(sim->model.counts.resets, 1);
}

TEST_EACH(one_failed_transfer_does_not_lift_a_resting_finger, PANEL_COUNT)
{
	struct sim *sim = start_touched(_i, QUIRK_INT_ON_CHANGE);

	for (int i = 0; i < 20; i++) {
		sim->model.faults.failing_transfers = 1;
		sim_run(sim, MSEC(307));
	}
	ck_assert_uint_eq(sim->viewer.ups, 0);
}

TEST_EACH(a_finger_that_leaves_during_a_restart_is_lifted, PANEL_COUNT)
{
	struct sim *sim = sim_running(_i, QUIRK_INT_ON_CHANGE, "");

	/* Or a Goodix would come back at its other address. */
	sim->model.spec.quirks &= ~QUIRK_INT_PULLED_UP;
	for (int phase = 0; phase < 50; phase++) {
		sim_touch(sim, hand_of(sim->panel, 1));
		sim_run(sim, MSEC(300 + phase));
		assert_shows_hand(sim);
		sim->model.faults.restart = true;
		sim_run(sim, 1);
		sim->model.ready_at = sim->model.next_scan = sim->now + MSEC(40);
		sim->model.hand = no_hand;
		sim_run(sim, MSEC(250));
		assert_shows_hand(sim);
		sim_run(sim, SEC(2));
	}
}

TEST(a_chip_that_restarts_in_smart_sleep_wakes_at_a_touch)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, "");

	sim_sleep(sim, "smart");
	sim->model.faults.restart = true;
	sim_run(sim, SEC(10));
	for (unsigned int taps = 0; taps < 2; taps++) {
		sim_touch(sim, hand_of(sim->panel, 1));
		sim_touch(sim, no_hand);
		sim_run(sim, SEC(1));
		ck_assert_uint_eq(sim->viewer.downs, taps);
	}
}

TEST(int_is_tried_on_a_chip_that_the_bus_does_not_wake)
{
	struct sim *sim = sim_wired(PANEL_SITRONIX, QUIRK_WAKES_ON_INT, LINES_INT);

	sim_sleep(sim, NULL);
	engine_resume(&sim->engine, false, sim->now);
	sim_run(sim, SEC(1));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(a_frozen_chip_that_cannot_be_reset_does_not_click)
{
	struct sim *sim = start_touched(PANEL_SITRONIX, 0);

	for (int i = 0; i < 10000; i++) {
		/* The finger stays in its report, whatever is done to the chip. */
		sim->model.faults.frozen = true;
		sim->model.faults.injected_length = 0;
		memcpy(sim->model.pending, "\0\0\x80\x10\x10", 5);
		sim->capture.port.has_reset = false;
		sim->model.faults.restart = false;
		sim_run(sim, MSEC(1));
	}
	ck_assert_uint_eq(sim->viewer.count, 0);
	ck_assert_uint_le(sim->viewer.downs, 2);
}

TEST(without_a_reset_line_a_sitronix_gets_a_soft_reset)
{
	struct sim *sim = sim_new(&panels[PANEL_SITRONIX], 0, "");

	sim->port.has_reset = false;
	sim_start(sim);
	sim->model.faults.error_code = 5;
	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	assert_contains(sim->log, "error state with code 5 (stack overflow)");
}

TEST_EACH(a_tap_between_idle_reads_reveals_a_broken_wire, FAMILIES_WITHOUT(PANEL_CLEARS_REPORT))
{
	struct sim *sim = sim_new(&panels[nth_panel_without(PANEL_CLEARS_REPORT, _i)], 0, "");

	sim->model.faults.wire = WIRE_BROKEN;
	sim_start(sim);
	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	sim_run(sim, SEC(2));
	ck_assert_uint_eq(sim->viewer.count, 0);
	assert_contains(sim->log, "reports change with no interrupt");
}

TEST_EACH(an_absent_chip_is_one_line_in_the_log, FAMILY_COUNT)
{
	struct sim *sim = sim_new(&panels[_i], 0, "");

	sim->model.faults.unplugged = true;
	sim_start(sim);
	sim_run(sim, SEC(600));
	ck_assert_str_eq(sim->log,
			 format("starting\nrecovering: the chip does not answer; check its power, "
				"wiring and %s\n",
				sim->port.bus == PORT_BUS_SPI ? "chip select" : "address"));
}

enum {
	MAX_DRIVES_IN_A_RESET = 4
};

TEST_EACH(a_line_that_changes_late_shortens_no_wait, (PANEL_COUNT * MAX_DRIVES_IN_A_RESET))
{
	struct sim *sim = sim_new(&panels[_i % PANEL_COUNT], 0, "");

	sim->late_drive = 1 + _i / PANEL_COUNT;
	sim_start(sim);
	sim_run(sim, SEC(1));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST_EACH(a_timeout_is_a_fault_even_of_a_chip_that_may_doze, 2)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, _i ? "[hynitron]\ndoze = yes" : "");

	sim_run(sim, SEC(10));
	sim->bus_times_out = true;
	sim_run(sim, SEC(3));
	ck_assert_int_eq(engine_state(&sim->engine), STATE_RECOVERING);
	assert_contains(sim->log, "recovering: the bus times out");
	sim->bus_times_out = false;
	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(a_short_timeout_does_not_break_a_drag)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->bus_times_out = true;
	sim_run(sim, MSEC(100));
	sim->bus_times_out = false;
	sim_run(sim, SEC(1));
	ck_assert(sim->viewer.count == 1 && sim->viewer.ups == 0);
}
