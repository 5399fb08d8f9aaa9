/* What the stages of source_read() share. */
#pragma once

#include "display/formats/source/source.h"

struct tokenizer {
	struct source *source;
	const char *at;
	bool is_python;
	uint8_t header;
	uint32_t line;
	unsigned int indent;
	struct token token; /* the current one; a TOKEN_END at the end and after an error */
};

struct blocks {
	uint32_t open[NESTING_MAX]; /* the indexes of the brackets that are open */
	size_t open_count;
	/* Python only: the indent of each open block's head, and the head that is being read. */
	unsigned int indents[NESTING_MAX + 1];
	size_t depth;
	bool in_head;
	bool in_condition;
};

/* Calls without any semicolon or brace count as Python too. */
bool tokenizer_is_python(const char *text);
void tokenizer_next(struct tokenizer *tokenizer);

/* These append a token to the source, and set the span of the bracket that it closes. */
void blocks_add(struct source *source, struct blocks *blocks, struct token token);
void blocks_add_python(struct blocks *blocks, const struct tokenizer *tokenizer);

/*
 * Finds a header beside the file, or with `is_option` anywhere, and returns its text, which the
 * caller frees. Returns NULL if there is none.
 */
char *header_read(struct source *source, const char *name, bool is_option);
