/* UTF-8, and making untrusted text safe to show. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	UTF8_MAX_BYTES = 4,
	UNICODE_REPLACEMENT = 0xFFFD,
	UNICODE_HIGH_SURROGATE = 0xD800,
	UNICODE_LOW_SURROGATE = 0xDC00,
	UNICODE_SURROGATE_END = 0xE000,
	UNICODE_FIRST_SUPPLEMENTARY = 0x10000,
};

/* Decodes the character at `text`. Returns its length, or 0 if it is not valid UTF-8. */
size_t utf8_decode(const char *text, uint32_t *code);

/* Returns the number of bytes written. An invalid code point is written as U+FFFD. */
size_t utf8_encode(uint32_t code, char out[static UTF8_MAX_BYTES]);

bool utf8_is_control(uint32_t code);

/* Whether `text` is valid and free of control characters. */
bool utf8_is_printable(const char *text);

/* Copies as much as fits, with control characters and invalid bytes as \xNN. Returns `out`. */
const char *utf8_printable(char *out, size_t size, const char *text);
