/*
 * inih parses the lines: it finds the sections, splits each key from its value, and rejects what is
 * neither. The reader callback prepares each line for it, and adds what inih cannot do:
 *
 * - Encodings: inih reads only bytes, so base/text.h decodes the file first.
 * - Indentation is removed: inih would take an indented line as part of the previous value.
 * - Comments are removed: after a value inih knows only ';', and a long one would not fit in its
 *   line buffer.
 * - Quotes: inih has none and would cut "a ; b" at the ';', so a quoted value bypasses it. So does
 *   a section's name with a ';' in it.
 * - The length limit: inih splits or truncates a long line, depending on its version.
 * - Errors: inih passes no line number to the handler, returns only the first bad line, and
 *   ignores text after a section's ']'.
 *
 * Debian's run-time options for inih are not used, because other builds of inih lack them.
 */
#include "config/syntax.h"

#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <string.h>

#include "base/str.h"
#include "base/text.h"

#define COMMENT_CHARS "#;"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

struct ini_input {
	const struct ini_visitor *visitor;
	struct text_reader *reader;
	int errnum;
	/* The state of the current line. */
	bool is_section;
	char *unparsed; /* the line's text, until inih finds a key in it */
	char *quoted_value;
	char *section_with_semicolon;
};

/* Word processors and web pages turn straight quotes into curly ones. */
static const struct {
	const char *open;
	const char *close;
} quotes[] = { { "\"", "\"" }, { "'", "'" }, { "\u201C", "\u201D" }, { "\u2018", "\u2019" } };

static void report_error(const struct ini_input *input, const char *cause)
{
	input->visitor->error(input->visitor->context, text_line_number(input->reader), cause);
}

static bool is_comment_or_end(const char *text)
{
	return strchr(COMMENT_CHARS, text[strspn(text, " \t")]) != NULL;
}

/* The closing quote is the first one that has nothing but a comment after it. */
static char *unquote(char *inside, const char *close)
{
	for (char *end = strstr(inside, close); end; end = strstr(end + 1, close)) {
		if (is_comment_or_end(end + strlen(close))) {
			*end = '\0';
			return inside;
		}
	}
	return NULL;
}

/* Removes the comment and the quotes of a trimmed value. Returns NULL if a quote is not closed. */
static char *bare_value(char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++)
		if (str_skip_prefix(value, quotes[i].open))
			return unquote(value + strlen(quotes[i].open), quotes[i].close);
	for (char *at = value; *at; at++) {
		if (strchr(COMMENT_CHARS, *at) && (at == value || isspace((unsigned char)at[-1]))) {
			*at = '\0';
			break;
		}
	}
	return str_trim(value);
}

/* Removes the comment and a quoted value from `line`, and checks the length of the rest. */
static int strip_line(struct ini_input *input, char *line, struct error *error)
{
	char *separator = line + strcspn(line, "=:" COMMENT_CHARS);

	if (is_comment_or_end(separator)) {
		*separator = '\0';
		return 0;
	}

	char *text = str_trim(separator + 1);
	char *value = bare_value(text);

	if (!value)
		return FAIL(error, -EINVAL,
			    "the value's quote is not closed, or more than a comment follows it");
	if ((size_t)(separator - line) + strlen(value) > INI_LINE_LIMIT)
		return FAIL(error, -E2BIG,
			    "the key and its value are longer than the limit of %d bytes",
			    INI_LINE_LIMIT);
	input->quoted_value = value != text ? value : NULL;
	if (input->quoted_value)
		separator[1] = '\0';
	else
		memmove(separator + 1, value, strlen(value) + 1);
	return 0;
}

/* Repairs a bad header after reporting it, so that the keys below it are still checked. */
static void copy_section_header(struct ini_input *input, char *line, char *out, size_t size)
{
	char *end = line + strcspn(line, "]");

	if (!*end)
		report_error(input, "the section's name has no closing ']'");
	else if (!is_comment_or_end(end + 1))
		report_error(input, "only a comment may follow ']'; start a new line");
	*end = '\0';

	char *name = str_trim(line + 1);

	input->section_with_semicolon = strchr(name, ';') ? name : NULL;
	str_format(out, size, "[%.*s]", INI_LINE_LIMIT, input->section_with_semicolon ? "" : name);
}

static char *read_line(char *out, int size, void *stream)
{
	struct ini_input *input = stream;
	struct error error;
	char *line = NULL;

	/*
	 * inih calls the handler only for keys. An empty key makes it report the new section now.
	 */
	if (input->is_section)
		return memcpy(out, "=", sizeof("="));
	if (input->unparsed) {
		error_set(&error, "'%.40s' is neither 'key = value' nor '[section]'",
			  str_trim(input->unparsed));
		report_error(input, error.text);
		input->unparsed = NULL;
	}

	const int r = text_read_line(input->reader, &line, &error);

	if (r < 0) {
		report_error(input, error.text);
		input->errnum = r;
	}
	if (r <= 0)
		return NULL;
	/* Files that were joined with cat can have a byte-order mark in the middle. */
	line = str_trim(line +
			(str_skip_prefix(line, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0));
	out[0] = '\0';
	input->is_section = line[0] == '[';
	if (input->is_section) {
		copy_section_header(input, line, out, (size_t)size);
	} else if (strip_line(input, line, &error) < 0) {
		report_error(input, error.text);
	} else if (line[0]) {
		/* One byte stays free: newer versions of inih discard input after a full buffer. */
		str_copy(out, (size_t)size - 1, line);
		input->unparsed = line;
	}
	return out;
}

static int handle_key(void *user, const char *section, const char *name, const char *value)
{
	struct ini_input *input = user;
	const struct ini_visitor *visitor = input->visitor;
	const unsigned int line = text_line_number(input->reader);
	char name_copy[INI_LINE_LIMIT + 1];
	char value_copy[INI_LINE_LIMIT + 1];

	/* Some builds of inih also call the handler for a header, or for a line without '='. */
	if (!value)
		return 1;
	str_copy(name_copy, sizeof(name_copy), name);
	str_copy(value_copy, sizeof(value_copy), input->quoted_value ? input->quoted_value : value);
	if (input->is_section)
		visitor->section(visitor->context, line,
				 input->section_with_semicolon ? input->section_with_semicolon
							       : section);
	else
		visitor->key(visitor->context, line, str_trim(name_copy), value_copy);
	input->is_section = false;
	input->unparsed = input->quoted_value = NULL;
	return 1;
}

int ini_visit(FILE *file, const struct ini_visitor *visitor)
{
	const struct text_limits limits = { .file = TEXT_FILE_LIMIT, .line = TEXT_FILE_LIMIT };
	struct ini_input input = { .visitor = visitor, .reader = text_reader_new(file, limits) };

	/* A positive result is the first bad line, which read_line() has reported already. */
	if (!input.reader || ini_parse_stream(read_line, &input, handle_key, &input) < 0) {
		visitor->error(visitor->context, 0, "out of memory");
		input.errnum = -ENOMEM;
	}
	text_reader_free(input.reader);
	return input.errnum;
}

void ini_quote(const char *value, char *out, size_t size)
{
	/* Try no quotes, then each kind of quote, until the value reads back unchanged. */
	for (size_t i = 0; i <= ARRAY_SIZE(quotes); i++) {
		char copy[2 * INI_LINE_LIMIT];

		str_format(out, size, "%s%s%s", i ? quotes[i - 1].open : "", value,
			   i ? quotes[i - 1].close : "");
		str_copy(copy, sizeof(copy), out);

		const char *read_back = bare_value(str_trim(copy));

		if (read_back && strcmp(read_back, value) == 0)
			return;
	}
}
