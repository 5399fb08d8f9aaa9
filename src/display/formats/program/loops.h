/* Counts the rounds of the plain counting loops that delay functions are made of. */
#pragma once

#include "display/formats/program/definition.h"

/* How often `inside` is reached, give or take a round of each loop, or NAN. */
double loops_count_iterations(const struct function *function, const struct scope *scope,
			      const struct token *inside);
