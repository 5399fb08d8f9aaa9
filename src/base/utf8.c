#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

#include "base/util.h"

enum {
	CONTINUATION_PREFIX = 0x80,
	CONTINUATION_MASK = 0x3F,
	CONTINUATION_BITS = 6,
	ASCII_DELETE = 0x7F,
	LAST_C1_CONTROL = 0x9F,
	UNICODE_LAST = 0x10FFFF,
};

/* The first byte of a sequence, indexed by the number of continuation bytes. */
static const struct {
	uint8_t prefix;
	uint8_t mask;
	uint32_t min;
} lead_bytes[UTF8_MAX_BYTES] = {
	{ 0x00, 0x7F, 0 },
	{ 0xC0, 0x1F, 0x80 },
	{ 0xE0, 0x0F, 0x800 },
	{ 0xF0, 0x07, 0x10000 },
};

static bool is_scalar_value(uint32_t code)
{
	return code <= UNICODE_LAST &&
	       (code < UNICODE_HIGH_SURROGATE || code >= UNICODE_SURROGATE_END);
}

size_t utf8_decode(const char *text, uint32_t *code)
{
	const uint8_t *bytes = (const uint8_t *)text;
	size_t tail = 0;

	while ((bytes[0] & ~lead_bytes[tail].mask) != lead_bytes[tail].prefix)
		if (++tail == ARRAY_SIZE(lead_bytes))
			return 0;
	*code = bytes[0] & lead_bytes[tail].mask;
	for (size_t i = 1; i <= tail; i++) {
		if ((bytes[i] & ~CONTINUATION_MASK) != CONTINUATION_PREFIX)
			return 0;
		*code = *code << CONTINUATION_BITS | (bytes[i] & CONTINUATION_MASK);
	}
	return *code >= lead_bytes[tail].min && is_scalar_value(*code) ? tail + 1 : 0;
}

size_t utf8_encode(uint32_t code, char out[static UTF8_MAX_BYTES])
{
	size_t tail = ARRAY_SIZE(lead_bytes) - 1;

	if (!is_scalar_value(code))
		code = UNICODE_REPLACEMENT;
	while (tail > 0 && code < lead_bytes[tail].min)
		tail--;
	for (size_t i = tail; i > 0; i--, code >>= CONTINUATION_BITS)
		out[i] = (char)(CONTINUATION_PREFIX | (code & CONTINUATION_MASK));
	out[0] = (char)(lead_bytes[tail].prefix | code);
	return tail + 1;
}

bool utf8_is_control(uint32_t code)
{
	return code < ' ' || (code >= ASCII_DELETE && code <= LAST_C1_CONTROL);
}

static size_t printable_length(const char *text)
{
	uint32_t code = 0;
	const size_t length = utf8_decode(text, &code);

	return utf8_is_control(code) ? 0 : length;
}

bool utf8_is_printable(const char *text)
{
	for (size_t length; *text; text += length) {
		length = printable_length(text);
		if (length == 0)
			return false;
	}
	return true;
}

const char *utf8_printable(char *out, size_t size, const char *text)
{
	size_t used = 0;

	while (*text) {
		const size_t length = printable_length(text);
		const size_t needed = length ? length : strlen("\\xNN");

		if (used + needed >= size)
			break;
		if (length)
			memcpy(out + used, text, length);
		else
			snprintf(out + used, size - used, "\\x%02x", (uint8_t)*text);
		used += needed;
		text += length ? length : 1;
	}
	out[used] = '\0';
	return out;
}
