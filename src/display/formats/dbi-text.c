/* The text format of panel-mipi-dbi: lines such as "command 0x3A 0x55" and "delay 120". */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "display/formats/dbi.h"
#include "display/formats/parser.h"

static bool starts_with_keyword(const char *line, const char *keyword)
{
	const size_t length = strlen(keyword);

	return strncasecmp(line, keyword, length) == 0 && isblank((unsigned char)line[length]) &&
	       isalnum((unsigned char)line[length + strspn(line + length, BLANKS)]);
}

static bool detect(const struct init_parser *parser)
{
	const char *first = parser->content + strspn(parser->content, BLANKS "\n");

	while (*first == '#') {
		first += strcspn(first, "\n");
		first += strspn(first, BLANKS "\n");
	}
	return starts_with_keyword(first, "command") || starts_with_keyword(first, "delay");
}

static uint16_t parse_number(struct init_parser *parser, const char *word, int max)
{
	int64_t value = 0;

	if (!isdigit((unsigned char)word[0]) || !str_to_integer(word, &value))
		parser_fail(parser, "'%.40s' is not a number such as 0x3A or 120", word);
	if (word[0] == '0' && isdigit((unsigned char)word[1]))
		parser_fail(parser, "'%.40s' could be decimal or hex; write 0x before hex", word);
	if (value > max)
		parser_fail(parser, "%.40s is more than the limit of %d", word, max);
	return (uint16_t)value;
}

static void parse_command(struct init_parser *parser, const char *word, char **rest)
{
	const struct steps *steps = &parser->code->steps;
	const size_t start = steps->byte_count;

	parser_add_command(parser, (uint8_t)parse_number(parser, word, UINT8_MAX));
	while ((word = strtok_r(NULL, BLANKS, rest)))
		parser_add_data(parser, (uint8_t)parse_number(parser, word, UINT8_MAX));
	if (parser->status >= 0 && dbi_is_delay(steps->bytes + start, steps->byte_count - start))
		parser_fail(parser, "the kernel treats command 0 with one byte as a delay; write "
				    "'delay', or use a listing of 'SPIW register value' lines");
}

static void parse_line(struct init_parser *parser, char *line)
{
	char *rest = NULL;

	line[strcspn(line, "#")] = '\0';

	const char *keyword = strtok_r(line, BLANKS, &rest);
	const char *first = strtok_r(NULL, BLANKS, &rest);

	if (!keyword)
		return;
	if (!str_same_word(keyword, "delay") && !str_same_word(keyword, "command"))
		parser_fail(parser, "'%.40s' is neither 'command' nor 'delay'", keyword);
	else if (!first)
		parser_fail(parser, "'%s' needs a number", keyword);
	else if (str_same_word(keyword, "command"))
		parse_command(parser, first, &rest);
	else
		parser_add_delay(parser, parse_number(parser, first, STEPS_MAX_DELAY_MS));
	if (strtok_r(NULL, BLANKS, &rest))
		parser_fail(parser, "a delay takes one number, in milliseconds");
}

static void parse_text(struct init_parser *parser)
{
	parser_for_each_line(parser, parse_line);
}

const struct init_format init_format_dbi_text = { "panel-mipi-dbi text", detect, parse_text,
						  false };

void dbi_write_text(const struct steps *steps, FILE *out)
{
	for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
		for (size_t i = 0; i < step->length; i++)
			fprintf(out, "%s 0x%02X%s", i == 0 ? "command" : "",
				step_bytes(steps, step)[i], i + 1 == step->length ? "\n" : "");
		for (uint32_t done = 0; done < step->delay_ms; done += DBI_MAX_DELAY_MS)
			fprintf(out, "delay %" PRIu32 "\n",
				MIN(step->delay_ms - done, DBI_MAX_DELAY_MS));
	}
}
