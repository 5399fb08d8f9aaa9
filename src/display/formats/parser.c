#include "display/formats/parser.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "base/str.h"

void parser_add_command(struct init_parser *parser, uint8_t command)
{
	struct error error;

	if (parser->status >= 0 &&
	    steps_add_command(&parser->code->steps, command, parser->line, &error) < 0)
		parser_fail(parser, "%s", error.text);
}

void parser_add_data(struct init_parser *parser, uint8_t data)
{
	struct error error;

	if (parser->status >= 0 && steps_add_data(&parser->code->steps, data, &error) < 0)
		parser_fail(parser, "%s", error.text);
}

void parser_add_delay(struct init_parser *parser, uint64_t delay_ms)
{
	struct error error;

	if (parser->status >= 0 &&
	    steps_add_delay(&parser->code->steps, delay_ms, parser->line, &error) < 0)
		parser_fail(parser, "%s", error.text);
}

void parser_add_steps(struct init_parser *parser, const struct steps *steps)
{
	for (size_t i = 0; i < steps->count; i++) {
		const struct step *step = &steps->list[i];

		parser->line = step->line;
		parser_add_delay(parser, step->delay_ms);
		for (size_t j = 0; j < step->length; j++)
			(j ? parser_add_data : parser_add_command)(parser,
								   step_bytes(steps, step)[j]);
	}
}

PRINTF_LIKE(3, 0)
static void set_message(const struct init_parser *parser, struct init_message *message,
			const char *format, va_list arguments)
{
	str_copy(message->header, sizeof(message->header), parser->header ? parser->header : "");
	message->line = parser->line;
	vsnprintf(message->error.text, sizeof(message->error.text), format, arguments);
}

void parser_fail(struct init_parser *parser, const char *format, ...)
{
	va_list arguments;

	if (parser->status < 0)
		return;
	parser->status = -EINVAL;
	va_start(arguments, format);
	set_message(parser, &parser->diagnostic->message, format, arguments);
	va_end(arguments);
}

/* The same text is given once, with its first line. */
void parser_warn(struct init_parser *parser, const char *format, ...)
{
	struct init_code *code = parser->code;
	struct init_message warning;
	va_list arguments;

	va_start(arguments, format);
	set_message(parser, &warning, format, arguments);
	va_end(arguments);
	for (size_t i = 0; i < code->warning_count && i < INIT_WARNINGS_MAX; i++)
		if (strcmp(code->warnings[i].error.text, warning.error.text) == 0)
			return;
	if (code->warning_count++ < INIT_WARNINGS_MAX)
		code->warnings[code->warning_count - 1] = warning;
}

void parser_add_choice(struct init_parser *parser, const char *format, ...)
{
	struct init_diagnostic *diagnostic = parser->diagnostic;
	va_list arguments;

	va_start(arguments, format);
	if (diagnostic->choice_count++ < INIT_CHOICES_MAX)
		set_message(parser, &diagnostic->choices[diagnostic->choice_count - 1], format,
			    arguments);
	va_end(arguments);
}

void parser_restart(struct init_parser *parser)
{
	steps_free(&parser->code->steps);
	*parser->code = (struct init_code){ .format = parser->code->format };
	parser->diagnostic->choice_count = 0;
	parser->status = 0;
}

bool parser_takes_line(const struct init_parser *parser, unsigned int line)
{
	return !parser->options->last_line ||
	       (line >= parser->options->first_line && line <= parser->options->last_line);
}

void parser_for_each_line(struct init_parser *parser,
			  void (*parse_line)(struct init_parser *, char *line))
{
	for (char *rest = parser->content; parser->status >= 0 && rest;) {
		char *line = strsep(&rest, "\n");

		if (parser_takes_line(parser, ++parser->line))
			parse_line(parser, line);
	}
}

bool text_has_line(const char *text, bool (*matches)(const char *line))
{
	for (; *text; text += strcspn(text, "\n")) {
		text += strspn(text, BLANKS "\n");
		if (*text && matches(text))
			return true;
	}
	return false;
}
