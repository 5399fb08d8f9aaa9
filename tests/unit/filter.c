/* Each rule of the filter, with readings that are made by hand. */
#include "engine/filter.h"
#include "engine/motion.h"
#include "support/harness.h"

#define SCAN MSEC(10)

/* The range is 800x800, so a step may be 100, and the edge ends at 849. */
#define NONE ((struct frame){ 0 })
#define AT(x, y, ...) ((struct frame){ .count = 1, .contacts = { { 0, x, y } }, __VA_ARGS__ })
#define TWO(x, y, id2, x2, y2, ...)                                                                \
	((struct frame){ .count = 2, .contacts = { { 0, x, y }, { id2, x2, y2 } }, __VA_ARGS__ })
#define ODD .flags = FRAME_ODD_BITS

static struct filter filter;
static struct filter_result result;
static usec_t now;
static usec_t healthy_at;

/* The frames that were passed on, such as "10,10 20,20;30,30 -" with "-" for an empty one. */
static const char *passed(void)
{
	const char *text = "";

	for (size_t i = 0; i < result.passed.count; i++) {
		const struct frame *frame = &result.passed.frames[i].frame;

		text = format("%s%s%s", text, i ? " " : "", frame->count ? "" : "-");
		for (uint8_t j = 0; j < frame->count; j++)
			text = format("%s%s%d,%d", text, j ? ";" : "", frame->contacts[j].x,
				      frame->contacts[j].y);
		if (frame->buttons)
			text = format("%s+b%x", text, frame->buttons);
		if (frame->gesture)
			text = format("%s+g", text);
	}
	return result.end_touch ? "end" : text;
}

static const char *apply(struct reading reading, usec_t after)
{
	now += after;
	reading.now = reading.event_time = now;
	reading.healthy_at = healthy_at;
	if (!reading.pattern_hash)
		reading.pattern_hash = reading.raw_hash;
	filter_apply(&filter, &reading, &result);
	return passed();
}

static const char *read_frame(struct frame frame, enum irq_evidence irq, usec_t after)
{
	return apply((struct reading){ .frame = frame, .irq = irq, .repeatable = true }, after);
}

static const char *edge(struct frame frame)
{
	return read_frame(frame, IRQ_EDGE, SCAN);
}

static const char *timed(struct frame frame)
{
	return read_frame(frame, IRQ_QUIET, MSEC(5));
}

static const char *without_frame(enum read_status status, usec_t after)
{
	return apply((struct reading){ .status = status, .repeatable = true }, after);
}

static const char *garbage(uint32_t hash, usec_t after)
{
	return apply(
		(struct reading){ .status = READ_INVALID, .raw_hash = hash, .repeatable = true },
		after);
}

static const char *all_ones(usec_t after)
{
	return apply((struct reading){ .frame = AT(1, 1), .raw_all_ones = true, .raw_hash = 0xFF },
		     after);
}

/* The health check passes between two reads. */
static void pass_health_check(void)
{
	healthy_at = now + 1;
}

/* Button 1 and the tap gesture have keys. */
static void restart(void)
{
	const struct filter_config config = { { 800, 800 }, 0x01, BIT(GESTURE_TAP) };

	now += SEC(10);
	filter_restart(&filter, &config);
}

static void start(void)
{
	restart();
	timed(NONE);
}

static void start_touched(void)
{
	start();
	edge(AT(100, 100));
}

#define EXPECT ck_assert_str_eq

TEST(a_clean_frame_with_an_edge_passes_at_once)
{
	start();
	EXPECT(edge(AT(100, 100)), "100,100");
	ck_assert(result.is_good && result.feedback.contacts_down == 1);
	ck_assert(result.verdict == VERDICT_ACCEPTED && result.feedback.retry_at == NEVER);
	EXPECT(edge(AT(700, 700)), "700,700");
	EXPECT(edge(NONE), "-");
}

TEST(motion_needs_no_edge_but_a_jump_does)
{
	start_touched();
	EXPECT(timed(AT(200, 0)), "200,0");
	EXPECT(timed(AT(200, 101)), "");
	EXPECT(timed(AT(200, 0)), "200,0");
	EXPECT(timed(AT(99, 0)), "");
}

