#include "display/formats/parser.h"

#include <string.h>

int parser_add_command(struct init_parser *parser, uint8_t command)
{
	return steps_add_command(&parser->code->steps, command, parser->line, parser->error);
}

int parser_add_data(struct init_parser *parser, uint8_t data)
{
	return steps_add_data(&parser->code->steps, data, parser->error);
}

int parser_add_delay(struct init_parser *parser, uint64_t delay_ms)
{
	return steps_add_delay(&parser->code->steps, delay_ms, parser->line, parser->error);
}

void parser_warn(struct init_parser *parser, enum init_warning kind, unsigned int line,
		 const char *text)
{
	struct init_diagnostic *warning = &parser->code->warnings[kind];

	if (warning->error.text[0])
		return;
	warning->line = line;
	error_set(&warning->error, "%s", text);
}

int parser_for_each_line(struct init_parser *parser,
			 int (*parse_line)(struct init_parser *, char *line))
{
	int r = 0;

	for (char *rest = parser->content; r >= 0 && rest;) {
		char *line = strsep(&rest, "\n");

		parser->line++;
		r = parse_line(parser, line);
	}
	return r;
}

const char *parser_find_line(const struct init_parser *parser, bool (*matches)(const char *line))
{
	for (const char *line = parser->content; *line; line += strcspn(line, "\n")) {
		line += strspn(line, BLANKS "\n");
		if (*line && matches(line))
			return line;
	}
	return NULL;
}
