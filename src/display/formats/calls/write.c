/* Converts a call that sends a command or data. */
#include <math.h>

#include "display/formats/calls/calls.h"

/* What the arguments of one call hold. The bytes are in source.values. */
struct write {
	const struct token *call;
	struct value length; /* its token is NULL if there is none */
	size_t uncounted;    /* 1 if the length does not count the command */
	bool has_array;
	bool starts_with_length;
};

/* A length is named so, or comes directly before a function's "...". */
static bool is_length(const struct source *source, const struct function *function, size_t index,
		      size_t first)
{
	if (function->parameter_count <= first + 1)
		return false;
	return (function_parameter(source, function, index)->symbol->traits & TRAIT_LENGTH) ||
	       (!function->macro && index > first &&
		token_is(function_parameter(source, function, index + 1), "..."));
}

/* In C, a number between the command and an array is the array's length. */
static void take_length_before_array(struct source *source, struct write *write)
{
	write->length = source->values[1];
	memmove(source->values + 1, source->values + 2,
		(--source->value_count - 1) * sizeof(*source->values));
}

/* In C, a number after an array is its length. */
static struct write read_arguments(struct source *source, const struct token *call,
				   struct function *function)
{
	struct range arguments = call_arguments(source, call);
	const size_t first = syntax_count_items((struct range){ call + 2, arguments.begin });
	struct write write = { call, .uncounted = call->role == ROLE_COMMAND };
	struct range item;

	source->value_count = 0;
	for (size_t index = first; syntax_next_item(&arguments, &item); index++) {
		const bool has_parameter =
			function && index < function->parameter_count && index < PARAMETERS_MAX;
		const bool ends_array =
			write.has_array && !source->is_python && range_length(arguments) == 0;

		if (!write.length.token &&
		    (ends_array || (has_parameter && is_length(source, function, index, first)))) {
			write.length = value_of(source, item);
			write.starts_with_length = index == first;
		} else if (value_read_list(source, item)) {
			write.has_array = true;
			write.uncounted &= index > first;
			if (!source->is_python && write.uncounted && index == first + 2 &&
			    !write.length.token && source->value_count > 1)
				take_length_before_array(source, &write);
		} else if (has_parameter && call->role != ROLE_WORD) {
			body_check(source, call, function, index);
		}
	}
	return write;
}

/*
 * With an array, the length says how much of it is sent. Otherwise it must match the arguments; as
 * the first of them, it may count the command too.
 */
static size_t count_bytes(struct source *source, const struct write *write)
{
	const double given = (double)source->value_count;
	const double wanted = write->length.number + (double)write->uncounted;

	if (!write->length.token || (write->starts_with_length && write->length.number == given))
		return source->value_count;
	if (write->length.number >= 0 && (write->has_array ? wanted <= given : wanted == given))
		return (size_t)wanted;
	if (isnan(wanted))
		choices_for_value(source, write->call, write->length.token);
	parser_fail(source_at(source, write->call),
		    "'%s' has a length argument that is not equal to the number of data bytes",
		    source_quote(token_call(write->call)).text);
	return 0;
}

static void add_value(struct source *source, const struct token *call, struct value value,
		      bool is_data)
{
	const char *text = value.token->symbol->text;

	if (isnan(value.number))
		choices_for_value(source, call, value.token);
	else if (!value_is_byte(value))
		parser_fail(source_at(source, call),
			    "'%.40s' is not a byte; wider words cannot be sent", text);
	else
		(is_data ? parser_add_data : parser_add_command)(source_at(source, call),
								 (uint8_t)value.number);
	/* Only a warning, because vendors also write 8-bit values as 0x0033. */
	if (token_is_hex(value.token) && strlen(text) == strlen("0x0033") &&
	    call->role != ROLE_WORD)
		parser_warn(source->parser,
			    "numbers with four hex digits are sent as one byte each; if the "
			    "controller has 16-bit registers, write each as two bytes");
}

void call_add_write(struct source *source, const struct token *call, struct function *function)
{
	const struct write write = read_arguments(source, call, function);
	const size_t count = count_bytes(source, &write);
	const bool is_plain = call->role == ROLE_COMMAND && !write.length.token && !write.has_array;

	if (is_plain && syntax_count_items(token_inside(call + 1)) == 1 &&
	    (call->symbol->member->traits & TRAIT_DATA))
		parser_fail(source_at(source, call), "%.60s may send a command or data here",
			    call->symbol->text);
	if (is_plain && !function && count > 2 && !token_is_hex(source->values[1].token) &&
	    source->values[1].number == (double)(count - 2))
		parser_warn(source_at(source, call),
			    "the number after the command looks like a length, but is sent as "
			    "data; if it "
			    "is one, declare the function with (int cmd, int len, ...)");
	for (size_t i = 0; i < count && source_is_ok(source); i++) {
		struct value value = source->values[i];
		const bool has_ninth_bit = call->role == ROLE_WORD && value.number >= NINTH_BIT;

		value.number -= has_ninth_bit ? NINTH_BIT : 0;
		add_value(source, call, value, has_ninth_bit || call->role == ROLE_DATA || i > 0);
	}
}
