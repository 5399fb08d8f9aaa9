#include "display/formats/program/sends.h"

#include <math.h>

#include "display/formats/program/syntax.h"

#define ERROR_EXTRA_BYTES "sends extra bytes, or sends its arguments in a different order"

enum {
	/* Each parameter gets this value plus its index, to show which call receives it. */
	FIRST_MARKER = 0x52,
	BYTE_VALUES = UINT8_MAX + 1
};

struct send_trace {
	const struct function *function;
	size_t first;
	bool has_nine_bits;
	struct scope unknown;
	struct scope markers;
	const struct token *parameter_call; /* the last call given a parameter */
	size_t last_position;
	const struct token *constant_call; /* the last call given a constant */
	size_t changed;			   /* counts calls given a modified parameter */
	bool found;
};

static void add_error(struct send_trace *trace, size_t position, const char *error)
{
	trace->found |= call_info_add_error(trace->function->name, position, error);
}

static bool is_sender(const struct token *name)
{
	const unsigned int traits = name_traits(name->symbol->text);

	return (traits & TRAIT_WRITE) &&
	       !(traits & (TRAIT_GPIO | TRAIT_LINE | TRAIT_RESET | TRAIT_LOG));
}

static const struct symbol *receiver_of(const struct token *name)
{
	return token_in_list(name - 1, " . -> ") ? name[-2].symbol : NULL;
}

/* Compares the object too: dc.write() and spi.write() are different functions. */
static bool is_same_callee(const struct token *a, const struct token *b)
{
	return a && b && a->symbol == b->symbol && receiver_of(a) == receiver_of(b);
}

static double value_given(const struct send_trace *trace, const struct scope *scope,
			  const struct token *name)
{
	const struct token *at = name + 2;
	const struct token *end = name[1].closing;

	unwrap_list(&at, &end);
	return constant_value(trace->function->source, scope, at, end);
}

/* Returns the position of the parameter whose marker is the low byte of `value`, or 0. */
static size_t position_of(const struct send_trace *trace, double value)
{
	for (size_t i = 0; i < trace->markers.count; i++)
		if (fmod(value, BYTE_VALUES) == trace->markers.values[i])
			return i + 1;
	return 0;
}

static void inherit_error(struct send_trace *trace, const struct token *name, size_t position)
{
	const struct call_info *inner = &name->symbol->call_info;

	if (inner->error && inner->error_position <= 1 &&
	    name_role(name->symbol->text) != ROLE_DELAY)
		add_error(trace, position, inner->error);
	else if (!trace->has_nine_bits && (name_traits(name->symbol->text) & TRAIT_WIDE) &&
		 is_sender(name))
		add_error(trace, position, ERROR_TOO_WIDE);
}

/*
 * Whether the call is the only statement of the function. Another statement might set the D/C line,
 * and then the call's name does not show whether it sends a command or data.
 */
static bool is_whole_body(const struct function *function, const struct token *name)
{
	const struct token *first = function->begin + token_is(function->begin, "{");
	const struct token *after = token_skip(name + 1);

	while (after < function->end && token_in_list(after, " ; } "))
		after++;
	return after >= function->end && chain_last(first) == name;
}

static void handle_parameter(struct send_trace *trace, const struct token *name, size_t position,
			     double value)
{
	const struct function *function = trace->function;
	const bool as_command =
		value < BYTE_VALUES && name_role(name->symbol->text) == ROLE_COMMAND;

	if (as_command && (function->role == ROLE_DATA ? is_whole_body(function, name)
						       : position > trace->first + 1))
		add_error(trace, position, "sends a data argument as a command");
	if (position < trace->last_position ||
	    (position == trace->last_position && is_same_callee(name, trace->parameter_call)))
		add_error(trace, position, ERROR_EXTRA_BYTES);
	trace->parameter_call = name;
	trace->last_position = position;
}

static void handle_send(struct send_trace *trace, const struct token *name)
{
	const double value = value_given(trace, &trace->markers, name);
	const size_t position = position_of(trace, value);

	if (!isnan(value_given(trace, &trace->unknown, name))) {
		trace->constant_call = name;
		if (name_role(name->symbol->text) == ROLE_COMMAND)
			add_error(trace, 0, ERROR_EXTRA_BYTES);
	} else if (position) {
		handle_parameter(trace, name, position, value);
	} else if (!isnan(value)) {
		trace->changed++;
	}
	if (is_same_callee(trace->constant_call, trace->parameter_call))
		add_error(trace, 0, ERROR_EXTRA_BYTES);
}

/* Sends inside a condition or a loop are not checked. They may be alternatives, or single bits. */
static void handle_calls(struct send_trace *trace)
{
	const struct function *function = trace->function;
	const struct token *conditional_end = function->begin;

	for (const struct token *at = function->begin; at < function->end; at++) {
		if (at >= conditional_end && token_in_list(at, " if elif else for while switch "))
			conditional_end = controlled_end(function->source, at, function->end);
		if (!is_call(function->source, at) || !has_one_argument(at))
			continue;

		const size_t position = position_of(trace, value_given(trace, &trace->markers, at));

		if (position)
			inherit_error(trace, at, position);
		if (function->role != ROLE_NONE && at >= conditional_end && !at->unresolved_if &&
		    is_sender(at))
			handle_send(trace, at);
	}
}

bool sends_check(const struct function *function, size_t first, bool has_nine_bits)
{
	struct send_trace trace = {
		.function = function,
		.first = first,
		.has_nine_bits = has_nine_bits,
		.unknown = function_parameters(function),
	};

	trace.markers = trace.unknown;
	for (size_t i = 0; i < trace.markers.count; i++)
		trace.markers.values[i] = (double)(FIRST_MARKER + i);
	handle_calls(&trace);
	/* Several modified values are normal: a 9-bit word in two bytes, or two nibbles. */
	if (trace.changed == 1 && !has_nine_bits)
		add_error(&trace, first + 1, "changes its argument before it sends it");
	return trace.found;
}
