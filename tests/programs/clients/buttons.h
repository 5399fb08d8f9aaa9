/*
 * What all clients share. A client shows a row of buttons that fills its screen. It prints a line
 * when it is ready for input, when a button is pressed, and when one is clicked.
 */
#pragma once

#include <stdio.h>

enum {
	BUTTON_COUNT = 4,
	NO_BUTTON = -1
};

#define READY_LINE "ready\n"
#define PRESS_LINE "press %d\n"
#define CLICK_LINE "click %d\n"
/* Only the Qt client has a context menu. */
#define MENU_LINE "menu on %d\n"
#define MENU_ITEM_LINE "menu item\n"

static inline void print_ready(void)
{
	printf(READY_LINE);
	fflush(stdout);
}

static inline void print_press(int button)
{
	printf(PRESS_LINE, button);
	fflush(stdout);
}

static inline void print_click(int button)
{
	printf(CLICK_LINE, button);
	fflush(stdout);
}

/* The rest is for clients that have no toolkit. `x` runs from 0 to 1 across the screen. */
static inline int button_at(double x)
{
	return (int)(x * BUTTON_COUNT);
}

/*
 * Returns the button that is now held. A press while one is held counts as a second finger and is
 * ignored, so a finger that was never lifted or cancelled costs the next tap.
 */
static inline int button_press(int held, double x)
{
	if (held != NO_BUTTON)
		return held;
	print_press(button_at(x));
	return button_at(x);
}

/* As in a toolkit, a click is a release on the button that is held. Returns NO_BUTTON. */
static inline int button_release(int held, double x)
{
	if (held == button_at(x))
		print_click(held);
	return NO_BUTTON;
}
