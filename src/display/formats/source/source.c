#include "display/formats/source/source.h"

#include <search.h>
#include <stdlib.h>

static const char openers[] = "([{";
static const char closers[] = ")]}";

bool word_in_list(const char *word, size_t length, const char *words)
{
	for (const char *at = words; at[1]; at = strchr(at + 1, ' '))
		if (strncmp(at + 1, word, length) == 0 && at[1 + length] == ' ')
			return true;
	return false;
}

bool token_in_list(const struct token *token, const char *words)
{
	return word_in_list(token->symbol->text, strlen(token->symbol->text), words);
}

/*
 * Sets token.closing for each opening bracket. Returns an unmatched bracket, or NULL. While a
 * bracket is open, its `closing` points to the enclosing open bracket. Extra closing brackets at
 * the top level are allowed, because the file may be a fragment.
 */
static const struct token *match_brackets(struct token *begin, const struct token *end)
{
	struct token *open = NULL;

	for (struct token *token = begin; token < end; token++) {
		const char first_char = token->symbol->text[0];
		const char *closer = strchr(closers, first_char);

		if (strchr(openers, first_char)) {
			token->closing = open;
			open = token;
		} else if (closer && open) {
			struct token *outer = open->closing;

			if (open->symbol->text[0] != openers[closer - closers])
				return token_is(open, "{") ? token : open;
			open->closing = token;
			open = outer;
		}
	}
	return open;
}

static int match_code_brackets(const struct source *source, struct init_parser *parser)
{
	const struct token *unmatched = match_brackets(source->tokens, source->end);

	if (!unmatched)
		return 0;
	parser->line = unmatched->line;
	return PARSE_ERROR(parser, "the '%s' on this line has no matching bracket",
			   unmatched->symbol->text);
}

/* A macro may legally have unbalanced brackets. It cannot be a function, so erase it. */
static void match_macro_brackets(const struct source *source)
{
	size_t begin = 0;

	for (size_t end = 0; end < source->macro_tokens; end++) {
		if (source->macros[end].symbol->kind != TOKEN_END)
			continue;
		if (match_brackets(source->macros + begin, source->macros + end))
			while (begin < end)
				source->macros[begin++] = *source->end;
		begin = end + 1;
	}
}

int source_read(struct source *source, struct init_parser *parser, enum language language)
{
	*source = (struct source){ .language = language };

	int r = source_scan(source, parser);

	if (r >= 0)
		r = source_preprocess(source, parser);
	if (r < 0)
		return r;
	match_macro_brackets(source);
	return match_code_brackets(source, parser);
}

void source_free(struct source *source)
{
	tdestroy(source->symbols, free);
	free(source->tokens);
	free(source->macros);
}

int source_check_unconditional(struct init_parser *parser, const struct token *token)
{
	parser->line = token->line;
	if (!token->unresolved_if)
		return 0;
	return PARSE_ERROR(parser,
			   "this depends on the condition on line %u, which cannot be evaluated; "
			   "#define or #undef the macro that it tests at the top of the file",
			   token->unresolved_if);
}
