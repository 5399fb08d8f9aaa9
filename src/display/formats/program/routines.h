/* The functions that a file defines, and which of them is the init code. */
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
	bool has_parameters; /* apart from "self" */
	bool has_duplicate;  /* of the same name */
	bool is_primitive;   /* its name says what it does, so its body is not read */
	bool writes_itself;
	bool writes; /* perhaps through others */
	bool is_candidate;
	bool is_called;
};

/* The first is the top level: all that stands outside any function. */
struct routines {
	struct routine *list;
	size_t count;
};

/* Sets each token's owner and each name's routine. Afterwards, free the list. */
int routines_find(struct routines *routines, struct source *source, struct init_parser *parser);

/* Finds the one that the reading asks for, or else the only one that can be meant. */
int routines_select(const struct routines *routines, const struct source *source,
		    struct init_parser *parser, const struct routine **selected);

/* After a refusal in `failed`, adds to the reason any part of the init code that could be named. */
void routines_suggest_part(const struct routines *routines, const struct routine *failed,
			   struct error *error);
