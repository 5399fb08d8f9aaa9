/* Reads a recording as a stream. Mistakes are logged as "file:line: cause". */
#pragma once

#include "base/text.h"
#include "config/config.h"
#include "record/entry.h"
#include "record/reg-cache.h"

enum {
	RECORDING_LINE_LIMIT = 16384,
	RECORDING_HEADER_LIMIT = 65536,
};

struct recording {
	struct config config;
	char identity[ERROR_SIZE];
	bool has_int;
	struct reg_cache reg_cache; /* as of the header; a player may go on changing it */

	const char *path;
	struct text_reader *reader;
	usec_t time;
};

/* Reads the header. `file` and `path` stay the caller's. Returns NULL on failure. */
struct recording *recording_open(FILE *file, const char *path);

/* Accepts NULL. */
void recording_close(struct recording *recording);

/* Returns 1 with a moment, or 0 at the end. A file that was cut off ends there, with a warning. */
int recording_next(struct recording *recording, struct record_entry *entry);
