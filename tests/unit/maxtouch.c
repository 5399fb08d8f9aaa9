/* What only maXTouch chips do. */
#include "model/maxtouch.h"
#include "unit/variant.h"

enum {
	T6_COMMANDS = 6,
	T7_POWER = 7,
	T8_ACQUISITION = 8,
	T100_TOUCH = 100,
	T100_SCREEN_IDS = 2,
	T100_MESSAGE_SIZE = 10,
	INFO_OBJECT_COUNT = 6,
	INFO_SIZE = 7,
	ENTRY_SIZE = 6,
};

static struct sim *start(uint32_t variant, uint32_t quirks, enum sim_lines lines)
{
	return start_with_lines(panel_without_sizes(PANEL_MAXTOUCH, variant), quirks, lines);
}

/* Lets the chip scan while the daemon does not run. */
static void scan_unread(struct sim *sim, struct hand hand)
{
	sim->model.hand = hand;
	sim->now += MSEC(10);
	model_update(&sim->model, sim->now);
}

static const uint32_t layouts[] = {
	MAXTOUCH_NO_T44,
	MAXTOUCH_T9,
	MAXTOUCH_OLD_MXT224,
	MAXTOUCH_PIXEL2,
	MAXTOUCH_NO_VECTOR,
	MAXTOUCH_CHATTY,
	MAXTOUCH_CHATTY | MAXTOUCH_T9 | MAXTOUCH_NO_T44,
	MAXTOUCH_SWAPPED,
	MAXTOUCH_SWAPPED | MAXTOUCH_T9,
};

TEST_EACH(gestures_come_through_with_each_set_of_objects, 2 * ARRAY_SIZE(layouts))
{
	struct sim *sim = start(layouts[_i / 2], 0, _i % 2 ? LINES_BOTH : LINES_NONE);

	assert_contains(sim->log, "1024x600, 10 fingers");
	assert_gestures_work(sim);
}

/* From logs on the linux-input mailing list. */
static const struct {
	uint32_t variant;
	uint32_t crc;
	const char *details;
} real_tables[] = {
	{ MAXTOUCH_OLD_MXT224, 0x8EE45C, "family 0x80, variant 0x01, firmware 1.6.AB, T9" },
	{ MAXTOUCH_PIXEL2, 0xFE0A28, "family 0xa4, variant 0x11, firmware 1.0.AA, T100" },
};

TEST_EACH(a_real_table_with_its_real_crc_is_accepted, ARRAY_SIZE(real_tables))
{
	struct sim *sim = start(real_tables[_i].variant, 0, LINES_BOTH);
	const uint8_t *info = sim->model.regs;
	const uint8_t *crc = &info[INFO_SIZE + ENTRY_SIZE * info[INFO_OBJECT_COUNT]];
	const uint32_t writes = sim->model.counts.writes;

	ck_assert_uint_eq(crc[0] | crc[1] << 8 | crc[2] << 16, real_tables[_i].crc);
	assert_contains(sim->log, real_tables[_i].details);
	ck_assert_int_eq(probe_again(sim), MATCH_CERTAIN);
	ck_assert_uint_eq(sim->model.counts.writes, writes);
}

