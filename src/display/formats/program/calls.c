#include "display/formats/program/calls.h"

#include <math.h>

#include "display/formats/program/bytes-literal.h"
#include "display/formats/program/delay-body.h"
#include "display/formats/program/dialect.h"
#include "display/formats/program/syntax.h"

/* 0.12 s is not exact in binary. Subtract this before rounding up, or it could become 121 ms. */
#define ROUNDING_SLACK_MS 1e-6

enum {
	WORD_DIGITS = 4
};

static const struct token *first_argument(const struct call *call)
{
	const struct token *first = call->name + 2;

	if (call_has_selector(call->name))
		return first + 2;
	if (token_in_list(first, HANDLES) && token_is(first + 1, ",") &&
	    isnan(constant_value(call->source, call->scope, first, first + 1)))
		return first + 2;
	return first;
}

static int value_error(struct init_parser *parser, const struct token *at, const struct token *end,
		       const char *problem)
{
	char quote[QUOTE_SIZE];

	return PARSE_ERROR(parser, "'%s' %s", quote_tokens(quote, sizeof(quote), at, end), problem);
}

static int parse_value(struct init_parser *parser, const struct call *call, const struct token *at,
		       const struct token *end, double *value)
{
	for (const struct token *token = at; token < end; token++)
		if (source_check_unconditional(parser, token) < 0)
			return -EINVAL;
	*value = constant_value(call->source, call->scope, at, end);
	if (isnan(*value))
		return value_error(parser, at, end,
				   "has no value that can be computed from this file; write a "
				   "number such as 0x3A");
	return 0;
}

static int add_delay(struct init_parser *parser, const struct call *call)
{
	const struct token *close = call->name[1].closing;
	const struct token *at = first_argument(call);
	const struct token *end = close;
	const double unit = delay_unit_of(call->source, call->name);
	double value = 0;

	if (!delay_unwrap_ticks(call->name, &at, &end))
		return value_error(parser, call->name, close + 1,
				   "counts ticks, whose length is not known; use pdMS_TO_TICKS()");
	if (parse_value(parser, call, at, end, &value) < 0)
		return -EINVAL;
	if (value < 0 || (unit == 0 && value != floor(value)))
		return value_error(parser, call->name, close + 1,
				   "is not a delay in whole milliseconds");

	const double delay_ms = ceil(value * (unit > 0 ? unit : 1) - ROUNDING_SLACK_MS);

	return parser_add_delay(parser, (uint64_t)fmin(fmax(delay_ms, 0), UINT32_MAX));
}

/* The state while the bytes of one call are added to the steps. */
struct call_write {
	struct init_parser *parser;
	const struct call *call;
	enum role role;
	size_t count;
};

static int add_byte(struct call_write *write, uint8_t byte)
{
	const bool is_command = write->count++ == 0 && write->role != ROLE_DATA;

	return (is_command ? parser_add_command : parser_add_data)(write->parser, byte);
}

static bool is_hex(const struct token *token)
{
	return strncasecmp(token->symbol->text, "0x", strlen("0x")) == 0;
}

static int add_number(struct call_write *write, const struct token *at, const struct token *end)
{
	double value = 0;

	if (parse_value(write->parser, write->call, at, end, &value) < 0)
		return -EINVAL;
	if (value < 0 || value > UINT8_MAX || value != floor(value))
		return value_error(write->parser, at, end,
				   "is not a byte; wider words cannot be sent");
	/* Only a warning, because vendors also write 8-bit values as 0x0033. */
	if (at + 1 == end && is_hex(at) &&
	    strspn(at->symbol->text + strlen("0x"), HEX_DIGITS) >= WORD_DIGITS)
		parser_warn(write->parser, WARNING_WIDE_NUMBER, at->line,
			    "numbers with four hex digits are sent as one byte each; if the "
			    "controller has 16-bit registers, write each as two bytes");
	return add_byte(write, (uint8_t)value);
}

