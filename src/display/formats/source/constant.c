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

/* An operator that waits for its right side, with its left. A '(' waits too. */
struct waiting {
	const struct token *sign;
	size_t tightness;
	double left;
};

struct calculation {
	const struct source *source;
	const struct scope *scope;
	struct waiting waiting[STACK_SIZE];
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

/* 010 is 8 to a compiler, but whoever wrote it may have meant 0x10. */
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

/* What the languages and Linux's headers define. */
static double standard_value(const char *name)
{
	uint8_t command = 0;

	if (word_is_among(name, strlen(name), " true True "))
		return 1;
	if (word_is_among(name, strlen(name), " false False "))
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

static void reduce(struct calculation *calculation, size_t min)
{
	for (; calculation->depth > 0; calculation->depth--) {
		const struct waiting *top = &calculation->waiting[calculation->depth - 1];

		if (top->tightness < min)
			return;
		calculation->value = operator_apply(calculation->source->language, top->sign,
						    top->left, calculation->value);
	}
}

static bool push(struct calculation *calculation, const struct token *sign, size_t tightness)
{
	if (calculation->depth == STACK_SIZE)
		return false;
	calculation->waiting[calculation->depth++] =
		(struct waiting){ sign, tightness, calculation->value };
	return true;
}

/* Python's "a < b < c" is not "(a < b) < c". */
static bool chains_comparisons(const struct calculation *calculation, const struct token *sign)
{
	return calculation->source->language == LANGUAGE_PYTHON && calculation->depth > 0 &&
	       token_is_among(sign, COMPARISONS) &&
	       token_is_among(calculation->waiting[calculation->depth - 1].sign, COMPARISONS);
}

static bool take_operator(struct calculation *calculation, const struct token *sign)
{
	const size_t tightness = operator_tightness(calculation->source->language, sign);

	if (!tightness || token_is_among(sign, NEGATIONS))
		return false;
	reduce(calculation, tightness + 1);
	if (chains_comparisons(calculation, sign))
		return false;
	reduce(calculation, tightness);
	return push(calculation, sign, tightness);
}

double constant_is_defined(const struct symbol *symbol)
{
	if (symbol->definition == DEFINITION_NONE)
		return strcmp(symbol->text, "__cplusplus") == 0 ? 0 : NAN;
	if (symbol->definition == DEFINITION_DOUBTFUL)
		return NAN;
	return symbol->definition != DEFINITION_REMOVED;
}

/* These return the token after what they took, or NULL. The name may be in brackets. */
static const struct token *take_defined(struct calculation *calculation, const struct token *word,
					const struct token *end)
{
	const bool bracketed = token_is(word + 1, "(");
	const ptrdiff_t length = bracketed ? 4 : 2;

	if (end - word < length || (bracketed && !token_is(word + length - 1, ")")))
		return NULL;
	calculation->value = constant_is_defined(word[1 + bracketed].symbol);
	return word + length;
}

/* Brackets, negations, casts and MicroPython's const(). */
static const struct token *take_prefixes(struct calculation *calculation, const struct token *at,
					 const struct token *end)
{
	const enum language language = calculation->source->language;

	for (; at < end && (token_is_among(at, " ( const ") || token_is_among(at, NEGATIONS));
	     at++) {
		const struct token *type = operator_cast_type(at, end);
		const struct token *sign = type ? type : at;
		const size_t tightness = type ? CAST_TIGHTNESS : operator_tightness(language, at);

		if (!token_is(at, "const") && !push(calculation, sign, tightness))
			return NULL;
		if (type)
			at = type + 1;
	}
	return at;
}

size_t constant_loosest(const struct source *source, const struct token *begin,
			const struct token *end)
{
	size_t loosest = 0;
	ptrdiff_t depth = 0;

	for (const struct token *at = begin; at < end; at++) {
		const size_t tightness = token_is_name(at)
						 ? at->symbol->loosest
						 : operator_tightness(source->language, at);

		depth += token_is(at, "(") - token_is(at, ")");
		if (depth == 0 && tightness && (!loosest || tightness < loosest))
			loosest = tightness;
	}
	return loosest;
}

/* A macro is text: after "#define X 2+1", a compiler makes 4 of X*2. Was that meant? */
static bool is_torn_apart(const struct calculation *calculation, const struct token *name,
			  const struct token *end)
{
	const size_t own = name->symbol->loosest;

	if (own && name + 1 < end &&
	    operator_tightness(calculation->source->language, name + 1) > own)
		return true;
	if (!own || calculation->depth == 0)
		return false;

	const struct waiting *before = &calculation->waiting[calculation->depth - 1];

	return before->tightness > own ||
	       (before->tightness == own && !token_is_among(before->sign, " || && | & + "));
}

static const struct token *take_operand(struct calculation *calculation, const struct token *at,
					const struct token *end)
{
	at = take_prefixes(calculation, at, end);
	if (!at || at == end)
		return NULL;
	if (token_is(at, "defined"))
		return take_defined(calculation, at, end);
	if (at->symbol->kind == TOKEN_NUMBER)
		calculation->value = number_value(at->symbol->text);
	else if (token_is_name(at))
		calculation->value = is_torn_apart(calculation, at, end)
					     ? NAN
					     : name_value(calculation->scope, at->symbol);
	else
		return NULL;
	return at + 1;
}

static const struct token *take_closers(struct calculation *calculation, const struct token *at,
					const struct token *end)
{
	for (; at < end && token_is(at, ")"); at++) {
		reduce(calculation, 1);
		if (calculation->depth == 0)
			return NULL;
		calculation->depth--;
	}
	return at;
}

double constant_value(const struct source *source, const struct scope *scope,
		      const struct token *begin, const struct token *end)
{
	struct calculation calculation = { .source = source, .scope = scope };

	for (const struct token *at = begin;; at++) {
		at = take_operand(&calculation, at, end);
		at = at ? take_closers(&calculation, at, end) : NULL;
		if (at == end)
			break;
		if (!at || !take_operator(&calculation, at))
			return NAN;
	}
	reduce(&calculation, 1);
	return calculation.depth == 0 ? calculation.value : NAN;
}
