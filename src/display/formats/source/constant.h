/* Works out expressions of numbers and of the names that a file gives them. */
#pragma once

#include "display/formats/source/source.h"

enum {
	SCOPE_SIZE = 16
};

/* A function's parameters, which hide constants of the same name. NAN is an unknown value. */
struct scope {
	size_t count;
	const struct symbol *names[SCOPE_SIZE];
	double values[SCOPE_SIZE];
};

/* The value of the tokens up to `end`, or NAN. `scope` is NULL in a directive. */
double constant_value(const struct source *source, const struct scope *scope,
		      const struct token *begin, const struct token *end);

/* What struct symbol calls `lowest_precedence`, for a macro with these tokens. */
size_t constant_lowest_precedence(const struct source *source, const struct token *begin,
				  const struct token *end);

/* Gives a name a value, which may be NAN. */
void constant_define(struct symbol *symbol, double value);

/* 1 or 0, or NAN if that is up to a header or to the compiler's flags. */
double constant_is_defined(const struct symbol *symbol);
