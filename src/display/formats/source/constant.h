/* Evaluates constant expressions made of numbers and of names that the file defines. */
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

/* Evaluates the tokens up to `end`. Returns NAN if unknown. `scope` is NULL in a directive. */
double constant_value(const struct source *source, const struct scope *scope,
		      const struct token *begin, const struct token *end);

/* Computes symbol.lowest_precedence for a macro whose body is these tokens. */
size_t constant_lowest_precedence(const struct source *source, const struct token *begin,
				  const struct token *end);

/* Gives a name a value, which may be NAN. */
void constant_define(struct symbol *symbol, double value);

/* Returns 1 or 0, or NAN if that depends on a header or on compiler flags. */
double constant_is_defined(const struct symbol *symbol);
