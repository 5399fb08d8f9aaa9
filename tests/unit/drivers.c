/* The drivers against the models, and against bytes from real chips. */
#include "support/harness.h"
#include "support/sim.h"

enum wiring_case {
	BOTH_LINES,
	NO_LINES,
	FULL_READ,
	SMBUS_BLOCKS,
	SMBUS_BYTES,
	READS_OF_31,
	READS_OF_12,
	STALE,
	WIRING_CASES
};

static bool can_be_wired(const struct panel *panel, enum wiring_case wiring)
{
	if (wiring == SMBUS_BLOCKS || wiring == SMBUS_BYTES)
		return !panel_has(panel, PANEL_NEEDS_PLAIN_I2C | PANEL_ON_SPI);
	if (wiring == READS_OF_31 || wiring == READS_OF_12)
		return !panel_has(panel, PANEL_NEEDS_LONG_READS | PANEL_ON_SPI);
	return true;
}

/* Returns the number of pairs of a panel and a wiring, and puts number `wanted` in `pair`. */
static int find_pair(int wanted, int *pair)
{
	int count = 0;

	for (int i = 0; i < PANEL_COUNT * WIRING_CASES; i++)
		if (can_be_wired(&panels[i / WIRING_CASES], i % WIRING_CASES) && count++ == wanted)
			*pair = i;
	return count;
}

TEST_EACH(gestures_come_through_exactly, find_pair(-1, NULL))
{
	int pair = 0;

	find_pair(_i, &pair);

	const struct panel *panel = &panels[pair / WIRING_CASES];
	const enum wiring_case wiring = pair % WIRING_CASES;
	struct sim *sim =
		sim_new(panel, wiring == STALE ? QUIRK_STALE_RECORDS | QUIRK_NO_UP_EVENT : 0,
			wiring == FULL_READ ? "full-read = yes" : "");
	struct hand hand = { 0 };
	uint64_t seed = _i;
	unsigned int landings = 0;

	sim->port.has_int = sim->port.has_reset = wiring != NO_LINES;
	if (wiring == SMBUS_BLOCKS || wiring == SMBUS_BYTES)
		sim->port.smbus_max_read = wiring == SMBUS_BLOCKS ? 32 : 1;
	if (wiring == READS_OF_31 || wiring == READS_OF_12)
		sim->adapter_max_read = wiring == READS_OF_31 ? 31 : 12;
	sim_start(sim);
	for (int step = 0; step < 500; step++) {
		hand_random_step(&hand, panel, &seed);
		for (uint8_t i = 0; i < hand.count; i++)
			landings += !hand_find(&sim->model.hand, hand.fingers[i].id);
		sim_touch(sim, hand);
		assert_shows_hand(sim);
	}
	ck_assert_uint_eq(sim->viewer.downs, landings);
	/* The limit is found once. */
	ck_assert_uint_le(sim->refused_reads, CHIP_REPORT_SIZE);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
	ck_assert_uint_eq(sim->model.counts.resets, sim->port.has_reset);
	ck_assert_uint_eq(count_of(sim->log, "\n"), 2);
}

static const enum panel_index with_long_reads[] = { PANEL_ILITEK, PANEL_ILITEK_V6, PANEL_EETI };

TEST_EACH(an_adapter_that_cannot_read_a_whole_report_is_named, ARRAY_SIZE(with_long_reads))
{
	struct sim *sim = sim_new(&panels[with_long_reads[_i]], 0, "");

	sim->adapter_max_read = 12;
	sim_start(sim);
	sim_run(sim, SEC(5));
	assert_contains(sim->log, "recovering: the adapter cannot do this chip's transfers");
}

/* Registers from 0x02 of a real FT5406, from public bug reports. */
static const struct {
	struct raw_report report;
	struct hand hand;
} ft5406[] = {
	{ { 5, { 0x01, 0x80, 0xde, 0x00, 0xfc } }, { 1, { { 0, 222, 252 } } } },
	{ { 11, { 0x02, 0x81, 0xab, 0x00, 0xf4, 0x00, 0x00, 0x80, 0xb0, 0x10, 0xf1 } },
	  { 2, { { 0, 427, 244 }, { 1, 176, 241 } } } },
	{ { 5, { 0x00, 0x40, 0xf7, 0x01, 0x4c } }, { 0 } },
};

static void inject(struct sim *sim, const struct raw_report *report, usec_t time)
{
	sim->model.faults.injected_length = report->length;
	memcpy(sim->model.faults.injected, report->bytes, report->length);
	sim_run(sim, time);
}

TEST(reports_of_a_real_ft5406_decode)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	for (size_t i = 0; i < ARRAY_SIZE(ft5406); i++) {
		inject(sim, &ft5406[i].report, MSEC(10));
		ck_assert(viewer_shows(&sim->viewer, &ft5406[i].hand));
	}
}

