/*
 * Reads a text file line by line. Accepts UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-8 or
 * UTF-16 without one, and LF, CRLF or CR line endings. Lines are returned as valid UTF-8; invalid
 * bytes are treated as Latin-1. Memory use does not depend on the size of the file.
 */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* The size limit for configuration files and init code. */
enum {
	TEXT_FILE_LIMIT = 1 << 20
};

struct text_limits {
	size_t file; /* bytes; 0 for any size */
	size_t line;
};

struct text_reader;

/*
 * Opens a file for reading. Fails for a directory, and for a file larger than `limit` unless that
 * is 0. The error does not include the path.
 */
int text_fopen(FILE **file, const char *path, size_t limit, struct error *error);

/* Returns NULL if out of memory. The caller still owns `file` and must close it. */
struct text_reader *text_reader_new(FILE *file, struct text_limits limits);
void text_reader_free(struct text_reader *reader);

/*
 * Returns 1 and sets `line` to the next line without its line ending, or returns 0 at the end of
 * the file. The caller may change the line, which is valid until the next call. Fails with -EFBIG
 * if the file is too large, -E2BIG if the line is too long, -EILSEQ at a NUL byte, and -EIO on a
 * read error.
 */
int text_read_line(struct text_reader *reader, char **line, struct error *error);

/* The number of the line that was read last, or that could not be read. */
unsigned int text_line_number(const struct text_reader *reader);

/* Whether the last line had a line ending. False if the file ended in the middle of it. */
bool text_line_has_newline(const struct text_reader *reader);