TEST_EACH(nothing_is_written_to_a_bootloader_or_after_a_wrong_crc, 2)
{
	struct sim *sim = start(_i ? MAXTOUCH_BAD_CRC : MAXTOUCH_BOOTLOADER, 0, LINES_BOTH);

	sim_run(sim, SEC(30));
	assert_contains(sim->log, _i ? "wrong CRC" : "does not answer");
	assert_lacks(sim->log, "running");
	ck_assert_uint_eq(sim->model.counts.writes, 0);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

/* T9 has 10 bits on an axis of up to 1024, and 12 on a longer one. */
static const uint16_t sizes[][2] = { { 1024, 1025 }, { 1025, 1024 }, { 800, 4096 }, { 4096, 480 } };

TEST_EACH(the_far_corner_is_reached_at_each_size, 4 * ARRAY_SIZE(sizes))
{
	struct panel *panel = panel_without_sizes(
		PANEL_MAXTOUCH, (_i & 1 ? MAXTOUCH_T9 : 0) | (_i & 2 ? MAXTOUCH_SWAPPED : 0));

	panel->spec.size_x = sizes[_i / 4][0];
	panel->spec.size_y = sizes[_i / 4][1];

	struct sim *sim = start_with_lines(panel, 0, LINES_BOTH);

	ck_assert_int_eq(sim->viewer.size_x, panel->spec.size_x);
	ck_assert_int_eq(sim->viewer.size_y, panel->spec.size_y);
	sim_touch(sim,
		  (struct hand){ 1, { { 0, panel->spec.size_x - 1, panel->spec.size_y - 1 } } });
	assert_shows_hand(sim);
}

TEST_EACH(a_maximum_of_0_means_1023, 2)
{
	struct panel *panel = panel_without_sizes(PANEL_MAXTOUCH, _i ? MAXTOUCH_T9 : 0);

	panel->spec.size_y = 1024;
	panel->spec.claimed_x = panel->spec.claimed_y = 1;

	struct sim *sim = start_with_lines(panel, 0, LINES_BOTH);

	assert_contains(sim->log, "1024x1024");
	assert_all_fingers_work(sim);
}

/* An mXT1386 has 16. */
TEST(a_chip_may_have_more_than_ten_finger_ids)
{
	struct panel *panel = panel_without_sizes(PANEL_MAXTOUCH, MAXTOUCH_T9);

	panel->spec.contacts = 16;

	struct sim *sim = start_with_lines(panel, 0, LINES_BOTH);

	sim_touch(sim, (struct hand){ 2, { { 0, 100, 200 }, { 15, 300, 400 } } });
	assert_shows_hand(sim);
}

TEST_EACH(a_finger_that_rests_is_silent_and_stays_down, 4)
{
	struct sim *sim = start(_i / 2 ? MAXTOUCH_T9 : 0, 0, _i % 2 ? LINES_BOTH : LINES_NONE);

	sim_touch(sim, hand_of(sim->panel, 1));
	sim_run(sim, SEC(120));
	assert_one_unbroken_touch(sim);
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.cancels, 0);
	assert_all_fingers_work(sim);
}

TEST(one_finger_moves_while_another_rests)
{
	struct sim *sim = start(0, 0, LINES_BOTH);
	struct hand hand = hand_of(sim->panel, 2);

	for (int step = 0; step < 100; step++, hand.fingers[1].x++) {
		sim_touch(sim, hand);
		assert_shows_hand(sim);
	}
	ck_assert_uint_eq(sim->viewer.downs, 2);
}

TEST_EACH(a_tap_that_waits_in_the_queue_arrives, 2)
{
	struct sim *sim = start(_i ? MAXTOUCH_NO_T44 : 0, 0, LINES_BOTH);

	scan_unread(sim, hand_of(sim->panel, 1));
	scan_unread(sim, no_hand);
	sim_run(sim, MSEC(5));
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1 && !sim->viewer.cancels);
	ck_assert(model_int_is_high(&sim->model));
}

/* T9 then has one message, with the bits for "down" and for "released". */
TEST_EACH(a_lift_and_a_landing_between_two_reads_are_two_touches, 4)
{
	struct sim *sim = start(_i % 2 ? MAXTOUCH_T9 : 0, 0, LINES_BOTH);

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 100 } } });
	sim_run(sim, _i / 2 ? SEC(5) : 0);
	scan_unread(sim, no_hand);
	scan_unread(sim, (struct hand){ 1, { { 0, 110, 100 } } });
	sim_run(sim, SEC(5));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 2);
}

TEST(a_lift_that_an_overflow_has_lost_still_ends_the_touch)
{
	struct sim *sim = start(0, 0, LINES_BOTH);
	struct hand hand = hand_of(sim->panel, 3);

	hand.drifts = true;
	sim_touch(sim, hand);
	for (int scan = 0; scan < 20; scan++)
		scan_unread(sim, hand);
	scan_unread(sim, hand_of(sim->panel, 2));
	sim_run(sim, MSEC(50));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 3);
}

TEST_EACH(a_finger_that_lifts_during_a_restart_is_released, 2)
{
	struct sim *sim = start(_i ? MAXTOUCH_PIXEL2 : 0, 0, LINES_BOTH);

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->model.faults.restart = true;
	sim->model.hand = no_hand;
	sim_run(sim, MSEC(250));
	assert_shows_hand(sim);
}

TEST_EACH(a_press_that_lasts_through_a_restart_clicks_at_most_once, 2)
{
	struct sim *sim = start(_i ? MAXTOUCH_PIXEL2 : 0, 0, LINES_BOTH);

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->model.faults.restart = true;
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	ck_assert_uint_le(sim->viewer.ups - sim->viewer.cancels, 1);
}

