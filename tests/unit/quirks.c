/*
 * Oddities of healthy chips, from public bug reports and drivers. None may cause a reset, a ghost
 * or a lost touch. Each kind is tried on every family that can have it, with INT and polled.
 */
#include "support/harness.h"
#include "support/sim.h"

static const enum panel_index snapshot_panels[] = { PANEL_SITRONIX, PANEL_FT5406, PANEL_MSI,
						    PANEL_HYNITRON };

static struct sim *start(const struct panel *panel, uint32_t quirks, const char *keys, bool has_int)
{
	struct sim *sim = sim_new(panel, quirks, keys);

	sim->port.has_int = has_int;
	sim_start(sim);
	return sim;
}

static void assert_taps_click(struct sim *sim, unsigned int taps, usec_t pause)
{
	const struct viewer before = sim->viewer;

	for (unsigned int tap = 1; tap <= taps; tap++) {
		sim_touch(sim, hand_of(sim->panel, 1));
		sim_run(sim, MSEC(25));
		assert_shows_hand(sim);
		sim_touch(sim, no_hand);
		assert_shows_hand(sim);
		sim_run(sim, pause);
	}
	ck_assert_uint_eq(sim->viewer.downs, before.downs + taps);
	ck_assert_uint_eq(sim->viewer.cancels, before.cancels);
}

