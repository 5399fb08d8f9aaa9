/* Evaluates #if and #define as far as possible without headers, and removes the directives. */
#include <math.h>

#include "display/array.h"
#include "display/formats/source/constant.h"

enum {
	MAX_NESTING = 64
};

struct branch {
	unsigned int line; /* of its #if */
	bool off;
	bool taken;		    /* no later branch of this #if can be active */
	unsigned int unresolved_if; /* see struct token */
};

struct preprocessor {
	struct source *source;
	size_t macro_capacity;
	struct init_parser *parser;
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
	if (token_in_list(directive.word, " if elif "))
		return constant_value(source, NULL, operand, directive.end);

	const double defined = constant_is_defined(operand->symbol);

	if (isnan(defined) && is_include_guard(directive))
		return 1;
	return token_is(directive.word, "ifdef") ? defined : 1 - defined;
}

static void enter_branch(struct preprocessor *state, struct directive directive)
{
	struct branch *branch = &state->branches[state->depth];
	const double condition = branch->taken ? 0 : condition_of(state->source, directive);

	branch->off = condition == 0;
	if (isnan(condition) && !branch->unresolved_if)
		branch->unresolved_if = directive.word->line;
	if (!isnan(condition) && condition != 0)
		branch->taken = true;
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
		name->symbol->lowest_precedence =
			constant_lowest_precedence(state->source, name + 1, directive.end);
	}
	if (branch->unresolved_if)
		name->symbol->definition = DEFINITION_CONDITIONAL;
}

static int save_macro(struct preprocessor *state, struct directive directive)
{
	struct source *source = state->source;

	for (const struct token *token = directive.word + 1; token <= directive.end; token++) {
		struct token *macros = array_grow(source->macros, sizeof(*macros),
						  source->macro_tokens, &state->macro_capacity);

		if (!macros)
			return FAIL(state->parser->error, -ENOMEM, "out of memory");
		source->macros = macros;
		macros[source->macro_tokens++] = token < directive.end ? *token : *source->end;
	}
	return 0;
}

static int handle_directive(struct preprocessor *state, struct directive directive)
{
	const struct token *word = directive.word;
	const struct branch outer = state->branches[state->depth];

	state->parser->line = word->line;
	if (token_in_list(word, " if ifdef ifndef ")) {
		if (state->depth == MAX_NESTING)
			return PARSE_ERROR(state->parser,
					   "#if is nested deeper than the limit of %d",
					   MAX_NESTING);
		state->branches[++state->depth] = (struct branch){
			.line = word->line,
			.taken = outer.off,
			.unresolved_if = outer.unresolved_if,
		};
	} else if (state->depth == 0 && token_in_list(word, " elif else endif ")) {
		return PARSE_ERROR(state->parser, "this #%s has no #if", word->symbol->text);
	}
	if (token_in_list(word, " if ifdef ifndef elif else "))
		enter_branch(state, directive);
	else if (token_is(word, "endif"))
		state->depth--;
	else if (token_in_list(word, " define undef "))
		define(state, directive);
	return token_is(word, "define") && !outer.off ? save_macro(state, directive) : 0;
}

int source_preprocess(struct source *source, struct init_parser *parser)
{
	struct preprocessor state = { .source = source, .parser = parser };
	struct token *kept = source->tokens;

	for (const struct token *token = source->tokens; token < source->end;) {
		if (!token_is(token, "#")) {
			*kept = *token++;
			kept->unresolved_if = state.branches[state.depth].unresolved_if;
			kept += !state.branches[state.depth].off;
			continue;
		}

		struct directive directive = { .word = token + 1, .end = token + 1 };

		while (!directive.end->starts_line)
			directive.end++;

		const int r = handle_directive(&state, directive);

		if (r < 0)
			return r;
		token = directive.end;
	}
	*kept = *source->end;
	source->end = kept;
	parser->line = state.branches[state.depth].line;
	return state.depth ? PARSE_ERROR(parser, "this #if has no #endif") : 0;
}
