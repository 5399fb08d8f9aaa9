/* Touches the panel, and counts the clicks that a real program makes of it. */
#pragma once

#include "programs/desktop.h"

#define RIGHT_CLICK_KEYS "[keys]\nlong-press = BTN_RIGHT"

enum cause {
	CAUSE_PALM,
	CAUSE_INHIBIT,
	CAUSE_RELOAD,
	CAUSE_OUTAGE,
	CAUSE_COUNT
};

struct clicks {
	unsigned int ended_press;
	unsigned int next_tap;
	unsigned int later_client; /* from the first tap on a client that was started afterwards */
};

/* Ends a press on the running program, taps, replaces its client and taps again. Prints a row. */
struct clicks clicks_after(enum cause cause, const char *label);

/* At most one click from the ended press, and exactly one from each tap. */
bool clicks_are_right(struct clicks clicks);

/*
 * Starts touchd and the program, and asserts clicks_are_right() for each cause. The environment
 * variable TEST_CANCEL sets the key "cancel", which otherwise has its default.
 */
void assert_ended_presses_do_no_harm(const struct program *program);

/*
 * With RIGHT_CLICK_KEYS and `server`'s display server: each long press opens Qt's context menu
 * on the right button and clicks nothing, and taps still work. `settings` precede ./app.
 */
void assert_long_press_opens_a_menu(const struct program *server, const char *settings);

/* The same with an event viewer: a long press prints `right_click`, and only a tap `other_click`.
 */
void assert_long_press_is_a_right_click(const struct program *viewer, const char *right_click,
					const char *other_click);

/*
 * Starts the program, taps where each button should be, and stops it. Returns whether each button
 * got one click. `setup` is a shell command to run before the taps, or NULL.
 */
bool taps_hit_their_buttons(const struct program *program, const char *setup);
