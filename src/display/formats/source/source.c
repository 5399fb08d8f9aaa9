#include "display/formats/source/source.h"

#include <search.h>
#include <stdlib.h>

static const char openers[] = "([{";
static const char closers[] = ")]}";

bool word_is_among(const char *word, size_t length, const char *words)
{
	for (const char *at = words; at[1]; at = strchr(at + 1, ' '))
		if (strncmp(at + 1, word, length) == 0 && at[1 + length] == ' ')
			return true;
	return false;
}

bool token_is_among(const struct token *token, const char *words)
{
	return word_is_among(token->symbol->text, strlen(token->symbol->text), words);
}

/*
 * Returns a bracket that has no partner, or NULL. While one is open, its partner is the open one
 * around it. A scrap may have spare '}'.
 */
static const struct token *pair_brackets(struct token *begin, const struct token *end)
{
	struct token *open = NULL;

	for (struct token *token = begin; token < end; token++) {
		const char sign = token->symbol->text[0];
		const char *closer = strchr(closers, sign);

		if (strchr(openers, sign)) {
			token->partner = open;
			open = token;
		} else if (closer && open) {
			struct token *around = open->partner;

			if (open->symbol->text[0] != openers[closer - closers])
				return token_is(open, "{") ? token : open;
			open->partner = token;
			open = around;
		}
	}
	return open;
}

static int pair_code(const struct source *source, struct reading *reading)
{
	const struct token *lone = pair_brackets(source->tokens, source->end);

	if (!lone)
		return 0;
	reading->line = lone->line;
	return REFUSE(reading, "the '%s' on this line has no partner", lone->symbol->text);
}

/* A macro may rightly hold half a pair. It is then no function, and is blanked. */
static void pair_macros(const struct source *source)
{
	size_t begin = 0;

	for (size_t end = 0; end < source->macro_tokens; end++) {
		if (source->macros[end].symbol->kind != TOKEN_END)
			continue;
		if (pair_brackets(source->macros + begin, source->macros + end))
			while (begin < end)
				source->macros[begin++] = *source->end;
		begin = end + 1;
	}
}

int source_read(struct source *source, struct reading *reading, enum language language)
{
	*source = (struct source){ .language = language };

	int r = source_scan(source, reading);

	if (r >= 0)
		r = source_preprocess(source, reading);
	if (r < 0)
		return r;
	pair_macros(source);
	return pair_code(source, reading);
}

void source_free(struct source *source)
{
	tdestroy(source->symbols, free);
	free(source->tokens);
	free(source->macros);
}

int source_check_certain(struct reading *reading, const struct token *token)
{
	reading->line = token->line;
	if (!token->doubt)
		return 0;
	return REFUSE(reading,
		      "this depends on the condition on line %u, which the file leaves open; "
		      "#define or #undef its name at the top",
		      token->doubt);
}