TEST(a_fast_finger_may_repeat_its_step)
{
	start_touched();
	edge(AT(300, 100));
	timed(AT(300, 100));
	EXPECT(timed(AT(600, 100)), "600,100");
	EXPECT(timed(AT(650, 100)), "650,100");
	edge(AT(400, 100));
	EXPECT(timed(AT(100, 100)), "100,100");
}

TEST(a_landing_and_a_lift_without_an_edge_are_read_twice)
{
	start();
	EXPECT(timed(AT(100, 100)), "");
	ck_assert(result.verdict == VERDICT_HELD && result.feedback.held && result.maybe_touched);
	ck_assert(result.feedback.reread && result.feedback.retry_at == now + MSEC(5));
	EXPECT(timed(AT(100, 100)), "100,100");
	ck_assert_int_eq(result.passed.frames[0].time, now);
	EXPECT(timed(NONE), "");
	ck_assert(result.feedback.unsure);
	EXPECT(timed(NONE), "-");
}

TEST(a_frame_that_the_second_read_does_not_show_is_dropped)
{
	start();
	timed(AT(100, 100));
	EXPECT(timed(NONE), "-");
	EXPECT(timed(AT(100, 100)), "");
	EXPECT(without_frame(READ_NO_DATA, MSEC(5)), "");
	ck_assert(!result.maybe_touched);
	EXPECT(timed(AT(100, 100)), "");
}

TEST(a_lift_is_not_confirmed_by_another_finger)
{
	start_touched();
	timed(NONE);
	EXPECT(timed(TWO(100, 100, 1, 500, 500)), "");
}

TEST(a_finger_that_one_read_lacks_stays_down)
{
	start();
	edge(TWO(100, 100, 1, 500, 500));
	timed(AT(100, 100));
	EXPECT(timed(TWO(100, 100, 1, 500, 500)), "100,100;500,500");
	/* With two signs of noise its lift takes two more reads, however the other finger moves. */
	garbage(1, SCAN);
	timed(AT(100, 100, ODD));
	EXPECT(timed(AT(110, 100, ODD)), "");
	EXPECT(timed(AT(120, 100, ODD)), "100,100 110,100 120,100");
}

TEST(a_polled_flick_is_confirmed_by_its_next_position)
{
	start();
	timed(AT(100, 100));
	EXPECT(timed(AT(400, 100)), "100,100 400,100");
}

TEST(a_report_that_cannot_be_read_again_is_not_held_for_that)
{
	start();
	EXPECT(apply((struct reading){ .frame = AT(100, 100) }, SCAN), "100,100");
	apply((struct reading){ .status = READ_INVALID }, SCAN);
	ck_assert(!result.feedback.reread);
}

TEST(a_button_is_read_twice_even_with_an_edge)
{
	const struct frame button = { .buttons = 1 };

	start();
	EXPECT(edge(button), "");
	EXPECT(timed(button), "-+b1");
	ck_assert_uint_eq(result.feedback.contacts_down, 1);
}

TEST(a_button_without_a_key_is_dropped_and_makes_others_suspect)
{
	const struct frame both = { .buttons = 3 };

	start();
	for (int scan = 0; scan < 10; scan++)
		EXPECT(edge(both), "");
	EXPECT(edge((struct frame){ .buttons = 2 }), "-");
	edge(both);
	EXPECT(timed(both), "-+b1");
}

TEST(a_gesture_passes_once_and_only_with_a_key)
{
	const struct frame tap = { .gesture = GESTURE_TAP };

	start();
	EXPECT(edge((struct frame){ .gesture = GESTURE_DRAG }), "-");
	EXPECT(timed(tap), "");
	EXPECT(timed(tap), "-+g");
	EXPECT(edge(tap), "-");
	/* A read of zeros. */
	edge(NONE);
	EXPECT(edge(tap), "-");
	EXPECT(edge((struct frame){ .gesture = GESTURE_TAP, .gesture_serial = 1 }), "-+g");
	edge(AT(100, 100));
	EXPECT(edge(tap), "-+g");
}

