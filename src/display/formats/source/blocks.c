/* Matches brackets, and puts braces around Python's blocks. */
#include "display/array.h"
#include "display/formats/source/reader.h"

#define OPENERS "([{"
#define CLOSERS ")]}"

/* An extra closing bracket at the top level is allowed, because the file may be a fragment. */
void blocks_add(struct source *source, struct blocks *blocks, struct token token)
{
	const uint32_t index = (uint32_t)source->token_count;
	const size_t closer = strcspn(CLOSERS, token.symbol->text);
	const bool is_punct = token.symbol->kind == TOKEN_PUNCT;
	struct token *tokens = index < TOKENS_MAX ? array_grow(source->tokens, sizeof(*tokens),
							       index, &source->token_capacity)
						  : NULL;

	if (!tokens) {
		parser_fail(source->parser, "the code takes more memory than the limit");
		return;
	}
	source->tokens = tokens;
	tokens[source->token_count++] = token;
	if (is_punct && CLOSERS[closer] && blocks->open_count > 0) {
		struct token *open = &tokens[blocks->open[blocks->open_count - 1]];

		if (open->symbol->text[0] != OPENERS[closer])
			return;
		open->span = (index - blocks->open[--blocks->open_count]) & TOKENS_MAX;
	} else if (is_punct && strpbrk(OPENERS, token.symbol->text)) {
		if (blocks->open_count == NESTING_MAX)
			parser_fail(source->parser, "brackets nest deeper than the limit of %d",
				    NESTING_MAX);
		else
			blocks->open[blocks->open_count++] = index;
	}
}

/* Adds a token that is not in the text. */
static void insert(struct blocks *blocks, const struct tokenizer *tokenizer, enum token_kind kind,
		   const char *text)
{
	struct token token = tokenizer->token;

	token.symbol = source_intern(tokenizer->source, kind, text, strlen(text));
	token.starts_line = kind == TOKEN_NAME;
	blocks_add(tokenizer->source, blocks, token);
}

/* Adds "if (" for "if", and "else if (" for "elif". */
static void begin_head(struct blocks *blocks, const struct tokenizer *tokenizer)
{
	const struct token *word = &tokenizer->token;

	blocks->in_head = true;
	blocks->in_condition = token_in_list(word, " if elif for while with except ");
	blocks->indents[blocks->depth] = tokenizer->indent;
	if (token_is(word, "elif"))
		insert(blocks, tokenizer, TOKEN_NAME, "else");
	insert(blocks, tokenizer, TOKEN_NAME, token_is(word, "elif") ? "if" : word->symbol->text);
	if (blocks->in_condition)
		insert(blocks, tokenizer, TOKEN_PUNCT, "(");
}

/*
 * Only a head that ends with a colon opens a block. So a vendor's list of calls, which counts as
 * Python if it has no semicolons, may be indented in any way.
 */
void blocks_add_python(struct blocks *blocks, const struct tokenizer *tokenizer)
{
	const struct token *token = &tokenizer->token;
	const bool is_end = token->symbol->kind == TOKEN_END;
	const bool is_outside = blocks->open_count == blocks->depth + blocks->in_condition;
	const bool opens_block = is_outside && blocks->in_head && token_is(token, ":");
	const bool starts_statement = is_outside && token->starts_line;

	if (opens_block || starts_statement) {
		if (blocks->in_condition)
			insert(blocks, tokenizer, TOKEN_PUNCT, ")");
		blocks->in_head = blocks->in_condition = false;
	}
	if (opens_block) {
		insert(blocks, tokenizer, TOKEN_PUNCT, "{");
		blocks->depth = blocks->open_count;
		return;
	}
	for (; starts_statement && blocks->depth > 0 &&
	       (is_end || tokenizer->indent <= blocks->indents[blocks->depth - 1]);
	     blocks->depth--)
		insert(blocks, tokenizer, TOKEN_PUNCT, "}");
	if (starts_statement &&
	    token_in_list(token, " if elif else for while with try except finally def class "))
		begin_head(blocks, tokenizer);
	else if (!is_end)
		blocks_add(tokenizer->source, blocks, *token);
}
