/* Full-screen terminal mode. Catches signals, so that the terminal is restored on exit. */
#pragma once

#include <poll.h>
#include <signal.h>
#include <termios.h>

#include "base/error.h"

enum {
	TERMINAL_POLL_COUNT = 2
};

enum terminal_event {
	TERMINAL_NO_EVENT,
	TERMINAL_REDRAW,
	TERMINAL_QUIT,
};

struct terminal {
	int columns;
	int rows;
	int keys; /* stdin's descriptor, or -1 if stdin is not a terminal */
	int signals;
	struct termios old_modes;
	sigset_t old_mask;
};

/* Log messages are buffered until terminal_close(). Only one terminal may be open at a time. */
int terminal_open(struct terminal *terminal, struct error *error);
void terminal_close(struct terminal *terminal);

void terminal_prepare(const struct terminal *terminal,
		      struct pollfd fds[static TERMINAL_POLL_COUNT]);

/* Handles key presses, resizes, Ctrl-Z and termination signals. Call it after poll(). */
enum terminal_event terminal_step(struct terminal *terminal,
				  const struct pollfd fds[static TERMINAL_POLL_COUNT]);
