/* Each rule of the suppress stage, with frames that are made by hand. */
#include "engine/suppress.h"
#include "support/harness.h"

static const struct frame none;
static const struct frame finger = { .count = 1, .contacts = { { 0, 100, 100 } } };
static const struct frame palm = { .count = 1, .flags = FRAME_PALM };

static struct suppress suppress;
static usec_t now = SEC(10);

static bool passes_after(usec_t time, struct frame frame, bool maybe_touched)
{
	now += time;
	return suppress_apply(&suppress, &frame, maybe_touched, &(struct chip_geometry){ 800, 800 },
			      now);
}

static bool passes(struct frame frame)
{
	return passes_after(MSEC(10), frame, false);
}

static void assert_suppressed_until_clear(void)
{
	ck_assert(!passes(finger));
	ck_assert(!passes_after(SEC(10), (struct frame){ 1, .contacts = { { 0, 700, 700 } } },
				false));
	ck_assert(!passes(none));
	ck_assert(passes(finger));
}

TEST(a_palm_suppresses_the_rest_of_its_touch)
{
	ck_assert(passes(finger));
	ck_assert(!passes(palm));
	assert_suppressed_until_clear();
}

TEST_EACH(a_flag_without_fingers_expires_after_200_ms, 2)
{
	ck_assert(!passes((struct frame){ .flags = FRAME_WATER }));
	ck_assert(!passes_after(MSEC(100), (struct frame){ .flags = FRAME_WATER }, false));
	ck_assert_int_eq(passes_after(MSEC(99 + _i), finger, false), _i);
}

TEST(an_inhibit_lasts_until_the_glass_is_clear)
{
	suppress_inhibit(&suppress, true);
	ck_assert(!passes(none));
	ck_assert(!passes(finger));
	suppress_inhibit(&suppress, false);
	assert_suppressed_until_clear();
}

TEST(a_cancel_suppresses_only_a_touch_that_is_under_way)
{
	suppress_cancel(&suppress);
	suppress_end_touch(&suppress);
	ck_assert(passes(finger));
	suppress_cancel(&suppress);
	assert_suppressed_until_clear();
}

TEST(the_next_touch_can_be_suppressed)
{
	passes(none);
	now += SEC(10);
	suppress_next_touch(&suppress);
	assert_suppressed_until_clear();
}

TEST(the_rest_of_an_ended_touch_is_suppressed)
{
	passes(finger);
	suppress_end_touch(&suppress);
	suppress_end_touch(&suppress);
	assert_suppressed_until_clear();
}

static const struct {
	struct frame next;
	bool passes;
} after_end[] = {
	{ { 1, .contacts = { { 5, 500, 500 } } }, false },
	{ { 1, .contacts = { { 0, 501, 100 } } }, true },
	{ { 1, .contacts = { { 0, 100, 501 } } }, true },
	{ { .buttons = 1 }, false },
	{ { .buttons = 2 }, true },
};

TEST_EACH(a_touch_half_a_screen_away_is_another_one, ARRAY_SIZE(after_end))
{
	passes((struct frame){ 1, .buttons = 1, .contacts = { { 0, 100, 100 } } });
	suppress_end_touch(&suppress);
	ck_assert_int_eq(passes(after_end[_i].next), after_end[_i].passes);
}

TEST_EACH(empty_frames_just_after_an_init_prove_nothing, 2)
{
	passes(finger);
	suppress_end_touch(&suppress);
	now += SEC(1);
	suppress_note_chip_init(&suppress, now);
	passes(none);
	ck_assert_int_eq(passes_after(MSEC(189 + _i), finger, false), _i);
}

TEST(a_lift_that_is_seen_just_after_an_init_ends_the_touch)
{
	passes(finger);
	suppress_end_touch(&suppress);
	suppress_note_chip_init(&suppress, now);
	passes(finger);
	passes(none);
	ck_assert(passes(finger));
}

TEST_EACH(contacts_that_the_filter_holds_back_keep_the_touch_suppressed, 2)
{
	passes(finger);
	suppress_end_touch(&suppress);
	suppress_note_chip_init(&suppress, now);
	if (_i)
		suppress_note_no_frame(&suppress, true, now);
	else
		passes_after(MSEC(1), none, true);
	passes_after(MSEC(200), none, true);
	ck_assert(!passes_after(SEC(10), finger, false));
}

TEST(a_chip_that_reports_nothing_for_200_ms_is_untouched)
{
	passes(finger);
	suppress_end_touch(&suppress);
	suppress_note_no_frame(&suppress, false, now);
	ck_assert(passes_after(MSEC(200), finger, false));
}

TEST_EACH(nothing_begins_for_300_ms_after_the_screen_wakes, 2)
{
	passes(finger);
	suppress_wake(&suppress, now);
	passes(none);
	ck_assert_int_eq(passes_after(MSEC(289 + _i), finger, false), _i);
	ck_assert_int_eq(passes_after(SEC(1), finger, false), _i);
}

TEST(the_waking_touch_is_suppressed_however_long_it_lasts)
{
	passes(finger);
	suppress_wake(&suppress, now);
	now += SEC(1);
	assert_suppressed_until_clear();
}

TEST(only_a_landing_a_button_or_a_gesture_is_a_new_touch)
{
	ck_assert(!suppress_is_new_touch(&suppress, &none));
	ck_assert(suppress_is_new_touch(&suppress, &(struct frame){ .gesture = GESTURE_TAP }));
	ck_assert(suppress_is_new_touch(&suppress, &finger));
	passes(finger);
	ck_assert(!suppress_is_new_touch(&suppress, &finger));
	passes(palm);
	ck_assert(suppress_is_new_touch(&suppress, &finger));
	passes(none);
	passes(finger);
	suppress_cancel(&suppress);
	ck_assert(suppress_is_new_touch(&suppress, &finger));
}