TEST(messages_from_before_the_start_are_no_touch)
{
	struct sim *sim = sim_new(&panels[PANEL_MAXTOUCH], 0, "");

	sim->port.has_reset = false;
	/* The queue overflows, so its last message for each finger says "down". */
	for (int scan = 0; scan < 20; scan++)
		scan_unread(sim, (struct hand){ 2, { { 0, 100, 100 }, { 1, 300, 300 } }, true });
	scan_unread(sim, no_hand);
	sim_start(sim);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	ck_assert(model_int_is_high(&sim->model));
	assert_all_fingers_work(sim);
}

/* Sends one message, and keeps the chip from correcting it. */
static void send_message(struct sim *sim, const uint8_t *message)
{
	sim->model.faults.frozen = false;
	sim->now = sim->model.next_scan;
	inject_bytes(sim, message, T100_MESSAGE_SIZE, MSEC(1));
	sim->model.faults = (struct model_faults){ .frozen = true };
	sim_run(sim, MSEC(5));
}

/* From the log of a Chromebook Pixel 2's touchpad, on the linux-input mailing list. */
static const struct {
	uint8_t message[T100_MESSAGE_SIZE];
	struct hand hand;
} pixel2[] = {
	{ { 0x28, 0x94, 0x97, 0x01, 0x60, 0x01, 0x01, 0x24, 0x04, 0x4b },
	  { 1, { { 0, 407, 352 } } } },
	{ { 0x29, 0x49, 0x44, 0x02, 0xf0, 0x00, 0x02, 0x00, 0x00, 0x00 },
	  { 1, { { 0, 407, 352 } } } },
	{ { 0x2a, 0x19, 0xb4, 0x01, 0xae, 0x01, 0x00, 0x2a, 0x03, 0x5e },
	  { 1, { { 0, 407, 352 } } } },
	{ { 0x28, 0x15, 0xe9, 0x01, 0x91, 0x01, 0x00, 0x14, 0x01, 0x29 } },
	/* Other objects, and T100's own two ids. */
	{ { 0x03, 0x0e } },
	{ { 0x26, 0x00 } },
	{ { 0x27, 0x00 } },
	{ { 0x33, 0x05 } },
	/* A finger hovers. */
	{ { 0x28, 0xc4, 0x2f, 0x00, 0x26, 0x00, 0x07, 0x00, 0x00, 0x00 } },
	{ { 0x28, 0xc0, 0x2f, 0x00, 0x26, 0x00, 0x07, 0x00, 0x00, 0x00 } },
};

TEST(messages_of_a_real_chip_decode)
{
	struct sim *sim = start(MAXTOUCH_PIXEL2, 0, LINES_BOTH);

	for (size_t i = 0; i < ARRAY_SIZE(pixel2); i++) {
		send_message(sim, pixel2[i].message);
		require(viewer_shows(&sim->viewer, &pixel2[i].hand), "message %zu", i);
	}
	ck_assert(sim->viewer.downs == 1 && !sim->viewer.cancels);
}

/* The chip of that log sends this with each scan, for as long as the finger hovers. */
TEST(a_finger_that_hovers_for_long_is_no_touch_and_no_fault)
{
	struct sim *sim = start(MAXTOUCH_PIXEL2, 0, LINES_BOTH);

	inject_bytes(sim, pixel2[ARRAY_SIZE(pixel2) - 1].message, T100_MESSAGE_SIZE, SEC(20));
	sim->model.faults.injected_length = 0;
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_all_fingers_work(sim);
}

/* T100's status: down, and the type. */
static const struct {
	uint8_t status;
	unsigned int contacts;
	unsigned int cancels;
} types[] = {
	{ 0xA1, 1, 0 }, /* a stylus */
	{ 0xD1, 1, 0 }, /* a glove */
	{ 0xC1, 0, 0 }, /* it rises and hovers */
	{ 0xE1, 0, 1 }, /* a palm */
};

