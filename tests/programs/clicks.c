#include "programs/clicks.h"

#include <stdlib.h>

#include "programs/clients/buttons.h"
#include "support/harness.h"

/* Each step has a button of its own, so that a late click still counts for the right step. */
enum {
	ENDED_BUTTON,
	NEXT_BUTTON,
	LATER_BUTTON,
	MARKER_BUTTON
};

enum {
	MARKER_TAPS = 6,
	MENU_OFFSET_DIVISOR = 16, /* a menu's item is this far right of and below its corner */
};

#define HOLD_TIME MSEC(150)
#define TIME_FOR_MARKER SEC(5)
#define TIME_TO_REACT SEC(60)
/* Time for touchd to read a change that it must not pass on. */
#define QUIET_TIME MSEC(700)

static const char *const cause_names[CAUSE_COUNT] = {
	[CAUSE_PALM] = "palm",
	[CAUSE_INHIBIT] = "inhibit",
	[CAUSE_RELOAD] = "reload",
	[CAUSE_OUTAGE] = "bus outage",
};

/*
 * The buttons are touched at different heights. The kernel leaves out a coordinate that has not
 * changed, and a client that has just started might not know its value.
 */
static struct hand finger_on(int button)
{
	const struct model_spec *spec = &rig.panel->spec;
	struct hand hand = hand_of(rig.panel, 1);

	hand.fingers[0].x = spec->size_x * (2 * button + 1) / (2 * BUTTON_COUNT);
	hand.fingers[0].y = spec->size_y * (button + 1) / (BUTTON_COUNT + 1);
	return hand;
}

static void tap(int button)
{
	desktop_touch(finger_on(button));
	rig_wait(HOLD_TIME);
	desktop_touch(no_hand);
	rig_wait(HOLD_TIME);
}

static unsigned int clicks_on(int button)
{
	return count_of(program_output(), format(CLICK_LINE, button));
}

/*
 * Events arrive in order. So when the marker button clicks, the client has handled all earlier
 * touches, however slow it is. If the marker never clicks, the counts show what was lost.
 */
static void drain_events(void)
{
	const unsigned int wanted = clicks_on(MARKER_BUTTON) + 1;

	for (int i = 0; i < MARKER_TAPS; i++) {
		tap(MARKER_BUTTON);
		if (program_await(format(CLICK_LINE, MARKER_BUTTON), wanted, TIME_FOR_MARKER))
			return;
	}
}

static void begin_cause(enum cause cause, struct hand hand)
{
	if (cause == CAUSE_PALM) {
		hand.palm = true;
		rig_set_hand(hand);
	} else if (cause == CAUSE_INHIBIT) {
		shell("touchctl inhibit on");
	} else if (cause == CAUSE_RELOAD) {
		shell("systemctl reload touchd");
	} else {
		RIG_SET(faults.unplugged, true);
	}
}

static void end_cause(enum cause cause)
{
	if (cause == CAUSE_INHIBIT)
		shell("touchctl inhibit off");
	else if (cause == CAUSE_OUTAGE)
		RIG_SET(faults.unplugged, false);
	desktop_await_running();
}

/* The finger stays down and moves after the cause has gone, which must not be a second press. */
static void press_and_end(enum cause cause)
{
	struct hand hand = finger_on(ENDED_BUTTON);

	desktop_touch(hand);
	require(program_await(format(PRESS_LINE, ENDED_BUTTON), 1, TIME_TO_REACT),
		"the press did not reach the client, which printed:\n%s", program_output());
	begin_cause(cause, hand);
	require(rig_await(&no_hand, TIME_TO_REACT) != NEVER, "the %s did not end the press",
		cause_names[cause]);
	end_cause(cause);
	hand.drifts = true;
	rig_set_hand(hand);
	rig_wait(QUIET_TIME);
	desktop_touch(no_hand);
	rig_wait(QUIET_TIME);
}

struct clicks clicks_after(enum cause cause, const char *label)
{
	struct clicks clicks;

	press_and_end(cause);
	tap(NEXT_BUTTON);
	drain_events();
	clicks.ended_press = clicks_on(ENDED_BUTTON);
	clicks.next_tap = clicks_on(NEXT_BUTTON);

