/* Parses INI syntax with inih. It does not know which sections and keys exist. */
#pragma once

#include <stdio.h>

/* The most bytes of a key and its value together. It is set by inih's line buffer of 200 bytes. */
enum {
	INI_LINE_LIMIT = 196
};

struct ini_visitor {
	void *context;
	void (*section)(void *context, unsigned int line, const char *name);
	/* `value` is without its comment and quotes. The callback may modify it. */
	void (*key)(void *context, unsigned int line, const char *name, char *value);
	void (*error)(void *context, unsigned int line, const char *cause);
};

/*
 * Calls the visitor for each section, key and syntax error, in the order of the file. Returns a
 * negative errno only if the file could not be read to its end.
 */
int ini_visit(FILE *file, const struct ini_visitor *visitor);

/* Copies `value` to `out`, in quotes if it would otherwise be read back differently. */
void ini_quote(const char *value, char *out, size_t size);
