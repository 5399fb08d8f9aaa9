/* Reads a file of init code, or a header, and converts its text to plain UTF-8. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/str.h"
#include "base/text.h"
#include "display/formats/parser.h"

/* Spaces and invisible characters that are common in text copied from PDFs and web pages. */
static const char *const special_spaces[] = {
	"\f", "\v", "\x1A", "\u00A0", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF",
};

/* Stops soon after the size limit, so that an endless pipe fails too. */
void parser_read(struct init_parser *parser, FILE *file)
{
	const size_t limit = TEXT_FILE_LIMIT - parser->total_size;

	parser->content = malloc(limit + 1);
	parser->size = parser->content ? fread(parser->content, 1, limit + 1, file) : 0;
	if (!parser->content || ferror(file))
		parser_fail(parser, "%s", strerror(errno));
	else if (parser->size > limit)
		parser_fail(parser, "the file is larger than the limit of 1 MiB%s",
			    parser->total_size ? ", which includes all headers" : "");
	else
		parser->content[parser->size] = '\0';
	parser->total_size += parser->status < 0 ? 0 : parser->size;
}

void parser_load(struct init_parser *parser, const char *path)
{
	struct error error;
	FILE *file = NULL;
	const int r = text_fopen(&file, path, 0, &error);

	if (r < 0) {
		parser_fail(parser, "%s", error.text);
		parser->status = r;
		return;
	}
	parser_read(parser, file);
	fclose(file);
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

void parser_decode_text(struct init_parser *parser)
{
	if (parser->status < 0 || parser->size == 0)
		return;

	/* The whole file may be one line, and conversion to UTF-8 can double its size. */
	const struct text_limits limits = { .line = (size_t)2 * TEXT_FILE_LIMIT };
	char *bytes = parser->content;
	FILE *in = fmemopen(bytes, parser->size, "r");
	FILE *out = in ? open_memstream(&parser->content, &parser->size) : NULL;
	struct text_reader *reader = out ? text_reader_new(in, limits) : NULL;
	struct error error = { "out of memory" };
	char *line = NULL;
	int r = -ENOMEM;

	while (reader && (r = text_read_line(reader, &line, &error)) > 0)
		put_with_plain_spaces(line, out);
	parser->line = reader && r < 0 ? text_line_number(reader) : 0;
	if (!out || fclose(out) != 0 || !parser->content || r < 0)
		parser_fail(parser, "%s", error.text);
	text_reader_free(reader);
	if (in)
		fclose(in);
	if (parser->content != bytes)
		free(bytes);
}
