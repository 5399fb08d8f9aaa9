/* The operators of C and Python, on numbers that are NAN where they are not known. */
#pragma once

#include "display/formats/source/source.h"

#define COMPARISONS " == != < <= > >= "
#define NEGATIONS " ! not "

enum {
	CAST_PRECEDENCE = UINT8_MAX /* more than that of any sign */
};

/* From 1 for the loosest, or 0 for what is no operator. */
size_t operator_precedence(enum language language, const struct token *op);

/* If a cast to an integer starts at `open`, the last word of its type. Otherwise NULL. */
const struct token *operator_cast_type(const struct token *open, const struct token *end);

/* `op` may be a cast's type. That and a negation take only `right`. */
double operator_apply(enum language language, const struct token *op, double left, double right);
