/*
 * Edits text without decoding it, so that bytes in an unknown code page are preserved. Positions
 * count code units of 1, 2 or 4 bytes. Only ASCII characters can be searched for, because they are
 * one code unit in every supported encoding.
 */
#pragma once

#include "base/setting.h"

#define LINE_ENDS "\r\n"

enum {
	RAW_SPLICE_SIZE = 4 * SETTING_TEXT_SIZE
};

struct raw_bytes {
	uint8_t *data;
	size_t length;
};

struct raw_encoding {
	size_t unit_size;
	bool big_endian;
};

struct raw_text {
	struct raw_bytes bytes; /* from malloc(); the caller frees it */
	struct raw_encoding encoding;
};

/* Call this after filling `bytes`, and before any other function. */
void raw_detect_encoding(struct raw_text *raw);

size_t raw_length(const struct raw_text *raw);

/* Returns 0 past the end of the text. */
uint32_t raw_unit_at(const struct raw_text *raw, size_t at);

bool raw_is_one_of(const struct raw_text *raw, size_t at, const char *set);

/* Returns the position of the next character that is not in `set`. */
size_t raw_skip(const struct raw_text *raw, size_t at, const char *set);

/* Returns the position of the next character in `set`, or of the end of the line. */
size_t raw_find(const struct raw_text *raw, size_t at, const char *set);

/* The ending of the first line, or "\n" if it has none. */
const char *raw_line_ending(const struct raw_text *raw);

size_t raw_next_line(const struct raw_text *raw, size_t at);

/* Lines count from 1. */
size_t raw_line_start(const struct raw_text *raw, unsigned int line);

/* Replaces the units from `from` up to `to` with `text`: UTF-8 that fits in RAW_SPLICE_SIZE. */
int raw_splice(struct raw_text *raw, size_t from, size_t to, const char *text, struct error *error);
