/*
 * Reads a text file line by line, however it was saved: UTF-8, UTF-16 or UTF-32 with a byte-order
 * mark, UTF-16 or UTF-8 without one, and LF, CRLF or CR at the ends of lines. Lines come out as
 * valid UTF-8; stray bytes are taken for Latin-1. Memory does not grow with the file.
 */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

enum {
	TEXT_FILE_LIMIT = 1 << 20
}; /* for the files that people write */

struct text_limits {
	size_t file; /* bytes; 0 for any size */
	size_t line;
};

struct text_reader;

/*
 * Opens a file for reading. Refuses a directory, and a file known to be larger than `limit` unless
 * that is 0. The reason does not repeat the path.
 */
int text_fopen(FILE **file, const char *path, size_t limit, struct error *error);

/* NULL if out of memory. The caller keeps `file` and closes it. */
struct text_reader *text_reader_new(FILE *file, struct text_limits limits);
void text_reader_free(struct text_reader *reader);

/*
 * Returns 1 and the next line without its ending, which the caller may change until the next call,
 * or 0 at the end. Fails with -EFBIG or -E2BIG past the file's or the line's limit, with -EILSEQ
 * at a NUL, or with the error of the read.
 */
int text_read_line(struct text_reader *reader, char **line, struct error *error);

/* The number of the line that was read last, or that could not be read. */
unsigned int text_line_number(const struct text_reader *reader);

/* False if the file ended in the middle of that line. */
bool text_line_was_ended(const struct text_reader *reader);
