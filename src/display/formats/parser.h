/*
 * The interface of the init code parsers. To add a format, define a struct init_format and list it
 * in init-code.c.
 */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "display/formats/init-code.h"

struct init_parser {
	/* The file, NUL-terminated. Text is UTF-8 with '\n' line ends. May be modified. */
	char *content;
	size_t size;
	const char *sequence;
	struct init_code *code;
	unsigned int line; /* the current line, recorded in steps and errors */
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

/* These add to the steps, using the current line number. */
int parser_add_command(struct init_parser *parser, uint8_t command);
int parser_add_data(struct init_parser *parser, uint8_t data);
int parser_add_delay(struct init_parser *parser, uint64_t delay_ms);

/* Records a warning, unless there already is one of this kind. */
void parser_warn(struct init_parser *parser, enum init_warning kind, unsigned int line,
		 const char *text);

/* Calls `parse_line` for each line, and stops at the first error. */
int parser_for_each_line(struct init_parser *parser,
			 int (*parse_line)(struct init_parser *, char *line));

/*
 * Returns the first line for which `matches` is true, or NULL. The lines start at their first
 * non-blank character, and end with '\n' instead of NUL.
 */
const char *parser_find_line(const struct init_parser *parser, bool (*matches)(const char *line));
