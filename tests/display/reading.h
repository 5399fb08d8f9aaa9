/* Reads init code in a test. Steps are written as "[command data...]" and "(delay)". */
#pragma once

#include "display/formats/init-code.h"
#include "support/harness.h"
#include "support/process.h"

const char *format_steps(const struct steps *steps);

/*
 * Returns the steps, or "line: error" with a line "line: options" for each choice. `words` are as
 * on panelctl's command line.
 */
const char *load(const char *path, const char *words);

/* The same for a text, which is saved as the file "code". */
const char *read_with(const char *text, const char *options);
const char *read_text(const char *text);

/* About the last file that was read: each warning as "line: text", and what was taken. */
const char *last_warnings(void);
const struct init_code *last_code(void);

/* Steps must be equal, but of an error only the start is compared. */
#define assert_result(got, wanted)                                                                 \
	ck_assert_str_eq((wanted)[0] == '[' ? (got) : format("%.*s", (int)strlen(wanted), (got)),  \
			 wanted)
