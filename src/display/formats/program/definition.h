/* Checks that the body of each function does what its name suggests. */
#pragma once

#include "display/formats/program/names.h"
#include "display/formats/program/routines.h"
#include "display/formats/source/constant.h"

/* A function or a macro with parameters. A prototype has an empty body. */
struct function {
	const struct source *source;
	const struct token *name; /* the next token is its '(' */
	const struct token *begin;
	const struct token *end;
	enum role role;
};

/* Fills in the call_info of each function and macro that the file defines or declares. */
int definitions_analyse(const struct source *source, const struct routines *routines,
			struct init_parser *parser);

/* Returns the parameters in the order of a call's arguments. All values are NAN. */
struct scope function_parameters(const struct function *function);

/*
 * Records why calls to `name` with at least `position` arguments cannot be converted. Only the
 * error with the lowest position is kept. Returns true if this error was recorded.
 */
bool call_info_add_error(const struct token *name, size_t position, const char *error);
