/*
 * One line of a recording's body: what changed at one time.
 *
 *     1.204000 int fall, 0x02: 01 80 de 00 fc
 */
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "hw/port.h"

enum {
	ENTRY_MAX_SPANS = 12
};

enum int_change {
	INT_UNCHANGED,
	INT_FALL, /* edges */
	INT_RISE,
	INT_FOUND_LOW, /* a level that no edge announced */
	INT_FOUND_HIGH,
};

struct span {
	uint16_t reg;
	uint16_t length;
	uint8_t data[PORT_MAX_TRANSFER];
};

struct record_entry {
	usec_t time;
	enum int_change line;
	int errnum; /* an errno that the bus gives from now until the next registers, or 0 */
	size_t span_count;
	struct span spans[ENTRY_MAX_SPANS];
};

void entry_clear(struct record_entry *entry);
bool entry_is_empty(const struct record_entry *entry);

/* `line` is changed. */
int entry_parse(struct record_entry *entry, char *line, struct error *error);

/* Writes the line, with its time counted from `origin`. */
void entry_write(const struct record_entry *entry, usec_t origin, FILE *out);

/* The form "0x02: 01 80 de". */
int span_parse(struct span *span, const char *text, struct error *error);
void span_write(uint16_t reg, const uint8_t *data, size_t length, FILE *out);
