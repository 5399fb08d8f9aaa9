/* The filter's state table, its idle patterns, its timeouts and its feedback to acquire. */
#include "unit/filter-input.h"

TEST(an_invalid_report_is_read_once_more)
{
	start_touched();
	garbage(1, SCAN);
	ck_assert(result.feedback.reread && result.feedback.unsure);
	garbage(2, 0);
	ck_assert(!result.feedback.reread && result.feedback.rejected);
	/* A latched chip shows that only the bus was wrong. */
	without_frame(READ_NO_DATA, SCAN);
	ck_assert(!result.feedback.unsure);
}

TEST(a_stall_between_two_samples_counts_as_30_ms_of_doubt)
{
	const struct reading doubtful = { .frame = AT(100, 100, .flags = FRAME_NOISE) };

	start_touched();
	for (int i = 0; i < 5; i++)
		EXPECT(apply(doubtful, SEC(1)), "");
	EXPECT(apply(doubtful, SEC(1)), "end");
}

TEST_EACH(fingers_are_held_for_150_ms_and_then_ended, 5)
{
	const struct reading unusable[] = {
		{ .status = READ_ERROR },
		{ .status = READ_MISSING, .repeatable = true },
		{ .status = READ_INVALID },
		{ .frame = AT(100, 100, .flags = FRAME_NOISE), .repeatable = true },
		{ .frame = AT(700, 700, ODD), .repeatable = true },
	};

	start_touched();
	EXPECT(apply(unusable[_i], SEC(1)), "");
	EXPECT(apply(unusable[_i], MSEC(149)), "");
	EXPECT(apply(unusable[_i], MSEC(1)), "end");
	ck_assert_uint_eq(result.feedback.contacts_down, 0);
}

TEST(a_good_frame_or_no_data_stops_the_hold_timer)
{
	start_touched();
	without_frame(READ_ERROR, SCAN);
	timed(AT(100, 100));
	EXPECT(without_frame(READ_ERROR, SEC(1)), "");
	without_frame(READ_NO_DATA, SCAN);
	EXPECT(without_frame(READ_ERROR, SEC(1)), "");
}

TEST(errors_are_retried_quickly_and_then_slowly)
{
	start();
	without_frame(READ_ERROR, SCAN);
	ck_assert(result.verdict == VERDICT_FAILED && result.feedback.retry_at == now + MSEC(5));
	garbage(1, MSEC(150));
	ck_assert_int_eq(result.feedback.retry_at, now + MSEC(20));
}

TEST(for_500_ms_after_garbage_a_landing_needs_a_second_scan)
{
	start();
	garbage(1, SCAN);
	EXPECT(read_frame(AT(100, 100), IRQ_EDGE, MSEC(499)), "");
	ck_assert_int_eq(result.feedback.retry_at, now + MSEC(20));
	/* The window is over, but this is still the same scan. */
	EXPECT(read_frame(AT(100, 100), IRQ_QUIET, MSEC(100)), "");
	EXPECT(edge(AT(100, 100)), "100,100");
	start();
	garbage(1, SCAN);
	EXPECT(read_frame(AT(100, 100), IRQ_EDGE, MSEC(500)), "100,100");
}

TEST(the_noise_window_outlasts_an_init)
{
	const struct filter_config config = { { 800, 800 } };

	start();
	garbage(1, SCAN);
	filter_restart(&filter, &config);
	timed(NONE);
	EXPECT(edge(AT(100, 100)), "");
}

TEST(garbage_breaks_a_confirmation)
{
	start();
	garbage(1, SCAN);
	edge(AT(100, 100));
	garbage(2, SCAN);
	EXPECT(edge(AT(100, 100)), "");
}

TEST(a_bus_error_does_not_break_a_confirmation)
{
	start();
	edge(AT(100, 100, ODD));
	without_frame(READ_ERROR, SCAN);
	without_frame(READ_NO_DATA, MSEC(5));
	EXPECT(edge(AT(110, 100, ODD)), "100,100 110,100");
}

TEST(all_ones_is_a_lift_after_40_ms_once_the_health_check_has_passed)
{
	start_touched();
	edge(AT(110, 100));
	all_ones(SCAN);

	const usec_t lifted_at = now;

	healthy_at = now;
	EXPECT(all_ones(MSEC(39)), "");
	ck_assert(!result.feedback.check_health);
	EXPECT(all_ones(MSEC(1)), "");
	ck_assert(result.feedback.check_health);
	healthy_at = now;
	EXPECT(all_ones(SCAN), "-");
	ck_assert_int_eq(result.passed.frames[0].time, lifted_at);
	ck_assert(result.is_good && result.feedback.untouched && !result.feedback.rejected);
	EXPECT(all_ones(SCAN), "");
	/* It was no noise. */
	EXPECT(edge(AT(100, 100)), "100,100");
}

