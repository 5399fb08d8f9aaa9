#include "display/formats/program/walk.h"

#include <math.h>

#include "display/formats/program/branches.h"
#include "display/formats/program/calls.h"
#include "display/formats/program/dialect.h"
#include "display/formats/program/effects.h"
#include "display/formats/program/hints.h"
#include "display/formats/program/syntax.h"

enum {
	/* Limits the run time when nested functions each call the next many times. */
	MAX_TOKENS_WALKED = 1 << 21,
	MAX_RESOLVED_NESTING = 16
};

struct call_frame {
	const struct routine *routine;
	const struct token *at;
	struct scope scope;
	const struct token *condition; /* the last unresolved "if" or similar */
	const struct token *condition_end;
	const struct token *conditional_return; /* a "return" that may or may not run */
	struct branch_result resolved[MAX_RESOLVED_NESTING]; /* with branches still to skip */
	size_t resolved_count;
	const struct token *reached; /* the token after the last false condition */
};

struct walk {
	struct init_parser *parser;
	const struct source *source;
	struct call_frame frames[MAX_CALL_DEPTH];
	size_t depth;
};

static bool assigns_to(const struct routine *routine, const struct symbol *name)
{
	for (const struct token *at = routine->begin; at < routine->end; at++)
		if (at->symbol == name && !token_in_list(at - 1, " . -> ") && is_assigned(at))
			return true;
	return false;
}

/* `call` is NULL for the selected function, whose parameter values are unknown. */
static void bind_parameters(struct scope *scope, const struct routine *routine,
			    const struct call *call)
{
	const struct token *close = routine->parameters->closing;
	const struct token *at = routine->parameters + 1;
	const struct token *argument = call ? call->name + 2 : NULL;

	if (token_is(at, "self"))
		at = item_end(at, close) + 1;
	for (; at < close && scope->count < SCOPE_SIZE; at = item_end(at, close) + 1) {
		const struct symbol *name = parameter_name(at, item_end(at, close))->symbol;
		double value = NAN;

		if (call && argument < call->name[1].closing) {
			const struct token *end = item_end(argument, call->name[1].closing);

			value = constant_value(call->source, call->scope, argument, end);
			argument = end + 1;
		}
		scope->names[scope->count] = name;
		scope->values[scope->count++] = assigns_to(routine, name) ? NAN : value;
	}
}

static int enter(struct walk *walk, const struct routine *routine, const struct call *call)
{
	if (call && routine->has_duplicate)
		return PARSE_ERROR(walk->parser, "%.60s is defined more than once; keep one",
				   routine->name);
	if (walk->depth == MAX_CALL_DEPTH)
		return PARSE_ERROR(walk->parser, "calls are nested deeper than the limit of %d",
				   MAX_CALL_DEPTH);

	struct call_frame *frame = &walk->frames[walk->depth++];

	*frame = (struct call_frame){
		.routine = routine,
		.at = routine->begin,
		.condition = routine->begin,
		.condition_end = routine->begin,
	};
	if (routine->parameters)
		bind_parameters(&frame->scope, routine, call);
	return 0;
}

static int statement_error(const struct walk *walk, const struct token *at, const struct token *end)
{
	char quote[QUOTE_SIZE];

	return PARSE_ERROR(walk->parser, "'%s' is not understood%s",
			   quote_tokens(quote, sizeof(quote), at, end),
			   hint_for_statement(at, end));
}

static int check_unconditional(const struct walk *walk, const struct call_frame *frame,
			       const struct token *at)
{
	if (at < frame->condition_end)
		return PARSE_ERROR(
			walk->parser,
			"this depends on the '%s' on line %u, which cannot be evaluated; "
			"#define what it tests, or keep only the branch for your panel",
			frame->condition->symbol->text, frame->condition->line);
	return source_check_unconditional(walk->parser, at);
}

/* A reset before the first write is skipped, because panelctl resets the display itself. */
static int skip_statement(const struct walk *walk, struct call_frame *frame,
			  const struct token *end)
{
	const struct token *at = frame->at;
	const enum effect effect = effect_of(walk->source, at, end);

	frame->at = end;
	if (effect == EFFECT_RESET && walk->parser->code->steps.writes > 0)
		return PARSE_ERROR(walk->parser,
				   "this changes the reset line after a write; remove the "
				   "writes that it would undo, or remove this statement");
	return effect == EFFECT_UNKNOWN ? statement_error(walk, at, end) : 0;
}

static int handle_call(struct walk *walk, struct call_frame *frame, const struct token *name)
{
	const struct token *at = frame->at;
	const struct call call = { walk->source, &frame->scope, name };
	const struct routine *routine = name->symbol->routine;
	const enum role role = call_role(name);
	const bool is_read =
		routine && !routine->is_primitive && (routine->writes || role == ROLE_DELAY);
	const bool is_unsupported =
		at < name && (name_traits(name[-2].symbol->text) & TRAIT_UNSUPPORTED);

	if (is_unsupported || (!is_read && role == ROLE_NONE))
		return skip_statement(walk, frame, token_skip(name + 1));
	frame->at = token_skip(name + 1);
	if (check_unconditional(walk, frame, at) < 0)
		return -EINVAL;
	if (frame->conditional_return)
		parser_warn(walk->parser, WARNING_CONDITIONAL_RETURN,
			    frame->conditional_return->line,
			    "this 'return' depends on an unknown condition, so the steps after it "
			    "are sent; remove them if they are not for your panel");
	return is_read ? enter(walk, routine, &call) : call_add_steps(walk->parser, &call, role);
}