static void assert_never_treated_as_broken(const struct sim *sim)
{
	assert_lacks(sim->log, "recovering");
	assert_lacks(sim->log, "because");
	ck_assert_uint_eq(sim->model.counts.resets, sim->port.has_reset);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

static void assert_healthy(struct sim *sim)
{
	assert_taps_click(sim, 10, MSEC(100));
	assert_never_treated_as_broken(sim);
	assert_lacks(sim->log, "warning");
}

/* A strange report is not a broken chip. */

TEST_EACH(an_idle_report_of_all_ones_means_untouched, 2 * ARRAY_SIZE(snapshot_panels))
{
	struct sim *sim = start(&panels[snapshot_panels[_i / 2]], QUIRK_IDLE_ONES | QUIRK_CST816T,
				"", _i % 2);

	sim_run(sim, SEC(20));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_taps_click(sim, 10, 0);
	sim_run(sim, SEC(20));
	assert_taps_click(sim, 10, MSEC(100));
	assert_lacks(sim->log, "recovering");
	assert_lacks(sim->log, "warning");
}

static const struct {
	enum panel_index panel;
	struct raw_report report;
} stale[] = {
	/* The Raspberry Pi's 7" panel. */
	{ PANEL_FT5406, { 5, { 0x06, 0x0a, 0x69, 0x4c, 0xaa } } },
	{ PANEL_FT5406, { 5, { 0x01, 0x80, 0x64, 0x00, 0x64 } } },
	{ PANEL_FT5406, { 11, { 0x02, 0x80, 0x64, 0x00, 0x64, 0, 0, 0x80, 0x20, 0x00, 0x20 } } },
	{ PANEL_FT5406, { 1, { 0x0d } } },
	{ PANEL_SITRONIX, { 5, { 0x09, 0x01, 0x80, 0x64, 0x64 } } },
	{ PANEL_SITRONIX, { 5, { 0x00, 0x00, 0xf7, 0x00, 0x00 } } },
	{ PANEL_MSI, { 7, { 0x01, 0x00, 0x64, 0x00, 0x64, 0x00, 0x01 } } },
	{ PANEL_MSI, { 1, { 0x06 } } },
	{ PANEL_HYNITRON, { 6, { 0x00, 0x01, 0x80, 0x64, 0x00, 0x64 } } },
	{ PANEL_HYNITRON, { 6, { 0x37, 0x42, 0x13, 0x64, 0x99, 0x64 } } },
};

TEST_EACH(bytes_that_are_there_from_the_start_are_no_finger, 4 * ARRAY_SIZE(stale))
{
	struct panel panel = panels[stale[_i / 4].panel];

	panel.spec.stale_length = stale[_i / 4].report.length;
	memcpy(panel.spec.stale, stale[_i / 4].report.bytes, sizeof(panel.spec.stale));

	struct sim *sim = start(&panel, _i & 2 ? QUIRK_IDLE_PULSES : 0, "", _i % 2);

	sim_run(sim, SEC(20));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_healthy(sim);
}

/* Random bytes, zeros, or a storm on INT, for 40 ms. */
TEST_EACH(noise_does_not_turn_stale_bytes_into_a_finger, 6 * ARRAY_SIZE(stale))
{
	const struct model_faults noise[] = { { .garbage = GARBAGE_RANDOM },
					      { .garbage = GARBAGE_ZEROS },
					      { .wire = WIRE_STORM } };
	struct panel panel = panels[stale[_i / 6].panel];

	panel.spec.stale_length = stale[_i / 6].report.length;
	memcpy(panel.spec.stale, stale[_i / 6].report.bytes, sizeof(panel.spec.stale));

	struct sim *sim = start(&panel, QUIRK_IDLE_PULSES, "", _i % 2);

	sim_run(sim, SEC(2));
	sim->model.faults = noise[_i % 6 / 2];
	sim_run(sim, MSEC(40));
	sim->model.faults = (struct model_faults){ 0 };
	sim_run(sim, SEC(5));
	ck_assert_uint_eq(sim->viewer.count, 0);
}

TEST_EACH(a_chip_that_hangs_again_and_again_is_not_taken_to_doze, PANEL_HYNITRON)
{
	struct sim *sim = sim_running(_i, 0, "");

	for (int hang = 0; hang < 4; hang++) {
		assert_taps_click(sim, 1, SEC(5));
		sim->model.faults.hung = true;
		sim_run(sim, SEC(2));
	}
	assert_taps_click(sim, 1, 0);
}

TEST_EACH(monitor_mode_is_turned_off, 2)
{
	struct sim *sim = start(&panels[PANEL_FT6X36], QUIRK_MONITOR_MODE, "", _i);

	sim_run(sim, SEC(60));
	ck_assert(model_transfer(&sim->model, 0x38, (const uint8_t *)"", 1, NULL, 0));
	assert_healthy(sim);
}

TEST_EACH(an_ft6x36_that_still_goes_silent_dozes, 4)
{
	struct panel panel = panels[PANEL_FT6X36];

	panel.spec.doze_ms = _i / 2 ? 30000 : 10000;

	struct sim *sim = start(&panel, 0, "", _i % 2);

	assert_taps_click(sim, 3, SEC(60));
	sim_run(sim, SEC(600));
	assert_healthy(sim);
}

TEST_EACH(any_chip_that_dozes_is_reset_at_most_once, 2 * FAMILIES_WITHOUT(PANEL_NO_RESET_PIN))
{
	struct panel panel = panels[nth_panel_without(PANEL_NO_RESET_PIN, _i / 2)];

	panel.spec.doze_ms = 7000;

	/* A CST328 that sends its heartbeat and does not answer is broken. */
	struct sim *sim = start(&panel, 0, "", _i % 2 && strcmp(panel.name, "cst328") != 0);

	assert_taps_click(sim, 10, SEC(20));
	ck_assert_uint_eq(sim->model.counts.resets, 2);
}

TEST(a_chip_that_hangs_when_it_might_doze_is_reset_in_the_end)
{
	struct sim *sim = sim_running(PANEL_FT6X36, 0, "");

	sim_run(sim, SEC(12));
	sim->model.faults.hung = true;
	sim_run(sim, SEC(305));
	assert_taps_click(sim, 1, 0);
}

/* On a resistive chip, a pulse that is long enough to be read as a level is a touch. */
TEST_EACH(int_that_pulses_on_an_idle_chip_loads_the_bus_little,
	  2 * FAMILIES_WITHOUT(PANEL_RESISTIVE))
{
	struct sim *sim = sim_running(nth_panel_without(PANEL_RESISTIVE, _i / 2),
				      QUIRK_IDLE_PULSES | (_i % 2 ? QUIRK_LATE_REPORT : 0),
				      _i / 2 == PANEL_MSI ? "[msi]\nint-mode = periodic" : "");
	const uint32_t transfers = sim->model.counts.transfers;

	sim_run(sim, SEC(10));
	/* One read of an EETI chip is two transfers. */
	ck_assert_uint_lt(sim->model.counts.transfers - transfers,
			  10 * (sim->panel == &panels[PANEL_EETI] ? 210 : 200));
	assert_healthy(sim);
}

TEST_EACH(int_that_is_held_for_the_whole_touch_is_not_stuck, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, QUIRK_INT_HELD, "");
	struct hand hand = hand_of(sim->panel, 1);

	hand.drifts = true;
	for (int drag = 0; drag < 3; drag++) {
		sim_touch(sim, hand);

		const unsigned int frames = sim->viewer.frames;

		sim_run(sim, SEC(2));
		ck_assert_uint_ge(sim->viewer.frames - frames, 195);
		sim_touch(sim, no_hand);
		sim_run(sim, SEC(2));
	}
	sim->steps = 0;
	sim_run(sim, SEC(10));
	ck_assert_uint_le(sim->steps, 10 * sim_idle_steps(sim));
	assert_healthy(sim);
}