TEST(a_gesture_from_before_the_init_is_old)
{
	restart();
	timed((struct frame){ .gesture = GESTURE_TAP });
	EXPECT(edge((struct frame){ .gesture = GESTURE_TAP }), "-");
}

TEST(a_palm_passes_at_once_unless_there_is_noise)
{
	start_touched();
	EXPECT(timed(AT(700, 700, .flags = FRAME_PALM | FRAME_NOISE)), "700,700");
	start_touched();
	EXPECT(edge(AT(110, 100, .flags = FRAME_PALM | FRAME_ODD_BITS)), "");
}

TEST(a_repeated_id_makes_the_frame_invalid)
{
	start();
	EXPECT(edge(TWO(100, 100, 0, 200, 200)), "");
	ck_assert(result.verdict == VERDICT_REJECTED && result.feedback.rejected);
	assert_contains(result.reason.text, "id 0 twice");
}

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

TEST_EACH(fingers_are_held_for_150_ms_and_then_ended, 5)
{
	const struct reading unusable[] = {
		{ .status = READ_ERROR },	{ .status = READ_MISSING },
		{ .status = READ_INVALID },	{ .frame = AT(100, 100, .flags = FRAME_NOISE) },
		{ .frame = AT(700, 700, ODD) },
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

TEST_EACH(without_edges_20_ms_count_as_a_scan, 2)
{
	const enum irq_evidence irq = _i ? IRQ_LEVEL : IRQ_POLLING;

	start();
	read_frame(AT(100, 100, ODD), irq, SCAN);
	ck_assert_int_eq(result.feedback.retry_at, now + MSEC(5));
	EXPECT(read_frame(AT(100, 100, ODD), irq, MSEC(19)), "");
	EXPECT(read_frame(AT(100, 100, ODD), irq, MSEC(1)), "100,100");
}

TEST(each_sign_of_noise_costs_one_scan)
{
	start();
	garbage(1, SCAN);
	EXPECT(edge(AT(100, 100, ODD)), "");
	EXPECT(edge(AT(110, 100, ODD)), "");
	EXPECT(edge(AT(120, 100, ODD)), "100,100 110,100 120,100");
	ck_assert_int_eq(result.passed.frames[0].time, now - 2 * SCAN);
	EXPECT(edge((struct frame){ ODD }), "");
	EXPECT(timed((struct frame){ ODD }), "");
	EXPECT(timed((struct frame){ ODD }), "-");
}

TEST(no_frame_needs_more_than_five_confirmations)
{
	start();
	for (int x = 1; x <= 5; x++)
		EXPECT(edge(AT(x, 0, .buttons = 0xFE)), "");
	EXPECT(edge(AT(6, 0, .buttons = 0xFE)), "1,0 2,0 3,0 4,0 5,0 6,0");
}

TEST(a_later_frame_with_more_anomalies_raises_the_need)
{
	start();
	timed(AT(100, 100));
	EXPECT(timed(AT(100, 100, ODD)), "");
	start();
	edge(AT(100, 100, ODD));
	EXPECT(edge(TWO(110, 100, 1, 900, 100, ODD)), "");
}

TEST(a_clean_frame_confirms_the_doubtful_one_before_it)
{
	start();
	edge(TWO(100, 100, 1, 900, 900));
	EXPECT(edge(AT(110, 100)), "100,100 110,100");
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

TEST(frames_with_other_buttons_do_not_agree)
{
	start();
	edge(AT(100, 100, ODD));
	EXPECT(edge(AT(110, 100, ODD, .buttons = 1)), "");
}

TEST(an_old_frame_is_not_the_start_of_a_new_touch)
{
	start();
	edge(AT(100, 100, ODD));
	EXPECT(read_frame(AT(110, 100, ODD), IRQ_EDGE, MSEC(150)), "");
	EXPECT(edge(AT(120, 100, ODD)), "110,100 120,100");
	start();
	edge(AT(100, 100, ODD));
	without_frame(READ_NO_DATA, MSEC(9999));
	ck_assert(!result.maybe_touched && result.feedback.retry_at == NEVER &&
		  result.feedback.held);
	without_frame(READ_NO_DATA, MSEC(1));
	ck_assert(!result.feedback.held);
}

TEST(a_doubted_flick_is_confirmed_by_its_steady_speed)
{
	start();
	edge(AT(100, 100, ODD));
	EXPECT(edge(AT(300, 100, ODD)), "");
	EXPECT(edge(AT(500, 100, ODD)), "100,100 300,100 500,100");
}

TEST_EACH(a_lone_far_frame_is_not_the_start_of_a_touch, 2)
{
	start();
	edge(AT(700, 700, ODD));
	edge(AT(100, 100, ODD));
	EXPECT(edge(AT(100 + _i, 100, ODD)), _i ? "100,100 101,100" : "100,100");
}

TEST(fingers_move_on_while_another_waits)
{
	start_touched();
	without_frame(READ_ERROR, SCAN);
	EXPECT(edge(TWO(110, 100, 1, 500, 500, ODD)), "110,100");
	ck_assert(!result.feedback.unsure);
	EXPECT(edge(TWO(120, 100, 1, 200, 200, ODD)), "120,100");
	EXPECT(edge(TWO(130, 100, 1, 210, 200, ODD)), "120,100;200,200 130,100;210,200");
	start_touched();
	garbage(1, SCAN);
	edge(TWO(110, 100, 1, 500, 500, ODD));
	edge(TWO(120, 100, 1, 510, 500, ODD));
	EXPECT(edge(TWO(130, 100, 1, 520, 500, ODD)),
	       "120,100;500,500 120,100;510,500 130,100;520,500");
}

TEST(a_second_read_brings_the_motion_with_it)
{
	start_touched();
	EXPECT(timed(TWO(110, 100, 1, 500, 500)), "");
	EXPECT(timed(TWO(110, 100, 1, 500, 500)), "110,100;500,500");
}

TEST(a_held_frame_without_the_button_does_not_keep_it_down)
{
	start();
	edge((struct frame){ .buttons = 1 });
	timed((struct frame){ .buttons = 1 });
	edge(AT(100, 100, ODD));
	ck_assert(result.feedback.unsure);
}

TEST(a_second_finger_confirms_the_first_but_not_itself)
{
	start();
	edge(AT(100, 100, ODD));
	EXPECT(edge(TWO(100, 100, 1, 500, 500, ODD)), "100,100 100,100");
	EXPECT(edge(TWO(100, 100, 1, 500, 500, ODD)), "100,100;500,500");
}

static const struct {
	usec_t reread_after, lift_after;
	enum irq_evidence lift_irq;
	const char *passed;
} taps[] = {
	{ MSEC(20), SEC(9), IRQ_EDGE, "100,100 -" },
	{ MSEC(19), MSEC(30), IRQ_EDGE, "-" },
	{ MSEC(20), MSEC(30), IRQ_POLLING, "100,100" },
	{ MSEC(20), MSEC(30), IRQ_QUIET, "-" },
};

TEST_EACH(a_landing_that_stood_still_is_confirmed_by_its_lift, 2 * ARRAY_SIZE(taps))
{
	start();
	edge(AT(100, 100, ODD));
	if (_i % 2)
		without_frame(READ_NO_DATA, taps[_i / 2].reread_after);
	else
		read_frame(AT(100, 100, ODD), IRQ_QUIET, taps[_i / 2].reread_after);
	EXPECT(read_frame(NONE, taps[_i / 2].lift_irq, taps[_i / 2].lift_after),
	       taps[_i / 2].passed);
}

TEST(a_lift_confirms_only_a_single_doubt)
{
	start();
	garbage(1, SCAN);
	edge(AT(100, 100, ODD));
	without_frame(READ_NO_DATA, MSEC(20));
	EXPECT(edge(NONE), "-");
}

TEST(a_point_near_the_edge_is_clamped_and_one_further_out_is_dropped)
{
	start();
	EXPECT(edge(AT(849, 849)), "799,799");
	edge(NONE);
	EXPECT(edge(AT(100, 850)), "-");
	ck_assert(result.verdict == VERDICT_REJECTED && !result.feedback.rejected);
	ck_assert(result.rejection == REJECTION_OUTSIDE && result.flags == FRAME_OUTSIDE);
	ck_assert(!result.is_good);
}

TEST(a_frame_with_a_key_moves_fingers_and_lands_one_with_the_next_scan)
{
	start();
	EXPECT(edge(TWO(100, 100, 1, 100, 900)), "");
	EXPECT(edge(TWO(100, 100, 1, 100, 900)), "100,100");
	EXPECT(timed(TWO(110, 100, 1, 5000, 5000)), "110,100");
	ck_assert(result.is_good);
}

TEST(a_frame_with_two_anomalies_lands_a_finger_only_if_it_moves)
{
	start();
	for (int scan = 0; scan < 10; scan++)
		EXPECT(edge(TWO(100, 100, 1, 900, 900)), "");
	edge(TWO(101, 100, 1, 900, 900));
	EXPECT(edge(TWO(102, 100, 1, 900, 900)), "100,100 101,100 102,100");
}

TEST(far_points_are_garbage_if_they_jump_and_a_touch_if_they_do_not)
{
	start();
	edge(AT(3000, 3000));
	ck_assert(result.feedback.rejected && result.rejection != REJECTION_OUTSIDE);
	edge(AT(3010, 3000));
	ck_assert(!result.feedback.rejected && result.rejection == REJECTION_OUTSIDE);
	edge(AT(3010, 3000, ODD));
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	edge(AT(3020, 3000, ODD));
	ck_assert_int_eq(result.rejection, REJECTION_OUTSIDE);
	edge(NONE);
	edge(AT(3020, 3000));
	ck_assert(result.feedback.rejected);
}

TEST(contacts_and_buttons_from_before_the_init_are_stale_until_they_change)
{
	const struct frame first = TWO(100, 100, 1, 500, 500, .buttons = 1);

	restart();
	EXPECT(timed(first), "-");
	ck_assert(result.flags == FRAME_STALE && result.feedback.untouched && result.maybe_touched);
	ck_assert_int_eq(result.feedback.retry_at, now + MSEC(20));
	EXPECT(read_frame(first, IRQ_POLLING, SEC(100)), "-");
	ck_assert_int_eq(result.feedback.retry_at, NEVER);
	EXPECT(edge(TWO(101, 100, 1, 500, 500, .buttons = 1)), "101,100");
}

TEST(a_stale_contact_that_has_gone_is_forgotten_once_the_health_check_passes)
{
	restart();
	timed(AT(100, 100));
	for (int i = 0; i < 3; i++) {
		healthy_at = now + SEC(1);
		read_frame(NONE, IRQ_QUIET, SEC(1));
		timed(NONE);
		ck_assert(result.feedback.check_health &&
			  result.feedback.retry_at == now + MSEC(5));
		EXPECT(timed(AT(100, 100)), "-");
		ck_assert(!result.feedback.check_health);
	}
	timed(NONE);
	pass_health_check();
	timed(NONE);
	EXPECT(edge(AT(100, 100)), "100,100");
}

TEST(the_first_report_of_a_latched_chip_is_not_stale)
{
	restart();
	EXPECT(apply((struct reading){ .frame = AT(100, 100),
				       .irq = IRQ_EDGE,
				       .never_stale = true },
		     0),
	       "100,100");
}

TEST(edges_do_not_make_a_stale_contact_a_finger)
{
	restart();
	timed(AT(100, 100));
	for (int scan = 0; scan < 10; scan++)
		EXPECT(edge(AT(100, 100)), "-");
}

TEST(contacts_that_remain_when_a_level_int_ends_are_stale)
{
	const struct reading released = { .frame = AT(100, 100),
					  .level = LEVEL_RELEASED,
					  .repeatable = true };

	start_touched();
	apply(released, SCAN);
	EXPECT(timed(AT(100, 100)), "-");
	ck_assert(!result.maybe_touched);
	EXPECT(apply((struct reading){ .frame = AT(100, 100),
				       .irq = IRQ_EDGE,
				       .level = LEVEL_ASSERTED },
		     SCAN),
	       "100,100");
}

TEST_EACH(a_chip_that_was_seen_idle_has_nothing_stale, 2)
{
	restart();
	if (_i) {
		without_frame(READ_NO_DATA, 0);
	} else {
		timed(AT(100, 100));
		all_ones(SCAN);
		pass_health_check();
		all_ones(MSEC(40));
	}
	EXPECT(edge(AT(100, 100)), "100,100");
}

TEST(all_ones_is_a_lift_after_40_ms_once_the_health_check_has_passed)
{
	start_touched();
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
	EXPECT(all_ones(SCAN), "-");
	ck_assert_int_eq(result.passed.frames[0].time, now);
	/* It was no noise. */
	EXPECT(edge(AT(100, 100)), "100,100");
}

TEST(another_idle_pattern_must_first_stand_for_150_ms)
{
	start();
	garbage(7, SCAN);
	pass_health_check();
	EXPECT(garbage(7, MSEC(149)), "");
	/* What follows the status may differ. */
	EXPECT(apply((struct reading){ .status = READ_INVALID, .raw_hash = 70, .pattern_hash = 7 },
		     MSEC(1)),
	       "-");
	EXPECT(edge(AT(100, 100)), "100,100");
	/* Now it is known, even after an init. */
	start_touched();
	garbage(7, SCAN);
	pass_health_check();
	EXPECT(garbage(7, MSEC(5)), "-");
	EXPECT(garbage(8, SCAN), "");
	ck_assert(result.feedback.rejected);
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
	timed(AT(100, 100, .buttons = 6));
	ck_assert_int_eq(result.rejection, REJECTION_UNCONFIRMED);
	timed(AT(100, 100, .buttons = 6));
	ck_assert_int_eq(result.rejection, REJECTION_NONE);
	edge(AT(100, 100, .buttons = 6));
	ck_assert_int_eq(result.rejection, REJECTION_UNCONFIRMED);
	start();
	edge(TWO(100, 100, 1, 100, 900));
	ck_assert_int_eq(result.rejection, REJECTION_OUTSIDE);
}

static const char *partial(struct frame frame)
{
	return apply((struct reading){ .status = READ_PARTIAL, .frame = frame, .irq = IRQ_EDGE },
		     SCAN);
}

TEST(the_start_of_a_report_may_only_move_fingers)
{
	start();
	EXPECT(partial(AT(100, 100)), "");
	edge(AT(780, 100));
	EXPECT(partial(AT(810, 100)), "799,100");
	EXPECT(partial(AT(860, 100)), "");
	EXPECT(partial(AT(100, 700)), "");
	EXPECT(partial(NONE), "");
	EXPECT(partial(AT(790, 100, ODD)), "");
	EXPECT(partial(AT(790, 100, .flags = FRAME_WATER)), "");
	timed(NONE);
	EXPECT(partial(AT(790, 100)), "");
	garbage(1, SCAN);
	edge(AT(799, 100));
	EXPECT(partial(AT(790, 100)), "");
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
	{ FILTER_GARBAGE, IDLE_PATTERN, "pass", FILTER_IDLE },
	{ FILTER_GARBAGE, NO_DATA, "keep", FILTER_GARBAGE },
	{ FILTER_GARBAGE, UNUSABLE, "hold", FILTER_GARBAGE },
	{ FILTER_IDLE, CONFIRMED, "pass", FILTER_TRACKING },
	{ FILTER_IDLE, UNCONFIRMED, "hold", FILTER_CONFIRMING },
	{ FILTER_IDLE, INVALID, "reread", FILTER_GARBAGE },
	{ FILTER_IDLE, IDLE_PATTERN, "pass", FILTER_IDLE },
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

TEST(only_a_wholly_stale_report_is_untouched)
{
	restart();
	timed(AT(100, 100));
	edge(TWO(100, 100, 1, 500, 500));
	ck_assert(!result.feedback.untouched);
	edge(TWO(100, 100, 1, 500, 900));
	ck_assert(!result.feedback.untouched);
	timed(NONE);
	ck_assert_uint_eq(result.flags, 0);
}

TEST(a_report_that_the_chip_calls_noise_is_held_and_counted)
{
	start();
	edge(AT(100, 100, .flags = FRAME_NOISE));
	ck_assert(result.verdict == VERDICT_HELD && result.rejection == REJECTION_UNRELIABLE);
}

TEST(a_point_outside_is_named_for_the_warning)
{
	start_touched();
	edge(TWO(100, 100, 1, 900, 950));
	edge(TWO(100, 100, 1, 900, 950));
	ck_assert(result.verdict == VERDICT_ACCEPTED && result.rejection == REJECTION_OUTSIDE);
	ck_assert(result.outside.x == 900 && result.outside.y == 950);
	apply((struct reading){ .frame = { 3, .contacts = { { 0 }, { 0 }, { 1, 900, 950 } } },
				.raw_hash = 1 },
	      SCAN);
	ck_assert(result.feedback.rejected && result.rejection == REJECTION_OUTSIDE);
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

TEST(the_end_of_a_gesture_is_no_new_gesture)
{
	const struct frame again = { .gesture = GESTURE_TAP, .gesture_serial = 1 };

	start();
	EXPECT(edge(again), "-+g");
	EXPECT(edge(again), "-");
	EXPECT(timed(NONE), "-");
	edge(AT(100, 100));
	EXPECT(edge(again), "-+g");
}

TEST_EACH(frames_with_another_gesture_or_palm_flag_do_not_agree, 3)
{
	const struct frame others[] = {
		AT(100, 100, ODD),
		AT(100, 100, ODD, .gesture = GESTURE_TAP, .gesture_serial = 1),
		AT(100, 100, .flags = FRAME_ODD_BITS | FRAME_PALM, .gesture = GESTURE_TAP),
	};

	start();
	edge(AT(100, 100, ODD, .gesture = GESTURE_TAP));
	EXPECT(edge(others[_i]), "");
}

TEST(a_jump_starts_the_confirmation_again)
{
	start();
	garbage(1, SCAN);
	edge(AT(700, 700, ODD));
	edge(AT(710, 700, ODD));
	edge(AT(100, 100, ODD));
	EXPECT(edge(AT(100, 100, ODD)), "");
	EXPECT(edge(AT(100, 100, ODD)), "100,100");
	start();
	garbage(1, SCAN);
	edge(AT(90, 90, ODD));
	edge(AT(100, 100, ODD));
	edge(AT(100, 300, ODD));
	edge(AT(100, 500, ODD));
	EXPECT(edge(AT(100, 700, ODD)), "100,100 100,300 100,500 100,700");
}

TEST(a_jump_with_a_sign_of_noise_does_not_confirm_a_clean_frame)
{
	start();
	timed(AT(100, 100));
	EXPECT(timed(AT(500, 100, ODD)), "");
}

TEST(a_clean_jump_with_an_edge_replaces_the_doubtful_frame)
{
	start();
	edge(AT(100, 100, ODD));
	EXPECT(edge(AT(500, 500)), "500,500");
}

TEST(another_contact_replaces_a_doubtful_jump)
{
	const struct frame other = { 1, .flags = FRAME_ODD_BITS, .contacts = { { 1, 50, 50 } } };

	start();
	edge(AT(100, 100, ODD));
	edge(AT(500, 500, ODD));
	edge((struct frame){ 1, 1, FRAME_ODD_BITS, .contacts = { { 1, 50, 50 } } });
	EXPECT(edge((struct frame){ 1, 1, FRAME_ODD_BITS, .contacts = { { 1, 50, 50 } } }),
	       "50,50+b1");
	start();
	edge(AT(50, 50, ODD));
	EXPECT(edge(other), "");
}

TEST(a_further_finger_confirms_no_key_and_no_second_read)
{
	start();
	edge((struct frame){ .buttons = 1, ODD });
	EXPECT(edge(AT(100, 100, .buttons = 1, ODD)), "");
	start();
	timed(AT(100, 100));
	EXPECT(timed(TWO(100, 100, 1, 500, 500)), "");
	start();
	timed(AT(100, 100));
	EXPECT(timed(AT(110, 100)), "100,100 110,100");
}

TEST(a_further_finger_is_one_scan_and_no_motion)
{
	start();
	garbage(1, SCAN);
	edge(AT(100, 100, ODD));
	EXPECT(edge(TWO(100, 100, 1, 500, 500, ODD)), "");
	start();
	edge(AT(100, 100, .buttons = 6));
	edge(AT(101, 100, .buttons = 6));
	EXPECT(edge(TWO(101, 100, 1, 500, 500, .buttons = 6)), "");
}

TEST(each_confirmation_by_time_takes_its_own_20_ms)
{
	start();
	garbage(1, SCAN);
	read_frame(AT(100, 100, ODD), IRQ_POLLING, SCAN);
	read_frame(AT(100, 100, ODD), IRQ_POLLING, MSEC(20));
	EXPECT(read_frame(AT(100, 100, ODD), IRQ_POLLING, MSEC(19)), "");
	EXPECT(read_frame(AT(100, 100, ODD), IRQ_POLLING, MSEC(1)), "100,100");
}

/*
 * It has jumped, was replaced, is no longer held, or needs only a second read; or a palm follows.
 */
TEST_EACH(these_landings_are_not_confirmed_by_a_lift, 5)
{
	const struct frame other = { 1, .flags = FRAME_ODD_BITS, .contacts = { { 1, 50, 50 } } };

	start();
	if (_i == 3) {
		timed(AT(100, 100));
		confirm_note_unchanged(&filter.tracker.queue, now + MSEC(20));
	} else {
		edge(AT(100, 100, ODD));
		if (_i == 0)
			edge(AT(500, 500, ODD));
		without_frame(READ_NO_DATA, MSEC(20));
	}
	if (_i == 1)
		edge(other);
	if (_i == 2)
		garbage(1, SCAN);
	EXPECT(edge((struct frame){ .flags = _i == 4 ? FRAME_PALM : 0 }), "-");
}

static const struct frame not_stale[] = {
	{ 1, .contacts = { { 1, 100, 100 } } },
	{ 1, .contacts = { { 0, 100, 101 } } },
	{ 1, .contacts = { { 0, 101, 100 } } },
};

TEST_EACH(a_contact_with_another_id_or_position_is_not_stale, ARRAY_SIZE(not_stale))
{
	restart();
	timed(AT(100, 100));
	ck_assert_str_ne(edge(not_stale[_i]), "-");
	ck_assert_uint_eq(result.feedback.contacts_down, 1);
}

TEST(a_stale_button_works_again_after_its_release)
{
	const struct frame button = { .buttons = 1 };

	restart();
	timed(button);
	timed(NONE);
	pass_health_check();
	timed(NONE);
	edge(button);
	EXPECT(timed(button), "-+b1");
}

TEST(each_stale_contact_needs_its_own_health_check_to_be_forgotten)
{
	restart();
	timed(TWO(100, 100, 1, 500, 500));
	timed(AT(100, 100));
	pass_health_check();
	timed(AT(100, 100));
	timed(NONE);
	EXPECT(timed(AT(100, 100)), "-");
}

TEST(speed_is_measured_on_y_too_and_ids_must_match)
{
	const struct frame other_id = { 1, .contacts = { { 1, 100, 100 } } };

	start_touched();
	edge(AT(100, 300));
	edge(AT(100, 310));
	EXPECT(timed(AT(100, 600)), "");
	start_touched();
	ck_assert(!frame_same_ids(&filter.tracker.accepted, &other_id));
	ck_assert(!motion_any(&filter.tracker.accepted, &other_id));
	ck_assert(motion_any(&filter.tracker.accepted, &AT(100, 101)));
	ck_assert(!motion_is_steady(&other_id, &AT(1, 1), &AT(1, 1), &filter.tracker.config.range));
}
