/* What only the TSC2007 and the NS2009 do. */
#include "model/tsc2007.h"

#include <errno.h>

#include "support/harness.h"
#include "support/sim.h"

static void assert_works(struct sim *sim)
{
	sim_touch(sim, (struct hand){ 1, { { 0, 100, 140 } } });
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
	assert_lacks(sim->log, "recovering");
}

TEST(the_pins_may_move_its_address)
{
	struct sim *sim = sim_new(&panels[PANEL_TSC2007], 0, "address = 0x4b");

	sim->model.address = 0x4B;
	sim_start(sim);
	assert_works(sim);
}

TEST(a_pen_line_that_was_left_off_is_armed)
{
	struct sim *sim = sim_running(PANEL_TSC2007, QUIRK_LEFT_ASLEEP, "");

	ck_assert(!resistive_of(&sim->model)->pen_line_off);
	assert_works(sim);
}

static struct port_ops real_ops;
static int transfers_until_failure;

static int fail_one_transfer(struct port *port, const struct transfer *transfer)
{
	return transfers_until_failure-- == 0 ? -ENXIO : real_ops.transfer(port, transfer);
}

/* Only the last of a burst's nine transfers arms the line. The pen lifts before the next burst. */
TEST_EACH(the_pen_line_is_armed_after_a_burst_that_was_cut_short, 9)
{
	struct sim *sim = sim_running(PANEL_TSC2007, 0, "");
	struct port_ops ops = real_ops = *sim->port.ops;

	ops.transfer = fail_one_transfer;
	sim->port.ops = &ops;
	transfers_until_failure = _i;
	sim->model.hand = hand_of(sim->panel, 1);
	sim_run(sim, MSEC(2));
	ck_assert_int_lt(transfers_until_failure, 0);
	sim_touch(sim, no_hand);
	ck_assert(!resistive_of(&sim->model)->pen_line_off);
	assert_works(sim);
}

/* Most boards with an NS2009 have no pen line. Slow plates spoil a lone conversion. */
TEST_EACH(polling_an_idle_panel_takes_no_whole_burst, 2)
{
	struct sim *sim = sim_wired(PANEL_NS2009, 0, LINES_NONE);
	const unsigned int conversions = _i ? 3 : 1;

	sim->model.spec.variant |= RESISTIVE_NOISE | (_i ? RESISTIVE_SLOW_PLATES : 0);
	sim_run(sim, SEC(10));
	sim->model.counts.transfers = 0;
	sim_run(sim, SEC(10));
	/* Fifty polls and a health check in each second. */
	ck_assert_uint_le(sim->model.counts.transfers, (50 * conversions + 2) * 10);
	sim->model.spec.variant &= ~RESISTIVE_NOISE;
	assert_works(sim);
}

/* Public NS2009 drivers allow an untouched z1 of up to 40, 80 or 150. */
TEST(a_z1_that_leaks_is_no_touch_and_no_reason_to_poll_fast)
{
	struct sim *sim = sim_wired(PANEL_NS2009, 0, LINES_NONE);

	sim->model.spec.variant |= RESISTIVE_NOISE | RESISTIVE_Z1_LEAKS;
	sim_run(sim, SEC(10));
	sim->steps = 0;
	sim_run(sim, SEC(10));
	ck_assert_uint_le(sim->steps, 2 * 52 * 10);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	sim->model.spec.variant &= ~RESISTIVE_NOISE;
	assert_works(sim);
}

TEST(it_works_on_an_smbus_adapter)
{
	struct sim *sim = sim_new(&panels[PANEL_TSC2007], 0, "");

	sim->port.smbus_max_read = 32;
	sim_start(sim);
	assert_works(sim);
}
