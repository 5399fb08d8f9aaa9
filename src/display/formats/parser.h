/*
 * The interface of the init code parsers. To add a format, define a struct init_format and list it
 * in init-code.c. The parser keeps the first error, and adds no steps after it. So a format needs
 * to check `status` only where it cannot go on.
 */
#pragma once

#include "display/formats/init-code.h"

struct init_parser {
	const char *path; /* NULL if the file has no directory */
	const struct init_options *options;
	/* The file, NUL-terminated. Text is UTF-8 with '\n' line ends. May be modified. */
	char *content;
	size_t size;
	size_t total_size; /* of the file and its headers */
	struct init_code *code;
	struct init_diagnostic *diagnostic;
	const char *header; /* with `line`, the current place, for steps and messages */
	unsigned int line;
	int status; /* a negative errno after an error */
};

struct init_format {
	const char *name;
	bool (*detect)(const struct init_parser *parser);
	void (*parse)(struct init_parser *parser);
	bool has_sequences;
};

extern const struct init_format init_format_dbi_firmware;
extern const struct init_format init_format_dbi_text;
extern const struct init_format init_format_dtb;
extern const struct init_format init_format_dts;
extern const struct init_format init_format_listing;
extern const struct init_format init_format_program;

#define BLANKS " \t"
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

/* These set `content`: first to the bytes of a file, then to its text. */
void parser_read(struct init_parser *parser, FILE *file);
void parser_load(struct init_parser *parser, const char *path);
void parser_decode_text(struct init_parser *parser);

void parser_add_command(struct init_parser *parser, uint8_t command);
void parser_add_data(struct init_parser *parser, uint8_t data);
void parser_add_delay(struct init_parser *parser, uint64_t delay_ms);
void parser_add_steps(struct init_parser *parser, const struct steps *steps);

void parser_fail(struct init_parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
void parser_warn(struct init_parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
void parser_add_choice(struct init_parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);

/* Forgets the steps, the warnings and the error. */
void parser_restart(struct init_parser *parser);

/* Whether the line is within --lines. */
bool parser_takes_line(const struct init_parser *parser, unsigned int line);
void parser_for_each_line(struct init_parser *parser,
			  void (*parse_line)(struct init_parser *, char *line));

/* The lines that `matches` gets start at their first non-blank character, and end with '\n'. */
bool text_has_line(const char *text, bool (*matches)(const char *line));
