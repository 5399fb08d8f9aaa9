#include "display/formats/program/loops.h"

#include <math.h>

#include "display/formats/program/syntax.h"

static const struct token *find(const struct token *at, const struct token *end, const char *words)
{
	while (at < end && !token_in_list(at, words))
		at++;
	return at;
}

static bool steps_by_one(const struct token *name)
{
	return token_in_list(name + 1, " ++ -- ") || token_in_list(name - 1, " ++ -- ") ||
	       (token_in_list(name + 1, " += -= ") && token_is(name + 2, "1"));
}

/*
 * Returns the initial value of a loop counter: the argument's value, or the value assigned before
 * the loop. Returns NAN unless the counter changes in steps of one.
 */
static double start_value(const struct function *function, const struct scope *scope,
			  const struct token *counter)
{
	double value = constant_value(function->source, scope, counter, counter + 1);
	bool steps = false;

	for (const struct token *at = function->begin; at < function->end; at++) {
		if (at->symbol != counter->symbol || !is_assigned(at))
			continue;
		if (steps_by_one(at))
			steps = true;
		else if (at < counter && token_is(at + 1, "="))
			value = constant_value(
				function->source, scope, at + 2,
				find(at + 2, statement_end(at, function->end), " , "));
		else
			return NAN;
	}
	return steps ? value : NAN;
}

/* Counts the iterations for a condition such as "i < n", "n--" or "n > 0". */
static double iterations_while(const struct function *function, const struct scope *scope,
			       const struct token *at, const struct token *end)
{
	const struct token *counter = at + token_in_list(at, " ++ -- ");

	if (counter >= end || !token_is_name(counter))
		return NAN;

	const struct token *op = counter + 1 + token_in_list(counter + 1, " ++ -- ");
	const double start = start_value(function, scope, counter);

	if (op >= end)
		return start;
	if (!token_in_list(op, " < <= > >= != "))
		return NAN;
	return fabs(constant_value(function->source, scope, op + 1, end) - start) +
	       token_in_list(op, " <= >= ");
}

static double iterations_of(const struct function *function, const struct scope *scope,
			    const struct token *loop)
{
	const struct token *end = head_end(function->source, loop, function->end);
	const struct token *range = find(loop, end, " range ");
	const struct token *semicolon = find(loop, end, " ; ");

	if (range < end && token_is(range + 1, "("))
		return constant_value(function->source, scope, range + 1, token_skip(range + 1));
	if (semicolon < end)
		return iterations_while(function, scope, semicolon + 1,
					find(semicolon + 1, end, " ; "));
	if (!token_is(loop, "while") || loop + 1 >= end)
		return NAN;
	if (token_is(loop + 1, "("))
		return iterations_while(function, scope, loop + 2, loop[1].closing);
	return iterations_while(function, scope, loop + 1, end - 1);
}

/* Whether this token makes the count unreliable: a jump, or an assignment such as "t *= 10". */
static bool breaks_counting(const struct scope *scope, const struct token *at)
{
	return token_in_list(at, " goto break ") || (at->symbol == scope->names[scope->count - 1] &&
						     is_assigned(at) && !steps_by_one(at));
}

double loops_count_iterations(const struct function *function, const struct scope *scope,
			      const struct token *inside)
{
	double iterations = 1;

	for (const struct token *at = function->begin; at < function->end; at++) {
		if (breaks_counting(scope, at))
			return NAN;
		if (at > inside || !token_in_list(at, " for while do "))
			continue;

		const struct token *end = controlled_end(function->source, at, function->end);

		if (inside < end)
			iterations *= iterations_of(function, scope, token_is(at, "do") ? end : at);
	}
	return iterations;
}
