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

void moment_clear(struct moment *moment)
{
	moment->line = INT_UNCHANGED;
	moment->error = 0;
	moment->span_count = 0;
}

bool moment_is_empty(const struct moment *moment)
{
	return moment->line == INT_UNCHANGED && !moment->error && !moment->span_count;
}

int span_parse(struct span *span, const char *text, struct why *why)
{
	char *rest = NULL;
	const unsigned long reg = strtoul(text, &rest, HEX);

	if (strncasecmp(text, "0x", strlen("0x")) != 0 || *rest != ':' || reg > UINT16_MAX)
		return FAIL(why, -EINVAL,
			    "'%.40s' is not like '0x02: 01 80', 'int fall' or 'error ENXIO'", text);
	span->reg = (uint16_t)reg;
	span->length = 0;
	for (rest++; *(rest += strspn(rest, BLANKS));) {
		const char *digits = rest;
		const unsigned long byte = strtoul(digits, &rest, HEX);

		if (!isxdigit((unsigned char)*digits) || rest != digits + 2 ||
		    !strchr(BLANKS, *rest))
			return FAIL(why, -EINVAL, "'%.8s' is not a byte of two hex digits", digits);
		if (span->length == sizeof(span->data))
			return FAIL(why, -E2BIG,
				    "a run of registers is longer than the limit of %zu",
				    sizeof(span->data));
		span->data[span->length++] = (uint8_t)byte;
	}
	return span->length ? 0 : FAIL(why, -EINVAL, "register 0x%02lx has no bytes", reg);
}

/* By name, because the numbers differ between architectures. */
static int parse_error(struct moment *moment, const char *name, struct why *why)
{
	for (int error = 1; error < ERRNO_LIMIT; error++) {
		if (strerrorname_np(error) && str_same_word(strerrorname_np(error), name)) {
			moment->error = error;
			return 0;
		}
	}
	return FAIL(why, -EINVAL, "'%.40s' is not the name of an error, such as ENXIO", name);
}

static int parse_item(struct moment *moment, char *item, struct why *why)
{
	if (str_same_word(item, NO_CHANGE))
		return 0;
	for (size_t change = INT_FALL; change < ARRAY_SIZE(int_words); change++) {
		if (str_same_word(item, int_words[change])) {
			moment->line = (enum int_change)change;
			return 0;
		}
	}
	if (strncasecmp(item, "error ", strlen("error ")) == 0)
		return parse_error(moment, str_trim(item + strlen("error ")), why);
	if (moment->span_count == MOMENT_MAX_SPANS)
		return FAIL(why, -E2BIG, "the line has more than the limit of %d runs of registers",
			    MOMENT_MAX_SPANS);
	return span_parse(&moment->spans[moment->span_count++], item, why);
}

int moment_parse(struct moment *moment, char *line, struct why *why)
{
	double seconds = 0;
	const char *rest = setting_scan_decimal(line, &seconds);

	moment_clear(moment);
	if (!rest || !isblank((unsigned char)*rest) || seconds < 0 ||
	    seconds > (double)LONGEST_SECONDS)
		return FAIL(why, -EINVAL,
			    "'%.40s' is not a time in seconds followed by what changed", line);
	moment->time = (usec_t)(seconds * (double)SEC(1) + 0.5);
	for (char *items = line + (rest - line); items;) {
		const int r = parse_item(moment, str_trim(strsep(&items, ",")), why);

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

void moment_write(const struct moment *moment, usec_t origin, FILE *out)
{
	const usec_t time = moment->time - origin;
	const char *separator = " ";

	fprintf(out, "%" PRId64 ".%06" PRId64, time / SEC(1), time % SEC(1));
	if (moment_is_empty(moment))
		fputs(" " NO_CHANGE, out);
	if (moment->line != INT_UNCHANGED) {
		fprintf(out, " %s", int_words[moment->line]);
		separator = ", ";
	}
	for (size_t i = 0; i < moment->span_count; i++, separator = ", ") {
		fputs(separator, out);
		span_write(moment->spans[i].reg, moment->spans[i].data, moment->spans[i].length,
			   out);
	}
	if (moment->error) {
		const char *name = strerrorname_np(moment->error);

		fprintf(out, "%serror %s", separator, name ? name : "EIO");
	}
	fputc('\n', out);
}
