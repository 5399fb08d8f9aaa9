#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/utf8.h"

enum {
	END_OF_FILE = -1,
	NO_UNIT = -2,
	INITIAL_CAPACITY = 256,
	HEAD_SIZE = 4, /* the longest byte-order mark */
	SURROGATE_BITS = 10,
	MIB = 1 << 20,
};

struct text_encoding {
	const char *bom;
	uint8_t bom_length;
	uint8_t unit_size;
	bool big_endian;
};

struct text_reader {
	FILE *file;
	struct text_limits limits;
	struct text_encoding encoding; /* unit_size is 0 until it is detected */
	uint8_t head[HEAD_SIZE];
	size_t head_length;
	size_t position;
	int64_t pushed_back;
	unsigned int line_number;
	bool after_cr;
	bool line_ended;
	size_t capacity; /* size of `raw` */
	char *raw;
	char *line; /* twice that size, because a Latin-1 byte becomes two in UTF-8 */
};

/* UTF-32LE must come first, because its byte-order mark starts with that of UTF-16LE. */
static const struct text_encoding bom_encodings[] = {
	{ "\xFF\xFE\0\0", 4, 4, false }, { "\0\0\xFE\xFF", 4, 4, true },
	{ "\xFF\xFE", 2, 2, false },	 { "\xFE\xFF", 2, 2, true },
	{ "\xEF\xBB\xBF", 3, 1, false },
};

static int too_large(size_t limit, struct error *error)
{
	return FAIL(error, -EFBIG, "the file is larger than the limit of %zu MiB", limit / MIB);
}

int text_fopen(FILE **file, const char *path, size_t limit, struct error *error)
{
	struct stat status;
	int r = 0;

	*file = fopen(path, "re");
	if (!*file)
		return FAIL(error, -errno, "%s", strerror(errno));
	if (fstat(fileno(*file), &status) < 0)
		r = FAIL(error, -errno, "%s", strerror(errno));
	else if (S_ISDIR(status.st_mode))
		r = FAIL(error, -EISDIR, "this is a directory, not a file");
	else if (limit && (uint64_t)status.st_size > limit)
		r = too_large(limit, error);
	if (r < 0) {
		fclose(*file);
		*file = NULL;
	}
	return r;
}

struct text_reader *text_reader_new(FILE *file, struct text_limits limits)
{
	struct text_reader *reader = malloc(sizeof(*reader));

	if (reader)
		*reader = (struct text_reader){ .file = file,
						.limits = limits,
						.pushed_back = NO_UNIT };
	return reader;
}

void text_reader_free(struct text_reader *reader)
{
	if (!reader)
		return;
	free(reader->raw);
	free(reader->line);
	free(reader);
}

static void detect_encoding(struct text_reader *reader)
{
	const uint8_t *head = reader->head;

	reader->head_length = fread(reader->head, 1, sizeof(reader->head), reader->file);
	for (size_t i = 0; i < ARRAY_SIZE(bom_encodings); i++) {
		if (reader->head_length >= bom_encodings[i].bom_length &&
		    memcmp(head, bom_encodings[i].bom, bom_encodings[i].bom_length) == 0) {
			reader->encoding = bom_encodings[i];
			reader->position = bom_encodings[i].bom_length;
			return;
		}
	}
	/* No byte-order mark. Assume UTF-16 if exactly one of the first two bytes is zero. */
	const bool utf16 = reader->head_length >= 2 && !head[0] != !head[1];

	reader->encoding =
		(struct text_encoding){ .unit_size = utf16 ? 2 : 1, .big_endian = !head[0] };
}

static int next_byte(struct text_reader *reader)
{
	const size_t at = reader->position++;

	return at < reader->head_length ? reader->head[at] : getc_unlocked(reader->file);
}

static int64_t next_unit(struct text_reader *reader)
{
	int64_t unit = reader->pushed_back;

	reader->pushed_back = NO_UNIT;
	if (unit != NO_UNIT)
		return unit;
	unit = 0;
	for (unsigned int i = 0; i < reader->encoding.unit_size; i++) {
		const int64_t byte = next_byte(reader);

		if (byte == EOF)
			return END_OF_FILE;
		unit = reader->encoding.big_endian ? unit << 8 | byte : unit | byte << (8 * i);
	}
	return unit;
}

