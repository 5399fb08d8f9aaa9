/* The filter's rules for stale contacts, points outside the range, and repeated ids. */
#include "unit/filter-input.h"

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

TEST_EACH(the_palm_and_water_flags_can_be_ignored, 2)
{
	filter_restart(&filter, &(struct filter_config){ { 800, 800 }, .ignore_palm_flags = _i });
	timed(NONE);
	edge(AT(100, 100, .flags = FRAME_NOT_FINGER));
	ck_assert_uint_eq(result.passed.frames[0].frame.flags, _i ? 0 : FRAME_NOT_FINGER);
}

TEST(a_frame_with_nothing_but_a_repeated_id_is_invalid)
{
	start();
	EXPECT(edge(TWO(100, 100, 0, 200, 200)), "");
	ck_assert(result.verdict == VERDICT_REJECTED && result.feedback.rejected);
	assert_contains(result.reason.text, "id 0 twice");
}

static struct frame beside_repeated_id(int32_t x)
{
	return (struct frame){ 3, .contacts = { { 0, x, 100 }, { 7, 300, 300 }, { 7, 500, 500 } } };
}

TEST(a_finger_goes_on_beside_a_repeated_id)
{
	start_touched();
	EXPECT(edge(beside_repeated_id(110)), "110,100");
}

TEST(a_finger_lands_beside_a_repeated_id_only_if_it_moves)
{
	start();
	for (int scan = 0; scan < 10; scan++)
		EXPECT(edge(beside_repeated_id(100)), "");
	EXPECT(edge(beside_repeated_id(101)), "");
	EXPECT(edge(beside_repeated_id(102)), "100,100 101,100 102,100");
}

/* The second finger is thrown outside, gets another id too, or has its id repeated. */
static const struct frame corrupt[] = {
	{ 2, .contacts = { { 0, 100, 100 }, { 1, 500, 2548 } } },
	{ 2, .contacts = { { 0, 100, 100 }, { 5, 500, 2548 } } },
	{ 3, .contacts = { { 0, 100, 100 }, { 1, 500, 500 }, { 1, 300, 300 } } },
};

TEST_EACH(a_new_odd_contact_lifts_no_finger_for_80_ms, ARRAY_SIZE(corrupt))
{
	start();
	edge(TWO(100, 100, 1, 500, 500));
	EXPECT(edge(corrupt[_i]), "");
	EXPECT(timed(corrupt[_i]), "");
	EXPECT(edge(TWO(100, 100, 1, 500, 510)), "100,100;500,510");
	edge(corrupt[_i]);
	for (int read = 0; read < 3; read++)
		EXPECT(read_frame(corrupt[_i], IRQ_QUIET, read ? 0 : MSEC(79)), "");
	EXPECT(read_frame(corrupt[_i], IRQ_QUIET, MSEC(1)), "");
	timed(corrupt[_i]);
	EXPECT(timed(corrupt[_i]), "100,100");
}

TEST(a_scan_can_be_corrupt_while_a_key_is_held)
{
	start_touched();
	edge(TWO(100, 100, 1, 500, 900));
	read_frame(TWO(100, 2148, 1, 500, 900), IRQ_EDGE, SEC(1));
	for (int read = 0; read < 5; read++)
		EXPECT(timed(TWO(100, 2148, 1, 500, 900)), "");
}

TEST(a_lift_just_after_a_corrupt_scan_is_not_delayed)
{
	start_touched();
	edge(AT(100, 2148));
	EXPECT(edge(NONE), "-");
}

TEST(a_finger_that_slides_out_of_the_range_lifts_at_once)
{
	start();
	edge(AT(100, 600));
	edge(AT(100, 750));
	edge(AT(100, 950));
	EXPECT(timed(AT(100, 950)), "-");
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
