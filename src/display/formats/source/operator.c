#include "display/formats/source/operator.h"

#include <math.h>

#define BYTE_TYPES " uint8_t uint8 u8 U8 uchar UBYTE BYTE byte "
#define OTHER_TYPES " unsigned char short int long uint uint16_t u16 UWORD uint32_t u32 "

enum {
	WORD_BITS = 32,
	MAX_LEVELS = 12
};

/* From the loosest to the tightest. The two differ on "a & b == c". */
static const char *const precedence[][MAX_LEVELS] = {
	[LANGUAGE_C] = { " || ", " && ", " | ", " & ", " == != ", " < <= > >= ", " << >> ", " + - ",
			 " * / % ", " ! " },
	[LANGUAGE_PYTHON] = { " or ", " and ", " not ", COMPARISONS, " | ", " & ", " << >> ",
			      " + - ", " * / // % " },
};

size_t operator_tightness(enum language language, const struct token *sign)
{
	for (size_t i = 0; precedence[language][i]; i++)
		if (token_is_among(sign, precedence[language][i]))
			return i + 1;
	return 0;
}

static bool is_integer_type(const struct token *token)
{
	return token_is_among(token, BYTE_TYPES) || token_is_among(token, OTHER_TYPES);
}

const struct token *operator_cast_type(const struct token *open, const struct token *end)
{
	const struct token *close = open + 1;

	if (!token_is(open, "("))
		return NULL;
	while (close < end && is_integer_type(close))
		close++;
	return close > open + 1 && close + 1 < end && token_is(close, ")") &&
			       !operator_tightness(LANGUAGE_C, close + 1)
		       ? close - 1
		       : NULL;
}

static bool is_whole(double value)
{
	return value >= 0 && value <= UINT32_MAX && value == floor(value);
}

/* The other types' sizes and signs depend on the compiler, so the value must fit them all. */
static double cast(const struct token *type, double value)
{
	const bool is_char = token_is(type, "char");

	if (!is_whole(value))
		return NAN;
	if (token_is_among(type, BYTE_TYPES) || (is_char && token_is(type - 1, "unsigned")))
		return (uint8_t)(uint32_t)value;
	return value <= (is_char ? INT8_MAX : INT16_MAX) ? value : NAN;
}

/* One side may settle it alone. Python gives that side's value, and C gives 1 or 0. */
static double apply_logic(const struct token *sign, double left, double right)
{
	if (token_is_among(sign, " or and ") && !isnan(left))
		return (left != 0) == token_is(sign, "or") ? left : right;
	if (token_is(sign, "||") && (fabs(left) > 0 || fabs(right) > 0))
		return 1;
	if (token_is(sign, "&&") && (left == 0 || right == 0))
		return 0;
	return isnan(left) || isnan(right) ? NAN : (double)token_is(sign, "&&");
}

static bool compare(const struct token *sign, double left, double right)
{
	if (left == right)
		return token_is_among(sign, " == <= >= ");
	return token_is_among(sign, left < right ? " != < <= " : " != > >= ");
}

static double apply_to_bits(const struct token *sign, double left, double right)
{
	if (!is_whole(left) || !is_whole(right))
		return NAN;

	const uint64_t a = (uint64_t)left;
	const uint64_t b = (uint64_t)right;

	if (token_is_among(sign, " | & "))
		return (double)(token_is(sign, "|") ? a | b : a & b);
	return b < WORD_BITS ? (double)(token_is(sign, "<<") ? a << b : a >> b) : NAN;
}

static double divide(enum language language, const struct token *sign, double left, double right)
{
	const bool are_whole = is_whole(left) && is_whole(right);

	if (right == 0)
		return NAN;
	if (token_is(sign, "%"))
		return are_whole ? fmod(left, right) : NAN;
	if (token_is(sign, "//") || (language == LANGUAGE_C && are_whole))
		return floor(left / right);
	return left / right;
}

double operator_apply(enum language language, const struct token *sign, double left, double right)
{
	if (is_integer_type(sign))
		return cast(sign, right);
	if (token_is_among(sign, NEGATIONS))
		return isnan(right) ? NAN : (double)(right == 0);
	if (token_is_among(sign, " || && or and "))
		return apply_logic(sign, left, right);
	if (isnan(left) || isnan(right))
		return NAN;
	if (token_is_among(sign, COMPARISONS))
		return compare(sign, left, right);
	if (token_is_among(sign, " + - "))
		return token_is(sign, "+") ? left + right : left - right;
	if (token_is(sign, "*"))
		return left * right;
	if (token_is_among(sign, " / // % "))
		return divide(language, sign, left, right);
	return apply_to_bits(sign, left, right);
}