TEST_EACH(a_chip_that_starts_slowly_is_waited_for, 2 * FAMILY_COUNT)
{
	struct panel panel = panels[_i / 2];

	panel.spec.boot_ms = _i % 2 ? 3000 : 900;

	struct sim *sim = start(&panel, 0, "", true);

	sim_run(sim, _i % 2 ? SEC(12) : SEC(5));
	assert_taps_click(sim, 1, 0);
}

TEST_EACH(garbage_that_keeps_changing_is_a_broken_chip,
	  FAMILIES_WITHOUT(PANEL_SKIPS_JUNK | PANEL_RESISTIVE))
{
	struct sim *sim =
		sim_running(nth_panel_without(PANEL_SKIPS_JUNK | PANEL_RESISTIVE, _i), 0, "");
	uint64_t seed = _i;

	/* Only the report: the chip's identity still reads back. */
	for (int scan = 0; scan < 300 && sim->model.counts.resets == 1; scan++) {
		sim->model.faults.injected_length = 40;
		for (size_t i = 0; i < 40; i++)
			sim->model.faults.injected[i] = random_below(&seed, 256);
		sim_run(sim, MSEC(10));
	}
	ck_assert_uint_eq(sim->model.counts.resets, 2);
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

/* One odd contact does not condemn the others. */

static struct finger touch_key(const struct panel *panel)
{
	return (struct finger){ 1, panel->spec.size_x / 2,
				panel->spec.size_y + panel->spec.size_y / 8 };
}

TEST_EACH(a_key_beside_the_picture_is_no_contact, 2 * FAMILY_COUNT)
{
	struct sim *sim = start(&panels[_i / 2], 0, "", _i % 2);

	sim_touch(sim, (struct hand){ 1, { touch_key(sim->panel) } });
	sim_run(sim, SEC(5));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_taps_click(sim, 2, 0);
	assert_never_treated_as_broken(sim);
}

/* The finger comes first, the key comes first, or both land in the same scan. */
TEST_EACH(a_finger_works_beside_a_key, 6 * PANEL_HYNITRON)
{
	struct sim *sim = start(&panels[_i / 6], 0, "", _i % 2);
	const struct hand finger = hand_of(sim->panel, 1);
	const struct hand first[] = { finger, { 1, { touch_key(sim->panel) } }, no_hand };
	struct hand both = { 2, { finger.fingers[0], touch_key(sim->panel) } };

	sim_touch(sim, first[_i % 6 / 2]);
	sim_touch(sim, both);
	sim_run(sim, SEC(2));
	ck_assert(viewer_shows(&sim->viewer, &finger));
	both.fingers[0].x += 20;
	sim_touch(sim, both);
	ck_assert(viewer_find(&sim->viewer, both.fingers[0].x, both.fingers[0].y));
	hand_remove(&both, 0);
	sim_touch(sim, both);
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1);
	assert_never_treated_as_broken(sim);
}

static void inject(struct sim *sim, struct raw_report report, usec_t time)
{
	sim->model.faults.injected_length = report.length;
	memcpy(sim->model.faults.injected, report.bytes, report.length);
	sim_run(sim, time);
	sim->model.faults.injected_length = 0;
}

TEST_EACH(a_finger_works_beside_two_records_with_one_id, 2 * 3)
{
	const enum panel_index with_ids[] = { PANEL_FT5406, PANEL_MSI, PANEL_GOODIX };
	struct sim *sim = start(&panels[with_ids[_i / 2]], 0, "", _i % 2);
	struct hand hand = { 1,
			     { { 0, 100, 100 }, { 3, 300, 300 }, { 3, 400, 400 } },
			     .drifts = true };

	sim_touch(sim, hand);
	hand.count = 3;
	sim_touch(sim, hand);
	sim_run(sim, SEC(2));
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 0);
	assert_never_treated_as_broken(sim);
}

