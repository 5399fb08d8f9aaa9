/* Runs a program on a pseudo-terminal, as a person would over SSH. There is one at a time. */
#pragma once

#include <termios.h>

#include "support/process.h"

enum {
	CONSOLE_COLUMNS = 80,
	CONSOLE_ROWS = 24,
};

void console_start(const char *const *argv);
#define CONSOLE(...) console_start((const char *const[]){ __VA_ARGS__, NULL })

/* Waits for `part` to be printed after the previous match. Fails the test on timeout. */
void console_await(const char *part);

/*
 * Waits for the earliest of `parts`, which ends with NULL, and returns it. Returns NULL if the
 * program closes the terminal first.
 */
const char *console_await_any(const char *const *parts);

/* Waits for `time`, and reads the program's output meanwhile. */
void console_wait(usec_t time);

void console_type(const char *keys);

/* Waits for the question, and types the reply and a newline. */
void console_answer(const char *question, const char *reply);

void console_resize(unsigned short columns, unsigned short rows);
pid_t console_pid(void);
struct termios console_modes(void);

/* Returns all output so far. */
const char *console_text(void);

/* Returns the last complete screen of "touchctl watch", without escape sequences. */
const char *console_picture(void);

/* Waits for the program to exit, and returns its exit status. */
int console_finish(void);

#define assert_console_exits(status)                                                               \
	ck_assert_msg(console_finish() == (status), "unexpected exit status after:\n%s",           \
		      console_tail())

const char *console_tail(void);
