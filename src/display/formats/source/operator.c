/* The binary operators of C and Python. NAN stands for an unknown value. */
#include <math.h>

#include "display/formats/source/source.h"

#define COMPARISONS " == != < <= > >= "

enum {
	WORD_BITS = 32,
	LEVELS_MAX = 12,
};

/* From the lowest precedence to the highest. C and Python differ on "a & b == c". */
static const char *const c_levels[LEVELS_MAX] = {
	" || ",	   " && ",	  " | ",     " ^ ",   " & ",
	" == != ", " < <= > >= ", " << >> ", " + - ", " * / % ",
};
static const char *const python_levels[LEVELS_MAX] = {
	" or ", " and ", COMPARISONS, " | ", " ^ ", " & ", " << >> ", " + - ", " * / // % ",
};

uint8_t operator_precedence(const struct source *source, const struct token *operation)
{
	const char *const *levels = source->is_python ? python_levels : c_levels;

	for (uint8_t i = 0; levels[i]; i++)
		if (token_in_list(operation, levels[i]))
			return i + 1;
	return 0;
}

static bool is_integer(double value)
{
	return fabs(value) <= UINT32_MAX && value == floor(value);
}

/* One known operand may be enough. Python returns an operand's value, and C returns 1 or 0. */
static double apply_logic(const struct token *operation, double left, double right)
{
	const bool is_or = token_in_list(operation, " || or ");

	if (token_is_name(operation) && !isnan(left))
		return (left != 0) == is_or ? left : right;
	if (token_is(operation, "||") && (fabs(left) > 0 || fabs(right) > 0))
		return 1;
	if (!is_or && (left == 0 || right == 0))
		return 0;
	return isnan(left) || isnan(right) ? NAN : (double)!is_or;
}

static double apply_to_bits(char operation, double left, double right)
{
	if (!is_integer(left) || !is_integer(right))
		return NAN;

	const uint64_t a = (uint32_t)(int64_t)left;
	const uint64_t b = (uint32_t)(int64_t)right;

	if (operation == '<' || operation == '>')
		return b < WORD_BITS && left >= 0 ? (double)(operation == '<' ? a << b : a >> b)
						  : NAN;
	if (operation == '&')
		return (double)(a & b);
	return (double)(operation == '|' ? a | b : a ^ b);
}

static double apply(const struct source *source, const struct token *operation, double left,
		    double right)
{
	const char first = operation->symbol->text[0];

	if (token_in_list(operation, " || && or and "))
		return apply_logic(operation, left, right);
	if (isnan(left) || isnan(right))
		return NAN;
	if (token_in_list(operation, COMPARISONS) && left == right)
		return token_in_list(operation, " == <= >= ");
	if (token_in_list(operation, COMPARISONS))
		return token_in_list(operation, left < right ? " != < <= " : " != > >= ");
	if (first == '+' || first == '-')
		return first == '+' ? left + right : left - right;
	if (first == '*')
		return left * right;
	if (first != '/' && first != '%')
		return apply_to_bits(first, left, right);
	if (right <= 0 || left < 0)
		return NAN;
	if (first == '%')
		return fmod(left, right);
	if (token_is(operation, "//") ||
	    (!source->is_python && is_integer(left) && is_integer(right)))
		return floor(left / right);
	return left / right;
}

/*
 * Macros expand as text: after "#define X 2+1", X*2 is 4 and not 6. It is not clear which of them
 * the author meant, so the value is unknown. Python's "a < b < c" is not "(a < b) < c" either.
 */
struct value operator_apply(const struct source *source, const struct token *operation,
			    struct value left, struct value right)
{
	const uint8_t own = operator_precedence(source, operation);
	const bool may_regroup = token_in_list(operation, " || && | & + ");
	const bool chains = source->is_python && token_in_list(operation, COMPARISONS);

	if (left.precedence && left.precedence < own + chains)
		return (struct value){ NAN, operation, own };
	if (right.precedence && right.precedence < own + !may_regroup)
		return (struct value){ NAN, operation, own };
	return (struct value){ apply(source, operation, left.number, right.number),
			       isnan(right.number) && !isnan(left.number) ? right.token
									  : left.token,
			       own };
}