TEST(an_idle_status_may_be_followed_by_the_last_position)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	for (uint8_t x = 1; x <= 10; x++) {
		inject(sim, (struct raw_report){ 5, { 0x01, 0x80, x, 0x00, 0x64 } }, MSEC(50));
		inject(sim, (struct raw_report){ 5, { 0xff, 0x40, x, 0x00, 0x64 } }, MSEC(50));
		ck_assert_uint_eq(sim->viewer.ups, x);
	}
	assert_lacks(sim->log, "warning");
}

/* A poll can miss the valid report of a lift, and find only the idle pattern that follows it. */
TEST_EACH(a_lift_may_be_valid_once_and_all_ones_the_next_time, 2)
{
	struct sim *sim = start(&panels[PANEL_HYNITRON], QUIRK_IDLE_ONES | QUIRK_CST816T, "", _i);

	for (int round = 0; round < 3; round++) {
		sim_touch(sim, hand_of(sim->panel, 1));
		sim->model.hand = no_hand;
		inject(sim, (struct raw_report){ 6, { 0x00, 0x00, 0x40, 0x64, 0x00, 0x64 } },
		       MSEC(20));
		sim_run(sim, MSEC(60));
		assert_taps_click(sim, 2, 0);
	}
}

TEST(a_tap_works_after_a_touch_that_ended_in_a_new_idle_pattern)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	assert_taps_click(sim, 1, 0);
	sim_touch(sim, hand_of(sim->panel, 1));
	inject(sim, (struct raw_report){ 1, { 0x0d } }, MSEC(400));
	assert_taps_click(sim, 1, 0);
	assert_never_treated_as_broken(sim);
}

TEST(one_scan_of_all_ones_does_not_cut_a_drag)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	inject(sim, (struct raw_report){ 6, { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff } }, MSEC(30));
	sim_run(sim, MSEC(100));
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 0);
}

TEST(the_key_strip_of_an_ft6336)
{
	struct panel panel = panels[PANEL_FT6X36];

	panel.config = "[touch]\nprotocol = focaltech\nsize-x = 320\nsize-y = 240\n";

	struct sim *sim = start(&panel, 0, "", true);

	inject(sim, (struct raw_report){ 5, { 0x01, 0x80, 0xa0, 0x01, 0x0e } }, SEC(3));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	inject(sim,
	       (struct raw_report){
		       11, { 0x02, 0x80, 0x64, 0x00, 0x64, 0, 0, 0x80, 0x32, 0x11, 0x0e } },
	       SEC(3));
	ck_assert(viewer_shows(&sim->viewer, &(struct hand){ 1, { { 0, 100, 100 } } }));
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_never_treated_as_broken(sim);
}

/* Doubt must not change what the user did. */

static struct {
	unsigned int count;
	int32_t y[16];
} path;

static void note_path(struct sim *sim)
{
	if (sim->viewer.count && path.count < ARRAY_SIZE(path.y))
		path.y[path.count++] = sim->viewer.contacts[0].y;
}

static void run_one_scan(struct sim *sim)
{
	const uint32_t scans = sim->model.counts.scans;

	while (sim->model.counts.scans == scans)
		sim_run(sim, 100);
}

/* In percent of the axis. One flick is steady, and the others speed up. */
static const struct {
	unsigned int count;
	int32_t y[6];
} flicks[] = {
	{ 6, { 2, 18, 34, 50, 66, 82 } },
	{ 4, { 4, 18, 45, 92 } },
	{ 5, { 4, 10, 25, 54, 96 } },
};

/* After one bad report, or with a reserved bit that is always set. */
TEST_EACH(a_doubted_flick_arrives_from_its_start,
	  ARRAY_SIZE(flicks) * 2 * FAMILIES_WITHOUT(PANEL_RESISTIVE))
{
	const size_t flick = _i / (2 * FAMILIES_WITHOUT(PANEL_RESISTIVE));
	struct sim *sim = sim_running(
		nth_panel_without(PANEL_RESISTIVE, _i / 2 % FAMILIES_WITHOUT(PANEL_RESISTIVE)),
		_i % 2 ? QUIRK_RESERVED_BIT : 0, "");
	const int32_t size = sim->panel->spec.size_y;

	if (_i % 2 == 0)
		inject(sim, sim->panel->bad_reports[BAD_REPORT_FAR_POINT], MSEC(10));
	sim_run(sim, MSEC(200));
	sim->on_frame = note_path;
	for (unsigned int scan = 0; scan < flicks[flick].count; scan++) {
		sim->model.hand =
			(struct hand){ 1, { { 0, 100, flicks[flick].y[scan] * size / 100 } } };
		run_one_scan(sim);
	}
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(path.count, flicks[flick].count);
	for (unsigned int scan = 0; scan < path.count; scan++)
		ck_assert_int_eq(path.y[scan], flicks[flick].y[scan] * size / 100);
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1);
}