/* Returns the next code point of UTF-16 or UTF-32, or the next byte of UTF-8. */
static int64_t next_code(struct text_reader *reader)
{
	const int64_t high = next_unit(reader);

	if (high < UNICODE_HIGH_SURROGATE || high >= UNICODE_LOW_SURROGATE)
		return high;

	const int64_t low = next_unit(reader);

	if (low < UNICODE_LOW_SURROGATE || low >= UNICODE_SURROGATE_END) {
		reader->pushed_back = low;
		return UNICODE_REPLACEMENT;
	}
	return UNICODE_FIRST_SUPPLEMENTARY + ((high - UNICODE_HIGH_SURROGATE) << SURROGATE_BITS) +
	       (low - UNICODE_LOW_SURROGATE);
}

/*
 * Returns '\n' for LF, CR and CRLF. The LF after a CR is skipped in the next call, because reading
 * ahead could block on a pipe.
 */
static int64_t next_code_or_newline(struct text_reader *reader)
{
	int64_t code = next_code(reader);

	if (reader->after_cr && code == '\n')
		code = next_code(reader);
	reader->after_cr = code == '\r';
	return reader->after_cr ? '\n' : code;
}

/* Makes sure that the buffers can hold one more character and a NUL. */
static bool grow_buffers(struct text_reader *reader, size_t length)
{
	if (length + UTF8_MAX_BYTES < reader->capacity)
		return true;

	const size_t capacity = reader->capacity ? 2 * reader->capacity : INITIAL_CAPACITY;
	char *raw = realloc(reader->raw, capacity);

	if (!raw)
		return false;
	reader->raw = raw;
	free(reader->line);
	reader->line = malloc(2 * capacity);
	reader->capacity = reader->line ? capacity : 0;
	return reader->line != NULL;
}

static int read_raw_line(struct text_reader *reader, struct error *error)
{
	size_t length = 0;
	int64_t code;

	for (;;) {
		if (!grow_buffers(reader, length))
			return FAIL(error, -ENOMEM, "out of memory");
		code = next_code_or_newline(reader);
		if (code != END_OF_FILE && reader->limits.file &&
		    reader->position > reader->limits.file)
			return too_large(reader->limits.file, error);
		if (code == END_OF_FILE || code == '\n')
			break;
		if (code == 0)
			return FAIL(error, -EILSEQ, "this is not text: it holds a NUL byte");
		if (reader->encoding.unit_size == 1)
			reader->raw[length++] = (char)code;
		else
			length += utf8_encode((uint32_t)code, reader->raw + length);
		if (length > reader->limits.line)
			return FAIL(error, -E2BIG, "the line is longer than the limit of %zu bytes",
				    reader->limits.line);
	}
	if (code == END_OF_FILE && ferror(reader->file))
		return FAIL(error, -EIO, "%s", strerror(errno));
	reader->raw[length] = '\0';
	reader->line_ended = code == '\n';
	return reader->line_ended || length > 0;
}

static void convert_invalid_bytes(char *out, const char *raw)
{
	while (*raw) {
		uint32_t code = 0;
		const size_t length = utf8_decode(raw, &code);

		out += utf8_encode(length ? code : (uint8_t)*raw, out);
		raw += length ? length : 1;
	}
	*out = '\0';
}

int text_read_line(struct text_reader *reader, char **line, struct error *error)
{
	if (!reader->encoding.unit_size)
		detect_encoding(reader);

	const int r = read_raw_line(reader, error);

	if (r != 0)
		reader->line_number++;
	if (r <= 0)
		return r;
	convert_invalid_bytes(reader->line, reader->raw);
	*line = reader->line;
	return 1;
}

unsigned int text_line_number(const struct text_reader *reader)
{
	return reader->line_number;
}

bool text_line_has_newline(const struct text_reader *reader)
{
	return reader->line_ended;
}
