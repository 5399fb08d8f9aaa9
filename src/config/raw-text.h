/*
 * Text that is edited without being decoded, so that bytes of an unknown code page survive. All
 * that can be looked for is ASCII, which is one unit in every encoding. Positions count units.
 */
#pragma once

#include "base/setting.h"

#define LINE_ENDS "\r\n"

enum {
	RAW_SPLICE_SIZE = 4 * SETTING_TEXT_SIZE
};

struct bytes {
	uint8_t *data;
	size_t length;
};

struct encoding {
	size_t unit_size;
	bool big_endian;
};

struct raw_text {
	struct bytes bytes; /* from malloc(), and the owner's to free */
	struct encoding encoding;
};

/* To be called once the bytes are in. */
void raw_detect_encoding(struct raw_text *raw);

size_t raw_length(const struct raw_text *raw);

/* 0 past the end. */
uint32_t raw_unit_at(const struct raw_text *raw, size_t at);

bool raw_is_one_of(const struct raw_text *raw, size_t at, const char *set);

size_t raw_skip(const struct raw_text *raw, size_t at, const char *set);

/* Stops at the end of the line, too. */
size_t raw_seek(const struct raw_text *raw, size_t at, const char *set);

const char *raw_usual_line_end(const struct raw_text *raw);

size_t raw_next_line(const struct raw_text *raw, size_t at);

size_t raw_line_start(const struct raw_text *raw, unsigned int line);

/* Puts `text`, which is UTF-8 and fits in RAW_SPLICE_SIZE, in place of the units between. */
int raw_splice(struct raw_text *raw, size_t from, size_t to, const char *text, struct error *error);
