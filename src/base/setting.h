/*
 * A setting described as data: its name, type, limits and offset in a struct. The same description
 * is used to parse, check and print it. A table of settings ends with an entry that has no name.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* Large enough for any formatted value. */
enum {
	SETTING_TEXT_SIZE = 192
};

struct setting;

struct setting_type {
	/* On failure `field` is unchanged. The error does not name the key or the file. */
	int (*parse)(const struct setting *setting, const char *text, void *field,
		     struct error *error);
	/* Writes text that parses back to the same value. */
	void (*format)(const struct setting *setting, const void *field, char *out, size_t size);
	/* Whether '#' and ';' can be part of a value. */
	bool free_text;
};

struct setting {
	const char *name;
	const struct setting_type *type;
	size_t offset;
	size_t size;
	int32_t min;
	int32_t max;
	const char *const *choices; /* ends with NULL */
	const char *fallback;	    /* the default as text; if NULL, the field stays zero */
	const char *if_unset;	    /* describes the behaviour with no value and no default */
};

#define SETTING(key, kind, owner, member)                                                          \
	.name = (key), .type = &(kind), .offset = offsetof(owner, member),                         \
	.size = sizeof(__typeof__(((owner *)NULL)->member))

/*
 * An integer setting may also accept words from `choices`, such as "off". They are stored as
 * negative values. This converts a word's index to the stored value, and back.
 */
#define SETTING_WORD(index) (-1 - (index))

extern const struct setting_type setting_bool;	  /* bool */
extern const struct setting_type setting_integer; /* int32_t, from min to max */
extern const struct setting_type setting_decimal; /* double, from min to max */
extern const struct setting_type setting_choice;  /* an enum: the index in choices */
extern const struct setting_type setting_text;	  /* an array of char */

/* Parses a finite decimal number at the start of `text`. Returns the rest of `text`, or NULL. */
const char *setting_scan_decimal(const char *text, double *value);
