/* What only EETI chips do. */
#include "model/eeti.h"
#include "unit/variant.h"

enum {
	FRAME_SIZE = 66,
	REQUEST_SIZE = 68,
};

static struct sim *start(uint32_t variant, uint32_t quirks, enum sim_lines lines)
{
	return start_with_lines(panel_variant(PANEL_EXC80H, variant), quirks, lines);
}

/* Lets the chip scan while the daemon does not run. */
static void scan_unread(struct sim *sim, struct hand hand)
{
	sim->model.hand = hand;
	sim->now += MSEC(10);
	model_update(&sim->model, sim->now);
}

TEST(the_model_of_a_real_exc80h60_is_shown)
{
	struct sim *sim = start(0, 0, LINES_BOTH);

	assert_contains(sim->log, "model 'Orion_1320'");
	ck_assert_int_eq(probe_again(sim), MATCH_CERTAIN);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST_EACH(the_kind_of_frame_gives_the_range, 2)
{
	struct sim *sim = start_with_lines(panel_without_sizes(_i ? PANEL_EXC80H : PANEL_EETI, 0),
					   0, LINES_BOTH);
	const uint16_t last = sim->panel->spec.size_x - 1;

	sim_touch(sim, (struct hand){ 2, { { 0, 0, last }, { 1, last, 0 } } });
	ck_assert(viewer_find(&sim->viewer, 0, sim->viewer.size_y - 1));
	ck_assert(viewer_find(&sim->viewer, sim->viewer.size_x - 1, 0));
}

TEST(a_configured_range_overrides_the_kind_of_frame)
{
	struct panel *panel = panel_without_sizes(PANEL_EETI, 0);

	panel->spec.size_x = panel->spec.size_y = 16384;

	struct sim *sim = sim_new(panel, 0, "range-x = 16384\nrange-y = 16384");

	sim_start(sim);
	assert_all_fingers_work(sim);
}

static void assert_not_half_a_report(struct sim *sim)
{
	ck_assert_uint_ne(sim->viewer.count, 5);
}

TEST_EACH(two_frames_are_one_report, 2)
{
	struct sim *sim = start(0, 0, _i ? LINES_BOTH : LINES_NONE);
	struct hand hand = hand_of(sim->panel, 8);

	hand.drifts = true;
	sim->on_frame = assert_not_half_a_report;
	sim_touch(sim, hand);
	sim_run(sim, SEC(3));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 8);
}

TEST(a_report_that_loses_one_of_its_frames_lifts_no_finger)
{
	struct sim *sim = start(0, 0, LINES_BOTH);
	const struct hand hand = hand_of(sim->panel, 8);
	uint8_t frame[FRAME_SIZE];

	sim_touch(sim, hand);
	scan_unread(sim, hand);
	ck_assert(model_transfer(&sim->model, sim->model.address, NULL, 0, frame, sizeof(frame)));
	ck_assert_uint_eq(frame[3], 8);
	sim_run(sim, MSEC(300));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 8);
}

/* INT is a level: only the first of these frames makes an edge. */
TEST(a_tap_that_waits_in_the_queue_arrives)
{
	struct sim *sim = start(0, 0, LINES_BOTH);

	for (int scan = 0; scan < 4; scan++)
		scan_unread(sim, hand_of(sim->panel, 1));
	scan_unread(sim, no_hand);
	sim_run(sim, MSEC(5));
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1 && !sim->viewer.cancels);
	ck_assert(model_int_is_high(&sim->model));
}

TEST(a_queue_that_has_overflowed_leaves_the_right_fingers)
{
	struct sim *sim = start(0, 0, LINES_BOTH);

	sim_touch(sim, hand_of(sim->panel, 7));
	for (int scan = 0; scan < 20; scan++)
		scan_unread(sim, hand_of(sim->panel, 7));
	scan_unread(sim, hand_of(sim->panel, 2));
	scan_unread(sim, hand_of(sim->panel, 2));
	sim_run(sim, MSEC(100));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 7);
}

TEST(frames_from_before_the_start_are_no_touch)
{
	struct sim *sim = sim_new(&panels[PANEL_EXC80H], 0, "");

	sim->port.has_reset = false;
	for (int scan = 0; scan < 30; scan++)
		scan_unread(sim, hand_of(sim->panel, scan % 3));
	scan_unread(sim, no_hand);
	sim_start(sim);
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_all_fingers_work(sim);
}

