/* What only Ilitek chips do. */
#include "model/ilitek.h"
#include "unit/variant.h"

enum {
	GET_PROTOCOL = 0x42,
};

static const enum panel_index protocols[] = { PANEL_ILITEK, PANEL_ILITEK_V6 };

TEST_EACH(the_part_the_size_and_the_fingers_come_from_the_chip, 2)
{
	struct panel *panel = panel_without_sizes(protocols[_i], 0);

	panel->spec.contacts = 5;

	struct sim *sim = start_with_lines(panel, 0, LINES_BOTH);

	assert_contains(sim->log, _i ? "ILI2520, protocol 6" : "ILI2511, protocol 3");
	assert_contains(sim->log, _i ? "1024x600, 5 fingers" : "1280x800, 5 fingers");
	sim_touch(sim,
		  (struct hand){ 1, { { 0, panel->spec.size_x - 1, panel->spec.size_y - 1 } } });
	assert_shows_hand(sim);
}

TEST_EACH(a_size_of_all_ones_is_not_used, 2)
{
	struct sim *sim =
		start_with_lines(panel_without_sizes(protocols[_i], ILITEK_NO_SIZE), 0, LINES_BOTH);

	sim_run(sim, SEC(1));
	assert_contains(sim->log, "set size-x and size-y");
	sim = start_with_lines(panel_variant(protocols[_i], ILITEK_NO_SIZE), 0, LINES_BOTH);
	assert_all_fingers_work(sim);
}

TEST_EACH(a_chip_in_its_bootloader_is_named_and_left_there, 2)
{
	struct sim *sim =
		start_with_lines(panel_variant(protocols[_i], ILITEK_BOOTLOADER), 0, LINES_BOTH);

	sim_run(sim, SEC(30));
	assert_contains(sim->log, "bootloader");
	assert_lacks(sim->log, "running");
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST_EACH(a_chip_that_falls_into_its_bootloader_is_reset, 2)
{
	struct sim *sim = sim_running(protocols[_i], 0, "");

	sim->model.faults.error_code = 1;
	sim_run(sim, SEC(4));
	assert_contains(sim->log, "bootloader");
	ck_assert_uint_eq(sim->model.counts.resets, 2);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST_EACH(the_probe_changes_nothing, 2)
{
	struct sim *sim = sim_running(protocols[_i], 0, "");
	const uint32_t writes = sim->model.counts.writes;

	ck_assert_int_eq(probe_again(sim), MATCH_CERTAIN);
	ck_assert_uint_eq(sim->model.counts.writes, writes);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

/* The two share an address. */
TEST(an_stmpe_that_is_taken_for_an_ilitek_is_not_written_to)
{
	struct panel *panel = panel_variant(PANEL_STMPE, 0);

	panel->config = panels[PANEL_ILITEK].config;

	struct sim *sim = start_with_lines(panel, 0, LINES_INT);

	sim_run(sim, SEC(10));
	assert_contains(sim->log, "check protocol");
	ck_assert_int_eq(probe_again(sim), MATCH_NONE);
	ck_assert_uint_eq(sim->model.counts.writes, 0);
}

TEST_EACH(an_ilitek_that_is_taken_for_an_stmpe_gets_no_forbidden_command, 2)
{
	struct panel *panel = panel_variant(protocols[_i], 0);

	panel->config = panels[PANEL_STMPE].config;

	struct sim *sim = start_with_lines(panel, 0, LINES_INT);

	sim_run(sim, SEC(10));
	ck_assert_int_eq(probe_again(sim), MATCH_NONE);
	ck_assert_uint_gt(sim->model.counts.transfers, 0);
	ck_assert_uint_eq(sim->model.counts.writes, 0);
}

TEST_EACH(it_sleeps_and_wakes_without_a_reset, 4)
{
	struct sim *sim = sim_wired(protocols[_i / 2], 0, _i % 2 ? LINES_INT : LINES_NONE);

	sim_sleep(sim, NULL);
	sim_touch(sim, hand_of(sim->panel, 1));
	ck_assert_uint_eq(sim->model.reported.count, 0);
	sim_touch(sim, no_hand);
	engine_resume(&sim->engine, false, sim->now);
	sim_run(sim, MSEC(500));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_all_fingers_work(sim);
}

/* A command's reply must not be taken for a report, or a report for the reply. */
TEST_EACH(health_checks_do_not_disturb_a_finger, 4)
{
	struct sim *sim = sim_running(protocols[_i / 2], QUIRK_INT_ON_CHANGE, "");
	struct hand hand = hand_of(sim->panel, 1);

	hand.drifts = _i % 2;
	sim_touch(sim, hand);
	sim_run(sim, SEC(10));
	assert_one_unbroken_touch(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST(protocol_3_may_leave_gaps_between_its_fingers)
{
	struct sim *sim = sim_running(PANEL_ILITEK, QUIRK_STALE_RECORDS, "");

	sim_touch(sim, hand_of(sim->panel, 10));
	sim_touch(sim, no_hand);
	sim_touch(sim, (struct hand){ 2, { { 3, 100, 200 }, { 9, 300, 400 } } });
	assert_shows_hand(sim);
}

/* Linux leaves these fingers down. */
TEST(the_last_four_fingers_lift_when_the_second_part_ends)
{
	struct sim *sim = sim_running(PANEL_ILITEK, 0, "");

	sim_touch(sim, hand_of(sim->panel, 10));
	sim_touch(sim, hand_of(sim->panel, 6));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 10);
}

TEST(a_first_byte_of_0_lifts_whatever_the_records_say)
{
	const uint8_t report[] = { 0, 0x80, 100, 0, 100, 5 };
	struct sim *sim = sim_running(PANEL_ILITEK, 0, "");

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 100 } } });
	inject_bytes(sim, report, sizeof(report), MSEC(50));
	ck_assert_uint_eq(sim->viewer.ups, 1);
	ck_assert_uint_eq(sim->viewer.cancels, 0);
}

