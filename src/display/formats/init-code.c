#include "display/formats/init-code.h"

#include <stdlib.h>
#include <string.h>

#include "base/str.h"
#include "base/text.h"
#include "display/dcs.h"
#include "display/formats/parser.h"

/* Tried in this order. The last one has no detect() and is the fallback. */
static const struct init_format *const text_formats[] = {
	&init_format_rockchip,
	&init_format_listing,
	&init_format_dbi_text,
	&init_format_program,
};

/* Spaces and invisible characters that are common in text copied from PDFs and web pages. */
static const char *const special_spaces[] = {
	"\f", "\v", "\x1A", "\u00A0", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF",
};

/* Reads the whole file. Stops soon after the size limit, so that an endless pipe fails too. */
static int read_bytes(struct init_parser *parser, FILE *file)
{
	for (size_t capacity = BUFSIZ;; capacity *= 2) {
		char *content = realloc(parser->content, capacity);

		if (!content)
			return FAIL(parser->error, -ENOMEM, "out of memory");
		parser->content = content;
		parser->size += fread(content + parser->size, 1, capacity - parser->size, file);
		if (parser->size < capacity || parser->size > TEXT_FILE_LIMIT)
			break;
	}
	if (ferror(file))
		return FAIL(parser->error, -EIO, "%s", strerror(errno));
	if (parser->size > TEXT_FILE_LIMIT)
		return FAIL(parser->error, -EFBIG, "the file is larger than the limit of 1 MiB");
	if (parser->size == 0)
		return PARSE_ERROR(parser, "the file is empty");
	parser->content[parser->size] = '\0';
	return 0;
}

static void put_with_plain_spaces(const char *line, FILE *out)
{
	while (*line) {
		const char *rest = NULL;

		for (size_t i = 0; !rest && i < ARRAY_SIZE(special_spaces); i++)
			if (*line == special_spaces[i][0])
				rest = str_skip_prefix(line, special_spaces[i]);
		fputc(rest ? ' ' : *line, out);
		line = rest ? rest : line + 1;
	}
	fputc('\n', out);
}

static int copy_lines(struct init_parser *parser, FILE *in, FILE *out)
{
	/* The whole file may be one line, and conversion to UTF-8 can double its size. */
	const struct text_limits limits = { .line = (size_t)2 * TEXT_FILE_LIMIT };
	struct text_reader *reader = text_reader_new(in, limits);
	char *line = NULL;
	int r;

	if (!reader)
		return FAIL(parser->error, -ENOMEM, "out of memory");
	while ((r = text_read_line(reader, &line, parser->error)) > 0)
		put_with_plain_spaces(line, out);
	if (r < 0)
		parser->line = text_line_number(reader);
	text_reader_free(reader);
	return r;
}

static int decode_text(struct init_parser *parser)
{
	char *text = NULL;
	size_t size = 0;
	FILE *in = fmemopen(parser->content, parser->size, "r");
	FILE *out = open_memstream(&text, &size);
	int r = in && out ? copy_lines(parser, in, out) : 0;

	if (!out || fclose(out) != 0 || !in || !text)
		r = FAIL(parser->error, -ENOMEM, "out of memory");
	if (in)
		fclose(in);
	free(parser->content);
	parser->content = text;
	parser->size = size;
	return r;
}

static int parse_as(struct init_parser *parser, const struct init_format *format)
{
	parser->code->format = format->name;
	if (parser->sequence[0] && format != &init_format_program)
		return PARSE_ERROR(parser,
				   "cannot select the sequence '%s': only C and Python files have "
				   "named sequences",
				   parser->sequence);

	const int r = format->parse(parser);

	if (r < 0 || parser->code->steps.writes > 0)
		return r;
	parser->line = 0;
	return PARSE_ERROR(
		parser, "the file contains no writes; panelctl(8) lists the formats of init code");
}

static int detect_and_parse(struct init_parser *parser)
{
	if (init_format_dbi_firmware.detect(parser))
		return parse_as(parser, &init_format_dbi_firmware);

	const struct init_format *const *format = text_formats;
	const int r = decode_text(parser);

	if (r < 0)
		return r;
	while ((*format)->detect && !(*format)->detect(parser))
		format++;
	return parse_as(parser, *format);
}

static void warn_if_left_off(struct init_parser *parser)
{
	const struct step *off = dcs_find_final_off(&parser->code->steps);

	if (off)
		parser_warn(parser, WARNING_DISPLAY_LEFT_OFF, off->line,
			    "the display ends up off, because nothing undoes a command 0x28 "
			    "(display off) or 0x10 (sleep); remove any code for going to sleep");
}

int init_code_read(struct init_code *code, FILE *file, const char *sequence,
		   struct init_diagnostic *diagnostic)
{
	struct init_parser parser = { .sequence = sequence,
				      .code = code,
				      .error = &diagnostic->error };
	int r = read_bytes(&parser, file);

	*code = (struct init_code){ 0 };
	if (r >= 0)
		r = detect_and_parse(&parser);
	if (r < 0)
		steps_free(&code->steps);
	else
		warn_if_left_off(&parser);
	diagnostic->line = parser.line;
	free(parser.content);
	return r;
}

int init_code_load(struct init_code *code, const char *path, const char *sequence,
		   struct init_diagnostic *diagnostic)
{
	FILE *file = NULL;
	int r = text_fopen(&file, path, TEXT_FILE_LIMIT, &diagnostic->error);

	diagnostic->line = 0;
	if (r < 0)
		return r;
	r = init_code_read(code, file, sequence, diagnostic);
	fclose(file);
	return r;
}