static int add_literal(struct call_write *write, const struct token *at, const struct token *end)
{
	const char *quoted = at[1].symbol->text;
	int r = 0;

	for (const char *next = quoted + 1; r >= 0 && (*next != *quoted || next[1]);) {
		uint8_t byte = 0;

		if (!bytes_literal_parse_byte(&next, *quoted, &byte))
			return value_error(write->parser, at, end,
					   "is not understood; write each byte as in b\"\\x3A\"");
		r = add_byte(write, byte);
	}
	return r;
}

static int add_argument(struct call_write *write, const struct token *at, const struct token *end)
{
	int r = 0;

	unwrap_list(&at, &end);
	if (is_bytes_literal(at, end))
		return add_literal(write, at, end);
	for (; r >= 0 && at < end; at = item_end(at, end) + 1)
		r = add_number(write, at, item_end(at, end));
	return r;
}

/* Returns the argument at `position`, counted from 1, or NULL. */
static const struct token *argument_at(const struct call *call, size_t position)
{
	const struct token *close = call->name[1].closing;
	const struct token *at = call->name + 2;

	for (size_t i = 1; i < position && at < close; i++)
		at = item_end(at, close) + 1;
	return position > 0 && at < close ? at : NULL;
}

/*
 * The length must equal the number of data bytes. If it is the first argument, it may include the
 * command byte.
 */
static int check_length(const struct call_write *write, const struct token *length)
{
	const struct token *close = write->call->name[1].closing;
	const size_t data = write->count - (write->role != ROLE_DATA);
	const bool is_first = length == first_argument(write->call);
	double value = 0;

	if (parse_value(write->parser, write->call, length, item_end(length, close), &value) < 0)
		return -EINVAL;
	if (value == (double)data || (is_first && value == (double)write->count))
		return 0;
	return value_error(write->parser, write->call->name, close + 1,
			   "has a length argument that is not equal to the number of data bytes");
}

/* Warns about write_cmd(0x2A, 2, 0x00, 0xEF), where the 2 may be a length or data. */
static void warn_if_length_argument(const struct call_write *write)
{
	const struct call *call = write->call;
	const struct token *command = first_argument(call);

	if (write->role == ROLE_DATA || write->count <= 2 || call->name->symbol->routine ||
	    !is_hex(command) || !token_is(command + 1, ","))
		return;

	const struct token *second = command + 2;

	if (second->symbol->kind == TOKEN_NUMBER && !is_hex(second) &&
	    constant_value(call->source, call->scope, second, second + 1) ==
		    (double)(write->count - 2))
		parser_warn(
			write->parser, WARNING_LENGTH_AS_DATA, second->line,
			"the number after the command looks like a length, but is sent as "
			"data; if it is one, declare the function with (int cmd, int len, ...)");
}

static int add_write(struct call_write *write)
{
	const struct call *call = write->call;
	const struct token *close = call->name[1].closing;
	const struct token *length =
		argument_at(call, call->name->symbol->call_info.length_position);
	int r = 0;

	for (const struct token *at = first_argument(call); r >= 0 && at < close;
	     at = item_end(at, close) + 1)
		if (at != length)
			r = add_argument(write, at, item_end(at, close));
	if (r < 0)
		return r;
	if (write->count < (write->role == ROLE_COMMAND_WITH_DATA && !length ? 2 : 1))
		return value_error(write->parser, call->name, close + 1,
				   "has too few arguments for a function with this name");
	if (length)
		return check_length(write, length);
	warn_if_length_argument(write);
	return 0;
}

int call_add_steps(struct init_parser *parser, const struct call *call, enum role role)
{
	const struct call_info *call_info = &call->name->symbol->call_info;
	struct call_write write = { .parser = parser, .call = call, .role = role };

	if (call_info->error &&
	    (!call_info->error_position || argument_at(call, call_info->error_position)))
		return PARSE_ERROR(
			parser, "%.60s (line %u) %s; replace this call with %s",
			call->name->symbol->text, call_info->error_line, call_info->error,
			role == ROLE_DELAY ? "msleep(), in milliseconds"
					   : "W_C() for a command and W_D() for each byte of data");
	if (role == ROLE_DELAY && !token_is(call->name + 2, ")"))
		return add_delay(parser, call);
	return add_write(&write);
}