/*
 * Follows an "if" with a constant condition. An "elif" qualifies only if all conditions before it
 * were constant and false.
 */
static bool follow_constant_if(const struct walk *walk, struct call_frame *frame)
{
	const struct token *at = frame->at;
	struct branch_result result;

	if (!(token_is(at, "if") || (token_is(at, "elif") && at == frame->reached)) ||
	    at < frame->condition_end || frame->resolved_count == MAX_RESOLVED_NESTING ||
	    !branch_evaluate(walk->source, &frame->scope, at, frame->routine->end, &result))
		return false;
	frame->at = result.next;
	if (!result.dead && result.next->column == at->column)
		frame->reached = result.next;
	if (result.dead != result.dead_end)
		frame->resolved[frame->resolved_count++] = result;
	return true;
}

static bool skip_dead_branches(struct call_frame *frame)
{
	if (frame->resolved_count == 0 ||
	    frame->at < frame->resolved[frame->resolved_count - 1].dead)
		return false;
	frame->at = frame->resolved[--frame->resolved_count].dead_end;
	return true;
}

/*
 * C without any semicolon or brace is parsed as Python. Detect an "if (...)" in such code whose
 * body is not indented, because the body would look unconditional.
 */
static bool lacks_block(const struct source *source, const struct token *at,
			const struct token *body, const struct token *limit)
{
	return source->language == LANGUAGE_PYTHON && !token_is(body - 1, ":") &&
	       body->starts_line && body->column <= at->column && body < limit &&
	       (token_is(at + 1, "(") ? token_skip(at + 1) : at + 1) == body;
}

static int handle_condition(const struct walk *walk, struct call_frame *frame)
{
	const struct token *at = frame->at;
	const bool always_runs = token_in_list(at, " try finally class ") ||
				 (token_is(at + 1, "__name__") && token_is(at + 2, "=="));

	frame->at = head_end(walk->source, at, frame->routine->end);
	if (!token_is(at, "class") && !calls_cannot_write(walk->source, at + 1, frame->at))
		return statement_error(walk, at, frame->at);
	if (lacks_block(walk->source, at, frame->at, frame->routine->end))
		return PARSE_ERROR(walk->parser,
				   "it is not clear what depends on this '%s'; use braces",
				   at->symbol->text);
	if (!always_runs && at >= frame->condition_end) {
		frame->condition = at;
		frame->condition_end = block_end(walk->source, at, frame->routine->end);
	}
	return 0;
}

static bool reports_failure(const struct token *at, const struct token *end)
{
	return at + 1 < end && !token_in_list(at + 1, " 0 None True true ");
}

/* A "return" under an unresolved condition is assumed to be error handling that does not run. */
static int handle_return(const struct walk *walk, struct call_frame *frame)
{
	const struct token *at = frame->at;
	const struct token *end = statement_end(at, frame->routine->end);

	frame->at = at < frame->condition_end ? end : frame->routine->end;
	if (!calls_cannot_write(walk->source, at + 1, end))
		return statement_error(walk, at, end);
	if (!reports_failure(at, end))
		frame->conditional_return = at;
	return at < frame->condition_end ? 0 : source_check_unconditional(walk->parser, at);
}

static int handle_statement(struct walk *walk, struct call_frame *frame)
{
	const struct token *at = frame->at;

	walk->parser->line = at->line;
	if (skip_dead_branches(frame))
		return 0;
	if (at->owner != frame->routine || at->symbol->kind == TOKEN_STRING ||
	    token_in_list(at, " ; , { } ")) {
		frame->at++;
		return 0;
	}
	if (token_in_list(at, " if elif else try except finally class "))
		return follow_constant_if(walk, frame) ? 0 : handle_condition(walk, frame);
	if (token_is(at, "return"))
		return handle_return(walk, frame);
	if (token_in_list(at, " for while do switch goto "))
		return PARSE_ERROR(walk->parser,
				   "'%s' is not supported; replace it with the calls that it makes",
				   at->symbol->text);
	if (token_is_name(at) && token_is(chain_last(at) + 1, "("))
		return handle_call(walk, frame, chain_last(at));
	return skip_statement(walk, frame, statement_end(at, frame->routine->end));
}

int walk_routine(struct init_parser *parser, const struct source *source,
		 const struct routine *routine, const struct routine **failed)
{
	struct walk walk = { .parser = parser, .source = source };
	ptrdiff_t walked = 0;
	int r = enter(&walk, routine, NULL);

	while (r >= 0 && walk.depth > 0) {
		struct call_frame *frame = &walk.frames[walk.depth - 1];
		const struct routine *current = frame->routine;

		*failed = current;
		if (frame->at == current->begin)
			walked += current->end -
				  (current->parameters ? current->parameters : current->begin);
		if (walked > MAX_TOKENS_WALKED)
			return PARSE_ERROR(parser,
					   "the calls expand to more than the limit of %d tokens",
					   MAX_TOKENS_WALKED);
		if (frame->at < current->end)
			r = handle_statement(&walk, frame);
		else
			walk.depth--;
	}
	return r;
}
