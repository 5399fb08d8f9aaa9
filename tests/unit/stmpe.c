/* What only the STMPE610 and the STMPE811 do. */
#include "model/stmpe.h"

#include <stdlib.h>

#include "support/harness.h"
#include "support/sim.h"

enum {
	SET_UPS = 4,
	ON_SPI = BIT(0),
	POLLED = BIT(1),
};

static struct sim *start(int set_up, uint32_t variant)
{
	struct sim *sim = sim_new(&panels[set_up & ON_SPI ? PANEL_STMPE_SPI : PANEL_STMPE], 0, "");

	sim->model.spec.variant |= variant;
	sim->port.has_int = !(set_up & POLLED);
	sim_start(sim);
	return sim;
}

static void assert_works(struct sim *sim)
{
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

static struct hand finger_at(uint16_t x, uint16_t y)
{
	return (struct hand){ 1, { { 0, x, y } } };
}

/* The mode is a matter of chance (adafruit/circuitpython, issue 581). */
TEST_EACH(either_spi_mode_is_found_and_again_after_a_power_cut, 2)
{
	struct sim *sim = sim_new(&panels[PANEL_STMPE_SPI], 0, "");

	sim->model.spec.variant = _i ? STMPE_SPI_MODE_1 : 0;
	sim_start(sim);
	assert_works(sim);
	assert_lacks(sim->log, "recovering");
	sim->model.spec.variant ^= STMPE_SPI_MODE_1;
	sim->model.faults.restart = true;
	sim_run(sim, SEC(5));
	/* Until touchd has noticed the restart, it cannot know that the mode is wrong. */
	sim->model.counts.violations = 0;
	assert_works(sim);
}

TEST_EACH(it_measures_nothing_while_it_sleeps, SET_UPS)
{
	struct sim *sim = start(_i, 0);

	sim_sleep(sim, NULL);
	sim_touch(sim, finger_at(20, 20));
	sim_touch(sim, no_hand);
	sim_run(sim, SEC(3));
	ck_assert(!stmpe_is_measuring(&sim->model));
	engine_resume(&sim->engine, false, sim->now);
	sim_run(sim, SEC(1));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_works(sim);
	assert_lacks(sim->log, "recovering");
}

/* A polled chip has samples that wait to be read for most of the time. */
TEST_EACH(an_unread_sample_does_not_hold_int_during_sleep, 8)
{
	struct sim *sim = start(POLLED, 0);

	sim_touch(sim, finger_at(20, 20));
	sim_run(sim, MSEC(2) * _i);
	sim_sleep(sim, NULL);
	sim_run(sim, SEC(1));
	ck_assert(model_int_is_high(&sim->model));
}

/* The FIFO holds 128 samples, and does not interrupt again until it has been emptied. */
TEST_EACH(a_full_fifo_is_drained_after_a_stall, SET_UPS)
{
	struct sim *sim = start(_i, 0);

	sim_touch(sim, finger_at(20, 20));
	sim->stall_at = 1;
	sim->stall_time = MSEC(600);
	sim_run(sim, MSEC(650));
	ck_assert_uint_le(stmpe_fifo_count(&sim->model), 2);
	sim_touch(sim, finger_at(30, 30));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_works(sim);
}

/* Old samples are a common fault of drivers (adafruit/Adafruit_STMPE610, issue 17). */
TEST_EACH(a_touch_does_not_start_with_a_sample_of_the_previous_one, SET_UPS)
{
	struct sim *sim = start(_i, 0);

	for (usec_t phase = 0; phase < MSEC(4); phase += 250) {
		sim_touch(sim, finger_at(20, 20));
		sim_run(sim, phase);
		sim_touch(sim, no_hand);
		sim->model.hand = finger_at(200, 200);
		for (int i = 0; i < 200 && !sim->viewer.count; i++)
			sim_run(sim, 250);
		assert_shows_hand(sim);
		sim_touch(sim, no_hand);
	}
}

/* Linux's stmpe-ts.c describes this and the next as faults of the silicon. */
TEST_EACH(a_fifo_that_hangs_is_reset_and_the_drag_goes_on, SET_UPS)
{
	struct sim *sim = start(_i, 0);

	sim_touch(sim, finger_at(20, 20));
	sim->model.faults.frozen = true;
	sim->model.hand = finger_at(25, 25);
	sim_run(sim, MSEC(200));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_works(sim);
	assert_lacks(sim->log, "recovering");
}

TEST_EACH(the_pen_lifts_although_the_chip_still_says_touched, SET_UPS)
{
	struct sim *sim = start(_i, STMPE_TOUCH_STICKS);

	for (unsigned int touch = 1; touch <= 3; touch++) {
		sim_touch(sim, finger_at(20, 20));
		assert_shows_hand(sim);
		sim->model.hand = no_hand;
		sim_run(sim, MSEC(250));
		ck_assert_uint_eq(sim->viewer.ups, touch);
		sim_run(sim, SEC(2));
	}
	ck_assert_uint_eq(sim->viewer.cancels, 0);
	assert_lacks(sim->log, "recovering");
}

/* Seen with a FIFO threshold of 1 (RIOT-OS/RIOT, pull request 19885). */
TEST_EACH(the_pen_lifts_in_time_without_an_interrupt_for_it, SET_UPS)
{
	struct sim *sim = start(_i, STMPE_NO_TOUCH_INT);

	for (unsigned int touch = 1; touch <= 20; touch++) {
		sim_touch(sim, finger_at(20, 20));
		assert_shows_hand(sim);
		sim->model.hand = no_hand;
		sim_run(sim, MSEC(80));
		ck_assert_uint_eq(sim->viewer.ups, touch);
	}
	ck_assert_uint_eq(sim->viewer.cancels, 0);
	assert_lacks(sim->log, "recovering");
}

/* z falls as the pen presses harder (adafruit/Adafruit_STMPE610, issue 10). */
TEST(pressure_rises_as_z_falls)
{
	struct sim *sim = sim_running(PANEL_STMPE, 0, "pressure = yes");
	struct hand hand = finger_at(100, 100);

	hand.fingers[0].strength = 120;
	sim_touch(sim, hand);
	ck_assert_int_le(abs(sim->viewer.contacts[0].pressure - 120), 4);
	hand.fingers[0].strength = 200;
	sim_touch(sim, hand);
	ck_assert_int_le(abs(sim->viewer.contacts[0].pressure - 200), 10);
}

TEST(recovery_sets_the_chip_up_again_after_it_has_restarted)
{
	struct sim *sim = start(0, 0);

	sim->model.faults.restart = true;
	sim_run(sim, SEC(3));
	ck_assert(stmpe_is_measuring(&sim->model));
	assert_works(sim);
}

/* Each step of the engine then takes long, and the FIFO is seldom empty. */
TEST_EACH(a_display_that_delays_each_transfer_is_no_fault_of_int, 8)
{
	struct sim *sim = sim_running(PANEL_STMPE_SPI, 0, "");
	uint64_t seed = _i;

	sim->model.spec.variant |= RESISTIVE_ALL_FLAWS & ~RESISTIVE_SPIKES;
	sim->transfer_delay = MSEC(16) + MSEC(5) * _i;
	for (unsigned int tap = 0; tap < 100; tap++) {
		const struct pen pen = { 2000, 2000, RESISTIVE_FIRM_OHMS };
		const struct stroke_point press[] = {
			{ 0, pen }, { MSEC(100) + random_below(&seed, MSEC(900)), pen }
		};

		resistive_play(&sim->model, press, ARRAY_SIZE(press));
		sim_run(sim, press[1].time + random_below(&seed, SEC(1)));
	}
	sim_run(sim, SEC(1));
	ck_assert_uint_eq(sim->viewer.count, 0);
	assert_lacks(sim->log, "polling");
}
