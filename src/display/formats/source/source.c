#include "display/formats/source/source.h"

#include <search.h>
#include <stdlib.h>

#include "base/str.h"

enum {
	SYMBOLS_MAX = 100000,
	WORK_BASE = 1 << 22,
	WORK_PER_BYTE = 32,
};

/* Each allocation starts with a pointer to the previous one. */
void *source_allocate(struct source *source, size_t size)
{
	void **block = calloc(1, sizeof(max_align_t) + size);

	if (!block) {
		parser_fail(source->parser, "out of memory");
		return NULL;
	}
	*block = source->allocations;
	source->allocations = block;
	return (char *)block + sizeof(max_align_t);
}

static void keep_symbol(void *symbol)
{
}

void source_free(struct source *source)
{
	tdestroy(source->symbols, keep_symbol);
	for (void **previous; source->allocations; source->allocations = previous) {
		previous = *source->allocations;
		free(source->allocations);
	}
	free(source->tokens);
	free(source->values);
}

static int compare_symbols(const void *a, const void *b)
{
	return strcmp(((const struct symbol *)a)->text, ((const struct symbol *)b)->text);
}

struct symbol *source_intern(struct source *source, enum token_kind kind, const char *text,
			     size_t length)
{
	static struct symbol after_error = { .text = "", .member = &after_error };
	char *copy = strndup(text, length);
	const struct symbol key = { .text = copy ? copy : "" };
	struct symbol *const *found = tfind(&key, &source->symbols, compare_symbols);
	size_t member = kind == TOKEN_NAME ? length : 0;

	free(copy);
	if (found && copy)
		return *found;
	if (++source->symbol_count > SYMBOLS_MAX)
		parser_fail(source->parser, "there are more different words than the limit of %d",
			    SYMBOLS_MAX);

	struct symbol *symbol = source_allocate(source, sizeof(*symbol) + length + 1);

	if (!symbol)
		return &after_error;
	*symbol = (struct symbol){ memcpy(symbol + 1, text, length), kind, .member = symbol };
	if (!tsearch(symbol, &source->symbols, compare_symbols))
		parser_fail(source->parser, "out of memory");
	symbol->traits = member ? name_traits(symbol->text) : 0;
	while (member > 0 && !strchr(".>:", text[member - 1]))
		member--;
	if (member)
		symbol->member = source_intern(source, kind, text + member, length - member);
	return symbol;
}

bool source_is_decided(const struct source *source, const struct branch *branch)
{
	const struct branch *taken = source->assumed;

	while (branch && taken && taken != branch)
		taken = taken->parent;
	return !branch || taken;
}

bool source_is_selected(const struct source *source, const struct token *token)
{
	return token->header == 0 && parser_takes_line(source->parser, token->line);
}

static void pass_limit(struct source *source, const struct token *at, const char *message)
{
	source->is_over_limit |= source_is_ok(source);
	parser_fail(source_at(source, at), "%s", message);
}

bool source_spend(struct source *source, const struct token *at, ptrdiff_t work)
{
	source->work += (size_t)work;
	if (source->work > WORK_BASE + WORK_PER_BYTE * source->parser->total_size)
		pass_limit(source, at,
			   "the macros, calls or includes expand to more than the limit");
	return source_is_ok(source);
}

bool source_enter(struct source *source, const struct token *at, ptrdiff_t work)
{
	if (++source->depth > NESTING_MAX)
		pass_limit(source, at,
			   "the code, its macros or its calls nest deeper than the limit");
	return source_spend(source, at, work);
}

struct init_parser *source_at(const struct source *source, const struct token *token)
{
	source->parser->line = token->line;
	source->parser->header = source->headers[token->header];
	return source->parser;
}

struct quote source_quote(struct range range)
{
	struct quote quote = { "" };
	bool fits = true;

	for (const struct token *at = range.begin; fits && at < range.end; at++)
		fits = str_append(quote.text, sizeof(quote.text) - strlen("..."), "%s%s",
				  at > range.begin && at->follows_space ? " " : "",
				  at->symbol->text);
	str_append(quote.text, sizeof(quote.text), "%s", fits ? "" : "...");
	return quote;
}

bool word_in_list(const char *word, size_t length, const char *words)
{
	for (const char *at = length ? strchr(words + 1, word[0]) : NULL; at;
	     at = strchr(at + 1, word[0]))
		if (at[-1] == ' ' && strncmp(at, word, length) == 0 && at[length] == ' ')
			return true;
	return false;
}

bool token_in_list(const struct token *token, const char *words)
{
	return token->symbol->kind != TOKEN_STRING &&
	       word_in_list(token->symbol->text, strlen(token->symbol->text), words);
}
