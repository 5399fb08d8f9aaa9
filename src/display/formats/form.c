#include "display/formats/form.h"

#include <string.h>

int reading_command(struct reading *reading, uint8_t command)
{
	return steps_add_command(&reading->code->steps, command, reading->line, reading->error);
}

int reading_data(struct reading *reading, uint8_t data)
{
	return steps_add_data(&reading->code->steps, data, reading->error);
}

int reading_delay(struct reading *reading, uint64_t delay_ms)
{
	return steps_add_delay(&reading->code->steps, delay_ms, reading->line, reading->error);
}

void reading_warn(struct reading *reading, enum init_warning kind, unsigned int line,
		  const char *text)
{
	struct init_mistake *warning = &reading->code->warnings[kind];

	if (warning->error.text[0])
		return;
	warning->line = line;
	error_set(&warning->error, "%s", text);
}

int reading_each_line(struct reading *reading, int (*read_line)(struct reading *, char *line))
{
	int r = 0;

	for (char *rest = reading->content; r >= 0 && rest;) {
		char *line = strsep(&rest, "\n");

		reading->line++;
		r = read_line(reading, line);
	}
	return r;
}

const char *reading_find_line(const struct reading *reading, bool (*matches)(const char *line))
{
	for (const char *line = reading->content; *line; line += strcspn(line, "\n")) {
		line += strspn(line, BLANKS "\n");
		if (*line && matches(line))
			return line;
	}
	return NULL;
}
