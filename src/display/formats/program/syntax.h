/* Where the statements and blocks of C and Python end. Semicolons may be missing. */
#pragma once

#include "display/formats/source/source.h"

#define CONTROL_WORDS " if elif else for while do switch "

/* What drivers pass first to say which panel is meant. */
#define HANDLES " self ctx dev spi lcd panel handle par dbi "

/* `at` starts a statement. These return the token after its end, which is at most `limit`. */
const struct token *statement_end(const struct token *at, const struct token *limit);

/* With the statements that depend on it, for "if" and the like. */
const struct token *block_end(const struct source *source, const struct token *at,
			      const struct token *limit);

/* Only the "if (...)", "else" or "def ...:" itself. */
const struct token *head_end(const struct source *source, const struct token *at,
			     const struct token *limit);

/* The last name of "self.lcd.write" or "lcd->write". */
const struct token *chain_last(const struct token *name);

/* Whether this is the name in a call, and not in a prototype. */
bool is_call(const struct source *source, const struct token *token);

/* Whether this name, which is not the first token, is given a new value here. */
bool is_assigned(const struct token *name);

/* The ',' after an item of a list, or `limit`. */
const struct token *item_end(const struct token *at, const struct token *limit);

/* The name in one item of a list of parameters. */
const struct token *parameter_name(const struct token *at, const struct token *end);

/* `name` is that of a call. */
bool has_one_argument(const struct token *name);

/* Narrows an argument that is "[...]" or "bytearray(...)" to the items of that list. */
void unwrap_list(const struct token **at, const struct token **end);

/* Python's b"...". */
bool is_bytes_literal(const struct token *at, const struct token *end);

/* Like block_end(), but for loops too. */
const struct token *controlled_end(const struct source *source, const struct token *at,
				   const struct token *limit);

/* The tokens as text for a message. Returns `out`. */
const char *quote_tokens(char *out, size_t size, const struct token *at, const struct token *end);
