/* The syntax of INI files as people write them, on top of inih. It knows no keys. */
#pragma once

#include <stdio.h>

enum {
	INI_LINE_LIMIT = 196
}; /* bytes of a line without its comment; inih has room for 200 */

struct ini_visitor {
	void *context;
	void (*section)(void *context, unsigned int line, const char *name);
	/* `value` has lost its comment and its quotes, and may be changed. */
	void (*key)(void *context, unsigned int line, const char *name, char *value);
	void (*error)(void *context, unsigned int line, const char *cause);
};

/* Visits every line, going on after mistakes. Fails if the file could not be read to its end. */
int ini_visit(FILE *file, const struct ini_visitor *visitor);

/* Writes `value` so that it reads back the same. */
void ini_quote(const char *value, char *out, size_t size);
