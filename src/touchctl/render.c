#include "touchctl/render.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/json.h"

enum {
	BYTES_PER_LINE = 16,
	KEY_COLUMN = 20,
};

struct value_range {
	long min;
	long max;
};

static bool next_number(const char **text, long *value)
{
	char *end = NULL;

	*value = strtol(*text, &end, 10);

	const bool found = end != *text;

	*text = end;
	return found;
}

static void print_bytes(const char *numbers)
{
	long address = 0;
	long value = 0;

	next_number(&numbers, &address);
	for (long i = 0; next_number(&numbers, &value); i++) {
		if (i % BYTES_PER_LINE == 0)
			printf("%s0x%02lx:", i ? "\n" : "", address + i);
		printf(" %02lx", value);
	}
	putchar('\n');
}

static void print_row(const char *numbers)
{
	for (long value; next_number(&numbers, &value);)
		printf(" %5ld", value);
	putchar('\n');
}

static struct value_range find_range(const struct reply *reply)
{
	struct value_range range = { INT16_MAX, INT16_MIN };
	long value = 0;

	for (struct reply_item item = { 0 }; reply_next(reply, &item);) {
		for (const char *numbers = item.value;
		     item.kind == REPLY_ROW && next_number(&numbers, &value);) {
			range.min = MIN(range.min, value);
			range.max = MAX(range.max, value);
		}
	}
	return range;
}

static bool has_colour(void)
{
	const char *no_color = getenv("NO_COLOR");

	return isatty(STDOUT_FILENO) && !(no_color && no_color[0]);
}

/*
 * A cell is two characters wide, so that it looks square. The character shows the value too, for
 * terminals without colour.
 */
static void print_cell(long value, struct value_range range, bool colour)
{
	static const char shades[] = " .:-=+*#%@";
	/* From the 256-colour palette: dark blue through green to red. */
	static const uint8_t colours[sizeof(shades) - 1] = { 17, 19,  27,  39,	43,
							     76, 148, 220, 208, 196 };
	const double span = MAX((double)range.max - (double)range.min, 1);
	const double fraction = ((double)value - (double)range.min) / span;
	const size_t level = (size_t)(fraction * (sizeof(colours) - 1) + 0.5);

	if (colour)
		printf("\033[48;5;%um", colours[level]);
	printf("%c%c%s", shades[level], shades[level], colour ? "\033[m" : "");
}

static void print_heat_map(const struct reply *reply)
{
	const struct value_range range = find_range(reply);
	const bool colour = has_colour();
	long value = 0;

	for (struct reply_item item = { 0 }; reply_next(reply, &item);) {
		if (item.kind != REPLY_ROW)
			continue;
		putchar('|');
		for (const char *numbers = item.value; next_number(&numbers, &value);)
			print_cell(value, range, colour);
		puts("|");
	}
	putchar('[');
	print_cell(range.min, range, colour);
	printf("] %ld to [", range.min);
	print_cell(range.max, range, colour);
	printf("] %ld\n", range.max);
}

static void print_value(struct reply_item *item)
{
	for (char *gap = item->key; (gap = strchr(gap, '_'));)
		*gap = ' ';
	printf("%-*s %s\n", KEY_COLUMN, item->key, item->value[0] ? item->value : "-");
}

void render_text(const struct reply *reply, bool heat_map)
{
	for (struct reply_item item = { 0 }; reply_next(reply, &item);) {
		if (item.kind == REPLY_ROW && heat_map) {
			print_heat_map(reply);
			return;
		}
		if (item.kind == REPLY_ROW)
			print_row(item.value);
		else if (item.kind == REPLY_BYTES)
			print_bytes(item.value);
		else
			print_value(&item);
	}
}

static void write_numbers(struct json *json, const char *key, const char *numbers)
{
	json_begin_array(json, key);
	for (long value; next_number(&numbers, &value);)
		json_integer(json, NULL, value);
	json_end_array(json);
}

static void write_item(struct json *json, const struct reply_item *item)
{
	const char *numbers = item->value;
	long address = 0;

	if (item->kind == REPLY_NUMBER) {
		json_number(json, item->key, strtod(item->value, NULL));
	} else if (item->kind == REPLY_BOOL) {
		json_bool(json, item->key, strcmp(item->value, "yes") == 0);
	} else if (item->kind == REPLY_BYTES) {
		next_number(&numbers, &address);
		json_integer(json, "address", address);
		write_numbers(json, item->key, numbers);
	} else if (item->kind == REPLY_ROW) {
		write_numbers(json, NULL, numbers);
	} else {
		json_string(json, item->key, item->value);
	}
}

void render_json(const struct reply *reply)
{
	struct json json = { .out = stdout };
	bool in_table = false;

	json_begin_object(&json, NULL);
	for (struct reply_item item = { 0 }; reply_next(reply, &item);) {
		if (item.kind == REPLY_ROW && !in_table)
			json_begin_array(&json, item.key);
		if (item.kind != REPLY_ROW && in_table)
			json_end_array(&json);
		in_table = item.kind == REPLY_ROW;
		write_item(&json, &item);
	}
	if (in_table)
		json_end_array(&json);
	json_end_object(&json);
}