TEST(an_old_record_behind_a_counted_lift_is_no_finger)
{
	const struct raw_report lift_then_old = {
		11, { 1, 0x40, 10, 0x00, 10, 0, 0, 0x80, 99, 0x10, 99 }
	};
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	inject(sim, &lift_then_old, MSEC(50));
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

TEST(the_vendor_register_gives_the_order_unless_it_is_set)
{
	const struct hand hand = { 1, { { 0, 100, 200 } } };
	struct sim *sim = sim_running(PANEL_FT5406, QUIRK_Y_FIRST, "");

	sim_touch(sim, hand);
	assert_shows_hand(sim);
	sim = sim_new(&panels[PANEL_FT5406], QUIRK_Y_FIRST, "[focaltech]\norder = xy");
	sim_start(sim);
	sim_touch(sim, hand);
	ck_assert(viewer_find(&sim->viewer, 200, 100));
}

TEST_EACH(a_chip_that_was_left_asleep_is_woken_without_a_reset_line, FAMILY_COUNT)
{
	struct sim *sim = sim_new(&panels[_i], QUIRK_LEFT_ASLEEP, "");

	sim->port.has_reset = false;
	sim_start(sim);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST(the_other_reset_polarity_is_found_and_kept)
{
	struct sim *sim = sim_running(PANEL_MSI, QUIRK_RESET_HIGH, "");

	sim_run(sim, MSEC(300));
	assert_contains(sim->log, "reset active high");
	sim->model.faults.hung = true;
	sim_run(sim, MSEC(1300));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	assert_lacks(sim->log, "active low");
}

TEST(a_configured_reset_polarity_is_never_changed)
{
	struct sim *sim = sim_running(PANEL_MSI, QUIRK_RESET_HIGH, "[msi]\nreset-polarity = low");

	sim_run(sim, SEC(5));
	assert_lacks(sim->log, "running");
}

TEST(the_size_and_the_fingers_come_from_the_chip)
{
	struct sim *sim = sim_running(PANEL_ST1232, 0, "");

	ck_assert_int_eq(sim->engine.pipeline.screen.x.size, 800);
	ck_assert_int_eq(sim->engine.pipeline.screen.y.size, 480);
	ck_assert_int_eq(sim->engine.pipeline.screen.slots, 2);
}

TEST(an_invalid_size_is_not_used)
{
	struct panel panel = panels[PANEL_ST1232];

	panel.spec.size_x = 0;

	struct sim *sim = sim_new(&panel, 0, "");

	sim_start(sim);
	sim_run(sim, SEC(1));
	ck_assert_int_eq(sim->engine.pipeline.screen.slots, 0);
	assert_contains(sim->log, "no sensible size; set size-x and size-y");
}

TEST(fingers_beyond_the_declared_number_wait_for_a_slot)
{
	struct sim *sim = sim_new(&panels[PANEL_FOCALTECH], 0, "contacts = 1");
	struct hand hand = hand_of(sim->panel, 2);

	sim_start(sim);
	sim_touch(sim, hand_of(sim->panel, 1));
	sim_touch(sim, hand);
	ck_assert(viewer_find(&sim->viewer, hand.fingers[0].x, hand.fingers[0].y));
	hand_remove(&hand, 0);
	sim_touch(sim, hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 2);
}

/* Not every program copes with a slot that changes its contact within one report. */
TEST(a_slot_is_freed_and_used_again_in_two_reports_of_one_write)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, QUIRK_INT_ON_CHANGE, "contacts = 1");

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 100 } } });
	sim->writes = sim->viewer.frames = 0;
	sim_touch(sim, (struct hand){ 1, { { 1, 500, 500 } } });
	assert_shows_hand(sim);
	ck_assert(sim->writes == 1 && sim->viewer.frames == 2);
}

TEST(a_sitronix_works_on_spi)
{
	struct sim *sim = sim_new(&panels[PANEL_SITRONIX], 0, "");

	sim->port.bus = PORT_BUS_SPI;
	sim_start(sim);
	sim_touch(sim, hand_of(sim->panel, 5));
	assert_shows_hand(sim);
	sim->model.faults.failing_transfers = UINT32_MAX;
	sim_run(sim, MSEC(300));
	assert_contains(sim->log, "stays busy");
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

static const enum panel_index with_pressure[] = { PANEL_MSI, PANEL_CST328 };

TEST_EACH(min_pressure_works_on_capacitive_chips_too, ARRAY_SIZE(with_pressure))
{
	struct sim *sim = sim_running(with_pressure[_i], 0, "[filter]\nmin-pressure = 40");
	struct hand hand = hand_of(sim->panel, 2);

	hand.fingers[0].strength = 40;
	hand.fingers[1].strength = 39;
	sim_touch(sim, hand);
	hand_remove(&hand, 1);
	ck_assert(viewer_shows(&sim->viewer, &hand));
}
