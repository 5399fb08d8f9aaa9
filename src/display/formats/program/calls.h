/* Converts a call to a write or delay function into steps. */
#pragma once

#include "display/formats/program/names.h"
#include "display/formats/source/constant.h"

enum {
	QUOTE_SIZE = 64
};

struct call {
	const struct source *source;
	const struct scope *scope;
	const struct token *name; /* the next token is its '(' */
};

int call_add_steps(struct init_parser *parser, const struct call *call, enum role role);
