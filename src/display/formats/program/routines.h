/* Finds the functions that a file defines, and selects the one with the init code. */
#pragma once

#include "display/formats/source/source.h"

#define TOP_LEVEL "top-level"

enum {
	MAX_CALL_DEPTH = 8
};

struct routine {
	const char *name;
	unsigned int line;
	const struct token *parameters; /* the '(', or NULL for the top level */
	const struct token *begin;
	const struct token *end;
	bool has_parameters; /* not counting "self" */
	bool has_duplicate;  /* another function has the same name */
	bool is_primitive;   /* has a role by its name, so calls do not enter its body */
	bool writes_itself;
	bool writes; /* directly or through other functions */
	bool is_candidate;
	bool is_called;
};

/* The first entry is the top level: all code outside any function. */
struct routines {
	struct routine *list;
	size_t count;
};

/* Sets token.owner and symbol.routine. The caller must free routines->list. */
int routines_find(struct routines *routines, struct source *source, struct init_parser *parser);

/* Selects the function named by parser->sequence, or else the only likely one. */
int routines_select(const struct routines *routines, const struct source *source,
		    struct init_parser *parser, const struct routine **selected);

/* After an error in `failed`, appends a hint about another function that could be sent alone. */
void routines_suggest_part(const struct routines *routines, const struct routine *failed,
			   struct error *error);
