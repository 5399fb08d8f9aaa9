/* Interprets the statements of a function, and of the functions that it calls. */
#pragma once

#include "display/formats/program/routines.h"

/*
 * Adds the steps of `routine`. Fails at the first statement that is not understood, and sets
 * `failed` to the function that contains it.
 */
int walk_routine(struct init_parser *parser, const struct source *source,
		 const struct routine *routine, const struct routine **failed);
