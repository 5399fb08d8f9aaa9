/* What only the XPT2046 and the ADS7846 do. */
#include "model/xpt2046.h"

#include "support/harness.h"
#include "support/sim.h"

static void assert_works(struct sim *sim)
{
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
	assert_lacks(sim->log, "recovering");
	assert_lacks(sim->log, "warning");
}

static const int32_t clocks[] = { 50000, 125000, 500000, 2000000, 3250000 };

TEST_EACH(the_plates_have_time_to_settle_at_any_clock, ARRAY_SIZE(clocks))
{
	struct sim *sim = sim_new(&panels[PANEL_XPT2046], 0, format("spi-hz = %d", clocks[_i]));

	sim->model.spec.variant = RESISTIVE_SLOW_PLATES;
	sim_start(sim);
	assert_works(sim);
}

TEST(a_burst_is_one_transfer)
{
	struct sim *sim = sim_running(PANEL_XPT2046, 0, "");

	sim->model.hand = hand_of(sim->panel, 1);
	sim_run(sim, MSEC(2));
	sim->model.counts.transfers = 0;
	sim_run(sim, MSEC(10 * 4));
	ck_assert_uint_eq(sim->model.counts.transfers, 10);
}

/* Some libraries end with such a command (dejwk/roo_display, pull request 19). */
TEST(a_pen_line_that_was_left_off_is_armed)
{
	struct sim *sim = sim_running(PANEL_XPT2046, QUIRK_LEFT_ASLEEP, "");

	ck_assert(!resistive_of(&sim->model)->pen_line_off);
	assert_works(sim);
}

/* Pulses of 8 us were seen on an untouched panel (lvgl/lvgl_esp32_drivers, issue 7). */
TEST(short_pulses_on_the_pen_line_start_no_touch_and_no_burst)
{
	struct sim *sim = sim_running(PANEL_XPT2046, 0, "");

	sim->model.spec.variant = RESISTIVE_NOISE;
	sim_run(sim, SEC(5));
	sim->model.counts.transfers = 0;
	for (int pulse = 0; pulse < 200; pulse++) {
		sim->model.counts.int_glitches++;
		sim_run(sim, MSEC(50));
	}
	/* The health check and its burst come once a second. */
	ck_assert_uint_le(sim->model.counts.transfers, 2 * 11);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	sim->model.spec.variant = 0;
	assert_works(sim);
}

/* SPI has no acknowledge. */
TEST_EACH(a_data_line_that_stays_high_or_low_is_no_chip, 2)
{
	struct sim *sim = sim_new(&panels[PANEL_XPT2046], 0, "");

	sim->model.faults.garbage = _i ? GARBAGE_ONES : GARBAGE_ZEROS;
	sim_start(sim);
	sim_run(sim, SEC(3));
	assert_lacks(sim->log, "running");
	sim->model.faults.garbage = GARBAGE_NONE;
	sim_run(sim, SEC(10));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 1);
}