TEST_EACH(one_scan_outside_the_range_does_not_cut_a_drag, 2 * FAMILY_COUNT)
{
	struct sim *sim = start(&panels[_i / 2], 0, "", _i % 2);
	struct hand hand = { 1, { { 0, 100, 50 } }, .drifts = true };

	sim_touch(sim, hand);
	sim->model.hand.fingers[0].y = touch_key(sim->panel).y;
	run_one_scan(sim);
	sim_touch(sim, hand);
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 0);
}

TEST_EACH(taps_work_with_a_reserved_bit_that_is_always_set, 2 * FAMILY_COUNT)
{
	assert_healthy(start(&panels[_i / 2], QUIRK_RESERVED_BIT, "", _i % 2));
}

/* On a chip that reports only changes, the lift is the only second report that a tap gets. */
TEST_EACH(a_doubted_tap_of_one_report_clicks, 8 * FAMILY_COUNT)
{
	struct sim *sim =
		start(&panels[_i / 8], QUIRK_INT_ON_CHANGE | (_i % 2 ? QUIRK_RESERVED_BIT : 0), "",
		      _i & 2);

	if (_i % 2 == 0)
		inject(sim, sim->panel->bad_reports[BAD_REPORT_FAR_POINT], MSEC(10));
	sim_run(sim, MSEC(200));
	sim_touch(sim, hand_of(sim->panel, 1));
	sim_run(sim, _i & 4 ? SEC(2) : MSEC(25));
	sim_touch(sim, no_hand);
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1);
}

/* With each wiring, under a finger that rests and one that drags. */
TEST_EACH(a_press_through_a_bus_outage_is_one_contact, 8 * FAMILY_COUNT)
{
	struct sim *sim = sim_wired(_i / 8, 0, _i % 4);
	struct hand hand = hand_of(sim->panel, 1);

	hand.drifts = _i % 8 / 4;
	sim_touch(sim, hand);
	sim->model.faults.failing_transfers = UINT32_MAX;
	sim_run(sim, MSEC(200));
	sim->model.faults.failing_transfers = 0;
	sim_run(sim, SEC(2));
	sim->model.hand.fingers[0].x += 5;
	sim_run(sim, MSEC(100));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_taps_click(sim, 1, 0);
}

/* All ones for 60 ms, or another invalid report for 240 ms, while the health check passes. */
TEST_EACH(a_press_through_an_invalid_report_that_stands_still_is_one_contact, 4 * FAMILY_COUNT)
{
	struct sim *sim = start(&panels[_i / 4], 0, "", _i % 2);
	struct raw_report report = { .length = sizeof(report.bytes) };

	/* To an STMPE, any other bytes are a valid sample. */
	memset(report.bytes, _i & 2 || _i / 4 == PANEL_STMPE ? 0xFF : 0xFE, sizeof(report.bytes));
	assert_taps_click(sim, 1, MSEC(100));
	sim_touch(sim, hand_of(sim->panel, 1));
	/* A stream would queue the junk, and a poll takes each piece of it for an empty queue. */
	inject(sim, report, MSEC(_i & 2 || panel_has(sim->panel, PANEL_SKIPS_JUNK) ? 60 : 240));
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 2);
	assert_taps_click(sim, 1, 0);
}

/* The chip goes on scanning while the daemon is not scheduled, before or after any transfer. */
TEST_EACH(a_stalled_daemon_does_not_cut_a_drag, 2 * PANEL_COUNT)
{
	struct sim *sim = sim_wired(_i / 2, 0, _i % 2 ? LINES_BOTH : LINES_RESET);
	struct hand hand = hand_of(sim->panel, 1);

	hand.drifts = true;
	sim_touch(sim, hand);
	for (unsigned int transfer = 1; transfer <= 24; transfer++) {
		sim->stall_at = transfer;
		sim->stall_time = transfer % 2 ? MSEC(100) : MSEC(400);
		sim_run(sim, MSEC(900));
	}
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 0);
	assert_lacks(sim->log, "recovering");
}

