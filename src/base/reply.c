#include "base/reply.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/str.h"
#include "base/utf8.h"

/* Each item is one line: the letter for its kind, the key, a space and the value. */
static void add(struct reply *reply, enum reply_kind kind, const char *key, const char *value)
{
	const size_t length = strlen(reply->text);

	if (!str_append(reply->text, sizeof(reply->text), "%c%s %s\n", kind, key, value))
		reply->text[length] = '\0';
}

void reply_text(struct reply *reply, const char *key, const char *format, ...)
{
	char raw[REPLY_VALUE_SIZE];
	char printable[REPLY_VALUE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	add(reply, REPLY_TEXT, key, utf8_printable(printable, sizeof(printable), raw));
}

void reply_number(struct reply *reply, const char *key, double value)
{
	char text[REPLY_KEY_SIZE];

	str_format(text, sizeof(text), "%.15g", value);
	add(reply, REPLY_NUMBER, key, text);
}

void reply_bool(struct reply *reply, const char *key, bool value)
{
	add(reply, REPLY_BOOL, key, value ? "yes" : "no");
}

void reply_bytes(struct reply *reply, const char *key, uint16_t address, const uint8_t *bytes,
		 size_t count)
{
	char text[REPLY_VALUE_SIZE];

	str_format(text, sizeof(text), "%u", address);
	for (size_t i = 0; i < count; i++)
		str_append(text, sizeof(text), " %u", bytes[i]);
	add(reply, REPLY_BYTES, key, text);
}

void reply_row(struct reply *reply, const char *key, const int32_t *values, size_t count)
{
	char text[REPLY_VALUE_SIZE] = "";

	for (size_t i = 0; i < count; i++)
		str_append(text, sizeof(text), "%s%" PRId32, i ? " " : "", values[i]);
	add(reply, REPLY_ROW, key, text);
}

/* The text may come from another process, so escape any control characters. */
static void copy_printable(char *out, size_t size, const char *text, size_t length)
{
	char raw[REPLY_VALUE_SIZE];

	str_format(raw, sizeof(raw), "%.*s", (int)length, text);
	utf8_printable(out, size, raw);
}

bool reply_next(const struct reply *reply, struct reply_item *item)
{
	const char *line = reply->text + item->next;
	const size_t length = strcspn(line, "\n");
	const size_t head = strcspn(line, " \n");

	if (!line[length] || head == 0 || head == length)
		return false;
	item->kind = (enum reply_kind)line[0];
	copy_printable(item->key, sizeof(item->key), line + 1, head - 1);
	copy_printable(item->value, sizeof(item->value), line + head + 1, length - head - 1);
	item->next += length + 1;
	return true;
}

bool reply_find(const struct reply *reply, const char *key, struct reply_item *item)
{
	for (item->next = 0; reply_next(reply, item);)
		if (strcmp(item->key, key) == 0)
			return true;
	return false;
}
