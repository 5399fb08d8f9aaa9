/* Finds the functions that write to the panel, and which of them are most likely the sequence. */
#include <sys/param.h>

#include "display/formats/program/program.h"

enum rank {
	RANK_NONE,
	RANK_WRITES,
	RANK_NO_PARAMETERS,
	RANK_LARGE,
	RANK_LARGE_NO_PARAMETERS,
	RANK_INIT,
};

/* A function that is itself a write is no part of a sequence, so its own calls do not count. */
struct function *function_called(struct source *source, const struct function *caller,
				 const struct token *at)
{
	return at->is_call && at->role == ROLE_NONE ? definitions_resolve(source, at, caller)
						    : NULL;
}

/* Whether it passes on a command and then data. Its body then says more than its name. */
static bool is_wrapper(const struct function *function)
{
	bool sends_command = false;
	bool sends_data = false;

	for (const struct token *at = function->body.begin; at < function->body.end;
	     at = token_next(at)) {
		if (token_in_list(at, CONTROL_WORDS) ||
		    (at->is_call && at->symbol->member == function->name->symbol->member))
			return false;
		sends_data |= sends_command && at->role == ROLE_DATA;
		sends_command |= at->role == ROLE_COMMAND && at[2].symbol->kind != TOKEN_NUMBER;
	}
	return sends_data;
}

/* Many calls that are not understood make a sequence too, so that the error is about them. */
static void summarize_own_calls(struct source *source, struct function *function)
{
	size_t unknown_writes = 0;

	for (const struct token *at = function->body.begin; at < function->body.end;
	     at = token_next(at)) {
		const struct table *table = table_of(source, at);
		const bool is_other = at->is_call && at->role == ROLE_NONE;
		const enum effect effect =
			is_other ? effect_of_call(source, at, token_inside(at + 1)) : EFFECT_NONE;

		if (table && table->name == at && token_is_name(at))
			at = table->items.end - 1;
		else if (table && table->is_init && token_is_name(function->name))
			function->writes_itself = true;
		function->writes_itself |= at->role != ROLE_NONE && at->role != ROLE_DELAY;
		function->may_write |= is_other && (at->symbol->traits & TRAIT_WRITE);
		function->has_loop |= token_in_list(at, LOOP_WORDS);
		function->commands += at->role == ROLE_COMMAND || at->role == ROLE_WORD;
		unknown_writes += effect == EFFECT_WRITES;
	}
	if (unknown_writes >= SEQUENCE_COMMANDS_MIN) {
		function->writes_itself = true;
		function->commands += unknown_writes;
	}
	function->writes = function->writes_itself;
	function->is_wrapper = is_wrapper(function);
}

static void summarize(struct source *source, struct function *function)
{
	size_t largest_callee = 0;

	if (function->is_summarized)
		return;
	function->is_summarized = true;
	summarize_own_calls(source, function);
	source_enter(source, function->name, 1);
	for (const struct token *at = function->body.begin;
	     at < function->body.end && source_is_ok(source); at = token_next(at)) {
		struct function *callee = function_called(source, function, at);

		if (!callee)
			continue;
		summarize(source, callee);
		function->writes |= callee->writes;
		function->may_write |= callee->may_write;
		function->has_loop |= callee->has_loop;
		largest_callee = MAX(largest_callee, callee->commands);
	}
	function->commands += largest_callee;
	source->depth--;
}

void functions_summarize(struct program *program)
{
	for (struct function *each = &program->top; each; each = each->next)
		summarize(&program->source, each);
}

static void mark_reached(struct source *source, const struct function *function)
{
	source_enter(source, function->name, 1);
	for (const struct token *at = function->body.begin;
	     at < function->body.end && source_is_ok(source); at = token_next(at)) {
		struct function *callee = function_called(source, function, at);

		if (callee && callee != function && !callee->is_reached) {
			callee->is_reached = true;
			mark_reached(source, callee);
		}
	}
	source->depth--;
}

/* With --lines, all of the function must be within them. */
bool function_is_sequence(const struct program *program, const struct function *function)
{
	const struct symbol *name = function->name->symbol->member;

	if (!function->writes || function == &program->top)
		return function->writes;
	return !function->macro && source_is_selected(&program->source, function->name) &&
	       source_is_selected(&program->source,
				  function->body.end - program->source.is_python) &&
	       (function->parameter_count == 0 || name_role(name->text, name->traits) == ROLE_NONE);
}

/* The top level and a constructor that only call the init function have other code too. */
static enum rank rank_of(const struct program *program, const struct function *function)
{
	const char *name = function->name->symbol->member->text;
	const bool is_main = function == &program->top || strcmp(name, "__init__") == 0;

	if (!function_is_sequence(program, function))
		return RANK_NONE;
	if (is_main ? function->writes_itself
		    : strcasestr(name, "init") && !strcasestr(name, "deinit"))
		return RANK_INIT;
	if (function->commands >= SEQUENCE_COMMANDS_MIN)
		return function->parameter_count ? RANK_LARGE : RANK_LARGE_NO_PARAMETERS;
	return function->parameter_count ? RANK_WRITES : RANK_NO_PARAMETERS;
}

/* The candidates have the highest rank, and no other function of that rank calls them. */
struct function *functions_find_candidates(struct program *program, size_t *count)
{
	struct function *largest = NULL;
	enum rank best = RANK_WRITES;

	for (const struct function *each = &program->top; each; each = each->next)
		best = MAX(best, rank_of(program, each));
	for (const struct function *each = &program->top; each; each = each->next)
		if (rank_of(program, each) == best && !each->is_reached)
			mark_reached(&program->source, each);
	for (struct function *each = &program->top; each; each = each->next) {
		each->is_candidate = rank_of(program, each) == best && !each->is_reached;
		*count += each->is_candidate;
		if (each->is_candidate && (!largest || each->commands > largest->commands))
			largest = each;
	}
	return largest;
}
