#include "record/entry.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/setting.h"
#include "base/str.h"

#define NO_CHANGE "start"
#define BLANKS " \t"

enum {
	ERRNO_LIMIT = 256,
	HEX = 16,
	LONGEST_SECONDS = 1000000000
};

static const char *const int_words[] = {
	[INT_FALL] = "int fall",
	[INT_RISE] = "int rise",
	[INT_FOUND_LOW] = "int low",
	[INT_FOUND_HIGH] = "int high",
};

void entry_clear(struct record_entry *entry)
{
	entry->line = INT_UNCHANGED;
	entry->errnum = 0;
	entry->span_count = 0;
}

bool entry_is_empty(const struct record_entry *entry)
{
	return entry->line == INT_UNCHANGED && !entry->errnum && !entry->span_count;
}

int span_parse(struct span *span, const char *text, struct error *error)
{
	char *rest = NULL;
	const unsigned long reg = strtoul(text, &rest, HEX);

	if (strncasecmp(text, "0x", strlen("0x")) != 0 || *rest != ':' || reg > UINT16_MAX)
		return FAIL(error, -EINVAL,
			    "'%.40s' is not like '0x02: 01 80', 'int fall' or 'error ENXIO'", text);
	span->reg = (uint16_t)reg;
	span->length = 0;
	for (rest++; *(rest += strspn(rest, BLANKS));) {
		const char *digits = rest;
		const unsigned long byte = strtoul(digits, &rest, HEX);

		if (!isxdigit((unsigned char)*digits) || rest != digits + 2 ||
		    !strchr(BLANKS, *rest))
			return FAIL(error, -EINVAL, "'%.8s' is not a byte of two hex digits",
				    digits);
		if (span->length == sizeof(span->data))
			return FAIL(error, -E2BIG,
				    "a run of registers is longer than the limit of %zu",
				    sizeof(span->data));
		span->data[span->length++] = (uint8_t)byte;
	}
	return span->length ? 0 : FAIL(error, -EINVAL, "register 0x%02lx has no bytes", reg);
}

/* By name, because the numbers differ between architectures. */
static int parse_error(struct record_entry *entry, const char *name, struct error *error)
{
	for (int errnum = 1; errnum < ERRNO_LIMIT; errnum++) {
		if (strerrorname_np(errnum) && str_same_word(strerrorname_np(errnum), name)) {
			entry->errnum = errnum;
			return 0;
		}
	}
	return FAIL(error, -EINVAL, "'%.40s' is not the name of an error, such as ENXIO", name);
}

static int parse_item(struct record_entry *entry, char *item, struct error *error)
{
	if (str_same_word(item, NO_CHANGE))
		return 0;
	for (size_t change = INT_FALL; change < ARRAY_SIZE(int_words); change++) {
		if (str_same_word(item, int_words[change])) {
			entry->line = (enum int_change)change;
			return 0;
		}
	}
	if (strncasecmp(item, "error ", strlen("error ")) == 0)
		return parse_error(entry, str_trim(item + strlen("error ")), error);
	if (entry->span_count == ENTRY_MAX_SPANS)
		return FAIL(error, -E2BIG,
			    "the line has more than the limit of %d runs of registers",
			    ENTRY_MAX_SPANS);
	return span_parse(&entry->spans[entry->span_count++], item, error);
}

int entry_parse(struct record_entry *entry, char *line, struct error *error)
{
	double seconds = 0;
	const char *rest = setting_scan_decimal(line, &seconds);

	entry_clear(entry);
	if (!rest || !isblank((unsigned char)*rest) || seconds < 0 ||
	    seconds > (double)LONGEST_SECONDS)
		return FAIL(error, -EINVAL,
			    "'%.40s' is not a time in seconds followed by what changed", line);
	entry->time = (usec_t)(seconds * (double)SEC(1) + 0.5);
	for (char *items = line + (rest - line); items;) {
		const int r = parse_item(entry, str_trim(strsep(&items, ",")), error);

		if (r < 0)
			return r;
	}
	return 0;
}

void span_write(uint16_t reg, const uint8_t *data, size_t length, FILE *out)
{
	fprintf(out, "0x%02x:", reg);
	for (size_t i = 0; i < length; i++)
		fprintf(out, " %02x", data[i]);
}

void entry_write(const struct record_entry *entry, usec_t origin, FILE *out)
{
	const usec_t time = entry->time - origin;
	const char *separator = " ";

	fprintf(out, "%" PRId64 ".%06" PRId64, time / SEC(1), time % SEC(1));
	if (entry_is_empty(entry))
		fputs(" " NO_CHANGE, out);
	if (entry->line != INT_UNCHANGED) {
		fprintf(out, " %s", int_words[entry->line]);
		separator = ", ";
	}
	for (size_t i = 0; i < entry->span_count; i++, separator = ", ") {
		fputs(separator, out);
		span_write(entry->spans[i].reg, entry->spans[i].data, entry->spans[i].length, out);
	}
	if (entry->errnum) {
		const char *name = strerrorname_np(entry->errnum);

		fprintf(out, "%serror %s", separator, name ? name : "EIO");
	}
	fputc('\n', out);
}
