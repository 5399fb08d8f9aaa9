/* What the readers of init code share. A new form is a reader, and a row in init-code.c. */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "display/formats/init-code.h"

struct init_parser {
	/* Terminated. Text is UTF-8 with '\n' after each line, and the reader may change it. */
	char *content;
	size_t size;
	const char *sequence;
	struct init_code *code;
	unsigned int line; /* the reader keeps this up to date, for steps and mistakes */
	struct error *error;
};

struct init_format {
	const char *name;
	bool (*detect)(const struct init_parser *parser);
	int (*parse)(struct init_parser *parser);
};

extern const struct init_format init_format_dbi_firmware;
extern const struct init_format init_format_dbi_text;
extern const struct init_format init_format_listing;
extern const struct init_format init_format_rockchip;
extern const struct init_format init_format_program;

#define PARSE_ERROR(parser, ...) FAIL((parser)->error, -EINVAL, __VA_ARGS__)

#define BLANKS " \t"
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

/* These add a step at the current line. */
int parser_add_command(struct init_parser *parser, uint8_t command);
int parser_add_data(struct init_parser *parser, uint8_t data);
int parser_add_delay(struct init_parser *parser, uint64_t delay_ms);

/* Keeps the first warning of each kind. */
void parser_warn(struct init_parser *parser, enum init_warning kind, unsigned int line,
		 const char *text);

/* Hands each line to `parse_line` until one fails. */
int parser_for_each_line(struct init_parser *parser,
			 int (*parse_line)(struct init_parser *, char *line));

/* The first line that `matches`, or NULL. Each is given from its first word, and ends at '\n'. */
const char *parser_find_line(const struct init_parser *parser, bool (*matches)(const char *line));
