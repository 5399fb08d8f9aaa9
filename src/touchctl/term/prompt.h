/* Talking with a person: safe text, colours and questions. Questions go to stderr. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/util.h"

/* The values are the terminal's own codes. */
enum colour {
	COLOUR_PLAIN = 0,
	COLOUR_FAINT = 2,
	COLOUR_RED = 31,
	COLOUR_GREEN,
	COLOUR_YELLOW,
	COLOUR_BLUE,
	COLOUR_MAGENTA,
	COLOUR_CYAN,
};

enum {
	TALK_LINE_SIZE = 1024
};

/* Whether someone is there to answer a question, or to touch the panel. */
bool talk_has_terminal(void);

bool talk_has_colour(FILE *out);

/* Whether the user's locale has UTF-8. */
bool talk_has_unicode(void);

/* Prints one line, with control characters as escapes. */
void talk_line(FILE *out, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Reads a trimmed answer. An empty one gives `usual`, or is asked for again if that is empty too.
 * Fails with -ECANCELED at the end of input.
 */
int talk_ask(const char *question, const char *usual, char reply[static TALK_LINE_SIZE]);

/* The end of input is a no. */
bool talk_confirm(const char *question, bool usual);