TEST_EACH(nothing_clicks_for_300_ms_after_the_screen_wakes, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, 0, "");

	sim->screen_is_dark = true;
	for (int tap = 0; tap < 2; tap++) {
		sim_touch(sim, hand_of(sim->panel, 1));
		sim_touch(sim, no_hand);
		sim_run(sim, MSEC(45));
	}
	ck_assert(!sim->screen_is_dark && sim->viewer.downs == 0);
	assert_taps_click(sim, 1, 0);
}

/* An id is a hint, and the user's word wins. */

TEST_EACH(an_unknown_id_is_one_line_in_the_log, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, QUIRK_UNKNOWN_ID, "");

	sim_run(sim, SEC(10));
	assert_healthy(sim);
	ck_assert_uint_eq(count_of(sim->log, "\n"), 2);
}

TEST(a_cst826_works_and_is_named)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, QUIRK_CST826, "");
	struct chip *chip = engine_chip(&sim->engine, sim->now);

	assert_healthy(sim);
	assert_contains(sim->log, "CST826, id 0x11");
	ck_assert_int_eq(chip->family->probe(chip), MATCH_CERTAIN);
	/* It has two fingers, and a proximity flag in the place of the gesture. */
	inject(sim, (struct raw_report){ 6, { 0xc0, 0x02, 0x80, 0x64, 0x00, 0x64 } }, MSEC(15));
	ck_assert(viewer_find(&sim->viewer, 100, 100));
}

static struct sim *start_with_wrong_range(const char *family, const char *keys, bool has_int)
{
	static struct panel panel;

	panel = panels[strcmp(family, "goodix") == 0 ? PANEL_GOODIX : PANEL_SITRONIX];
	panel.config = format("[touch]\nprotocol = %s\n", family);
	panel.spec.size_x = 800;
	panel.spec.size_y = panel.spec.claimed_x = 480;
	panel.spec.claimed_y = 854;
	return start(&panel, 0, keys, has_int);
}

TEST_EACH(a_wrong_range_is_logged_once_and_range_x_fixes_it, 4)
{
	const char *family = _i / 2 ? "sitronix" : "goodix";
	const struct hand hand = { 1, { { 0, 790, 100 } } };
	struct sim *sim = start_with_wrong_range(family, "", _i % 2);

	for (int tap = 0; tap < 10; tap++) {
		sim_touch(sim, hand);
		sim_touch(sim, no_hand);
	}
	ck_assert_uint_eq(sim->viewer.downs, 0);
	ck_assert_uint_eq(count_of(sim->log, "warning"), 1);
	assert_contains(sim->log, "790,100 are outside the range of 480x854");
	assert_contains(sim->log, "set range-x under [touch]");
	assert_never_treated_as_broken(sim);

	sim = start_with_wrong_range(family, "range-x = 800\nrange-y = 480", _i % 2);
	sim_touch(sim, hand);
	assert_shows_hand(sim);
	ck_assert(sim->viewer.size_x == 800 && sim->viewer.size_y == 480);
}

TEST(range_x_is_scaled_to_size_x)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "range-x = 4096");

	sim_touch(sim, (struct hand){ 1, { { 0, 4095, 100 } } });
	ck_assert(viewer_find(&sim->viewer, 799, 100));
}

TEST(a_finger_that_moves_far_outside_both_axes_is_no_garbage)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	sim_touch(sim, (struct hand){ 1, { { 0, 3000, 3000 } }, .drifts = true });
	sim_run(sim, SEC(5));
	assert_contains(sim->log, "set range-x and range-y");
	assert_never_treated_as_broken(sim);
}

TEST(invalid_reports_that_keep_coming_are_logged_once)
{
	struct sim *sim = sim_running(PANEL_FT6X36, 0, "");

	inject(sim, (struct raw_report){ 1, { 3 } }, MSEC(900));
	assert_lacks(sim->log, "warning");
	inject(sim, (struct raw_report){ 1, { 3 } }, SEC(3));
	ck_assert_uint_eq(count_of(sim->log, "warning"), 1);
	assert_contains(
		sim->log,
		"(the report counts 3 fingers); check protocol and the wiring, or try contacts");
}

