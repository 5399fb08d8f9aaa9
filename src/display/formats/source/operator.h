/* The operators of C and Python. NAN stands for an unknown value. */
#pragma once

#include "display/formats/source/source.h"

#define COMPARISONS " == != < <= > >= "
#define NEGATIONS " ! not "

enum {
	CAST_PRECEDENCE = UINT8_MAX /* higher than that of any operator */
};

/* Returns 1 for the lowest precedence, and 0 for a token that is not an operator. */
size_t operator_precedence(enum language language, const struct token *op);

/* If an integer cast starts at `open`, returns the last word of its type. Otherwise NULL. */
const struct token *operator_cast_type(const struct token *open, const struct token *end);

/* `op` may also be the type of a cast. Casts and negations ignore `left`. */
double operator_apply(enum language language, const struct token *op, double left, double right);
