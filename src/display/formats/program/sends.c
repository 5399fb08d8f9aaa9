#include "display/formats/program/sends.h"

#include <math.h>

#include "display/formats/program/syntax.h"

#define FAULT_EXTRA "sends other bytes than its arguments, or in another order"

enum {
	/* Each parameter is given this plus its index, to be recognised by where it arrives. */
	FIRST_PROBE = 0x52,
	BYTE_VALUES = UINT8_MAX + 1
};

struct trace {
	const struct function *function;
	size_t first;
	bool has_nine_bits;
	struct scope unknown;
	struct scope probes;
	const struct token *carrier; /* the last call that was given a parameter */
	size_t carried_place;
	const struct token *padder; /* the last one that was given a fixed byte */
	size_t changed;		    /* calls that were given a parameter with other bits */
	bool found;
};

static void note(struct trace *trace, size_t place, const char *fault)
{
	trace->found |= meaning_add_fault(trace->function->name, place, fault);
}

static bool is_sender(const struct token *name)
{
	const unsigned int traits = name_traits(name->symbol->text);

	return (traits & TRAIT_WRITE) &&
	       !(traits & (TRAIT_GPIO | TRAIT_LINE | TRAIT_RESET | TRAIT_LOG));
}

static const struct symbol *receiver_of(const struct token *name)
{
	return token_is_among(name - 1, " . -> ") ? name[-2].symbol : NULL;
}

/* dc.write() is not spi.write(). */
static bool is_same_callee(const struct token *a, const struct token *b)
{
	return a && b && a->symbol == b->symbol && receiver_of(a) == receiver_of(b);
}

static double value_given(const struct trace *trace, const struct scope *scope,
			  const struct token *name)
{
	const struct token *at = name + 2;
	const struct token *end = name[1].partner;

	unwrap_list(&at, &end);
	return constant_value(trace->function->source, scope, at, end);
}

/* The place of the parameter that is the value's low byte, or 0. */
static size_t place_of(const struct trace *trace, double value)
{
	for (size_t i = 0; i < trace->probes.count; i++)
		if (fmod(value, BYTE_VALUES) == trace->probes.values[i])
			return i + 1;
	return 0;
}

static void inherit(struct trace *trace, const struct token *name, size_t place)
{
	const struct meaning *inner = &name->symbol->meaning;

	if (inner->fault && inner->fault_place <= 1 && name_role(name->symbol->text) != ROLE_DELAY)
		note(trace, place, inner->fault);
	else if (!trace->has_nine_bits && (name_traits(name->symbol->text) & TRAIT_WIDE) &&
		 is_sender(name))
		note(trace, place, FAULT_WIDE);
}

/* Where there is more, it may move the D/C line, and the name of the call is then no guide. */
static bool is_whole_body(const struct function *function, const struct token *name)
{
	const struct token *first = function->begin + token_is(function->begin, "{");
	const struct token *after = token_skip(name + 1);

	while (after < function->end && token_is_among(after, " ; } "))
		after++;
	return after >= function->end && chain_last(first) == name;
}

static void take_parameter(struct trace *trace, const struct token *name, size_t place,
			   double value)
{
	const struct function *function = trace->function;
	const bool as_command =
		value < BYTE_VALUES && name_role(name->symbol->text) == ROLE_COMMAND;

	if (as_command && (function->role == ROLE_DATA ? is_whole_body(function, name)
						       : place > trace->first + 1))
		note(trace, place, "sends as a command what its name makes data");
	if (place < trace->carried_place ||
	    (place == trace->carried_place && is_same_callee(name, trace->carrier)))
		note(trace, place, FAULT_EXTRA);
	trace->carrier = name;
	trace->carried_place = place;
}

static void take_send(struct trace *trace, const struct token *name)
{
	const double value = value_given(trace, &trace->probes, name);
	const size_t place = place_of(trace, value);

	if (!isnan(value_given(trace, &trace->unknown, name))) {
		trace->padder = name;
		if (name_role(name->symbol->text) == ROLE_COMMAND)
			note(trace, 0, FAULT_EXTRA);
	} else if (place) {
		take_parameter(trace, name, place, value);
	} else if (!isnan(value)) {
		trace->changed++;
	}
	if (is_same_callee(trace->padder, trace->carrier))
		note(trace, 0, FAULT_EXTRA);
}

/* What is sent under a condition or in a loop may be one of two ways, or single bits. */
static void take_calls(struct trace *trace)
{
	const struct function *function = trace->function;
	const struct token *certain = function->begin;

	for (const struct token *at = function->begin; at < function->end; at++) {
		if (at >= certain && token_is_among(at, " if elif else for while switch "))
			certain = controlled_end(function->source, at, function->end);
		if (!is_call(function->source, at) || !has_one_argument(at))
			continue;

		const size_t place = place_of(trace, value_given(trace, &trace->probes, at));

		if (place)
			inherit(trace, at, place);
		if (function->role != ROLE_NONE && at >= certain && !at->doubt && is_sender(at))
			take_send(trace, at);
	}
}

bool sends_check(const struct function *function, size_t first, bool has_nine_bits)
{
	struct trace trace = {
		.function = function,
		.first = first,
		.has_nine_bits = has_nine_bits,
		.unknown = function_parameters(function),
	};

	trace.probes = trace.unknown;
	for (size_t i = 0; i < trace.probes.count; i++)
		trace.probes.values[i] = (double)(FIRST_PROBE + i);
	take_calls(&trace);
	/* Several changed values are a framing: nine bits packed into two bytes, or nibbles. */
	if (trace.changed == 1 && !has_nine_bits)
		note(&trace, first + 1, "changes its argument before it sends it");
	return trace.found;
}
