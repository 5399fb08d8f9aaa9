#include "display/formats/program/write-body.h"

#include <math.h>

#include "display/formats/program/sends.h"
#include "display/formats/program/syntax.h"

#define LENGTH_NAMES " len Len length Length size count cnt nargs argc "
/* These names may also be a data byte, so they mean a length only directly before "...". */
#define AMBIGUOUS_LENGTH_NAMES " n num Num number "

enum {
	BYTE_BITS = 8,
	NINTH_BIT = 0x100,
	WORD_TOP_BIT = 0x8000,
	WORD_HIGH_BYTE = 0xFF00,
	WORD_BYTES = 2
};

static double number_at(const struct function *function, const struct token *at)
{
	static const struct scope no_parameters;

	return at < function->end ? constant_value(function->source, &no_parameters, at, at + 1)
				  : NAN;
}

bool write_body_sets_ninth_bit(const struct function *function)
{
	if (function->role != ROLE_DATA)
		return false;
	for (const struct token *at = function->begin; at < function->end; at++) {
		if (token_in_list(at, " | |= + += ") && (number_at(function, at - 1) == NINTH_BIT ||
							 number_at(function, at + 1) == NINTH_BIT))
			return true;
		if (token_is(at, "<<") && token_is(at - 1, "1") &&
		    number_at(function, at + 1) == BYTE_BITS)
			return true;
	}
	return false;
}

static size_t count_uses(const struct function *function, const struct symbol *symbol)
{
	size_t count = 0;

	for (const struct token *at = function->begin; at < function->end; at++)
		count += at->symbol == symbol;
	return count;
}

/* "P2 = data >> 8" sets the upper lines of a parallel bus. It is not a second write. */
static bool drives_upper_port(const struct function *function, const struct token *use)
{
	if (!token_is(use + 1, ">>"))
		return false;
	while (use > function->begin && (token_in_list(use - 1, " ( ) u8 uint8_t uchar ")))
		use--;
	return use - function->begin >= 2 && token_is(use - 1, "=") && token_is_name(use - 2) &&
	       count_uses(function, use[-2].symbol) == 1;
}

static bool uses_high_byte(const struct function *function, const struct token *use)
{
	const struct token *op = use + 1 + (token_is(use - 1, "(") && token_is(use + 1, ")"));
	const double operand = number_at(function, op + 1);

	if (token_is(op, ">>"))
		return operand >= BYTE_BITS;
	if (token_in_list(op, " / // "))
		return operand == NINTH_BIT;
	if (token_is(op, "&"))
		return operand == WORD_TOP_BIT || operand == WORD_HIGH_BYTE;
	if (token_is(op, ".") && token_is(op + 1, "to_bytes") && token_is(op + 2, "("))
		return number_at(function, op + 3) >= WORD_BYTES;
	return token_is(use - 1, "&") && token_is(op, ",") && operand == WORD_BYTES;
}

static bool is_split(const struct function *function, const struct symbol *parameter)
{
	bool has_port = false;

	for (const struct token *at = function->begin; at < function->end; at++) {
		if (at->symbol != parameter || !uses_high_byte(function, at))
			continue;
		if (has_port || !drives_upper_port(function, at))
			return true;
		has_port = true;
	}
	return false;
}

/*
 * A parameter that is used only in conditions and delays is not sent. The exception is a condition
 * that masks or shifts it, as bit-banging code does.
 */
static bool may_be_sent(const struct function *function, const struct symbol *parameter)
{
	const struct token *unsent_end = function->begin;

	for (const struct token *at = function->begin; at < function->end; at++) {
		if (at->symbol == parameter &&
		    (at >= unsent_end || token_in_list(at + 1, " & >> << ") ||
		     token_is(at - 1, "&")))
			return true;
		if (at < unsent_end)
			continue;
		if (token_in_list(at, " if elif "))
			unsent_end = head_end(function->source, at, function->end);
		else if (is_call(function->source, at) && name_role(at->symbol->text) == ROLE_DELAY)
			unsent_end = at[1].closing;
	}
	return false;
}

static bool is_named(const struct symbol *parameter, const char *names)
{
	return word_in_list(parameter->text, strlen(parameter->text), names);
}

static bool is_length(const struct scope *scope, size_t i)
{
	const struct symbol *parameter = scope->names[i];
	const char *suffix = strrchr(parameter->text, '_');
	const bool before_dots = i + 1 < scope->count && is_named(scope->names[i + 1], " . ");

	if (before_dots && (is_named(parameter, AMBIGUOUS_LENGTH_NAMES) ||
			    strncmp(parameter->text, "num", strlen("num")) == 0))
		return true;
	return is_named(parameter, LENGTH_NAMES) ||
	       (suffix && word_in_list(suffix + 1, strlen(suffix + 1), LENGTH_NAMES));
}

/*
 * Finds the length parameter, and records an error if only some of the others are sent. A function
 * that sends none of them is a stub or a prototype, and is accepted.
 */
static bool check_parameters(const struct function *function, const struct scope *scope,
			     size_t first)
{
	size_t unsent_position = 0;
	bool sends_any = false;

	for (size_t i = first; scope->count > first + 1 && i < scope->count; i++) {
		if (is_length(scope, i))
			function->name->symbol->call_info.length_position = i + 1;
		else if (may_be_sent(function, scope->names[i]))
			sends_any = true;
		else if (!unsent_position && scope->names[i]->kind == TOKEN_NAME)
			unsent_position = i + 1;
	}
	return sends_any && unsent_position &&
	       call_info_add_error(function->name, unsent_position,
				   "does not send all its arguments");
}

bool write_body_check(const struct function *function, bool has_nine_bits)
{
	const struct scope scope = function_parameters(function);
	const size_t first = scope.count > 1 && is_named(scope.names[0], HANDLES);
	bool found = function->role != ROLE_NONE && check_parameters(function, &scope, first);

	for (size_t i = first; !has_nine_bits && i < scope.count; i++)
		if (scope.names[i]->kind == TOKEN_NAME && is_split(function, scope.names[i]))
			found |= call_info_add_error(function->name, i + 1, ERROR_TOO_WIDE);
	return sends_check(function, first, has_nine_bits) || found;
}
