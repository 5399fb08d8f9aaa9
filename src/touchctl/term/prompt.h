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
	TERM_LINE_SIZE = 1024
};

/* Whether someone is there to answer a question, or to touch the panel. */
bool prompt_available(void);

bool term_has_colour(FILE *out);

/* Whether the user's locale has UTF-8. */
bool term_has_unicode(void);

/* Prints one line, with control characters as escapes. */
void term_print_line(FILE *out, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Reads a trimmed answer. An empty one gives `default_value`, or is asked for again if that is
 * empty too. Fails with -ECANCELED at the end of input.
 */
int prompt_ask(const char *question, const char *default_value, char reply[static TERM_LINE_SIZE]);

/* The end of input is a no. */
bool prompt_confirm(const char *question, bool default_value);
