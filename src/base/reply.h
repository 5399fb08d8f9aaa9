/*
 * What a command found out, as a list of named values. It is plain text inside, so that it can
 * cross the control socket as it is, and be shown as lines or as JSON at the other end.
 */
#pragma once

#include <stdbool.h>

#include "base/util.h"

enum {
	ANSWER_SIZE = 32768,
	ANSWER_KEY_SIZE = 32,
	ANSWER_VALUE_SIZE = 1100,
};

enum answer_kind {
	ANSWER_TEXT = 't',
	ANSWER_NUMBER = 'n',
	ANSWER_SWITCH = 's', /* "yes" or "no" */
	ANSWER_BYTES = 'b',  /* the first one's address, then each in decimal */
	ANSWER_ROW = 'r',    /* numbers; rows in succession make a table */
};

/* Starts as all zeros. What does not fit is left out. */
struct answer {
	char text[ANSWER_SIZE];
};

struct answer_item {
	enum answer_kind kind;
	char key[ANSWER_KEY_SIZE];
	char value[ANSWER_VALUE_SIZE]; /* free of control characters */
	size_t next;
};

/* A key is one word, and is also the JSON field. */
void answer_text(struct answer *answer, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);
void answer_number(struct answer *answer, const char *key, double value);
void answer_switch(struct answer *answer, const char *key, bool value);
void answer_bytes(struct answer *answer, const char *key, uint16_t address, const uint8_t *bytes,
		  size_t count);
void answer_row(struct answer *answer, const char *key, const int32_t *values, size_t count);

/* Walks the items. Start with all zeros. */
bool answer_next(const struct answer *answer, struct answer_item *item);

bool answer_find(const struct answer *answer, const char *key, struct answer_item *item);
