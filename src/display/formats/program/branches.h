/* Evaluates "if" statements with constant conditions, and finds their branches. */
#pragma once

#include "display/formats/source/constant.h"

struct branch_result {
	const struct token *next; /* where execution continues */
	/* If the condition is true: the other branches, to be skipped. May be empty. */
	const struct token *dead;
	const struct token *dead_end;
};

/*
 * `at` is an "if" or "elif" that is always reached. Returns false if its condition is not constant
 * or its branches are ambiguous.
 */
bool branch_evaluate(const struct source *source, const struct scope *scope, const struct token *at,
		     const struct token *limit, struct branch_result *result);
