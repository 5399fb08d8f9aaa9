/* Takes the whole terminal for a picture, and gives it back however the program ends. */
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
	int keys; /* a descriptor, or -1 if there is no keyboard */
	int signals;
	struct termios old_modes;
	sigset_t old_mask;
};

/* Messages are held back until terminal_close(). There is one terminal at a time. */
int terminal_open(struct terminal *terminal, struct error *error);
void terminal_close(struct terminal *terminal);

void terminal_prepare(const struct terminal *terminal,
		      struct pollfd fds[static TERMINAL_POLL_COUNT]);

/* Deals with keys, resizes and Ctrl-Z. */
enum terminal_event terminal_step(struct terminal *terminal,
				  const struct pollfd fds[static TERMINAL_POLL_COUNT]);
