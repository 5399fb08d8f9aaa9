/* Reads init code that is a series of calls. The code is never executed. */
#pragma once

#include "display/formats/source/source.h"

/* What a statement that is not a known write or wait may do. */
enum effect {
	EFFECT_NONE,
	EFFECT_SETUP,	  /* of the host's pins or bus; an error between two writes */
	EFFECT_MAY_WRITE, /* the same, and a warning elsewhere */
	EFFECT_DRAWS,	  /* a warning */
	EFFECT_WRITES,	  /* an error */
};

struct scanner {
	struct source *source;
	const struct function *function;
	const struct token *condition; /* around the current statement, if it is undecided */
	const struct token *jump;      /* the "return" or "break" that leaves the current block */
	const struct token *possible_return;
	struct range left_out; /* a statement since the last write that may write too */
};

/* style.c sets token.role for each call. The arguments are those that are sent. */
void style_find(struct source *source);
struct range call_arguments(struct source *source, const struct token *call);
const struct token *call_alias(const struct source *source, const struct token *call);

/* write.c and body.c. `function` is the definition, or NULL. */
void call_add_write(struct source *source, const struct token *call, struct function *function);
void body_check(struct source *source, const struct token *call, struct function *function,
		size_t parameter);

/* delay.c. If the time is unknown and no name is the cause, sets `problem`. */
struct value call_delay_ms(struct source *source, const struct token *call, const char **problem);

/* effect.c */
void effect_warn(const struct source *source, struct range code);
enum effect effect_of_call(const struct source *source, const struct token *name,
			   struct range arguments);
enum effect effect_of_assignment(const struct source *source, const struct token *name,
				 struct range value);

/* statements.c. The code outside functions is a function too, whose name is a TOKEN_END. */
void calls_scan(struct source *source, const struct function *function, struct range range);
void scan_block(struct scanner *scanner, struct range block);

/* expressions.c */
void scan_expression(struct scanner *scanner, struct range range);
void scan_table(struct scanner *scanner, const struct token *at, struct table *table);
void scan_leave_out(struct scanner *scanner, struct range code, enum effect effect);
