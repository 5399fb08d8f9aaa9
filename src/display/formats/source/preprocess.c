/* Reads the options, the headers and the file, and decides each #if as far as they allow. */
#include <math.h>
#include <stdlib.h>

#include "base/str.h"
#include "display/formats/source/reader.h"

/* Looking for a header reads a directory, so it counts as much work. */
enum {
	INCLUDE_WORK = 2000
};

/* An #if that is open. */
struct conditional {
	const struct token *word;
	bool is_off;
	bool is_taken;	       /* so no later branch can be active */
	struct branch *branch; /* for the tokens that follow */
	struct branch *outer;
	size_t open_brackets; /* at the #if */
};

struct preprocessor {
	struct source *source;
	struct blocks blocks;
	struct conditional conditionals[NESTING_MAX + 1]; /* the first is the file itself */
	size_t depth;
	bool is_option;
	struct token *words; /* of the current directive */
};

static void read_text(struct preprocessor *state, const char *text, uint8_t header);

static void add_padding(struct source *source, struct blocks *blocks)
{
	const struct token end = { source_intern(source, TOKEN_END, "", 0), .starts_line = true };

	for (size_t i = 0; i < PADDING; i++)
		blocks_add(source, blocks, end);
}

/* Returns the rest of the line after the '#'. */
static struct range read_directive(struct preprocessor *state, struct tokenizer *tokenizer)
{
	struct source *source = state->source;
	const size_t first = source->token_count;
	struct blocks blocks = { 0 };

	add_padding(source, &blocks);
	for (tokenizer_next(tokenizer); !tokenizer->token.starts_line; tokenizer_next(tokenizer))
		blocks_add(source, &blocks, tokenizer->token);
	add_padding(source, &blocks);

	const size_t count = source->token_count - first;
	struct token *copy = source_allocate(source, count * sizeof(*copy));

	source->token_count = first;
	if (!source_is_ok(source))
		return (struct range){ 0 };
	memcpy(copy, source->tokens + first, count * sizeof(*copy));
	state->words = copy + PADDING;
	return (struct range){ state->words, copy + count - PADDING };
}

/* Whether "#ifndef NAME" is followed by "#define NAME", as in an include guard. */
static bool sets_default(const struct token *word, struct tokenizer ahead)
{
	if (!token_is(word, "ifndef") || !token_is(&ahead.token, "#"))
		return false;
	tokenizer_next(&ahead);

	const bool is_define = token_is(&ahead.token, "define");

	tokenizer_next(&ahead);
	return is_define && ahead.token.symbol == word[1].symbol;
}

static void enter_branch(struct preprocessor *state, struct range directive,
			 const struct tokenizer *tokenizer)
{
	struct source *source = state->source;
	struct conditional *open = &state->conditionals[state->depth];
	struct branch *previous = open->branch == open->outer ? NULL : open->branch;

	source->assumed = open->outer;

	double value = open->is_taken ? 0 : value_of_directive(source, directive).number;

	if (isnan(value) && sets_default(directive.begin, *tokenizer))
		value = 1;
	open->is_off = value == 0;
	open->is_taken |= fabs(value) > 0;
	if (open->is_off || (!isnan(value) && !previous))
		return;
	open->branch = source_allocate(source, sizeof(*open->branch));
	if (!open->branch)
		return;
	*open->branch = (struct branch){ directive, open->outer,
					 previous ? previous->first : open->branch, NULL };
	if (previous)
		previous->next = open->branch;
	/* Each branch may open the same block. Only the last one's bracket is matched. */
	if (state->blocks.open_count > open->open_brackets)
		state->blocks.open_count = open->open_brackets;
}

static void handle_conditional(struct preprocessor *state, struct range directive,
			       const struct tokenizer *tokenizer)
{
	const struct token *word = directive.begin;
	const struct conditional outer = state->conditionals[state->depth];
	const bool opens = token_in_list(word, " if ifdef ifndef ");

	if (opens && state->depth == NESTING_MAX)
		parser_fail(state->source->parser, "#if nests deeper than the limit of %d",
			    NESTING_MAX);
	else if (opens)
		state->conditionals[++state->depth] = (struct conditional){
			word,	      false,	    outer.is_off,
			outer.branch, outer.branch, state->blocks.open_count
		};
	else if (state->depth == 0)
		parser_fail(state->source->parser, "this #%s has no #if", word->symbol->text);
	if (source_is_ok(state->source) && token_is(word, "endif"))
		state->depth--;
	else if (source_is_ok(state->source))
		enter_branch(state, directive, tokenizer);
}

static void define(const struct preprocessor *state, struct range directive)
{
	const struct token *name = directive.begin + 1;
	const struct branch *branch = state->conditionals[state->depth].branch;
	struct symbol *symbol = name->symbol;
	const bool is_function = token_is(name + 1, "(") && !name[1].follows_space;
	struct token *body = state->words + (token_skip(name + 1) - directive.begin);

	if (symbol->is_option && !state->is_option)
		return;
	if (is_function)
		definitions_add_function(
			state->source,
			(struct function){ name, { body, directive.end }, .macro = body });
	if (state->is_option)
		symbol->body = (struct range){ 0 };
	if (token_is(directive.begin, "undef"))
		symbol->definition = DEFINITION_REMOVED;
	else
		definitions_add_constant(name, (struct range){ name + 1, directive.end });
	if (branch || symbol->definition != DEFINITION_VARIES)
		symbol->branch = branch;
	symbol->is_macro = true;
	symbol->is_option = state->is_option;
}

