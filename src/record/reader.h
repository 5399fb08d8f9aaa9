/* Reads a recording as a stream. Errors are logged as "file:line: cause". */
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
	enum recording_format format;
	bool has_int;
	enum port_bus bus;
	struct regmap_config regmap; /* decodes the recorded transfers */
	/* The chip as of the header. The player keeps these up to date. */
	struct reg_cache reg_cache;
	struct transfer_log replies;

	const char *path;
	struct text_reader *reader;
	usec_t time;
};

/* Reads the header. `file` and `path` stay the caller's. Returns NULL on failure. */
struct recording *recording_open(FILE *file, const char *path);

/* Accepts NULL. */
void recording_close(struct recording *recording);

/* Returns 1 with an entry, or 0 at the end. A file that was cut off ends there, with a warning. */
int recording_next(struct recording *recording, struct record_entry *entry);

/* Stores the successful reads of `log` in recording->reg_cache and recording->replies. */
void recording_store_reads(struct recording *recording, struct transfer_log *log);
