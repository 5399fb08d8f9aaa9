/* What the readers of init code share. A new form is a reader, and a row in init-code.c. */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "display/formats/init-code.h"

struct reading {
	/* Terminated. Text is UTF-8 with '\n' after each line, and the reader may change it. */
	char *content;
	size_t size;
	const char *sequence;
	struct init_code *code;
	unsigned int line; /* the reader keeps this up to date, for steps and mistakes */
	struct error *error;
};

struct form {
	const char *name;
	bool (*recognises)(const struct reading *reading);
	int (*read)(struct reading *reading);
};

extern const struct form form_dbi_firmware;
extern const struct form form_dbi_text;
extern const struct form form_listing;
extern const struct form form_rockchip;
extern const struct form form_program;

#define REFUSE(reading, ...) FAIL((reading)->error, -EINVAL, __VA_ARGS__)

#define BLANKS " \t"
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

/* These add a step at the current line. */
int reading_command(struct reading *reading, uint8_t command);
int reading_data(struct reading *reading, uint8_t data);
int reading_delay(struct reading *reading, uint64_t delay_ms);

/* Keeps the first warning of each kind. */
void reading_warn(struct reading *reading, enum init_warning kind, unsigned int line,
		  const char *text);

/* Hands each line to `read_line` until one fails. */
int reading_each_line(struct reading *reading, int (*read_line)(struct reading *, char *line));

/* The first line that `matches`, or NULL. Each is given from its first word, and ends at '\n'. */
const char *reading_find_line(const struct reading *reading, bool (*matches)(const char *line));
