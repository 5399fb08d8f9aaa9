/* What only Goodix chips do. */
#include "support/harness.h"
#include "support/sim.h"

static void assert_works(struct sim *sim)
{
	sim_touch(sim, hand_of(sim->panel, 3));
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
	assert_lacks(sim->log, "recovering");
}

static const struct {
	const char *keys;
	uint32_t quirks;
	bool has_int, has_reset;
	uint8_t address;
} addresses[] = {
	{ "", QUIRK_INT_PULLED_UP, true, true, 0x5D },
	{ "address = 0x14", 0, true, true, 0x14 },
	{ "", QUIRK_INT_PULLED_UP, false, true, 0x14 },
	{ "", QUIRK_INT_PULLED_UP, true, false, 0x14 },
	{ "", QUIRK_INT_PULLED_UP, false, false, 0x14 },
	{ "", 0, false, false, 0x5D },
};

TEST_EACH(the_reset_selects_the_address_or_both_are_tried, ARRAY_SIZE(addresses))
{
	struct sim *sim = sim_new(&panels[PANEL_GOODIX], addresses[_i].quirks, addresses[_i].keys);

	sim->port.has_int = addresses[_i].has_int;
	sim->port.has_reset = addresses[_i].has_reset;
	sim_start(sim);
	assert_works(sim);
	ck_assert_uint_eq(sim->model.address, addresses[_i].address);
}

TEST(an_address_that_is_set_is_the_only_one_tried)
{
	struct sim *sim = sim_new(&panels[PANEL_GOODIX], QUIRK_INT_PULLED_UP, "address = 0x5d");

	sim->port.has_int = sim->port.has_reset = false;
	sim_start(sim);
	sim_run(sim, SEC(3));
	assert_lacks(sim->log, "running");
}

TEST(the_size_and_the_fingers_of_a_gt1x_come_from_its_own_block)
{
	const struct sim *sim = sim_running(PANEL_GT1X, 0, "");

	assert_contains(sim->log,
			"Goodix (GT1151, firmware 0x0101), 800x1280, 10 fingers, on interrupts");
}

TEST(a_report_that_is_ready_late_is_waited_for)
{
	struct sim *sim = sim_running(PANEL_GOODIX, QUIRK_LATE_REPORT | QUIRK_INT_ON_CHANGE, "");

	for (unsigned int fingers = 1; fingers <= 6; fingers++) {
		sim->model.hand = hand_of(sim->panel, fingers % 6);
		sim_run(sim, MSEC(20));
		assert_shows_hand(sim);
	}
	assert_works(sim);
}

TEST(a_report_from_before_the_start_is_no_touch)
{
	struct sim *sim = sim_new(&panels[PANEL_GOODIX], 0, "");

	sim->port.has_reset = false;
	sim->model.hand = hand_of(sim->panel, 1);
	model_update(&sim->model, sim->now);
	sim->model.hand = no_hand;
	sim_start(sim);
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

TEST_EACH(a_finger_that_lifts_during_a_restart_is_released, 2)
{
	struct sim *sim = sim_running(PANEL_GOODIX, _i ? QUIRK_INT_ON_CHANGE : 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->model.faults.restart = true;
	sim->model.hand = no_hand;
	sim_run(sim, MSEC(250));
	assert_shows_hand(sim);
}

TEST(a_finger_is_released_when_the_chip_stops_reporting)
{
	struct sim *sim = sim_running(PANEL_GOODIX, 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->model.faults.frozen = true;
	sim_run(sim, MSEC(250));
	ck_assert_uint_eq(sim->viewer.count, 0);
}

static unsigned int warnings_after_acknowledge;

static void count_warning(void *context, const struct engine_status *status)
{
	const struct sim *sim = context;
	const uint8_t buffer_status = sim->model.regs[0x814E - 0x8040];

	warnings_after_acknowledge += status->warning.text[0] && buffer_status == 0;
}

/* The chip cannot report again before the acknowledge, and writing the log can block. */
TEST(a_warning_is_logged_only_after_the_acknowledge)
{
	struct sim *sim = sim_running(PANEL_GOODIX, 0, "");

	sim->engine.listener.status = count_warning;
	sim_touch(sim, (struct hand){ 1, { { 0, 2000, 100 } } });
	sim_run(sim, SEC(1));
	ck_assert_uint_eq(warnings_after_acknowledge, 1);
}
