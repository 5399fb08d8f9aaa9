/* C, device-tree or Python source as tokens, without comments and without what #if turns off. */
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
	DEFINITION_NONE,     /* the file does not say */
	DEFINITION_REMOVED,  /* by #undef */
	DEFINITION_CONSTANT, /* with a value */
	DEFINITION_OTHER,
	DEFINITION_CONDITIONAL, /* under a condition that cannot be decided */
};

struct routine;

/* What the file shows of a function that is otherwise known only by its name. Places count from 1.
 */
struct call_info {
	const char *error; /* why its calls cannot be taken by name, or NULL */
	unsigned int error_line;
	size_t error_position;	/* a call with fewer arguments is not affected */
	size_t length_position; /* of an argument that counts the data, or 0 */
	double delay_unit;	/* in milliseconds, or 0 */
	bool sends_data;	/* although its name says command */
	bool takes_command_selector;
	bool takes_data_selector;
};

/* All tokens with the same text share one. */
struct symbol {
	enum token_kind kind;
	enum definition definition;
	double value;
	size_t lowest_precedence; /* of a macro, the tightness of its loosest sign outside brackets,
				     or 0 */
	bool has_changed;	  /* so `value` is not the same all through the file */
	bool may_vary;		  /* when the code runs, so it cannot decide an "if" */
	struct routine *routine;
	struct call_info call_info;
	const char *text;
};

struct token {
	struct symbol *symbol;
	struct token *closing; /* of an opening bracket, the closing one */
	struct routine *owner; /* NULL in the head of a definition */
	unsigned int line;
	unsigned int unresolved_if; /* the line of an #if around it that cannot be decided, or 0 */
	unsigned int column;
	bool starts_line;
};

struct source {
	enum language language;
	struct token *tokens;
	struct token *end;    /* a TOKEN_END that starts a line, so looking one ahead is safe */
	struct token *macros; /* what follows each #define, and then a TOKEN_END */
	size_t macro_tokens;
	void *symbols;
};

/* Call source_free() after a failure too. */
int source_read(struct source *source, struct init_parser *parser, enum language language);
void source_free(struct source *source);

/* Moves the reading to the token's line, and fails if the token may be turned off. */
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

/* The next token, or for an opening bracket the one after its partner. */
static inline const struct token *token_skip(const struct token *token)
{
	return (token->closing ? token->closing : token) + 1;
}

/* `words` has a space before and after each. */
bool word_in_list(const char *word, size_t length, const char *words);
bool token_in_list(const struct token *token, const char *words);
