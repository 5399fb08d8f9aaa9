/*
 * The result of a command, as a list of named values. It is stored as plain text, so it can be sent
 * over the control socket unchanged. The receiver prints it as lines or as JSON.
 */
#pragma once

#include <stdbool.h>

#include "base/util.h"

enum {
	REPLY_SIZE = 32768,
	REPLY_KEY_SIZE = 32,
	REPLY_VALUE_SIZE = 1100,
};

enum reply_kind {
	REPLY_TEXT = 't',
	REPLY_NUMBER = 'n',
	REPLY_BOOL = 's',  /* "yes" or "no" */
	REPLY_BYTES = 'b', /* the start address, then the bytes, in decimal */
	REPLY_ROW = 'r',   /* numbers; consecutive rows form a table */
};

/* Initialise to zero. An item that does not fit is dropped. */
struct reply {
	char text[REPLY_SIZE];
};

struct reply_item {
	enum reply_kind kind;
	char key[REPLY_KEY_SIZE];
	char value[REPLY_VALUE_SIZE]; /* free of control characters */
	size_t next;
};

/* `key` must be a single word. It is also the name of the JSON field. */
void reply_text(struct reply *reply, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);
void reply_number(struct reply *reply, const char *key, double value);
void reply_bool(struct reply *reply, const char *key, bool value);
void reply_bytes(struct reply *reply, const char *key, uint16_t address, const uint8_t *bytes,
		 size_t count);
void reply_row(struct reply *reply, const char *key, const int32_t *values, size_t count);

/* Gets the next item, or returns false at the end. Zero `item` before the first call. */
bool reply_next(const struct reply *reply, struct reply_item *item);

bool reply_find(const struct reply *reply, const char *key, struct reply_item *item);
