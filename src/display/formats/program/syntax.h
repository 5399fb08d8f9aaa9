/* Finds the ends of statements and blocks in C and Python. Semicolons may be missing. */
#pragma once

#include "display/formats/source/source.h"

#define CONTROL_WORDS " if elif else for while do switch "

/* Common names for a first argument that is the device handle. */
#define HANDLES " self ctx dev spi lcd panel handle par dbi "

/*
 * These three take the first token of a statement and return the token after it, at most `limit`.
 */
const struct token *statement_end(const struct token *at, const struct token *limit);

/* For "if" and similar statements: includes the body. */
const struct token *block_end(const struct source *source, const struct token *at,
			      const struct token *limit);

/* Excludes the body: only the "if (...)", "else" or "def ...:". */
const struct token *head_end(const struct source *source, const struct token *at,
			     const struct token *limit);

/* Returns the last name in "self.lcd.write" or "lcd->write". */
const struct token *chain_last(const struct token *name);

/* Whether this token is the function name in a call. False for a prototype. */
bool is_call(const struct source *source, const struct token *token);

/* Whether this name is assigned to here. It must not be the first token of the file. */
bool is_assigned(const struct token *name);

/* Returns the ',' after a list item, or `limit`. */
const struct token *item_end(const struct token *at, const struct token *limit);

/* Returns the name in one parameter declaration. */
const struct token *parameter_name(const struct token *at, const struct token *end);

/* `name` is the function name in a call. */
bool has_one_argument(const struct token *name);

/* Narrows an argument that is "[...]" or "bytearray(...)" to the items of that list. */
void unwrap_list(const struct token **at, const struct token **end);

/* Whether the tokens are a Python bytes literal, b"...". */
bool is_bytes_literal(const struct token *at, const struct token *end);

/* Like block_end(), but for loops too. */
const struct token *controlled_end(const struct source *source, const struct token *at,
				   const struct token *limit);

/* Formats the tokens for an error message. Returns `out`. */
const char *quote_tokens(char *out, size_t size, const struct token *at, const struct token *end);