TEST_EACH(a_finger_can_change_its_type, ARRAY_SIZE(types))
{
	struct sim *sim = start(0, 0, LINES_BOTH);
	const uint8_t id = maxtouch_report_id(&sim->model, T100_TOUCH) + T100_SCREEN_IDS;

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 100 } } });
	send_message(sim, (const uint8_t[T100_MESSAGE_SIZE]){ id, types[_i].status, 101, 0, 100 });
	ck_assert_uint_eq(sim->viewer.count, types[_i].contacts);
	ck_assert_uint_eq(sim->viewer.cancels, types[_i].cancels);
	ck_assert_uint_eq(sim->viewer.downs, 1);
}

TEST(a_key_is_no_finger)
{
	struct sim *sim = start(0, 0, LINES_BOTH);

	sim_touch(sim, (struct hand){ .buttons = 1 });
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_all_fingers_work(sim);
}

static const struct {
	uint32_t variant;
	uint32_t quirks;
	unsigned int calibrations;
} sleepers[] = {
	{ 0, QUIRK_LEFT_ASLEEP, 0 },
	{ MAXTOUCH_SLOW_TO_WAKE, QUIRK_LEFT_ASLEEP, 0 },
	{ MAXTOUCH_SAVED_ASLEEP, 0, 1 },
	{ MAXTOUCH_SAVED_ASLEEP | MAXTOUCH_SLOW_TO_WAKE, 0, 1 },
	{ MAXTOUCH_TOUCH_OFF | MAXTOUCH_T9, 0, 1 },
	{ MAXTOUCH_TOUCH_OFF | MAXTOUCH_SAVED_ASLEEP, 0, 1 },
};

/* A reset takes a new baseline by itself. Any other wake needs a calibration. */
TEST_EACH(a_chip_that_does_not_scan_is_started, 2 * ARRAY_SIZE(sleepers))
{
	struct sim *sim = start(sleepers[_i / 2].variant, sleepers[_i / 2].quirks,
				_i % 2 ? LINES_BOTH : LINES_INT);

	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.calibrations, sleepers[_i / 2].calibrations);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST(a_chip_that_restarts_into_deep_sleep_is_woken_again)
{
	struct sim *sim = start(MAXTOUCH_SAVED_ASLEEP, 0, LINES_INT);

	sim->model.faults.restart = true;
	sim_run(sim, SEC(3));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST_EACH(it_sleeps_and_wakes_without_a_reset_line, 4)
{
	struct sim *sim =
		start(_i / 2 ? MAXTOUCH_SLOW_TO_WAKE : 0, 0, _i % 2 ? LINES_INT : LINES_NONE);

	sim_sleep(sim, NULL);
	sim_run(sim, SEC(5));
	ck_assert(maxtouch_is_asleep(&sim->model));
	engine_resume(&sim->engine, false, sim->now);
	sim_run(sim, MSEC(500));
	assert_all_fingers_work(sim);
}

static const struct {
	uint8_t object;
	uint8_t offset;
	uint8_t value;
	unsigned int violations;
} writes[] = {
	{ T6_COMMANDS, 0, 0x01, 0 }, /* reset */
	{ T6_COMMANDS, 0, 0xA5, 1 }, /* the bootloader */
	{ T6_COMMANDS, 1, 0x55, 1 }, /* save to flash */
	{ T7_POWER, 1, 20, 0 },	     { T7_POWER, 2, 20, 1 },
	{ T8_ACQUISITION, 0, 1, 1 }, { T100_TOUCH, 0, 0x83, 0 }, /* enable */
	{ T100_TOUCH, 13, 1, 1 },				 /* the range */
};

TEST_EACH(the_model_counts_a_forbidden_write, ARRAY_SIZE(writes))
{
	struct model *model = bare_model(PANEL_MAXTOUCH, 0);
	uint8_t bytes[] = { 0, 0, writes[_i].value };

	put_le16(bytes, maxtouch_address(model, writes[_i].object) + writes[_i].offset);
	write_to_model(model, bytes, sizeof(bytes));
	ck_assert_uint_eq(model->counts.violations, writes[_i].violations);
}

/* After each error the chip repeats the finger, as a chip that reports every scan would. */
TEST_EACH(errors_in_a_row_do_not_make_a_resting_finger_time_out, 2)
{
	struct sim *sim = start(0, 0, _i ? LINES_BOTH : LINES_NONE);

	sim_touch(sim, hand_of(sim->panel, 1));
	for (int i = 0; i < 10; i++) {
		sim->model.faults.failing_transfers = 1;
		sim_run(sim, MSEC(25));
	}
	sim_run(sim, SEC(5));
	assert_one_unbroken_touch(sim);
}
