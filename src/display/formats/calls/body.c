/* Checks that a function whose name says "command" or "data" sends its argument as one byte. */
#include <math.h>

#include "base/str.h"
#include "display/formats/calls/calls.h"

enum {
	BYTE_BITS = 8,
	WORD_TOP_BIT = 0x8000,
	WORD_HIGH_BYTE = 0xFF00,
	CALLEES_MAX = 4, /* how deep an argument is followed */
};

static double number_at(struct source *source, const struct token *at)
{
	return value_of(source, token_alone(at)).number;
}

static bool is_sender(const struct token *at)
{
	const uint32_t pins = TRAIT_GPIO | TRAIT_LINE | TRAIT_RESET;

	return at->is_call && (at->symbol->traits & (TRAIT_WRITE | pins)) == TRAIT_WRITE;
}

static bool sets_ninth_bit(struct source *source, const struct token *at)
{
	if (token_is(at, "<<"))
		return token_is(at - 1, "1") && number_at(source, at + 1) == BYTE_BITS;
	return token_in_list(at, " | |= + += ") &&
	       (number_at(source, at - 1) == NINTH_BIT || number_at(source, at + 1) == NINTH_BIT);
}

/* If a data function sets the ninth bit, two bytes on the bus are one word of 9 bits. */
static bool has_nine_bits(struct source *source)
{
	for (const struct function *each = source->functions; each; each = each->next) {
		source_spend(source, each->name, range_length(each->body) + 1);
		for (const struct token *at = each->body.begin; at < each->body.end; at++)
			if ((each->name->symbol->traits & TRAIT_DATA) && sets_ninth_bit(source, at))
				return true;
	}
	return false;
}

static bool uses_high_byte(struct source *source, const struct token *use)
{
	const struct token *operation = use + 1 + token_is(use + 1, ")");
	const double operand = number_at(source, operation + 1);
	/* "P2 = data >> 8" sets the upper lines of a parallel bus. It is not a second write. */
	const bool sets_port = token_is(use - 1, "=") && use[-2].symbol->text[0] == 'P';

	if (token_is(operation, ">>"))
		return operand >= BYTE_BITS && !sets_port;
	if (token_in_list(operation, " / // "))
		return operand == NINTH_BIT;
	if (token_is(operation, "&"))
		return operand == WORD_TOP_BIT || operand == WORD_HIGH_BYTE;
	return token_is(use - 1, "&") && token_is(operation, ",") && operand == 2;
}

static bool is_split(struct source *source, const struct function *function, size_t index,
		     unsigned int depth)
{
	const struct symbol *parameter = function_parameter(source, function, index)->symbol;

	source_spend(source, function->name, range_length(function->body));
	for (const struct token *at = function->body.begin;
	     at < function->body.end && source_is_ok(source); at++) {
		const struct token *call = at - 2;
		const bool is_argument =
			at->symbol == parameter && call->is_call && call[1].span == 2;
		const struct function *callee =
			is_argument ? definitions_resolve(source, call, function) : NULL;
		const char *method = str_skip_prefix(at->symbol->text, parameter->text);

		if ((at->symbol == parameter && uses_high_byte(source, at)) ||
		    (method && strcmp(method, ".to_bytes") == 0 && number_at(source, at + 2) > 1))
			return true;
		if (is_argument && is_sender(call) && (call->symbol->traits & TRAIT_WIDE))
			return true;
		if (callee && depth < CALLEES_MAX && is_split(source, callee, 0, depth + 1))
			return true;
	}
	return false;
}

/* Whether the body computes commands, as a loop over "command + i" does. */
static bool computes_commands(struct range body)
{
	for (const struct token *at = body.begin; at < body.end; at++)
		if (at->role == ROLE_COMMAND && is_sender(at) &&
		    syntax_find(token_inside(at + 1), " + ") < at + at[1].span)
			return true;
	return false;
}

/* Compares the calls that the body makes for certain. A loop or an "if" may send single bits. */
static bool sends_other_bytes(struct source *source, const struct function *function,
			      const struct symbol *parameter)
{
	const struct range body = function->body;
	const bool is_data = !(function->name->symbol->traits & TRAIT_COMMAND);
	const struct symbol *plain = NULL;    /* the last function that got the parameter */
	const struct symbol *constant = NULL; /* the last one that got a number */
	size_t changed = 0;

	for (const struct token *at = body.begin; at < body.end; at++) {
		if (token_in_list(at, " if else for while switch "))
			at = syntax_statement_end(at, body.end) - 1;
		if (!is_sender(at) || at->branch != function->name->branch)
			continue;

		const bool is_constant = at[1].span == 2 && !isnan(number_at(source, at + 2));
		const bool is_plain = at[1].span == 2 && at[2].symbol == parameter;
		const bool is_alone =
			at == body.begin && syntax_statement_end(at, body.end) == body.end;

		if ((at->role == ROLE_COMMAND && (is_constant || (is_data && is_alone))) ||
		    (at->symbol == plain && (is_constant || is_plain)) ||
		    (at->symbol == constant && is_plain))
			return true;
		plain = is_plain ? at->symbol : plain;
		constant = is_constant ? at->symbol : constant;
		changed += at[2].symbol == parameter && token_in_list(at + 3, " | + - ^ << ");
	}
	return changed == 1 && !has_nine_bits(source);
}

/* Whether the parameter is used, but only in conditions, in waits and for the D/C line. */
static bool is_never_sent(const struct function *function, const struct symbol *parameter)
{
	const struct token *unsent_end = function->body.begin;
	bool is_used = false;

	for (const struct token *at = function->body.begin; at < function->body.end; at++) {
		const bool takes_bits = token_in_list(at + 1, " & >> << ") || token_is(at - 1, "&");

		if (at >= unsent_end && (token_is(at, "if") || at->role == ROLE_DELAY))
			unsent_end = token_skip(at + 1);
		if (at >= unsent_end && (at->symbol->traits & TRAIT_GPIO) &&
		    at->role == ROLE_NONE && !token_is(at + 1, ","))
			unsent_end = token_is(at + 1, "=") ? at + 3
							   : token_skip(at + token_is(at + 1, "("));
		if (at->symbol == parameter && (at >= unsent_end || takes_bits))
			return false;
		is_used |= at->symbol == parameter;
	}
	return is_used;
}

void body_check(struct source *source, const struct token *call, struct function *function,
		size_t parameter)
{
	const struct symbol *name = function_parameter(source, function, parameter)->symbol;
	const char *problem = NULL;

	if (name->kind != TOKEN_NAME || (function->checked & BIT(parameter)))
		return;
	function->checked |= BIT(parameter);
	if (is_split(source, function, parameter, 0) && !has_nine_bits(source))
		problem = "sends more than 8 bits at a time";
	else if (computes_commands(function->body) || sends_other_bytes(source, function, name))
		problem = "sends other bytes than its arguments";
	else if (function->parameter_count > 1 && is_never_sent(function, name))
		problem = "does not send all its arguments";
	if (problem)
		parser_fail(
			source_at(source, call),
			"%.60s (line %u) %s; replace this call with W_C() for a command and W_D() "
			"for each byte of data",
			call->symbol->text, function->name->line, problem);
}
