/*
 * A listing in hex: "SPIW register value" from a datasheet, or "R3A 55" from a panel's maker.
 * Copying from a PDF often joins lines, so one line may have several writes.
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

static bool ends_word(char letter)
{
	return !letter || strchr(SEPARATORS "/#;\n", letter);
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

static bool starts_register(const char *text)
{
	return text[0] == 'R' && strspn(text + 1, HEX_DIGITS) == 2 && ends_word(text[3]);
}

/* RED alone, or R12 before a comma, is more likely a name in C than a register. */
static bool is_listing_line(const char *line)
{
	const char *write = line + heading_length(line);
	const char *data = line + strlen("R3A");
	uint8_t byte = 0;

	if (starts_register(line))
		return *data != ',' &&
		       (parse_byte(&data, &byte) ||
			(isdigit((unsigned char)line[1]) && data[strspn(data, BLANKS)] == '\n'));
	return starts_write(write) &&
	       isxdigit((unsigned char)
				write[strlen(KEYWORD) + strspn(write + strlen(KEYWORD), BLANKS)]);
}

static bool detect(const struct init_parser *parser)
{
	return text_has_line(parser->content, is_listing_line);
}

static const char *parse_write(struct init_parser *parser, const char *start)
{
	const bool is_pair = starts_write(start);
	const char *at = start + (is_pair ? strlen(KEYWORD) : strlen("R"));
	size_t count = 0;

	for (uint8_t byte = 0; (!is_pair || count < 2) && parse_byte(&at, &byte); count++)
		(count ? parser_add_data : parser_add_command)(parser, byte);
	if (is_pair && count < 2)
		parser_fail(parser, "'%.20s' is not a register and a value in hex, as in '%s'",
			    start, KEYWORD " 03 F1");
	return at;
}

static const char *parse_delay(struct init_parser *parser, const char *start)
{
	const char *number = start + strlen("delay");
	char *end = NULL;

	number += strspn(number, BLANKS);

	const uint64_t delay_ms = strtoull(number, &end, 10);
	const char *unit = end + strspn(end, BLANKS);
	const char *rest = strncasecmp(unit, "ms", strlen("ms")) == 0 ? unit + strlen("ms") : end;

	if (!isdigit((unsigned char)*number) || !ends_word(*rest))
		parser_fail(parser, "'%.20s' is not a delay such as 'delay 120 ms'", start);
	parser_add_delay(parser, delay_ms);
	return rest;
}

/* A // comment ends at the next SPIW, because the next line may have been joined to it. */
static const char *skip_comment(const char *at)
{
	while (*at && !starts_write(at))
		at++;
	return at;
}

static void parse_line(struct init_parser *parser, char *line)
{
	const char *at = str_trim(line);

	if (str_skip_prefix(at, "//") && starts_write(at + strspn(at, "/" BLANKS)))
		parser_fail(parser,
			    "this write may be commented out, or joined to an empty comment; "
			    "remove the '//', or put '#' in its place");
	at += heading_length(at);
	for (; parser->status >= 0 && *at && *at != '#'; at += strspn(at, SEPARATORS ";")) {
		if (starts_write(at) || starts_register(at))
			at = parse_write(parser, at);
		else if (strncasecmp(at, "delay", strlen("delay")) == 0)
			at = parse_delay(parser, at);
		else if (str_skip_prefix(at, "//"))
			at = skip_comment(at);
		else
			parser_fail(parser,
				    "'%.40s' is not a write such as '%s' or 'R3A 55', a delay or a "
				    "comment",
				    at, KEYWORD " 03 F1");
	}
}

static void parse_listing(struct init_parser *parser)
{
	parser_for_each_line(parser, parse_line);
}

const struct init_format init_format_listing = { "listing", detect, parse_listing, false };
