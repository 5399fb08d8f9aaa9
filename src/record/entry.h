/*
 * One line of a recording's body: what happened in one step of the engine.
 *
 *     1.204000 int fall, w 02 r 01 80 de 00 fc      (format 2)
 *     1.204000 int fall, 0x02: 01 80 de 00 fc       (format 1)
 */
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "record/format.h"
#include "record/transfer-log.h"

/* A recording shows INT as if it were active low. */
enum int_record {
	INT_NOT_SEEN,
	INT_SEEN_LOW,
	INT_SEEN_HIGH,
};

/* A run of registers of format 1 is stored as an I2C read with an address of this many bytes. */
enum {
	FORMAT_1_ADDRESS_BYTES = 2
};

struct record_entry {
	usec_t time;
	enum int_record edge; /* the state after the last edge */
	/* What a read of the line found, if that was a change: after each number of transfers. */
	uint8_t levels[TRANSFER_LOG_MAX + 1]; /* enum int_record */
	int errnum; /* of an "error" item: all transfers fail from here on */
	struct transfer_log log;
};

void entry_clear(struct record_entry *entry);
bool entry_has_level(const struct record_entry *entry);
bool entry_is_empty(const struct record_entry *entry);

/* Changes `line`. */
int entry_parse(struct record_entry *entry, enum recording_format format, char *line,
		struct error *error);

/* Parses one transfer, or in format 1 one run of registers, and adds it to `log`. */
int entry_parse_transfer(struct transfer_log *log, enum recording_format format, char *text,
			 struct error *error);

/* These write format 2. The line's time counts from `origin`. */
void entry_write(const struct record_entry *entry, usec_t origin, FILE *out);
void entry_write_transfer(const struct transfer_log *log, size_t index, FILE *out);
