/*
 * C, Python or device-tree source as tokens, without comments and without code that #if disables.
 * Python gets the shape of C, with braces around blocks and parentheses around conditions, so that
 * the readers know one syntax only.
 */
#pragma once

#include <string.h>

#include "display/formats/parser.h"
#include "display/formats/source/names.h"

#define LOOP_WORDS " for while do "
#define CONTROL_WORDS " if else switch except" LOOP_WORDS

enum {
	NESTING_MAX = 64, /* of brackets, blocks, expressions, macros, calls and #if */
	TOKENS_MAX = (1 << 20) - 1,
	PADDING = 4, /* TOKEN_ENDs before and after any tokens, so that it is safe to look around */
	PARAMETERS_MAX = 16,
	ELEMENTS_MAX = 64,
	NINTH_BIT = 0x100,
	QUOTE_SIZE = 64,
};

enum token_kind {
	TOKEN_END,
	TOKEN_NAME,   /* with its members, as in self.flip, ctx->mode and Panel::init */
	TOKEN_NUMBER, /* any word that starts with a digit */
	TOKEN_STRING, /* with its prefix and its quotes */
	TOKEN_PUNCT,
};

struct token {
	struct symbol *symbol;
	const struct branch *branch; /* the innermost #if around it that is undecided, or NULL */
	uint32_t line : 21;
	uint32_t header : 8; /* an index in source.headers; 0 is the file itself */
	uint32_t span : 20; /* the distance to the closing bracket, or to the end of a definition */
	bool starts_line : 1;
	bool follows_space : 1;
	bool is_definition : 1; /* the name of a function where it is defined */
	bool is_call : 1;
	uint8_t role; /* of a call; see enum role */
};

/* The tokens from `begin` up to, but without, `end`. */
struct range {
	const struct token *begin;
	const struct token *end;
};

/* A branch of an #if that the file does not decide. The tokens of all such branches are kept. */
struct branch {
	struct range directive; /* from the word after the '#' */
	const struct branch *parent;
	const struct branch *first; /* of the same #if */
	const struct branch *next;
};

struct value {
	double number; /* NAN if unknown */
	/* Where it is written. If it is unknown, the name or the token that is the cause. */
	const struct token *token;
	uint8_t precedence; /* of an operator that no parentheses enclose, or 0 */
};

/* What the scanner of calls last saw assigned to a variable or a parameter. */
struct binding {
	bool is_set;
	uint32_t frame; /* the call to which a local variable belongs, or 0 */
	struct value value;
	struct range list; /* if it is an array */
	double *elements;  /* or ELEMENTS_MAX of these, once one of them was assigned */
	size_t element_count;
	struct table *table;
	const struct token *condition; /* the undecided condition around the assignment */
	bool has_other_size;	       /* in bytes, than the number of its values */
};

enum definition {
	DEFINITION_NONE, /* may be in another header, or in the compiler's flags */
	DEFINITION_REMOVED,
	DEFINITION_CONSTANT,
	DEFINITION_VARIES,
};

/* Tokens with the same text share one symbol. */
struct symbol {
	const char *text;
	enum token_kind kind;
	uint32_t traits;
	struct symbol *member; /* the last part of a name, or the symbol itself */
	enum definition definition;
	struct range body; /* of a macro or a constant */
	double offset;	   /* is added to the body, for a name in an enum */
	const struct branch *branch;
	bool is_macro;
	bool is_option;	  /* from --define or --undefine, which override the file */
	bool is_open;	  /* while its body, or the header of this name, is being read */
	bool is_repeated; /* called more than once */
	uint16_t style;	  /* see calls/style.c */
	struct binding binding;
	struct function *function;
	struct table *table;
};

/* A function, a prototype or a macro with parameters. */
struct function {
	const struct token *name;
	struct range body;
	const struct token *scope; /* the enclosing class */
	struct function *next;	   /* in the file */
	struct function *namesake; /* the previous one with this name */
	size_t parameter_count;
	struct token *macro; /* the body, if it is a macro */
	/* Set by program/functions.c. All but `writes_itself` include the functions that it calls.
	 */
	bool is_summarized;
	bool writes;
	bool writes_itself;
	bool may_write; /* by a call that is not understood */
	bool is_wrapper;
	bool is_open; /* while it is being followed */
	bool has_loop;
	size_t commands;
	uint32_t checked; /* a bit for each parameter that body.c has checked */
	bool is_reached;  /* from a candidate for the sequence */
	bool is_candidate;
};

struct source {
	struct init_parser *parser;
	bool is_python;
	struct token *tokens;
	size_t token_count;
	size_t token_capacity;
	struct range all;
	const struct token *none; /* a TOKEN_END */
	void *symbols;
	size_t symbol_count;
	void **allocations;
	const char *headers[UINT8_MAX + 1];
	size_t header_count;
	struct function *functions;
	struct function **last_function;
	struct table *tables;
	const struct branch *assumed; /* holds the selected sequence, so it counts as taken */
	uint32_t frame;		      /* the call whose local variables are visible */
	struct value *values;	      /* see value_read_list() */
	size_t value_count;
	size_t value_capacity;
	size_t work;
	unsigned int depth;
	bool is_over_limit;
	bool lacks_value; /* the error is one that --define would solve */
};

/* source.c. As with the parser, the first error is kept, and later calls do no harm. */
void source_free(struct source *source);
void *source_allocate(struct source *source, size_t size); /* zeroed; freed by source_free() */
struct symbol *source_intern(struct source *source, enum token_kind kind, const char *text,
			     size_t length);
