/* The "if" statements that the file decides, and where their branches lie. */
#pragma once

#include "display/formats/source/constant.h"

struct branch_result {
	const struct token *next; /* where the code goes on */
	/* If the condition holds: the other branches, which are to be left out. They may be none.
	 */
	const struct token *dead;
	const struct token *dead_end;
};

/* `at` is an "if" or "elif" that is sure to be reached. Returns false if it is left open. */
bool branch_evaluate(const struct source *source, const struct scope *scope, const struct token *at,
		     const struct token *limit, struct branch_result *result);
