/*
 * A listing from a datasheet: "SPIW register value" in hex. Copying from a PDF often joins lines,
 * so one line may have several writes.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/str.h"
#include "display/formats/parser.h"

#define KEYWORD "SPIW"
#define SEPARATORS BLANKS ","

static bool starts_write(const char *text)
{
	return strncasecmp(text, KEYWORD, strlen(KEYWORD)) == 0 &&
	       isblank((unsigned char)text[strlen(KEYWORD)]);
}

/*
 * Returns the length of a heading such as "8. LCD INITIAL CODE", or 0. The heading ends before any
 * further number, so that a step such as "1. Delay 120" is not silently skipped.
 */
static size_t heading_length(const char *line)
{
	size_t length = strspn(line, DIGITS ".");

	if (!memchr(line, '.', length) || !isblank((unsigned char)line[length]))
		return 0;
	while (!starts_write(line + length) &&
	       (isalpha((unsigned char)line[length]) || isblank((unsigned char)line[length])))
		length++;
	return length;
}

static bool is_listing_line(const char *line)
{
	const char *write = line + heading_length(line);

	if (!starts_write(write))
		return false;
	write += strlen(KEYWORD);
	return isxdigit((unsigned char)write[strspn(write, BLANKS)]);
}

static bool detect(const struct init_parser *parser)
{
	return parser_find_line(parser, is_listing_line) != NULL;
}

static bool ends_word(char letter)
{
	return !letter || strchr(SEPARATORS "/#;", letter);
}

static bool parse_byte(const char **at, uint8_t *byte)
{
	const char *digits = *at + strspn(*at, SEPARATORS);

	if (strncasecmp(digits, "0x", strlen("0x")) == 0)
		digits += strlen("0x");

	const size_t count = strspn(digits, HEX_DIGITS);

	if (count < 1 || count > 2 || !ends_word(digits[count]))
		return false;
	*byte = (uint8_t)strtoul(digits, NULL, 16);
	*at = digits + count;
	return true;
}

static int parse_write(struct init_parser *parser, const char **at)
{
	const char *start = *at;
	uint8_t address = 0;
	uint8_t value = 0;

	*at += strlen(KEYWORD);
	if (!parse_byte(at, &address) || !parse_byte(at, &value))
		return PARSE_ERROR(parser,
				   "'%.20s' is not a register and a value in hex, as in '%s'",
				   start, KEYWORD " 03 F1");

	const int r = parser_add_command(parser, address);

	return r < 0 ? r : parser_add_data(parser, value);
}

static int parse_delay(struct init_parser *parser, const char **at)
{
	const char *number = *at + strlen("delay");
	char *end = NULL;

	number += strspn(number, BLANKS);

	const uint64_t delay_ms = strtoull(number, &end, 10);
	const char *unit = end + strspn(end, BLANKS);
	const char *rest = strncasecmp(unit, "ms", strlen("ms")) == 0 ? unit + strlen("ms") : end;

	if (!isdigit((unsigned char)*number) || !ends_word(*rest))
		return PARSE_ERROR(parser, "'%.20s' is not a delay such as 'delay 120 ms'", *at);
	*at = rest;
	return parser_add_delay(parser, delay_ms);
}

/* A // comment ends at the next write, because the next line may have been joined to it. */
static const char *skip_comment(const char *at)
{
	while (*at && !starts_write(at))
		at++;
	return at;
}

static int parse_line(struct init_parser *parser, char *line)
{
	const char *at = str_trim(line);
	int r = 0;

	if (str_skip_prefix(at, "//") && starts_write(at + strspn(at, "/" BLANKS)))
		return PARSE_ERROR(parser, "this write may be commented out, or joined to an empty "
					   "comment; remove the '//', or put '#' in its place");
	at += heading_length(at);
	for (; r >= 0 && *at && *at != '#'; at += strspn(at, SEPARATORS ";")) {
		if (starts_write(at))
			r = parse_write(parser, &at);
		else if (strncasecmp(at, "delay", strlen("delay")) == 0)
			r = parse_delay(parser, &at);
		else if (str_skip_prefix(at, "//"))
			at = skip_comment(at);
		else
			r = PARSE_ERROR(parser,
					"'%.40s' is not a write such as '%s', a delay or a comment",
					at, KEYWORD " 03 F1");
	}
	return r;
}

static int parse_listing(struct init_parser *parser)
{
	return parser_for_each_line(parser, parse_line);
}

const struct init_format init_format_listing = { "listing", detect, parse_listing };
