#include "base/reply.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/str.h"
#include "base/utf8.h"

/* Each item is a line: a letter for the kind, the key, a space and the value. */
static void add(struct answer *answer, enum answer_kind kind, const char *key, const char *value)
{
	const size_t length = strlen(answer->text);

	if (!str_append(answer->text, sizeof(answer->text), "%c%s %s\n", kind, key, value))
		answer->text[length] = '\0';
}

void answer_text(struct answer *answer, const char *key, const char *format, ...)
{
	char raw[ANSWER_VALUE_SIZE];
	char printable[ANSWER_VALUE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	add(answer, ANSWER_TEXT, key, utf8_printable(printable, sizeof(printable), raw));
}

void answer_number(struct answer *answer, const char *key, double value)
{
	char text[ANSWER_KEY_SIZE];

	str_format(text, sizeof(text), "%.15g", value);
	add(answer, ANSWER_NUMBER, key, text);
}

void answer_switch(struct answer *answer, const char *key, bool value)
{
	add(answer, ANSWER_SWITCH, key, value ? "yes" : "no");
}

void answer_bytes(struct answer *answer, const char *key, uint16_t address, const uint8_t *bytes,
		  size_t count)
{
	char text[ANSWER_VALUE_SIZE];

	str_format(text, sizeof(text), "%u", address);
	for (size_t i = 0; i < count; i++)
		str_append(text, sizeof(text), " %u", bytes[i]);
	add(answer, ANSWER_BYTES, key, text);
}

void answer_row(struct answer *answer, const char *key, const int32_t *values, size_t count)
{
	char text[ANSWER_VALUE_SIZE] = "";

	for (size_t i = 0; i < count; i++)
		str_append(text, sizeof(text), "%s%" PRId32, i ? " " : "", values[i]);
	add(answer, ANSWER_ROW, key, text);
}

/* The text may have come from another process. */
static void copy_printable(char *out, size_t size, const char *text, size_t length)
{
	char raw[ANSWER_VALUE_SIZE];

	str_format(raw, sizeof(raw), "%.*s", (int)length, text);
	utf8_printable(out, size, raw);
}

bool answer_next(const struct answer *answer, struct answer_item *item)
{
	const char *line = answer->text + item->next;
	const size_t length = strcspn(line, "\n");
	const size_t head = strcspn(line, " \n");

	if (!line[length] || head == 0 || head == length)
		return false;
	item->kind = (enum answer_kind)line[0];
	copy_printable(item->key, sizeof(item->key), line + 1, head - 1);
	copy_printable(item->value, sizeof(item->value), line + head + 1, length - head - 1);
	item->next += length + 1;
	return true;
}

bool answer_find(const struct answer *answer, const char *key, struct answer_item *item)
{
	for (item->next = 0; answer_next(answer, item);)
		if (strcmp(item->key, key) == 0)
			return true;
	return false;
}
