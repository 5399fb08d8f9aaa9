/* Holds what a function's name says against what the file defines it to do. */
#pragma once

#include "display/formats/program/names.h"
#include "display/formats/program/routines.h"
#include "display/formats/source/constant.h"

/* A function or a macro with parameters. A prototype has an empty body. */
struct function {
	const struct source *source;
	const struct token *name; /* its '(' follows */
	const struct token *begin;
	const struct token *end;
	enum role role;
};

/* Fills in the meaning of each name that the file defines or declares. */
int definitions_analyse(const struct source *source, const struct routines *routines,
			struct init_parser *parser);

/* In the order of a call's arguments, and without values. */
struct scope function_parameters(const struct function *function);

/* Keeps the fault that affects the most calls. Returns whether that is this one. */
bool call_info_add_error(const struct token *name, size_t position, const char *error);
