/* Detects the format of an init code file and parses it into steps. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

#include "display/steps.h"

enum {
	SEQUENCE_NAME_SIZE = 96,
	INIT_LIST_MAX = 32,
	INIT_CHOICES_MAX = 24,
	INIT_WARNINGS_MAX = 12,
};

struct init_list {
	const char *items[INIT_LIST_MAX];
	size_t count;
};

/* What the user says about the file. All zero means that the reader decides. */
struct init_options {
	const char *sequence;	  /* a function or a table; several are separated by commas */
	const char *layout;	  /* of the table */
	struct init_list defines; /* "NAME=VALUE", or "NAME" for the value 1 */
	struct init_list undefines;
	struct init_list includes; /* a relative path is tried beside the file first */
	unsigned int first_line;
	unsigned int last_line; /* 0 for the whole file */
};

struct init_message {
	char header[NAME_MAX + 1]; /* the header that `line` is in; empty for the file itself */
	unsigned int line;	   /* 0 if it is about the whole file */
	struct error error;
};

/* An error, and the ways to go on. The text of each choice is the options that take it. */
struct init_diagnostic {
	struct init_message message;
	struct init_message choices[INIT_CHOICES_MAX];
	size_t choice_count; /* may be more than INIT_CHOICES_MAX; only the first ones are kept */
};

struct init_code {
	const char *format;
	struct steps steps;
	/* The function, table or property that was taken. Empty for code outside functions. */
	char sequence[SEQUENCE_NAME_SIZE];
	unsigned int sequence_line;
	bool sequence_is_table;
	/* The first table that is sent, also where a function sends it. Empty and NULL if none. */
	char table[SEQUENCE_NAME_SIZE];
	const char *layout;
	struct init_message warnings[INIT_WARNINGS_MAX];
	size_t warning_count; /* may be more than INIT_WARNINGS_MAX, like choice_count */
};

/*
 * Parses and checks the whole file. On success, free the result with steps_free(). Only
 * init_code_load() knows the file's directory, and reads the headers that lie there.
 */
int init_code_read(struct init_code *code, FILE *file, const struct init_options *options,
		   struct init_diagnostic *diagnostic);
int init_code_load(struct init_code *code, const char *path, const struct init_options *options,
		   struct init_diagnostic *diagnostic);