TEST(touches_that_are_never_confirmed_are_logged_once)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, QUIRK_RESERVED_BIT, "");

	sim_touch(sim, (struct hand){ 2, { { 0, 100, 100 }, touch_key(sim->panel) } });
	sim_run(sim, SEC(3));
	ck_assert_uint_eq(count_of(sim->log, "(no second scan agrees)"), 1);
}

TEST(taps_that_their_lift_confirms_cause_no_warning)
{
	struct sim *sim = sim_running(PANEL_FT5406, QUIRK_RESERVED_BIT | QUIRK_INT_ON_CHANGE, "");

	for (int tap = 0; tap < 20; tap++) {
		sim->model.hand = hand_of(sim->panel, 1);
		sim_run(sim, MSEC(60));
		sim->model.hand = no_hand;
		sim_run(sim, MSEC(300));
	}
	ck_assert_uint_eq(sim->viewer.downs, 20);
	assert_lacks(sim->log, "warning");
}

TEST(touches_that_the_chip_calls_noise_are_logged_once)
{
	struct sim *sim = sim_running(PANEL_MSI, 0, "");

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 100 } }, .noisy = true });
	sim_run(sim, SEC(3));
	ck_assert_uint_eq(count_of(sim->log, "flags them as noise"), 1);
}

static void tap_with(struct sim *sim, struct hand hand, int taps)
{
	for (int tap = 0; tap < taps; tap++) {
		sim_touch(sim, hand);
		sim_touch(sim, no_hand);
		sim_run(sim, MSEC(300));
	}
}

TEST_EACH(fingers_that_the_chip_calls_a_palm_are_logged_once_and_a_setting_fixes_it, 3)
{
	const enum panel_index with_flags[] = { PANEL_SITRONIX, PANEL_MSI, PANEL_GOODIX };
	const struct hand flagged = { 1, { { 0, 100, 100 } }, .palm = _i, .water = !_i };
	struct sim *sim = sim_running(with_flags[_i], 0, "");

	tap_with(sim, flagged, 9);
	assert_taps_click(sim, 1, 0);
	tap_with(sim, flagged, 9);
	assert_lacks(sim->log, "warning");
	tap_with(sim, flagged, 20);
	ck_assert_uint_eq(count_of(sim->log, "set palm-rejection = no under [touch]"), 1);

	sim = sim_running(with_flags[_i], 0, "[touch]\npalm-rejection = no");
	tap_with(sim, flagged, 20);
	ck_assert(sim->viewer.downs == 20 && sim->viewer.cancels == 0);
	assert_lacks(sim->log, "warning");
}

TEST(taps_with_unknown_buttons_are_logged_once_and_keys_fix_it)
{
	const struct hand hand = { 1, { { 0, 100, 100 } }, .buttons = 0x05 };
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, "");

	tap_with(sim, hand, 20);
	ck_assert_uint_eq(count_of(sim->log, "set button1, button3 under [keys]"), 1);
	sim = sim_running(PANEL_SITRONIX, 0, "[keys]\nbutton1 = KEY_A\nbutton3 = KEY_B");
	tap_with(sim, hand, 20);
	ck_assert_uint_eq(sim->viewer.downs, 20);
}

TEST_EACH(an_empty_goodix_configuration_is_named_and_gives_no_trigger, 2)
{
	struct sim *sim =
		sim_running(PANEL_GOODIX, QUIRK_EMPTY_CONFIG | (_i ? QUIRK_INT_RISES : 0), "");

	sim_run(sim, SEC(5));
	assert_contains(sim->log, "GT911, firmware 0x1060, empty configuration");
	assert_healthy(sim);
}

TEST(an_empty_goodix_configuration_needs_the_size)
{
	const struct sim *sim = sim_running(PANEL_GT1X, QUIRK_EMPTY_CONFIG, "");

	assert_contains(sim->log, "empty configuration) reports no sensible size; set size-x");
}

/* The fingers land one by one, or all in the same scan. */
TEST_EACH(a_sitronix_finger_count_is_no_gesture, 3)
{
	struct panel panel = panels[PANEL_SITRONIX];

	panel.config = "[touch]\nprotocol = sitronix\n";
	panel.spec.contacts = 10;

	struct sim *sim =
		start(&panel, QUIRK_COUNTS_FINGERS, "[keys]\nzoom-in = KEY_A\npalm = KEY_B", true);

	for (unsigned int fingers = _i ? 6 * _i - 4 : 1; fingers <= 10; fingers++) {
		sim_touch(sim, hand_of(sim->panel, fingers));
		assert_shows_hand(sim);
	}
	ck_assert_str_eq(sim->keys.text, "");
}