/* Ilitek's own driver skips the first two. The third is from a stylus. */
static const struct {
	enum panel_index panel;
	struct raw_report report;
} other_messages[] = {
	{ PANEL_ILITEK, { 6, { 0xDB, 0x82, 0x10, 0x01, 0x10, 0x00 } } },
	{ PANEL_ILITEK, { 6, { 0x01, 0x5F, 0x10, 0x01, 0x10, 0x00 } } },
	{ PANEL_ILITEK_V6, { 8, { 0x0C, 0x11, 0x10, 0x01, 0x10, 0x01, 0x00, 0x02 } } },
};

TEST_EACH(another_message_is_no_finger_and_no_lift, ARRAY_SIZE(other_messages))
{
	const struct raw_report *report = &other_messages[_i].report;
	struct sim *sim = sim_running(other_messages[_i].panel, 0, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	inject_bytes(sim, report->bytes, report->length, MSEC(30));
	sim->model.faults.injected_length = 0;
	sim_run(sim, MSEC(200));
	assert_one_unbroken_touch(sim);
	assert_shows_hand(sim);
}

TEST(a_stylus_that_writes_for_long_is_no_fault)
{
	uint8_t report[] = { 0x0C, 0x11, 0x00, 0x01, 0x10, 0x01, 0x00, 0x02 };
	struct sim *sim = sim_running(PANEL_ILITEK_V6, 0, "");

	for (int scan = 0; scan < 1000; scan++, report[2]++)
		inject_bytes(sim, report, sizeof(report), MSEC(10));
	sim->model.faults.injected_length = 0;
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_all_fingers_work(sim);
}

TEST_EACH(each_report_format_of_protocol_6_is_read, 4)
{
	const uint32_t variant = (_i & 1 ? ILITEK_PRESSURE : 0) | (_i & 2 ? ILITEK_WIDTH : 0);

	assert_gestures_work(
		start_with_lines(panel_variant(PANEL_ILITEK_V6, variant), 0, LINES_BOTH));
}

TEST(lifted_records_can_make_a_second_packet)
{
	struct panel *panel = panel_variant(PANEL_ILITEK_V6, 0);

	panel->spec.contacts = 40;

	struct sim *sim = start_with_lines(panel, QUIRK_INT_ON_CHANGE, LINES_BOTH);
	struct hand hand = hand_of(panel, 8);

	sim_touch(sim, hand);
	for (uint8_t i = 0; i < hand.count; i++) {
		hand.fingers[i].id += 32;
		hand.fingers[i].y += 20;
	}
	sim_touch(sim, hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 16);
}

/* Linux once took these bytes for a lift, after an interrupt that the chip had not made. */
TEST_EACH(a_read_that_the_chip_did_not_ask_for_is_no_lift, 4)
{
	const uint32_t quirks =
		(_i & 1 ? QUIRK_STALE_RECORDS : 0) | (_i & 2 ? QUIRK_INT_ON_CHANGE : 0);
	struct sim *sim = sim_running(PANEL_ILITEK_V6, quirks, "");

	sim_touch(sim, hand_of(sim->panel, 1));
	for (int i = 0; i < 20; i++) {
		sim->model.counts.int_glitches++;
		sim_run(sim, MSEC(70));
	}
	assert_one_unbroken_touch(sim);
}

TEST(reports_that_wait_behind_a_low_int_are_all_read)
{
	struct sim *sim = start_with_lines(panel_variant(PANEL_ILITEK_V6, ILITEK_QUEUES),
					   QUIRK_INT_ON_CHANGE, LINES_BOTH);

	for (unsigned int fingers = 1; fingers <= 3; fingers++) {
		sim->model.hand = hand_of(sim->panel, fingers);
		sim->now += MSEC(10);
		model_update(&sim->model, sim->now);
	}
	sim_run(sim, MSEC(5));
	assert_shows_hand(sim);
	ck_assert(model_int_is_high(&sim->model));
	sim_touch(sim, no_hand);
	assert_gestures_work(sim);
}

TEST(a_report_from_before_the_start_is_no_touch)
{
	struct sim *sim = sim_new(&panels[PANEL_ILITEK_V6], 0, "");

	sim->port.has_reset = false;
	sim->model.hand = hand_of(sim->panel, 1);
	model_update(&sim->model, sim->now);
	sim->model.hand = no_hand;
	sim_start(sim);
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

/* They change the mode, write the flash, calibrate, or start a factory test. */
static const uint8_t forbidden[] = { 0xC1, 0xC2, 0xC3, 0xC4, 0xCC, 0xF0, 0xF1, 0xF2 };

TEST_EACH(the_model_counts_a_forbidden_command, 2 * ARRAY_SIZE(forbidden))
{
	struct model *model = bare_model(protocols[_i % 2], 0);

	write_to_model(model, &forbidden[_i / 2], 1);
	ck_assert_uint_eq(model->counts.violations, 1);
}

TEST_EACH(the_model_counts_a_reply_that_is_read_too_soon, 2)
{
	struct model *model = bare_model(PANEL_ILITEK, 0);
	uint8_t protocol = 0;

	write_to_model(model, (const uint8_t[]){ GET_PROTOCOL }, 1);
	model_update(model, model->now + MSEC(5) - _i);
	ck_assert(model_transfer(model, model->address, NULL, 0, &protocol, 1));
	ck_assert_uint_eq(protocol, _i ? 0 : 3);
	ck_assert_uint_eq(model->counts.violations, _i);
}
