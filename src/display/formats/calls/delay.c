/* Finds the time that a call waits, from the function's name or else from its body. */
#include <math.h>

#include "display/formats/calls/calls.h"

/* A delay loop may allow for its own overhead, as with delay_us(990) for one millisecond. */
#define TOLERANCE 0.15

enum {
	TEST_ARGUMENT = 10000, /* large, so rounding and off-by-one loops do not matter */
	OVERHEAD_MAX = 100,
};

/* Counts the rounds of a loop whose test is like "i < n", "n--", "n > 0" or "in range(n)". */
static double count_rounds(struct source *source, const struct function *function,
			   const struct token *loop)
{
	struct range test =
		token_inside(token_is(loop, "do") ? token_skip(loop + 1) + 1 : loop + 1);

	if (token_is(loop, "for") && !source->is_python)
		test.begin = syntax_find(test, " ; ") + 1;
	test.end = syntax_find(test, " ; ");

	const struct token *limit = syntax_find(test, " < <= range ");
	const struct token *counter = test.begin + token_is(test.begin, "--");
	struct range start = token_alone(counter);

	if (limit < test.end)
		return value_of(source, (struct range){ limit + 1, test.end }).number;
	for (const struct token *at = function->body.begin; at < counter; at++)
		if (at->symbol == counter->symbol && token_is(at + 1, "="))
			start = syntax_assigned_value(at + 1, counter);
	return value_of(source, start).number;
}

static double unit_of(struct source *source, const struct token *call);

/* Returns the time of the first wait in the body, for all its rounds; 0 if there is none. */
static double measure(struct source *source, const struct function *function,
		      const struct symbol *parameter)
{
	double rounds = 1;

	for (const struct token *at = function->body.begin; at < function->body.end; at++) {
		const struct token *operation =
			at->symbol == parameter ? syntax_assignment(at) : NULL;

		if (operation && !token_in_list(operation, " -- -= "))
			return NAN;
		if (!at->is_call || !(at->symbol->member->traits & (TRAIT_DELAY | TRAIT_SLEEP)))
			continue;
		for (const struct token *loop = function->body.begin; loop < at; loop++)
			if (token_in_list(loop, LOOP_WORDS) &&
			    source_spend(source, loop, range_length(function->body)) &&
			    syntax_statement_end(loop, function->body.end) > at)
				rounds *= count_rounds(source, function, loop);

		const double total =
			rounds *
			(at[1].span == 1 ? 1 : value_of(source, call_arguments(source, at)).number);
		const double unit = unit_of(source, at);

		if (at->symbol->member->traits & TRAIT_NUMBER)
			return NAN;
		/* Another function of this file without a unit is a busy loop, whose count is not a
		 * time. */
		if (unit == 0)
			return total == TEST_ARGUMENT || at->symbol->function ? 0 : NAN;
		return total * unit;
	}
	return 0;
}

/* Returns the unit in milliseconds, 0 if nothing shows it, and NAN if it cannot be computed. */
static double unit_of(struct source *source, const struct token *call)
{
	const struct token *name = call_alias(source, call);
	struct function *function =
		name == call ? definitions_resolve(source, call, NULL) : name->symbol->function;
	double stated = name_delay_unit(name->symbol->member->text, name->symbol->member->traits);

	if (!function || function->parameter_count == 0 || function->is_open)
		return stated;

	struct symbol *parameter =
		function_parameter(source, function, function->parameter_count - 1)->symbol;
	const struct binding saved = parameter->binding;

	if (stated == 0 && (parameter->traits & (TRAIT_MILLI | TRAIT_MICRO)))
		stated = name_delay_unit(parameter->text, parameter->traits);
	parameter->binding = (struct binding){ true, 0, .value = { TEST_ARGUMENT, call, 0 } };
	function->is_open = true;

	const double measured = source_enter(source, call, range_length(function->body))
					? measure(source, function, parameter) / TEST_ARGUMENT
					: NAN;

	source->depth--;
	function->is_open = false;
	parameter->binding = saved;
	/* On a slow CPU, the loop's overhead may make up for a shorter delay inside it. */
	if (stated > 0 && !(measured > stated * (1 + TOLERANCE)) &&
	    !(measured > 0 && measured * OVERHEAD_MAX <= stated &&
	      measured * TEST_ARGUMENT > stated))
		return stated;
	return measured;
}

struct value call_delay_ms(struct source *source, const struct token *call, const char **problem)
{
	struct range arguments = call_arguments(source, call);
	struct range first = arguments;
	const double unit = unit_of(source, call);
	const char *found = NULL;

	/* usleep_range() has the shortest time first. */
	if (strstr(call->symbol->text, "range"))
		syntax_next_item(&arguments, &first);

	struct value time = value_of(source, first);

	if (isnan(unit))
		found = "waits for a time that cannot be computed from its body";
	else if (unit == 1.0 / TICKS_PER_MS && time.number > 0 && time.number < TICKS_PER_MS / 2.0)
		found = "counts ticks, whose length is not known";
	else if (time.number < 0 || (unit == 0 && time.number > floor(time.number)))
		found = "is not a delay in whole milliseconds";
	time.number = found ? NAN : time.number * (unit > 0 ? unit : 1);
	*problem = found;
	return time;
}
