/* C and Python: what selecting the sequence and reporting on it share. */
#pragma once

#include "display/formats/calls/calls.h"
#include "display/formats/tables/tables.h"

#define TOP_LEVEL "top-level"

/* With fewer commands, a function is taken to be an addition to a table, such as wake(). */
enum {
	SEQUENCE_COMMANDS_MIN = 8
};

struct program {
	struct source source;
	/* The code outside functions, or the code within --lines. The file's functions follow it.
	 */
	struct function top;
	struct function *inside; /* the function that --lines cuts, or `top` */
};

static inline const char *sequence_name(const struct token *name)
{
	return token_is_name(name) ? name->symbol->text : TOP_LEVEL;
}

/* functions.c */
void functions_summarize(struct program *program);
bool function_is_sequence(const struct program *program, const struct function *function);
struct function *function_called(struct source *source, const struct function *caller,
				 const struct token *at);

/* Sets is_candidate for the most likely sequences, and returns the largest of them, or NULL. */
struct function *functions_find_candidates(struct program *program, size_t *count);

/* report.c */
void report_sequence(struct program *program, const struct token *name, bool is_table);
void report_left_out(struct source *source, const struct function *function, struct range taken,
		     const struct symbol *name);
void report_skipped(struct program *program, const struct function *taken);
void report_choices(struct program *program, const struct function *failed);
void report_second_sequence(struct init_parser *parser);
void report_flags_as_bytes(struct init_parser *parser);
