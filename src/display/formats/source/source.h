/* C, device-tree or Python source as tokens, without comments and code that #if disables. */
#pragma once

#include <string.h>

#include "display/formats/parser.h"

enum language {
	LANGUAGE_C,
	LANGUAGE_PYTHON
};

enum token_kind {
	TOKEN_END,
	TOKEN_NAME,
	TOKEN_NUMBER, /* any word that starts with a digit */
	TOKEN_STRING,
	TOKEN_PUNCT,
};

enum definition {
	DEFINITION_NONE,     /* not defined in this file */
	DEFINITION_REMOVED,  /* by #undef */
	DEFINITION_CONSTANT, /* with a value */
	DEFINITION_OTHER,
	DEFINITION_CONDITIONAL, /* under an #if that cannot be evaluated */
};

struct routine;

/*
 * How to convert calls to a function, in addition to what its name shows. Argument positions count
 * from 1.
 */
struct call_info {
	const char *error; /* why calls cannot be converted to steps, or NULL */
	unsigned int error_line;
	size_t error_position;	/* a call with fewer arguments is not affected */
	size_t length_position; /* of the data length argument, or 0 */
	double delay_unit;	/* in milliseconds, or 0 */
	bool sends_data;	/* although its name suggests a command */
	bool takes_command_selector;
	bool takes_data_selector;
};

/* Tokens with the same text share one symbol. */
struct symbol {
	enum token_kind kind;
	enum definition definition;
	double value;
	/* For a macro: the lowest precedence of its operators outside parentheses, or 0. */
	size_t lowest_precedence;
	bool has_changed; /* `value` differs between parts of the file */
	bool may_vary;	  /* at run time, so an "if" on it is not constant */
	struct routine *routine;
	struct call_info call_info;
	const char *text;
};

struct token {
	struct symbol *symbol;
	struct token *closing; /* for an opening bracket, the matching one */
	struct routine *owner; /* the enclosing function; NULL in a function's header */
	unsigned int line;
	unsigned int unresolved_if; /* line of an enclosing #if that cannot be evaluated, or 0 */
	unsigned int column;
	bool starts_line;
};

struct source {
	enum language language;
	struct token *tokens;
	struct token *end;    /* a TOKEN_END that starts a line; makes lookahead by one safe */
	struct token *macros; /* the tokens of each #define, each list ended by a TOKEN_END */
	size_t macro_tokens;
	void *symbols;
};

/* Call source_free() after a failure too. */
int source_read(struct source *source, struct init_parser *parser, enum language language);
void source_free(struct source *source);

/* Sets the parser's line to that of the token. Fails if an #if might disable the token. */
int source_check_unconditional(struct init_parser *parser, const struct token *token);

/* The stages of source_read(). */
int source_scan(struct source *source, struct init_parser *parser);
int source_preprocess(struct source *source, struct init_parser *parser);

static inline bool token_is(const struct token *token, const char *text)
{
	return strcmp(token->symbol->text, text) == 0;
}

static inline bool token_is_name(const struct token *token)
{
	return token->symbol->kind == TOKEN_NAME;
}

/* Returns the next token, or for an opening bracket the token after the closing one. */
static inline const struct token *token_skip(const struct token *token)
{
	return (token->closing ? token->closing : token) + 1;
}

/* `words` is a list with a space before and after each word, such as " if else ". */
bool word_in_list(const char *word, size_t length, const char *words);
bool token_in_list(const struct token *token, const char *words);