TEST(a_sitronix_zoom_with_two_fingers_is_still_a_gesture)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, "[keys]\nzoom-in = KEY_A");
	struct hand hand = hand_of(sim->panel, 2);

	sim_touch(sim, hand);
	hand.gesture = 2;
	sim_touch(sim, hand);
	ck_assert_str_eq(sim->keys.text, "+KEY_A -KEY_A ");
}

/* Registers 0xF4, 0x3E, 0x0C and 0x3F. */
static const struct {
	uint8_t id, protocol, revision, contacts;
	bool is_short;
} strides[] = {
	{ 0, 2, 1, 2, true },  { 2, 6, 1, 5, true },  { 0, 0, 0, 2, true },  { 0, 1, 0, 2, false },
	{ 4, 2, 0, 2, false }, { 0, 0, 1, 2, false }, { 0, 0, 0, 5, false },
};

TEST_EACH(the_sitronix_stride_comes_from_the_chip, ARRAY_SIZE(strides))
{
	struct panel panel = panels[PANEL_ST1232];

	panel.config = "[touch]\nprotocol = sitronix\n";
	panel.spec.quirks = strides[_i].is_short ? QUIRK_STRIDE_3 : 0;
	panel.spec.contacts = 2;

	struct sim *sim = sim_new(&panel, QUIRK_UNKNOWN_ID, "");

	sim->port.has_reset = false;
	sim->model.regs[0xF4] = strides[_i].id;
	sim->model.regs[0x3E] = strides[_i].protocol;
	sim->model.regs[0x0C] = strides[_i].revision;
	sim->model.regs[0x3F] = strides[_i].contacts;
	sim_start(sim);
	sim_touch(sim, (struct hand){ 2, { { 0, 100, 100 }, { 1, 400, 200 } } });
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
}

TEST(more_configured_fingers_than_a_sitronix_reports_win)
{
	struct sim *sim = sim_new(&panels[PANEL_SITRONIX], 0, "");

	sim->port.has_reset = false;
	sim->model.regs[0x3F] = 2;
	sim_start(sim);
	sim_touch(sim, hand_of(sim->panel, 5));
	assert_shows_hand(sim);
}

/* What the field has found necessary at the start. */

TEST(a_cst816s_does_not_reset_itself_in_a_long_press)
{
	struct sim *sim = sim_running(PANEL_HYNITRON, 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	sim_run(sim, SEC(12));
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 0);
	/* With either default back, the model does reset itself. */
	sim->model.regs[0xFC] = 10;
	sim_run(sim, MSEC(20));
	ck_assert_uint_eq(sim->model.counts.self_resets, 1);
}

TEST(a_goodix_without_a_reset_line_gets_int_held_low)
{
	struct sim *sim = sim_wired(PANEL_GOODIX, QUIRK_NEEDS_INT_SYNC, LINES_INT);

	assert_healthy(sim);
	sim->model.faults.unplugged = true;
	sim_run(sim, SEC(2));
	sim->model.faults.unplugged = false;
	sim_run(sim, SEC(1));
	assert_taps_click(sim, 1, 0);
}

TEST_EACH(an_imitation_of_the_pi_panel_works_with_split_read, 2)
{
	struct sim *sim = start(&panels[PANEL_FT5406], QUIRK_SHORT_READS, "", _i);
	struct hand hand = { 0 };
	uint64_t seed = 1;

	sim_run(sim, SEC(1));
	assert_contains(sim->log, "set split-read = yes under [focaltech]");
	sim = start(&panels[PANEL_FT5406], QUIRK_SHORT_READS, "[focaltech]\nsplit-read = yes", _i);
	assert_healthy(sim);
	for (int step = 0; step < 300; step++) {
		hand_random_step(&hand, sim->panel, &seed);
		sim_touch(sim, hand);
		assert_shows_hand(sim);
	}
}

TEST(edt_m06_firmware_is_named_and_refused)
{
	struct sim *sim = sim_running(PANEL_FT5406, QUIRK_EDT_M06, "");

	sim_run(sim, SEC(5));
	assert_contains(sim->log, "M06 firmware");
	assert_lacks(sim->log, "running");
	ck_assert_uint_eq(sim->model.counts.writes, 0);
}