TEST_EACH(frames_of_other_kinds_are_skipped, 2)
{
	assert_gestures_work(start(EETI_OTHER_FRAMES, 0, _i ? LINES_BOTH : LINES_NONE));
}

/* A wrong length, an answer that nobody asked for, and an answer that is longer than its frame. */
static const struct raw_report no_reports[] = {
	{ 10, { 0x00, 0x00, 0x18, 1, 0, 0, 100, 0, 100, 0 } },
	{ 10, { 0x42, 0x01, 0x18, 1, 0, 0, 100, 0, 100, 0 } },
	{ 10, { 0x42, 0x00, 0x03, 6, 'D', '0', '0', '_', 'T', '6' } },
	{ 6, { 0x42, 0x00, 0x03, 0xFF, 'E', 'x' } },
};

TEST_EACH(what_is_no_report_is_no_lift, ARRAY_SIZE(no_reports))
{
	struct sim *sim = start(0, 0, LINES_BOTH);

	sim_touch(sim, hand_of(sim->panel, 1));
	inject_bytes(sim, no_reports[_i].bytes, no_reports[_i].length, MSEC(30));
	sim->model.faults.injected_length = 0;
	sim_run(sim, MSEC(200));
	assert_one_unbroken_touch(sim);
}

TEST_EACH(answers_among_the_touches_do_not_disturb_them, 4)
{
	struct sim *sim = start(0, QUIRK_INT_ON_CHANGE, _i / 2 ? LINES_BOTH : LINES_NONE);
	struct hand hand = hand_of(sim->panel, 1);

	hand.drifts = _i % 2;
	sim_touch(sim, hand);
	sim_run(sim, SEC(10));
	assert_one_unbroken_touch(sim);
	assert_lacks(sim->log, "warning");
}

TEST(an_answer_may_take_nearly_a_second)
{
	struct sim *sim = start(EETI_SLOW_ANSWER, 0, LINES_BOTH);

	sim_run(sim, SEC(20));
	assert_contains(sim->log, "Orion_1320");
	assert_all_fingers_work(sim);
}

/* Linux and U-Boot both ask three times. */
TEST(a_query_that_is_lost_at_the_start_is_repeated)
{
	struct sim *sim = start(EETI_LOSES_QUERY, 0, LINES_BOTH);

	sim_run(sim, SEC(5));
	assert_contains(sim->log, "Orion_1320");
	assert_all_fingers_work(sim);
}

TEST(a_query_that_is_lost_in_the_probe_is_repeated)
{
	struct sim *sim = start(EETI_LOSES_QUERY, 0, LINES_BOTH);

	sim->model.faults.restart = true;
	scan_unread(sim, no_hand);
	sim->now += MSEC(100);
	model_update(&sim->model, sim->now);
	ck_assert_int_eq(probe_again(sim), MATCH_CERTAIN);
}

TEST(a_chip_that_acknowledges_but_no_longer_answers_is_reset)
{
	struct sim *sim = start(0, 0, LINES_BOTH);

	sim->model.faults.error_code = 1;
	sim_run(sim, SEC(8));
	ck_assert_uint_eq(sim->model.counts.resets, 2);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

static const struct {
	uint8_t bytes[REQUEST_SIZE];
	size_t length;
	unsigned int violations;
} requests[] = {
	{ { 0x67, 0, 0x42, 0, 3, 1, 'D' }, REQUEST_SIZE, 0 },
	{ { 0x67, 0, 0x42, 0, 3, 1, 'E' }, REQUEST_SIZE, 0 },
	{ { 0x67, 0, 0x42, 0, 3, 1, 'F' }, REQUEST_SIZE, 0 },
	{ { 0x67, 0, 0x42, 0, 3, 2, 0x39, 0x02 }, REQUEST_SIZE, 1 }, /* for the bootloader */
	{ { 0x67, 0, 0x42, 0, 3, 1, 'G' }, REQUEST_SIZE, 1 },
	{ { 0x67, 0, 0x42, 0, 3, 1, 'E', 1 }, REQUEST_SIZE, 1 },
	{ { 0x67, 0, 0x42, 0, 3, 1, 'E' }, 7, 1 },
	{ { 0x27, 0, 1 }, 3, 1 },
};

TEST_EACH(the_model_counts_each_request_but_the_three_queries, ARRAY_SIZE(requests))
{
	struct model *model = bare_model(PANEL_EETI, 0);

	write_to_model(model, requests[_i].bytes, requests[_i].length);
	ck_assert_uint_eq(model->counts.violations, requests[_i].violations);
}
