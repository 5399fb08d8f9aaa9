/* Detects the format of an init code file and parses it into steps. */
#pragma once

#include <stdio.h>

#include "display/steps.h"

enum {
	SEQUENCE_NAME_SIZE = 96
};

struct init_diagnostic {
	unsigned int line; /* 0 if it is about the whole file */
	struct error error;
};

/* Code that is sent as written, but may not do what its author intended. */
enum init_warning {
	WARNING_WIDE_NUMBER,
	WARNING_LENGTH_AS_DATA,
	WARNING_CONDITIONAL_RETURN,
	WARNING_DISPLAY_LEFT_OFF,
	WARNING_KINDS
};

struct init_code {
	const char *format;
	struct steps steps;
	/* C and Python only: the selected function, and other functions with writes. */
	char sequence[SEQUENCE_NAME_SIZE];
	char skipped_functions[ERROR_SIZE / 2];
	struct init_diagnostic warnings[WARNING_KINDS]; /* the first of each kind, if any */
};

/*
 * Parses and checks the whole file. `sequence` is the name of the function to use, or empty to
 * select one automatically. On success, free the result with steps_free().
 */
int init_code_read(struct init_code *code, FILE *file, const char *sequence,
		   struct init_diagnostic *diagnostic);
int init_code_load(struct init_code *code, const char *path, const char *sequence,
		   struct init_diagnostic *diagnostic);