TEST(another_idle_pattern_must_first_stand_for_150_ms)
{
	start();
	garbage(7, SCAN);
	pass_health_check();
	garbage(7, MSEC(149));
	ck_assert(!result.feedback.untouched);
	/* What follows the status may differ. */
	EXPECT(apply((struct reading){ .status = READ_INVALID, .raw_hash = 70, .pattern_hash = 7 },
		     MSEC(1)),
	       "");
	ck_assert(result.feedback.untouched);
	EXPECT(edge(AT(100, 100)), "100,100");
	/* Now it is known, even after an init. */
	start_touched();
	garbage(7, SCAN);
	pass_health_check();
	EXPECT(garbage(7, MSEC(5)), "-");
	EXPECT(garbage(8, SCAN), "");
	ck_assert(result.feedback.rejected);
}

TEST(all_ones_is_no_lift_on_a_chip_that_has_reported_a_lift_properly)
{
	start_touched();
	edge(NONE);
	/* This is remembered through an init. */
	start_touched();
	all_ones(SCAN);
	pass_health_check();
	EXPECT(all_ones(MSEC(149)), "");
	EXPECT(all_ones(MSEC(1)), "end");
	EXPECT(all_ones(SCAN), "");
	ck_assert(result.feedback.untouched);
	/* Now the chip has shown it with no finger down. */
	edge(AT(100, 100));
	all_ones(SCAN);
	pass_health_check();
	EXPECT(all_ones(SCAN), "-");
}

TEST(an_unknown_pattern_under_a_finger_ends_the_touch)
{
	start_touched();
	garbage(7, SCAN);
	pass_health_check();
	EXPECT(garbage(7, MSEC(150)), "end");
}

TEST(only_new_invalid_reports_count_as_rejected_touches)
{
	const struct reading with_edge = { .status = READ_INVALID, .irq = IRQ_EDGE, .raw_hash = 8 };

	restart();
	garbage(7, SCAN);
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	timed(NONE);
	garbage(8, SCAN);
	ck_assert_int_eq(result.rejection, REJECTION_INVALID);
	garbage(8, SCAN);
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	apply(with_edge, SCAN);
	ck_assert_int_eq(result.rejection, REJECTION_INVALID);
	apply((struct reading){ .status = READ_INVALID, .raw_hash = 9, .pattern_hash = 8 }, SCAN);
	ck_assert_int_eq(result.rejection, REJECTION_INVALID);
	timed(NONE);
	apply((struct reading){ .status = READ_INVALID, .raw_hash = 9, .pattern_hash = 8 }, SCAN);
	ck_assert_int_eq(result.rejection, REJECTION_INVALID);
}

TEST(each_new_scan_that_is_held_counts_as_a_rejected_touch)
{
	start();
	timed(AT(100, 100, ODD));
	ck_assert_int_eq(result.rejection, REJECTION_UNCONFIRMED);
	timed(AT(100, 100, ODD));
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	for (int scan = 0; scan < 2; scan++) {
		edge(AT(100, 100, .buttons = 7));
		ck_assert(result.rejection == REJECTION_UNKNOWN_BUTTONS &&
			  result.unknown_buttons == 6);
	}
	start();
	edge(TWO(100, 100, 1, 100, 900));
	ck_assert_int_eq(result.rejection, REJECTION_OUTSIDE);
}

TEST(a_touch_that_lands_as_a_palm_counts_once_as_rejected)
{
	start();
	edge((struct frame){ .flags = FRAME_WATER });
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	edge(AT(100, 100, .flags = FRAME_WATER));
	ck_assert_int_eq(result.rejection, REJECTION_NOT_FINGER);
	edge(AT(110, 100, .flags = FRAME_WATER));
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	start_touched();
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
}

enum cell_input {
	CONFIRMED,
	UNCONFIRMED,
	INVALID,
	IDLE_PATTERN,
	NO_DATA,
	UNUSABLE,
};

/* The state table of docs/architecture.md. */
static const struct {
	enum filter_state from;
	enum cell_input input;
	const char *action;
	enum filter_state to;
} cells[] = {
	{ FILTER_TRACKING, CONFIRMED, "pass", FILTER_TRACKING },
	{ FILTER_TRACKING, UNCONFIRMED, "hold", FILTER_CONFIRMING },
	{ FILTER_TRACKING, INVALID, "reread", FILTER_GARBAGE },
	{ FILTER_TRACKING, NO_DATA, "keep", FILTER_TRACKING },
	{ FILTER_TRACKING, UNUSABLE, "hold", FILTER_TRACKING },
	{ FILTER_CONFIRMING, CONFIRMED, "pass", FILTER_TRACKING },
	{ FILTER_CONFIRMING, UNCONFIRMED, "hold", FILTER_CONFIRMING },
	{ FILTER_CONFIRMING, INVALID, "reread", FILTER_GARBAGE },
	{ FILTER_CONFIRMING, NO_DATA, "keep", FILTER_TRACKING },
	{ FILTER_CONFIRMING, UNUSABLE, "hold", FILTER_CONFIRMING },
	{ FILTER_GARBAGE, CONFIRMED, "pass", FILTER_TRACKING },
	{ FILTER_GARBAGE, UNCONFIRMED, "hold", FILTER_CONFIRMING },
	{ FILTER_GARBAGE, INVALID, "reject", FILTER_GARBAGE },
	{ FILTER_GARBAGE, IDLE_PATTERN, "lift", FILTER_IDLE },
	{ FILTER_GARBAGE, NO_DATA, "keep", FILTER_GARBAGE },
	{ FILTER_GARBAGE, UNUSABLE, "hold", FILTER_GARBAGE },
	{ FILTER_IDLE, CONFIRMED, "pass", FILTER_TRACKING },
	{ FILTER_IDLE, UNCONFIRMED, "hold", FILTER_CONFIRMING },
	{ FILTER_IDLE, INVALID, "reread", FILTER_GARBAGE },
	{ FILTER_IDLE, IDLE_PATTERN, "lift", FILTER_IDLE },
	{ FILTER_IDLE, NO_DATA, "keep", FILTER_IDLE },
	{ FILTER_IDLE, UNUSABLE, "hold", FILTER_IDLE },
};

