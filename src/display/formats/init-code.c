#include "display/formats/init-code.h"

#include <stdlib.h>

#include "display/dcs.h"
#include "display/formats/parser.h"

/* Tried in this order. The last one has no detect() and is the fallback. */
static const struct init_format *const text_formats[] = {
	&init_format_dts,
	&init_format_listing,
	&init_format_dbi_text,
	&init_format_program,
};

static const struct init_format *detect_format(struct init_parser *parser)
{
	const struct init_format *const *format = text_formats;

	if (init_format_dbi_firmware.detect(parser))
		return &init_format_dbi_firmware;
	if (init_format_dtb.detect(parser))
		return &init_format_dtb;
	parser_decode_text(parser);
	while (parser->status >= 0 && (*format)->detect && !(*format)->detect(parser))
		format++;
	return *format;
}

static int parse(struct init_parser *parser)
{
	const char *sequence = parser->options->sequence;
	const char *layout = parser->options->layout;
	struct init_code *code = parser->code;
	const struct init_format *format = parser->status < 0 ? NULL : detect_format(parser);

	*code = (struct init_code){ .format = format ? format->name : NULL };
	parser->diagnostic->choice_count = 0;
	if (parser->size == 0)
		parser_fail(parser, "the file is empty");
	if (format && sequence && sequence[0] && !format->has_sequences)
		parser_fail(parser, "cannot select the sequence '%s': a %s has no named sequences",
			    sequence, format->name);
	if (format && parser->status >= 0)
		format->parse(parser);

	const struct step *off = dcs_find_final_off(&code->steps);

	parser->header = NULL;
	parser->line = off ? off->line : 0;
	if (off)
		parser_warn(parser,
			    "the display ends up off, because nothing undoes a command 0x28 "
			    "(display off) or 0x10 (sleep); remove any code for going to sleep");
	if (layout && layout[0] && !code->layout)
		parser_warn(parser, "no table is sent, so the layout '%.60s' is not used", layout);
	if (code->steps.writes == 0)
		parser_fail(
			parser,
			"the file contains no writes%s; panelctl(8) lists the formats of init code",
			parser->options->last_line ? " in these lines" : "");
	if (parser->status < 0)
		steps_free(&code->steps);
	free(parser->content);
	return parser->status;
}

int init_code_read(struct init_code *code, FILE *file, const struct init_options *options,
		   struct init_diagnostic *diagnostic)
{
	struct init_parser parser = { .options = options, .code = code, .diagnostic = diagnostic };

	parser_read(&parser, file);
	return parse(&parser);
}

int init_code_load(struct init_code *code, const char *path, const struct init_options *options,
		   struct init_diagnostic *diagnostic)
{
	struct init_parser parser = { path, options, .code = code, .diagnostic = diagnostic };

	parser_load(&parser, path);
	return parse(&parser);
}
