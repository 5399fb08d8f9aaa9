#include "display/formats/source/constant.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "display/dcs.h"
#include "display/formats/source/operator.h"

enum {
	STACK_SIZE = 32,
	OCTAL_BASE = 8
};

/* An operator and its left operand, until the right operand is known. Also used for '('. */
struct pending_operator {
	const struct token *op;
	size_t precedence;
	double left;
};

struct evaluator {
	const struct source *source;
	const struct scope *scope;
	struct pending_operator stack[STACK_SIZE];
	size_t depth;
	double value;
};

void constant_define(struct symbol *symbol, double value)
{
	if (symbol->definition != DEFINITION_NONE && symbol->value != value)
		symbol->has_changed = true;
	symbol->definition = isnan(value) ? DEFINITION_OTHER : DEFINITION_CONSTANT;
	symbol->value = value;
}

/* Rejects numbers such as 010: a compiler reads 8, but the author may have meant 0x10. */
static double number_value(const char *text)
{
	const int prefix = text[0] == '0' ? tolower((unsigned char)text[1]) : 0;
	char *end = NULL;
	double value;

	if (prefix == 'x' || prefix == 'b')
		value = isxdigit((unsigned char)text[2])
				? (double)strtoull(text + 2, &end, prefix == 'x' ? 16 : 2)
				: NAN;
	else
		value = strtod(text, &end);
	if (!end || end[strspn(end, "uUlL")] || (isdigit(prefix) && value >= OCTAL_BASE))
		return NAN;
	return value;
}

/* The values of true, false and Linux's MIPI_DCS_* names. */
static double standard_value(const char *name)
{
	uint8_t command = 0;

	if (word_in_list(name, strlen(name), " true True "))
		return 1;
	if (word_in_list(name, strlen(name), " false False "))
		return 0;
	return dcs_find_command(name, &command) ? (double)command : NAN;
}

static double name_value(const struct scope *scope, const struct symbol *symbol)
{
	for (size_t i = 0; scope && i < scope->count; i++)
		if (scope->names[i] == symbol)
			return scope->values[i];
	if (scope && symbol->definition == DEFINITION_NONE)
		return standard_value(symbol->text);
	if (!scope && symbol->definition == DEFINITION_REMOVED)
		return 0;
	if (symbol->definition != DEFINITION_CONSTANT || (scope && symbol->has_changed))
		return NAN;
	return symbol->value;
}

static void reduce(struct evaluator *evaluator, size_t min)
{
	for (; evaluator->depth > 0; evaluator->depth--) {
		const struct pending_operator *top = &evaluator->stack[evaluator->depth - 1];

		if (top->precedence < min)
			return;
		evaluator->value = operator_apply(evaluator->source->language, top->op, top->left,
						  evaluator->value);
	}
}

static bool push(struct evaluator *evaluator, const struct token *op, size_t precedence)
{
	if (evaluator->depth == STACK_SIZE)
		return false;
	evaluator->stack[evaluator->depth++] =
		(struct pending_operator){ op, precedence, evaluator->value };
	return true;
}

/* Python's "a < b < c" is not "(a < b) < c". */
static bool chains_comparisons(const struct evaluator *evaluator, const struct token *op)
{
	return evaluator->source->language == LANGUAGE_PYTHON && evaluator->depth > 0 &&
	       token_in_list(op, COMPARISONS) &&
	       token_in_list(evaluator->stack[evaluator->depth - 1].op, COMPARISONS);
}

static bool parse_operator(struct evaluator *evaluator, const struct token *op)
{
	const size_t precedence = operator_precedence(evaluator->source->language, op);

	if (!precedence || token_in_list(op, NEGATIONS))
		return false;
	reduce(evaluator, precedence + 1);
	if (chains_comparisons(evaluator, op))
		return false;
	reduce(evaluator, precedence);
	return push(evaluator, op, precedence);
}

double constant_is_defined(const struct symbol *symbol)
{
	if (symbol->definition == DEFINITION_NONE)
		return strcmp(symbol->text, "__cplusplus") == 0 ? 0 : NAN;
	if (symbol->definition == DEFINITION_CONDITIONAL)
		return NAN;
	return symbol->definition != DEFINITION_REMOVED;
}

