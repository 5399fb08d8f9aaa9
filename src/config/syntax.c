#include "config/syntax.h"

#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <string.h>

#include "base/str.h"
#include "base/text.h"

#define COMMENT_MARKS "#;"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

struct scan {
	const struct ini_visitor *visitor;
	struct text_reader *reader;
	int errnum;
	char *value; /* of the line that inih has been given */
};

/* Word processors and web pages turn straight quotes into curly ones. */
static const struct {
	const char *open;
	const char *close;
} quotes[] = { { "\"", "\"" }, { "'", "'" }, { "\u201C", "\u201D" }, { "\u2018", "\u2019" } };

static void report(const struct scan *scan, const char *cause)
{
	scan->visitor->error(scan->visitor->context, text_line_number(scan->reader), cause);
}

static bool is_comment_or_end(const char *text)
{
	return strchr(COMMENT_MARKS, text[strspn(text, " \t")]) != NULL;
}

/* The quote that closes a value is the first one with nothing but a comment after it. */
static char *unquote(char *value, const char *open, const char *close)
{
	char *inside = value + strlen(open);

	for (char *end = strstr(inside, close); end; end = strstr(end + 1, close)) {
		if (is_comment_or_end(end + strlen(close))) {
			*end = '\0';
			return inside;
		}
	}
	return NULL;
}

/* Returns the bare value, or NULL if a quote is left open. */
static char *clean_value(char *value)
{
	value = str_trim(value);
	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++)
		if (str_after(value, quotes[i].open))
			return unquote(value, quotes[i].open, quotes[i].close);
	for (char *at = value; *at; at++) {
		if (strchr(COMMENT_MARKS, *at) && (at == value || isspace((unsigned char)at[-1]))) {
			*at = '\0';
			break;
		}
	}
	return str_trim(value);
}

/* inih says nothing of a section until it has a key, and drops what follows the bracket. */
static void visit_section(const struct scan *scan, char *line)
{
	char *bracket = strchr(line, ']');

	if (!bracket)
		report(scan, "the section's name has no closing ']'");
	else if (!is_comment_or_end(bracket + 1))
		report(scan, "only a comment may follow ']'; start a new line");
	if (bracket)
		*bracket = '\0';
	scan->visitor->section(scan->visitor->context, text_line_number(scan->reader),
			       str_trim(line + 1));
}

/* Gives inih the line without its value, whose quotes and comments it would get wrong. */
static void prepare_key(struct scan *scan, char *line, char *out, size_t size)
{
	const size_t key_length = strcspn(line, "=:" COMMENT_MARKS);
	const char separator = line[key_length];
	struct error error;

	line[key_length] = '\0';
	if (separator != '=' && separator != ':') {
		error_set(&error, "'%.40s' is neither 'key = value' nor '[section]'",
			  str_trim(line));
		report(scan, error.text);
		return;
	}
	scan->value = clean_value(line + key_length + 1);
	if (!scan->value) {
		report(scan, "the value's quote is not closed, or more than a comment follows it");
	} else if (strlen(line) + strlen(scan->value) > INI_LINE_LIMIT) {
		error_set(&error, "the key and its value are longer than the limit of %d bytes",
			  INI_LINE_LIMIT);
		report(scan, error.text);
	} else {
		str_format(out, size, "%s%c", str_trim(line), separator);
	}
}

static char *feed_line(char *out, int size, void *stream)
{
	struct scan *scan = stream;
	struct error error;
	char *line = NULL;
	const int r = text_read_line(scan->reader, &line, &error);

	if (r < 0) {
		report(scan, error.text);
		scan->errnum = r;
	}
	if (r <= 0)
		return NULL;
	/* Files that were joined with cat have such a mark in the middle. */
	line = str_trim(line + (str_after(line, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0));
	out[0] = '\0';
	if (line[0] == '[')
		visit_section(scan, line);
	else if (!is_comment_or_end(line))
		prepare_key(scan, line, out, (size_t)size);
	return out;
}

static int take_key(void *user, const char *section, const char *name, const char *value)
{
	struct scan *scan = user;

	scan->visitor->key(scan->visitor->context, text_line_number(scan->reader), name,
			   scan->value);
	return 1;
}

int ini_visit(FILE *file, const struct ini_visitor *visitor)
{
	const struct text_limits limits = { .file = TEXT_FILE_LIMIT, .line = TEXT_FILE_LIMIT };
	struct scan scan = { .visitor = visitor, .reader = text_reader_new(file, limits) };

	if (!scan.reader) {
		visitor->error(visitor->context, 0, "out of memory");
		return -ENOMEM;
	}

	const int bad_line = ini_parse_stream(feed_line, &scan, take_key, &scan);

	if (bad_line > 0)
		visitor->error(visitor->context, (unsigned int)bad_line,
			       "this is not 'key = value'");
	text_reader_free(scan.reader);
	return scan.errnum;
}

void ini_quote(const char *value, char *out, size_t size)
{
	/* The first form that survives being read wins. */
	for (size_t i = 0; i <= ARRAY_SIZE(quotes); i++) {
		char copy[2 * INI_LINE_LIMIT];

		str_format(out, size, "%s%s%s", i ? quotes[i - 1].open : "", value,
			   i ? quotes[i - 1].close : "");
		str_copy(copy, sizeof(copy), out);

		const char *read_back = clean_value(copy);

		if (read_back && strcmp(read_back, value) == 0)
			return;
	}
}