static void enter(enum filter_state state)
{
	start();
	if (state == FILTER_CONFIRMING)
		timed(AT(700, 700));
	if (state >= FILTER_GARBAGE)
		all_ones(SCAN);
	pass_health_check();
	if (state == FILTER_IDLE)
		all_ones(MSEC(40));
	/* This starts the hold timer, so that it shows which actions stop it. */
	without_frame(READ_ERROR, SCAN);
	ck_assert_int_eq(filter.state, state);
}

static const char *action_taken(void)
{
	if (result.feedback.rejected)
		return result.feedback.reread ? "reread" : "reject";
	if (filter.unsure_since < now || filter.tracker.queue.count)
		return "hold";
	if (result.feedback.untouched)
		return "lift";
	return result.passed.count ? "pass" : "keep";
}

TEST_EACH(each_cell_of_the_state_table, ARRAY_SIZE(cells))
{
	const struct reading inputs[] = {
		[CONFIRMED] = { .irq = IRQ_EDGE },
		[UNCONFIRMED] = { .frame = AT(100, 100, ODD) },
		[INVALID] = { .status = READ_INVALID, .raw_hash = 1, .repeatable = true },
		[IDLE_PATTERN] = { .raw_all_ones = true, .raw_hash = 0xFF },
		[NO_DATA] = { .status = READ_NO_DATA },
		[UNUSABLE] = { .status = READ_MISSING },
	};

	enter(cells[_i].from);
	apply(inputs[cells[_i].input], MSEC(40));
	EXPECT(action_taken(), cells[_i].action);
	ck_assert_int_eq(filter.state, cells[_i].to);
}

TEST(a_pattern_must_stand_without_a_valid_report_between)
{
	start();
	garbage(7, SCAN);
	timed(NONE);
	pass_health_check();
	garbage(7, SEC(1));
	ck_assert(result.feedback.rejected && !result.feedback.check_health);
	garbage(8, MSEC(150));
	ck_assert(!result.feedback.check_health);
}

TEST(an_idle_pattern_at_the_start_leaves_nothing_to_be_stale)
{
	restart();
	all_ones(SCAN);
	EXPECT(result.reason.text, "the report is all ones");
	pass_health_check();
	all_ones(MSEC(40));
	EXPECT(edge(AT(100, 100)), "100,100");
	EXPECT(result.reason.text, "");
}

TEST(an_invalid_first_report_makes_the_first_touch_neither_stale_nor_doubtful)
{
	restart();
	all_ones(SCAN);
	EXPECT(edge(AT(100, 100)), "100,100");
}

TEST(the_drivers_reason_is_kept_for_all_ones_that_it_cannot_decode)
{
	start();
	apply((struct reading){ .status = READ_INVALID, .raw_all_ones = true }, SCAN);
	ck_assert_int_eq(result.verdict, VERDICT_REJECTED);
	EXPECT(result.reason.text, "");
}

TEST(the_feedback_to_a_plain_report_is_empty)
{
	start();
	ck_assert(result.is_good && !result.maybe_touched && !result.flags);
	ck_assert_int_eq(result.verdict, VERDICT_ACCEPTED);
	ck_assert(!result.feedback.untouched && !result.feedback.held);
	restart();
	timed(NONE);
	ck_assert(!result.maybe_touched);
	without_frame(READ_ERROR, SCAN);
	EXPECT(without_frame(READ_ERROR, SEC(1)), "");
}

TEST(a_report_that_the_chip_calls_noise_is_held_and_counted)
{
	start();
	edge(AT(100, 100, .flags = FRAME_NOISE));
	ck_assert(result.verdict == VERDICT_HELD && result.rejection == REJECTION_UNRELIABLE);
}

TEST(a_frame_that_waits_for_an_edge_is_retried_slowly_and_not_for_ever)
{
	start();
	timed(AT(100, 100, ODD));
	ck_assert(result.feedback.retry_at == now + MSEC(20) && !result.feedback.reread);
	read_frame(AT(100, 100, ODD), IRQ_QUIET, MSEC(150));
	ck_assert_int_eq(result.feedback.retry_at, NEVER);
	start();
	edge(AT(100, 100, ODD));
	garbage(1, SCAN);
	without_frame(READ_NO_DATA, 0);
	ck_assert(!result.maybe_touched);
}