/*
 * This and the next parse functions return the token after what they parsed, or NULL on error. This
 * one parses "defined NAME" and "defined(NAME)".
 */
static const struct token *parse_defined(struct evaluator *evaluator, const struct token *word,
					 const struct token *end)
{
	const bool bracketed = token_is(word + 1, "(");
	const ptrdiff_t length = bracketed ? 4 : 2;

	if (end - word < length || (bracketed && !token_is(word + length - 1, ")")))
		return NULL;
	evaluator->value = constant_is_defined(word[1 + bracketed].symbol);
	return word + length;
}

/* Parses opening parentheses, negations, casts and MicroPython's const(). */
static const struct token *parse_prefixes(struct evaluator *evaluator, const struct token *at,
					  const struct token *end)
{
	const enum language language = evaluator->source->language;

	for (; at < end && (token_in_list(at, " ( const ") || token_in_list(at, NEGATIONS)); at++) {
		const struct token *type = operator_cast_type(at, end);
		const struct token *op = type ? type : at;
		const size_t precedence =
			type ? CAST_PRECEDENCE : operator_precedence(language, at);

		if (!token_is(at, "const") && !push(evaluator, op, precedence))
			return NULL;
		if (type)
			at = type + 1;
	}
	return at;
}

size_t constant_lowest_precedence(const struct source *source, const struct token *begin,
				  const struct token *end)
{
	size_t lowest_precedence = 0;
	ptrdiff_t depth = 0;

	for (const struct token *at = begin; at < end; at++) {
		const size_t precedence = token_is_name(at)
						  ? at->symbol->lowest_precedence
						  : operator_precedence(source->language, at);

		depth += token_is(at, "(") - token_is(at, ")");
		if (depth == 0 && precedence &&
		    (!lowest_precedence || precedence < lowest_precedence))
			lowest_precedence = precedence;
	}
	return lowest_precedence;
}

/*
 * Macros expand as text: after "#define X 2+1", X*2 is 4 and not 6. Detect such a use, because it
 * is not clear which value the author intended.
 */
static bool macro_needs_parentheses(const struct evaluator *evaluator, const struct token *name,
				    const struct token *end)
{
	const size_t own = name->symbol->lowest_precedence;

	if (own && name + 1 < end &&
	    operator_precedence(evaluator->source->language, name + 1) > own)
		return true;
	if (!own || evaluator->depth == 0)
		return false;

	const struct pending_operator *before = &evaluator->stack[evaluator->depth - 1];

	return before->precedence > own ||
	       (before->precedence == own && !token_in_list(before->op, " || && | & + "));
}

static const struct token *parse_operand(struct evaluator *evaluator, const struct token *at,
					 const struct token *end)
{
	at = parse_prefixes(evaluator, at, end);
	if (!at || at == end)
		return NULL;
	if (token_is(at, "defined"))
		return parse_defined(evaluator, at, end);
	if (at->symbol->kind == TOKEN_NUMBER)
		evaluator->value = number_value(at->symbol->text);
	else if (token_is_name(at))
		evaluator->value = macro_needs_parentheses(evaluator, at, end)
					   ? NAN
					   : name_value(evaluator->scope, at->symbol);
	else
		return NULL;
	return at + 1;
}

static const struct token *parse_closing_brackets(struct evaluator *evaluator,
						  const struct token *at, const struct token *end)
{
	for (; at < end && token_is(at, ")"); at++) {
		reduce(evaluator, 1);
		if (evaluator->depth == 0)
			return NULL;
		evaluator->depth--;
	}
	return at;
}

double constant_value(const struct source *source, const struct scope *scope,
		      const struct token *begin, const struct token *end)
{
	struct evaluator evaluator = { .source = source, .scope = scope };

	for (const struct token *at = begin;; at++) {
		at = parse_operand(&evaluator, at, end);
		at = at ? parse_closing_brackets(&evaluator, at, end) : NULL;
		if (at == end)
			break;
		if (!at || !parse_operator(&evaluator, at))
			return NAN;
	}
	reduce(&evaluator, 1);
	return evaluator.depth == 0 ? evaluator.value : NAN;
}
