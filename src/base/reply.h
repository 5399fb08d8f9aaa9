/*
 * What a command found out, as a list of named values. It is plain text inside, so that it can
 * cross the control socket as it is, and be shown as lines or as JSON at the other end.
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
	REPLY_SWITCH = 's', /* "yes" or "no" */
	REPLY_BYTES = 'b',  /* the first one's address, then each in decimal */
	REPLY_ROW = 'r',    /* numbers; rows in succession make a table */
};

/* Starts as all zeros. What does not fit is left out. */
struct reply {
	char text[REPLY_SIZE];
};

struct reply_item {
	enum reply_kind kind;
	char key[REPLY_KEY_SIZE];
	char value[REPLY_VALUE_SIZE]; /* free of control characters */
	size_t next;
};

/* A key is one word, and is also the JSON field. */
void reply_text(struct reply *reply, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);
void reply_number(struct reply *reply, const char *key, double value);
void reply_switch(struct reply *reply, const char *key, bool value);
void reply_bytes(struct reply *reply, const char *key, uint16_t address, const uint8_t *bytes,
		 size_t count);
void reply_row(struct reply *reply, const char *key, const int32_t *values, size_t count);

/* Walks the items. Start with all zeros. */
bool reply_next(const struct reply *reply, struct reply_item *item);

bool reply_find(const struct reply *reply, const char *key, struct reply_item *item);
