/* The filter's rules for which later frames confirm a frame that waits. */
#include "unit/filter-input.h"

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

TEST(a_polled_flick_is_confirmed_by_its_next_position)
{
	start();
	timed(AT(100, 100));
	EXPECT(timed(AT(400, 100)), "100,100 400,100");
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

TEST(a_doubted_flick_may_speed_up)
{
	start();
	edge(AT(10, 100, ODD));
	edge(AT(160, 100, ODD));
	EXPECT(edge(AT(560, 100, ODD)), "10,100 160,100 560,100");
}

TEST_EACH(a_lone_far_frame_is_not_the_start_of_a_touch, 2)
{
	start();
	edge(AT(700, 700, ODD));
	edge(AT(100, 100, ODD));
	EXPECT(edge(AT(100 + _i, 100, ODD)), _i ? "100,100 101,100" : "100,100");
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