	program_replace_client();
	tap(LATER_BUTTON);
	drain_events();
	clicks.later_client = clicks_on(LATER_BUTTON);

	printf("%-22s %-10s  clicks from the ended press: %u, next tap: %u, later program: %u\n",
	       label, cause_names[cause], clicks.ended_press, clicks.next_tap, clicks.later_client);
	fflush(stdout);
	return clicks;
}

bool clicks_are_right(struct clicks clicks)
{
	return clicks.ended_press <= 1 && clicks.next_tap == 1 && clicks.later_client == 1;
}

void assert_ended_presses_do_no_harm(const struct program *program)
{
	const char *cancel = getenv("TEST_CANCEL");
	unsigned int failures = 0;

	desktop_prepare(ONE_OUTPUT,
			cancel && *cancel ? format("[device]\ncancel = %s", cancel) : "");
	program_start(program);
	for (enum cause cause = 0; cause < CAUSE_COUNT; cause++) {
		if (clicks_are_right(clicks_after(cause, program->name)))
			continue;
		failures++;
		/* Do not blame the next cause for this damage. */
		program_stop();
		program_start(program);
	}
	program_stop();
	ck_assert_msg(failures == 0, "%s: wrong clicks after %u causes", program->name, failures);
}

bool taps_hit_their_buttons(const struct program *program, const char *setup)
{
	bool all_hit = true;

	program_start(program);
	if (setup)
		shell(setup);
	for (int button = 0; button < MARKER_BUTTON; button++)
		tap(button);
	drain_events();
	for (int button = 0; button < MARKER_BUTTON; button++)
		all_hit = all_hit && clicks_on(button) == 1;
	program_stop();
	return all_hit;
}

/* With a right click the touchscreen shows a finger late or never, so these cannot wait for it. */
static void press_for(struct hand hand, usec_t time)
{
	rig_set_hand(hand);
	rig_wait(time);
	rig_set_hand(no_hand);
	rig_wait(QUIET_TIME);
}

static void long_press(int button, const char *line, unsigned int times)
{
	rig_set_hand(finger_on(button));
	require(program_await(line, times, TIME_TO_REACT), "no '%s' in:\n%.2000s", line,
		program_output());
	press_for(finger_on(button), QUIET_TIME);
}

static void tap_for(struct hand hand, const char *line, unsigned int times)
{
	press_for(hand, HOLD_TIME);
	require(program_await(line, times, TIME_TO_REACT), "no '%s' in:\n%.2000s", line,
		program_output());
}

void assert_long_press_opens_a_menu(const struct program *server, const char *settings)
{
	struct program qt = *server;

	qt.client = "qt5";
	qt.command = format("%s ./app", settings);
	program_start(&qt);

	struct hand on_item = finger_on(NEXT_BUTTON);

	on_item.fingers[0].x += rig.panel->spec.size_x / MENU_OFFSET_DIVISOR;
	on_item.fingers[0].y += rig.panel->spec.size_y / MENU_OFFSET_DIVISOR;
	/* The second press is at the same place, after touches have moved the cursor away. */
	for (unsigned int round = 1; round <= 2; round++) {
		long_press(NEXT_BUTTON, format(MENU_LINE, NEXT_BUTTON), round);
		ck_assert_uint_eq(count_of(program_output(), MENU_ITEM_LINE), round - 1);
		tap_for(on_item, MENU_ITEM_LINE, round);
		tap_for(finger_on(MARKER_BUTTON), format(CLICK_LINE, MARKER_BUTTON), round);
	}
	ck_assert_uint_eq(count_of(program_output(), "click"), 2);
	ck_assert_uint_eq(count_of(program_output(), "menu on"), 2);
	program_stop();
}

void assert_long_press_is_a_right_click(const struct program *viewer, const char *right_click,
					const char *other_click)
{
	program_start(viewer);
	rig_wait(TIME_FOR_MARKER);
	long_press(NEXT_BUTTON, right_click, 1);
	assert_lacks(program_output(), other_click);
	tap_for(finger_on(NEXT_BUTTON), other_click, 1);
	program_stop();
}
