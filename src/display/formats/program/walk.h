/* Goes through a function's statements, and through the functions that it calls. */
#pragma once

#include "display/formats/program/routines.h"

/* Adds the steps. Fails at the first statement that is not understood, which is in `failed`. */
int walk_routine(struct init_parser *parser, const struct source *source,
		 const struct routine *routine, const struct routine **failed);
