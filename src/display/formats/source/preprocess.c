/* Follows #if and #define as far as the file alone decides them, and drops the directives. */
#include <math.h>

#include "display/array.h"
#include "display/formats/source/constant.h"

enum {
	MAX_NESTING = 64
};

struct branch {
	unsigned int line; /* of its #if */
	bool off;
	bool settled;	    /* no later branch of this #if can be on */
	unsigned int doubt; /* as in a token */
};

struct preprocessor {
	struct source *source;
	size_t macro_room;
	struct reading *reading;
	struct branch branches[MAX_NESTING + 1]; /* the first is the file itself */
	size_t depth;
};

struct directive {
	const struct token *word;
	const struct token *end;
};

static bool is_include_guard(struct directive directive)
{
	const struct token *next = directive.end;

	return token_is(directive.word, "ifndef") && token_is(next, "#") &&
	       token_is(next + 1, "define") && next[2].symbol == directive.word[1].symbol;
}

static double condition_of(const struct source *source, struct directive directive)
{
	const struct token *operand = directive.word + 1;

	if (token_is(directive.word, "else"))
		return 1;
	if (token_is_among(directive.word, " if elif "))
		return constant_value(source, NULL, operand, directive.end);

	const double defined = constant_is_defined(operand->symbol);

	if (isnan(defined) && is_include_guard(directive))
		return 1;
	return token_is(directive.word, "ifdef") ? defined : 1 - defined;
}

static void enter_branch(struct preprocessor *state, struct directive directive)
{
	struct branch *branch = &state->branches[state->depth];
	const double condition = branch->settled ? 0 : condition_of(state->source, directive);

	branch->off = condition == 0;
	if (isnan(condition) && !branch->doubt)
		branch->doubt = directive.word->line;
	if (!isnan(condition) && condition != 0)
		branch->settled = true;
}

static void define(const struct preprocessor *state, struct directive directive)
{
	const struct branch *branch = &state->branches[state->depth];
	const struct token *name = directive.word + 1;

	if (branch->off || name >= directive.end)
		return;
	if (token_is(directive.word, "undef")) {
		name->symbol->has_changed |= name->symbol->definition != DEFINITION_NONE;
		name->symbol->definition = DEFINITION_REMOVED;
	} else {
		constant_define(name->symbol,
				constant_value(state->source, NULL, name + 1, directive.end));
		name->symbol->loosest = constant_loosest(state->source, name + 1, directive.end);
	}
	if (branch->doubt)
		name->symbol->definition = DEFINITION_DOUBTFUL;
}

static int keep_macro(struct preprocessor *state, struct directive directive)
{
	struct source *source = state->source;

	for (const struct token *token = directive.word + 1; token <= directive.end; token++) {
		struct token *macros = array_grow(source->macros, sizeof(*macros),
						  source->macro_tokens, &state->macro_room);

		if (!macros)
			return FAIL(state->reading->error, -ENOMEM, "out of memory");
		source->macros = macros;
		macros[source->macro_tokens++] = token < directive.end ? *token : *source->end;
	}
	return 0;
}

static int follow(struct preprocessor *state, struct directive directive)
{
	const struct token *word = directive.word;
	const struct branch around = state->branches[state->depth];

	state->reading->line = word->line;
	if (token_is_among(word, " if ifdef ifndef ")) {
		if (state->depth == MAX_NESTING)
			return REFUSE(state->reading, "#if is nested deeper than the limit of %d",
				      MAX_NESTING);
		state->branches[++state->depth] = (struct branch){
			.line = word->line,
			.settled = around.off,
			.doubt = around.doubt,
		};
	} else if (state->depth == 0 && token_is_among(word, " elif else endif ")) {
		return REFUSE(state->reading, "this #%s has no #if", word->symbol->text);
	}
	if (token_is_among(word, " if ifdef ifndef elif else "))
		enter_branch(state, directive);
	else if (token_is(word, "endif"))
		state->depth--;
	else if (token_is_among(word, " define undef "))
		define(state, directive);
	return token_is(word, "define") && !around.off ? keep_macro(state, directive) : 0;
}

int source_preprocess(struct source *source, struct reading *reading)
{
	struct preprocessor state = { .source = source, .reading = reading };
	struct token *kept = source->tokens;

	for (const struct token *token = source->tokens; token < source->end;) {
		if (!token_is(token, "#")) {
			*kept = *token++;
			kept->doubt = state.branches[state.depth].doubt;
			kept += !state.branches[state.depth].off;
			continue;
		}

		struct directive directive = { .word = token + 1, .end = token + 1 };

		while (!directive.end->starts_line)
			directive.end++;

		const int r = follow(&state, directive);

		if (r < 0)
			return r;
		token = directive.end;
	}
	*kept = *source->end;
	source->end = kept;
	reading->line = state.branches[state.depth].line;
	return state.depth ? REFUSE(reading, "this #if has no #endif") : 0;
}
