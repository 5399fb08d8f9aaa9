/* Counts the iterations of the simple loops in delay functions. */
#pragma once

#include "display/formats/program/definition.h"

/* Returns how many times `inside` runs, or NAN. Each loop's count may be off by one. */
double loops_count_iterations(const struct function *function, const struct scope *scope,
			      const struct token *inside);
