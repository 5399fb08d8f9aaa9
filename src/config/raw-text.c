#include "config/raw-text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "base/util.h"

enum {
	BYTE_ORDER_MARK = 0xFEFF,
	SURROGATE_BITS = 10,
};

static size_t byte_shift(const struct raw_encoding *encoding, size_t byte)
{
	return CHAR_BIT * (encoding->big_endian ? encoding->unit_size - 1 - byte : byte);
}

uint32_t raw_unit_at(const struct raw_text *raw, size_t at)
{
	const size_t size = raw->encoding.unit_size;
	uint32_t unit = 0;

	for (size_t i = 0; (at + 1) * size <= raw->bytes.length && i < size; i++)
		unit |= (uint32_t)raw->bytes.data[at * size + i] << byte_shift(&raw->encoding, i);
	return unit;
}

void raw_detect_encoding(struct raw_text *raw)
{
	static const struct raw_encoding wide[] = {
		{ 4, false }, { 4, true }, { 2, false }, { 2, true }
	};

	for (size_t i = 0; i < ARRAY_SIZE(wide); i++) {
		raw->encoding = wide[i];

		const uint32_t first = raw_unit_at(raw, 0);

		if (first == BYTE_ORDER_MARK || (first && first <= UINT8_MAX))
			return;
	}
	raw->encoding = (struct raw_encoding){ .unit_size = 1 };
}

bool raw_is_one_of(const struct raw_text *raw, size_t at, const char *set)
{
	const uint32_t unit = raw_unit_at(raw, at);

	return unit && unit <= INT8_MAX && strchr(set, (int)unit);
}

size_t raw_skip(const struct raw_text *raw, size_t at, const char *set)
{
	while (raw_is_one_of(raw, at, set))
		at++;
	return at;
}

size_t raw_find(const struct raw_text *raw, size_t at, const char *set)
{
	while (raw_unit_at(raw, at) && !raw_is_one_of(raw, at, set) &&
	       !raw_is_one_of(raw, at, LINE_ENDS))
		at++;
	return at;
}

/* Returns the line ending at `at`, or "" at the end of the text. */
static const char *line_end_at(const struct raw_text *raw, size_t at)
{
	if (raw_unit_at(raw, at) == '\r')
		return raw_unit_at(raw, at + 1) == '\n' ? "\r\n" : "\r";
	return raw_unit_at(raw, at) ? "\n" : "";
}

const char *raw_line_ending(const struct raw_text *raw)
{
	const char *first = line_end_at(raw, raw_find(raw, 0, ""));

	return first[0] ? first : "\n";
}

size_t raw_next_line(const struct raw_text *raw, size_t at)
{
	at = raw_find(raw, at, "");
	return at + strlen(line_end_at(raw, at));
}

size_t raw_line_start(const struct raw_text *raw, unsigned int line)
{
	size_t at = 0;

	while (--line)
		at = raw_next_line(raw, at);
	return at;
}

static size_t put_unit(const struct raw_encoding *encoding, uint32_t unit, uint8_t *out)
{
	for (size_t i = 0; i < encoding->unit_size; i++)
		out[i] = (uint8_t)(unit >> byte_shift(encoding, i));
	return encoding->unit_size;
}

/* `text` is valid UTF-8. Returns the number of bytes. */
static size_t encode(const struct raw_encoding *encoding, const char *text, uint8_t *out)
{
	size_t length = 0;

	while (*text) {
		uint32_t code = (uint8_t)*text;

		text += encoding->unit_size == 1 ? 1 : utf8_decode(text, &code);
		if (encoding->unit_size == 2 && code >= UNICODE_FIRST_SUPPLEMENTARY) {
			code -= UNICODE_FIRST_SUPPLEMENTARY;
			length += put_unit(encoding,
					   UNICODE_HIGH_SURROGATE + (code >> SURROGATE_BITS),
					   out + length);
			code = UNICODE_LOW_SURROGATE + code % BIT(SURROGATE_BITS);
		}
		length += put_unit(encoding, code, out + length);
	}
	return length;
}

int raw_splice(struct raw_text *raw, size_t from, size_t to, const char *text, struct error *error)
{
	uint8_t encoded[RAW_SPLICE_SIZE * sizeof(uint32_t)];
	const size_t added = encode(&raw->encoding, text, encoded);
	const size_t head = from * raw->encoding.unit_size;
	const size_t tail = raw->bytes.length - to * raw->encoding.unit_size;
	uint8_t *data = realloc(raw->bytes.data, raw->bytes.length + added + 1);

	if (!data)
		return FAIL(error, -ENOMEM, "out of memory");
	memmove(data + head + added, data + raw->bytes.length - tail, tail);
	memcpy(data + head, encoded, added);
	raw->bytes.data = data;
	raw->bytes.length = head + added + tail;
	return 0;
}

size_t raw_length(const struct raw_text *raw)
{
	return raw->bytes.length / raw->encoding.unit_size;
}