bool source_is_decided(const struct source *source, const struct branch *branch);
bool source_is_selected(const struct source *source, const struct token *token); /* by --lines */

/*
 * Count work and nesting, and return false after any error. This keeps the time in proportion to
 * the size of the file, however far its macros and calls expand. To leave, decrement source.depth.
 */
bool source_spend(struct source *source, const struct token *at, ptrdiff_t work);
bool source_enter(struct source *source, const struct token *at, ptrdiff_t work);

/* Makes the token's place the current line, and returns the parser. */
struct init_parser *source_at(const struct source *source, const struct token *token);

static inline bool source_is_ok(const struct source *source)
{
	return source->parser->status >= 0;
}

struct quote {
	char text[QUOTE_SIZE];
};

struct quote source_quote(struct range range);

/* `words` is a list with a space before and after each word, such as " if else ". */
bool word_in_list(const char *word, size_t length, const char *words);
bool token_in_list(const struct token *token, const char *words);

static inline bool token_is(const struct token *token, const char *text)
{
	return token->symbol->text[0] == text[0] && strcmp(token->symbol->text, text) == 0;
}

static inline bool token_is_name(const struct token *token)
{
	return token->symbol->kind == TOKEN_NAME;
}

static inline bool token_is_hex(const struct token *token)
{
	return strncasecmp(token->symbol->text, "0x", strlen("0x")) == 0;
}

/* Returns the next token, or the one after a whole pair of brackets or a whole definition. */
static inline const struct token *token_skip(const struct token *token)
{
	return token + token->span + 1;
}

/* Returns the next token, but passes over the definition of a function. */
static inline const struct token *token_next(const struct token *token)
{
	return token->is_definition ? token_skip(token) : token + 1;
}

static inline struct range token_call(const struct token *name)
{
	return (struct range){ name, token_skip(name + 1) };
}

static inline struct range token_alone(const struct token *token)
{
	return (struct range){ token, token + 1 };
}

static inline struct range token_inside(const struct token *open)
{
	return (struct range){ open + 1, open + (open->span ? open->span : 1) };
}

static inline ptrdiff_t range_length(struct range range)
{
	return range.end - range.begin;
}

/* preprocess.c. Call source_free() after a failure too. */
void source_read(struct source *source, struct init_parser *parser);

/* definitions.c */
void definitions_find(struct source *source);
void definitions_add_constant(const struct token *name, struct range body);
void definitions_add_function(struct source *source, struct function function);

/* Returns the function that this call reaches, or NULL. `caller` may be NULL. */
struct function *definitions_resolve(struct source *source, const struct token *call,
				     const struct function *caller);

/* Returns the name of a parameter, counted from 0 and without self, or a TOKEN_END. */
const struct token *function_parameter(const struct source *source, const struct function *function,
				       size_t index);

/* syntax.c */
const struct token *syntax_body(const struct token *word); /* after "if (...)" or the like */
/* `limit` may be NULL. */
const struct token *syntax_statement_end(const struct token *at, const struct token *limit);
const struct token *syntax_find(struct range range, const char *words); /* outside brackets */
bool syntax_next_item(struct range *list, struct range *item);		/* up to a comma */
bool syntax_next_case(struct range *body, struct range *label);
size_t syntax_count_items(struct range list);
bool syntax_is_type(const struct token *token);
bool syntax_is_declared(const struct token *name);
bool syntax_is_wide(const struct token *name); /* by the type that it is declared with */
bool syntax_is_call(const struct source *source, const struct token *token);
const struct token *syntax_assignment(const struct token *name); /* its operator, or NULL */
struct range syntax_assigned_value(const struct token *operation, const struct token *limit);

/* operator.c. The lowest precedence is 1, and a token that is not a binary operator has 0. */
uint8_t operator_precedence(const struct source *source, const struct token *operation);
struct value operator_apply(const struct source *source, const struct token *operation,
			    struct value left, struct value right);

/* value.c */
struct value value_of(struct source *source, struct range range);
struct value value_of_directive(struct source *source, struct range directive);
struct binding *value_binding(const struct source *source, struct symbol *name); /* or NULL */
struct binding value_bind(struct source *source, struct range range);

/* Gives the parameters the values of a call's arguments, until value_leave_call(). */
struct saved_bindings {
	uint32_t frame;
	struct binding bindings[PARAMETERS_MAX];
};

void value_enter_call(struct source *source, const struct function *function,
		      struct range arguments, struct saved_bindings *saved);
void value_leave_call(struct source *source, const struct function *function,
		      const struct saved_bindings *saved);

/* Returns the constant that a name such as ON or self.ON stands for, or NULL. */
struct symbol *value_constant(const struct source *source, struct symbol *name);

static inline bool value_is_byte(struct value value)
{
	return value.number >= 0 && value.number <= UINT8_MAX &&
	       value.number == (uint8_t)value.number;
}

/* list.c. Appends the numbers in a list to source.values. Returns false for a single number. */
bool value_read_list(struct source *source, struct range range);
/* Handles "name[index] = value". Returns false if the array is unknown afterwards. */
bool value_set_element(struct source *source, const struct token *name, struct range value);
struct range value_unwrap(struct range range); /* removes a cast, '&' or bytes() */

/* choices.c. These fail, and list the options that give the missing value or decide the branch. */
void choices_for_value(struct source *source, const struct token *at, const struct token *cause);
void choices_for_condition(struct source *source, const struct token *at,
			   const struct token *condition);
