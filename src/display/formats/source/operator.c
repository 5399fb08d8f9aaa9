#include "display/formats/source/operator.h"

#include <math.h>

#define BYTE_TYPES " uint8_t uint8 u8 U8 uchar UBYTE BYTE byte "
#define OTHER_TYPES " unsigned char short int long uint uint16_t u16 UWORD uint32_t u32 "

enum {
	WORD_BITS = 32,
	MAX_LEVELS = 12
};

/* From the lowest precedence to the highest. C and Python differ on "a & b == c". */
static const char *const precedence_levels[][MAX_LEVELS] = {
	[LANGUAGE_C] = { " || ", " && ", " | ", " & ", " == != ", " < <= > >= ", " << >> ", " + - ",
			 " * / % ", " ! " },
	[LANGUAGE_PYTHON] = { " or ", " and ", " not ", COMPARISONS, " | ", " & ", " << >> ",
			      " + - ", " * / // % " },
};

size_t operator_precedence(enum language language, const struct token *op)
{
	for (size_t i = 0; precedence_levels[language][i]; i++)
		if (token_in_list(op, precedence_levels[language][i]))
			return i + 1;
	return 0;
}

static bool is_integer_type(const struct token *token)
{
	return token_in_list(token, BYTE_TYPES) || token_in_list(token, OTHER_TYPES);
}

const struct token *operator_cast_type(const struct token *open, const struct token *end)
{
	const struct token *close = open + 1;

	if (!token_is(open, "("))
		return NULL;
	while (close < end && is_integer_type(close))
		close++;
	return close > open + 1 && close + 1 < end && token_is(close, ")") &&
			       !operator_precedence(LANGUAGE_C, close + 1)
		       ? close - 1
		       : NULL;
}

static bool is_uint32(double value)
{
	return value >= 0 && value <= UINT32_MAX && value == floor(value);
}

/*
 * A cast to an unsigned byte truncates. The size and sign of other types depend on the compiler, so
 * the value must fit the smallest possible range.
 */
static double cast(const struct token *type, double value)
{
	const bool is_char = token_is(type, "char");

	if (!is_uint32(value))
		return NAN;
	if (token_in_list(type, BYTE_TYPES) || (is_char && token_is(type - 1, "unsigned")))
		return (uint8_t)(uint32_t)value;
	return value <= (is_char ? INT8_MAX : INT16_MAX) ? value : NAN;
}

/* One known operand may be enough. Python returns an operand's value, and C returns 1 or 0. */
static double apply_logic(const struct token *op, double left, double right)
{
	if (token_in_list(op, " or and ") && !isnan(left))
		return (left != 0) == token_is(op, "or") ? left : right;
	if (token_is(op, "||") && (fabs(left) > 0 || fabs(right) > 0))
		return 1;
	if (token_is(op, "&&") && (left == 0 || right == 0))
		return 0;
	return isnan(left) || isnan(right) ? NAN : (double)token_is(op, "&&");
}

static bool compare(const struct token *op, double left, double right)
{
	if (left == right)
		return token_in_list(op, " == <= >= ");
	return token_in_list(op, left < right ? " != < <= " : " != > >= ");
}

static double apply_to_bits(const struct token *op, double left, double right)
{
	if (!is_uint32(left) || !is_uint32(right))
		return NAN;

	const uint64_t a = (uint64_t)left;
	const uint64_t b = (uint64_t)right;

	if (token_in_list(op, " | & "))
		return (double)(token_is(op, "|") ? a | b : a & b);
	return b < WORD_BITS ? (double)(token_is(op, "<<") ? a << b : a >> b) : NAN;
}

static double divide(enum language language, const struct token *op, double left, double right)
{
	const bool are_integers = is_uint32(left) && is_uint32(right);

	if (right == 0)
		return NAN;
	if (token_is(op, "%"))
		return are_integers ? fmod(left, right) : NAN;
	if (token_is(op, "//") || (language == LANGUAGE_C && are_integers))
		return floor(left / right);
	return left / right;
}

double operator_apply(enum language language, const struct token *op, double left, double right)
{
	if (is_integer_type(op))
		return cast(op, right);
	if (token_in_list(op, NEGATIONS))
		return isnan(right) ? NAN : (double)(right == 0);
	if (token_in_list(op, " || && or and "))
		return apply_logic(op, left, right);
	if (isnan(left) || isnan(right))
		return NAN;
	if (token_in_list(op, COMPARISONS))
		return compare(op, left, right);
	if (token_in_list(op, " + - "))
		return token_is(op, "+") ? left + right : left - right;
	if (token_is(op, "*"))
		return left * right;
	if (token_in_list(op, " / // % "))
		return divide(language, op, left, right);
	return apply_to_bits(op, left, right);
}
