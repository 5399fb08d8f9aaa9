/* Each rule that tells a dozing chip from one that hangs. */
#include "engine/doze.h"
#include "support/harness.h"

static const struct doze_window no_window;
static const struct doze_window from_9_to_30 = { SEC(9), SEC(30) };

static struct doze doze;
static usec_t now = SEC(100);

/* Returns whether silence after so many idle seconds is taken as a doze. */
static bool dozes_after(int seconds)
{
	for (int i = 1; i < seconds; i++)
		doze_note_reply(&doze, false, now += SEC(1));
	return doze_explains_silence(&doze, true, now += SEC(1));
}

static const struct {
	int seconds;
	bool dozes;
} silences[] = { { 8, false }, { 9, true }, { 32, true }, { 33, false } };

TEST_EACH(silence_inside_the_drivers_window_is_a_doze, ARRAY_SIZE(silences))
{
	doze_restart(&doze, &from_9_to_30, now);
	ck_assert_int_eq(dozes_after(silences[_i].seconds), silences[_i].dozes);
}

TEST(a_touch_starts_the_idle_time_again)
{
	doze_restart(&doze, &from_9_to_30, now);
	doze_note_reply(&doze, true, now += SEC(20));
	doze_note_reply(&doze, false, now);
	ck_assert(!dozes_after(5));
}

TEST_EACH(a_chip_with_a_finger_or_an_interrupt_is_awake, 2)
{
	doze_restart(&doze, &from_9_to_30, now);
	if (_i)
		doze_note_interrupt(&doze);
	else
		doze_note_reply(&doze, true, now);
	ck_assert(!doze_explains_silence(&doze, true, now + SEC(10)));
}

TEST(a_fault_stays_a_fault_when_the_window_begins)
{
	doze_restart(&doze, &from_9_to_30, now);
	ck_assert(!dozes_after(8));
	ck_assert(!dozes_after(1));
}

TEST(a_chip_that_once_stayed_awake_does_not_doze_after_an_init)
{
	doze_restart(&doze, &from_9_to_30, now);
	doze_note_reply(&doze, false, now += SEC(40));
	doze_restart(&doze, &from_9_to_30, now);
	ck_assert(!dozes_after(10));
}

static const struct {
	int first, second;
	bool dozes;
} repeats[] = { { 7, 6, true },	 { 7, 5, false }, { 2, 2, true },     { 1, 1, false },
		{ 2, 1, false }, { 1, 2, false }, { 301, 301, false } };

TEST_EACH(silence_at_the_same_time_after_a_reset_is_a_doze, ARRAY_SIZE(repeats))
{
	doze_restart(&doze, &no_window, now);
	ck_assert(!dozes_after(repeats[_i].first));
	doze_restart(&doze, &no_window, now);
	ck_assert_int_eq(dozes_after(repeats[_i].second), repeats[_i].dozes);
}

/* A hang after a touch, or after the chip has stayed awake for longer, is not the same silence. */
TEST_EACH(silence_is_a_doze_only_if_it_repeats_right_after_the_reset, 2)
{
	doze_restart(&doze, &no_window, now);
	for (int hang = 0; hang < 2; hang++) {
		ck_assert(!dozes_after(7));
		doze_restart(&doze, &no_window, now);
		doze_note_reply(&doze, _i, now += _i ? 0 : SEC(9));
		doze_note_reply(&doze, false, now);
	}
}

TEST(a_chip_that_hangs_inside_its_window_is_reset_each_time)
{
	for (int hang = 0; hang < 3; hang++) {
		doze_restart(&doze, &from_9_to_30, now);
		doze_note_reply(&doze, true, now);
		doze_note_reply(&doze, false, now);
		dozes_after(10);
		ck_assert(!doze_explains_silence(&doze, true, now += SEC(300)));
	}
}

TEST(another_fault_in_between_makes_a_silence_new)
{
	static const int seconds[] = { 7, 1, 7 };

	for (size_t i = 0; i < ARRAY_SIZE(seconds); i++) {
		doze_restart(&doze, &no_window, now);
		ck_assert(!dozes_after(seconds[i]));
	}
}

TEST(one_failed_transfer_teaches_nothing)
{
	doze_restart(&doze, &no_window, now);
	dozes_after(7);
	doze_note_reply(&doze, false, now);
	doze_restart(&doze, &no_window, now);
	ck_assert(!dozes_after(7));
}

TEST(an_unconfirmed_doze_gets_one_reset_after_five_minutes)
{
	doze_restart(&doze, &from_9_to_30, now);
	dozes_after(10);
	ck_assert(doze_explains_silence(&doze, true, now + SEC(299)));
	ck_assert(doze_explains_silence(&doze, false, now + SEC(300)));
	ck_assert(!doze_explains_silence(&doze, true, now += SEC(300)));
	ck_assert(!doze_explains_silence(&doze, true, now));
	doze_restart(&doze, &from_9_to_30, now);
	dozes_after(10);
	ck_assert(doze_explains_silence(&doze, true, now + SEC(9000)));
}

TEST_EACH(a_doze_that_a_finger_ended_or_that_was_asked_for_gets_no_reset, 2)
{
	doze_restart(&doze, _i ? &from_9_to_30 : &(struct doze_window){ 0, NEVER }, now);
	if (_i) {
		dozes_after(10);
		doze_note_reply(&doze, true, now += SEC(100));
		doze_note_reply(&doze, false, now);
	}
	dozes_after(10);
	ck_assert(doze_explains_silence(&doze, true, now + SEC(9000)));
	/* It may also wake for a touch too light to report. */
	doze_note_reply(&doze, false, now += SEC(9000));
	ck_assert(dozes_after(10));
}

TEST(an_init_ends_a_touch)
{
	doze_note_interrupt(&doze);
	doze_restart(&doze, &from_9_to_30, now);
	ck_assert(doze_explains_silence(&doze, true, now + SEC(10)));
}

TEST(an_init_ends_a_fault_and_a_doze)
{
	doze_restart(&doze, &from_9_to_30, now);
	ck_assert(!doze_explains_silence(&doze, true, now += SEC(1)));
	doze_restart(&doze, &from_9_to_30, now);
	ck_assert(doze_explains_silence(&doze, true, now += SEC(10)));
	doze_restart(&doze, &from_9_to_30, now += SEC(299));
	ck_assert(doze_explains_silence(&doze, true, now += SEC(10)));
}

TEST(an_interrupt_without_a_finger_starts_the_idle_time_again)
{
	doze_restart(&doze, &from_9_to_30, now);
	doze_note_interrupt(&doze);
	doze_note_reply(&doze, false, now += SEC(20));
	ck_assert(!dozes_after(5));
}

/* One transfer fails inside the window, or a finger comes while the chip is awake. */
TEST_EACH(only_a_finger_that_ends_the_silence_confirms_a_doze, 2)
{
	doze_restart(&doze, &from_9_to_30, now);
	if (!_i)
		dozes_after(10);
	doze_note_reply(&doze, _i, now);
	doze_note_reply(&doze, false, now);
	ck_assert(dozes_after(_i ? 10 : 1));
	ck_assert(!doze_explains_silence(&doze, true, now + SEC(300)));
}
