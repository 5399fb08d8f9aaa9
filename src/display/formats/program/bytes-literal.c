#include "display/formats/program/bytes-literal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The escapes that Python's repr() prints, and the characters that they stand for. */
static const char escapes[] = "nrt\\'\"";
static const char escaped[] = "\n\r\t\\'\"";

static bool parse_escape(const char **at, uint8_t *byte)
{
	const char *text = *at + 1;
	const char *known = *text ? strchr(escapes, *text) : NULL;

	if (known) {
		*byte = (uint8_t)escaped[known - escapes];
		*at = text + 1;
		return true;
	}
	if (*text != 'x' || !isxdigit((unsigned char)text[1]) || !isxdigit((unsigned char)text[2]))
		return false;

	const char digits[] = { text[1], text[2], '\0' };

	*byte = (uint8_t)strtoul(digits, NULL, 16);
	*at += strlen("\\x00");
	return true;
}

bool bytes_literal_parse_byte(const char **at, char quote, uint8_t *byte)
{
	if (**at == '\\')
		return parse_escape(at, byte);
	if (**at == quote || **at < ' ' || **at > '~')
		return false;
	*byte = (uint8_t) * *at;
	*at += 1;
	return true;
}
