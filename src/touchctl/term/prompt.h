/* Prompts, terminal capabilities and escaped output. Prompts are printed on stderr. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/util.h"

/* The values are ANSI SGR codes. */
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
	TERM_LINE_SIZE = 1024,
	/* How often Enter alone may fail to answer one question. The prompt then gives up. */
	PROMPT_ENTERS_MAX = 3,
};

/* Returns true if stdin and stderr are terminals, which means that a user is present. */
bool prompt_available(void);

bool term_has_colour(FILE *out);

/* Returns true if the user's locale is UTF-8. */
bool term_has_unicode(void);

/* Prints one line, and escapes any control characters in it. */
void term_print_line(FILE *out, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Prompts for a line, and trims it. An empty line or a "yes" selects `default_value`; if that is
 * empty, the prompt is repeated. Returns -ECANCELED at end of input, or if it gives up.
 */
int prompt_ask(const char *question, const char *default_value, char reply[static TERM_LINE_SIZE]);

/* Asks a yes/no question. End of input counts as no. */
bool prompt_confirm(const char *question, bool default_value);
