/* Reads a file of init code, in whichever form it is. */
#pragma once

#include <stdio.h>

#include "display/steps.h"

enum {
	SEQUENCE_NAME_SIZE = 96
};

struct init_diagnostic {
	unsigned int line; /* 0 for the file as a whole */
	struct error error;
};

/* What is sent as it stands, but may not be what the author meant. */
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
	/* Of C and Python: the function that the steps are from, and others that write too. */
	char sequence[SEQUENCE_NAME_SIZE];
	char skipped_functions[ERROR_SIZE / 2];
	struct init_diagnostic warnings[WARNING_KINDS]; /* the first of each kind, or no text */
};

/*
 * Reads and checks all of the file. `sequence` names the function to take, or is empty. After a
 * success, release the result with steps_free().
 */
int init_code_read(struct init_code *code, FILE *file, const char *sequence,
		   struct init_diagnostic *diagnostic);
int init_code_load(struct init_code *code, const char *path, const char *sequence,
		   struct init_diagnostic *diagnostic);