/* A header with a guard is read once. The symbol for its name keeps that state. */
static void include(struct preprocessor *state, const char *name, bool is_option)
{
	struct source *source = state->source;
	struct symbol *header = source_intern(source, TOKEN_NAME, name, strlen(name));
	char *text = header->is_option ? NULL : header_read(source, name, is_option);

	if (text && (header->is_open || source->header_count == UINT8_MAX))
		parser_fail(source->parser,
			    header->is_open ? "%s is included in a loop"
					    : "%s is one header more than the limit",
			    name);
	if (text && source_is_ok(source)) {
		source->headers[++source->header_count] = str_base_name(header->text);
		header->is_option = strstr(text, "#pragma once") || strstr(text, "#ifndef");
		header->is_open = true;
		read_text(state, text, (uint8_t)source->header_count);
		header->is_open = false;
	}
	free(text);
}

/* Only the last part of the name counts, so a file cannot name anything outside its directory. */
static void handle_include(struct preprocessor *state, struct range directive)
{
	char name[NAME_MAX + 1] = "";

	for (const struct token *at = directive.begin + 1; at < directive.end; at++)
		str_append(name, sizeof(name), "%s", at->symbol->text);
	if (!name[0] || (name[0] != '"' && strchr(name, '/')))
		return;
	name[1 + strcspn(name + 1, "\">")] = '\0';
	if (source_spend(state->source, directive.begin, INCLUDE_WORK))
		include(state, str_base_name(name + 1), false);
}

static void handle_directive(struct preprocessor *state, struct tokenizer *tokenizer)
{
	const struct range directive = read_directive(state, tokenizer);
	const bool is_on = !state->conditionals[state->depth].is_off;

	if (!directive.begin)
		return;
	source_at(state->source, directive.begin);
	if (token_in_list(directive.begin, " if ifdef ifndef elif else endif "))
		handle_conditional(state, directive, tokenizer);
	else if (is_on && token_in_list(directive.begin, " define undef ") &&
		 token_is_name(directive.begin + 1))
		define(state, directive);
	else if (is_on && token_is(directive.begin, "include"))
		handle_include(state, directive);
}

static void read_text(struct preprocessor *state, const char *text, uint8_t header)
{
	const bool is_python = !state->is_option && tokenizer_is_python(text);
	struct tokenizer tokenizer = { state->source, text, is_python, header,
				       .line = !state->is_option };
	const size_t depth = state->depth;

	tokenizer_next(&tokenizer);
	while (tokenizer.token.symbol->kind != TOKEN_END) {
		if (tokenizer.token.starts_line && token_is(&tokenizer.token, "#")) {
			handle_directive(state, &tokenizer);
			continue;
		}
		tokenizer.token.branch = state->conditionals[state->depth].branch;
		if (is_python)
			blocks_add_python(&state->blocks, &tokenizer);
		else if (!state->conditionals[state->depth].is_off)
			blocks_add(state->source, &state->blocks, tokenizer.token);
		tokenizer_next(&tokenizer);
	}
	if (is_python)
		blocks_add_python(&state->blocks, &tokenizer);
	if (state->depth > depth)
		parser_fail(source_at(state->source, state->conditionals[state->depth].word),
			    "this #if has no #endif");
}

/* Turns options such as "NAME=VALUE" into directives. */
static void read_options(struct preprocessor *state, const char *word,
			 const struct init_list *options)
{
	state->is_option = true;
	for (size_t i = 0; i < options->count; i++) {
		const char *option = options->items[i];
		const char *value = strchr(option, '=');
		char text[PATH_MAX];

		str_format(text, sizeof(text), "#%s %.*s %s", word, (int)strcspn(option, "="),
			   option, value ? value + 1 : "1");
		read_text(state, text, 0);
	}
	state->is_option = false;
}

void source_read(struct source *source, struct init_parser *parser)
{
	static const struct init_list not_cplusplus = { { "__cplusplus" }, 1 };
	struct preprocessor state = { .source = source };

	*source = (struct source){ parser, tokenizer_is_python(parser->content),
				   .last_function = &source->functions };

	add_padding(source, &state.blocks);
	add_padding(source, &state.blocks);
	read_options(&state, "undef", &not_cplusplus);
	read_options(&state, "undef", &parser->options->undefines);
	read_options(&state, "define", &parser->options->defines);
	for (size_t i = 0; i < parser->options->includes.count; i++) {
		parser->line = 0;
		parser->header = NULL;
		include(&state, parser->options->includes.items[i], true);
	}
	read_text(&state, parser->content, 0);
	add_padding(source, &state.blocks);
	/* An unmatched bracket is allowed outside --lines, which then serves to leave out prose. */
	while (state.blocks.open_count > 0) {
		const struct token *open =
			&source->tokens[state.blocks.open[--state.blocks.open_count]];

		if (source_is_selected(source, open))
			parser_fail(source_at(source, open),
				    "the '%s' on this line has no matching bracket",
				    open->symbol->text);
	}
	source->assumed = NULL;
	if (!source_is_ok(source))
		return;
	source->none = source->tokens + PADDING;
	source->all = (struct range){ source->none + PADDING,
				      source->tokens + source->token_count - PADDING };
}
