#include "display/formats/program/delay-body.h"

#include <math.h>

#include "display/formats/program/loops.h"
#include "display/formats/program/syntax.h"

/* A delay loop may allow for its own overhead, as with delay_us(990) for one millisecond. */
#define TOLERANCE 0.15

enum {
	TEST_ARGUMENT = 10000, /* large, so rounding and off-by-one loops do not matter */
	MAX_OVERHEAD = 100,
	BODY_TOKENS_MAX = 256
};

static bool is_near(double value, double wanted)
{
	return fabs(value - wanted) <= TOLERANCE * wanted;
}

/* time.sleep() is always Python's function, even if the file defines its own sleep(). */
double delay_unit_of(const struct source *source, const struct token *name)
{
	const double defined = name->symbol->call_info.delay_unit;
	const bool is_time_module = source->language == LANGUAGE_PYTHON &&
				    name - source->tokens >= 2 && token_is(name - 1, ".") &&
				    token_in_list(name - 2, " time utime ");

	return defined == 0 || is_time_module ? name_delay_unit(name->symbol->text) : defined;
}

bool delay_unwrap_ticks(const struct token *name, const struct token **at, const struct token **end)
{
	const struct token *after_first = token_skip(*at);

	if (!token_is(name, TICK_DELAY))
		return true;
	if (token_is(*at, "pdMS_TO_TICKS") && token_is(*at + 1, "(") &&
	    token_skip(*at + 1) == *end) {
		*at += 1;
		return true;
	}
	if (*end - after_first != 2 || !token_is(after_first, "/") ||
	    !token_in_list(after_first + 1, " portTICK_PERIOD_MS portTICK_RATE_MS "))
		return false;
	*end = after_first;
	return true;
}

/* Returns the unit in the function's name, or else in its parameter's name: Delay(int us). */
static double stated_unit(const struct function *function, const struct scope *scope)
{
	const double unit = name_delay_unit(function->name->symbol->text);
	const char *parameter = scope->count ? scope->names[scope->count - 1]->text : "";

	if (unit > 0 || !(name_traits(parameter) & (TRAIT_MILLI | TRAIT_MICRO)))
		return unit;
	return name_delay_unit(parameter);
}

/*
 * Returns the sum of the arguments that the inner call `name` gets over all loop iterations, when
 * `function` is called with `argument`.
 */
static double units_waited(const struct function *function, const struct token *name,
			   double argument)
{
	struct scope scope = function_parameters(function);
	const struct token *at = name + 2;
	const struct token *end = name[1].closing;

	if (scope.count == 0 || !delay_unwrap_ticks(name, &at, &end))
		return NAN;
	scope.values[scope.count - 1] = argument;
	return loops_count_iterations(function, &scope, name) *
	       (at == end ? 1 : constant_value(function->source, &scope, at, end));
}

/*
 * This function and the next return the unit in milliseconds. They return 0 if nothing shows the
 * unit, and NAN if the delay cannot be computed.
 */
static double unit_from_call(const struct function *function, const struct token *name)
{
	const bool has_same_name = name->symbol == function->name->symbol;
	const double inner = has_same_name ? name_delay_unit(name->symbol->text)
					   : delay_unit_of(function->source, name);
	const double factor = units_waited(function, name, TEST_ARGUMENT) / TEST_ARGUMENT;

	if (name_role(name->symbol->text) != ROLE_DELAY || name->symbol->call_info.error ||
	    !(factor > 0) ||
	    !is_near(units_waited(function, name, 2 * TEST_ARGUMENT), 2 * TEST_ARGUMENT * factor))
		return NAN;
	if (inner > 0)
		return factor * inner;
	/* A local function without a unit is a busy loop, whose count is not a time. */
	return factor == 1 || name->symbol->routine ? 0 : NAN;
}

static double unit_from_body(const struct function *function)
{
	double unit = 0;
	size_t calls = 0;
	size_t branches = 1;

	for (const struct token *at = function->begin; at < function->end; at++) {
		branches += token_in_list(at, " else elif ");
		if (!is_call(function->source, at) ||
		    !(name_traits(at->symbol->text) & (TRAIT_DELAY | TRAIT_SLEEP)))
			continue;
		if (function->end - function->begin > BODY_TOKENS_MAX)
			return NAN;

		const double next = unit_from_call(function, at);

		if (calls++ > 0 &&
		    (!is_near(next, unit) || (calls > branches && !at->unresolved_if)))
			return NAN;
		unit = next;
	}
	return unit;
}

static double unit_of(const struct function *function)
{
	const struct scope scope = function_parameters(function);
	const double stated = stated_unit(function, &scope);
	const double measured = unit_from_body(function);
	/* On a slow CPU, the loop's overhead may make up for a shorter delay inside it. */
	const bool agrees = is_near(measured, stated) ||
			    (measured < stated && measured * MAX_OVERHEAD > stated);

	return stated > 0 && (agrees || !(measured > 0)) ? stated : measured;
}

static bool has_body(const struct function *function)
{
	return function->begin < function->end;
}

void delay_body_measure(const struct function *function)
{
	struct call_info *call_info = &function->name->symbol->call_info;
	const double unit = unit_of(function);

	if (unit > 0 && (has_body(function) || call_info->delay_unit == 0))
		call_info->delay_unit = unit;
}

bool delay_body_check(const struct function *function)
{
	const double unit = unit_of(function);

	if (isnan(unit))
		return call_info_add_error(function->name, 0,
					   "waits for a time that cannot be computed");
	return has_body(function) && unit > 0 &&
	       !is_near(unit, function->name->symbol->call_info.delay_unit) &&
	       call_info_add_error(function->name, 0,
				   "is defined twice with different units of time");
}
