/* The text format of panel-mipi-dbi: lines such as "command 0x3A 0x55" and "delay 120". */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "display/formats/dbi.h"
#include "display/formats/parser.h"

static bool is_statement(const char *line)
{
	return *line != '#';
}

static bool starts_with_keyword(const char *line, const char *keyword)
{
	const size_t length = strlen(keyword);

	return strncasecmp(line, keyword, length) == 0 && isblank((unsigned char)line[length]) &&
	       isalnum((unsigned char)line[length + strspn(line + length, BLANKS)]);
}

static bool detect(const struct init_parser *parser)
{
	const char *first = parser_find_line(parser, is_statement);

	return first &&
	       (starts_with_keyword(first, "command") || starts_with_keyword(first, "delay"));
}

/* Returns the number, or a negative errno. */
static int parse_number(struct init_parser *parser, const char *word, int max)
{
	int64_t value = 0;

	if (!isdigit((unsigned char)word[0]) || !str_to_integer(word, &value))
		return PARSE_ERROR(parser, "'%.40s' is not a number such as 0x3A or 120", word);
	if (word[0] == '0' && isdigit((unsigned char)word[1]))
		return PARSE_ERROR(parser, "'%.40s' could be decimal or hex; write 0x before hex",
				   word);
	if (value > max)
		return PARSE_ERROR(parser, "%.40s is more than the limit of %d", word, max);
	return (int)value;
}

static int parse_command(struct init_parser *parser, const char *word, char **rest)
{
	const struct steps *steps = &parser->code->steps;
	const size_t start = steps->byte_count;

	for (; word; word = strtok_r(NULL, BLANKS, rest)) {
		int r = parse_number(parser, word, UINT8_MAX);

		if (r >= 0)
			r = (steps->byte_count == start ? parser_add_command
							: parser_add_data)(parser, (uint8_t)r);
		if (r < 0)
			return r;
	}
	if (dbi_is_delay(steps->bytes + start, steps->byte_count - start))
		return PARSE_ERROR(parser,
				   "the kernel treats command 0 with one byte as a delay; write "
				   "'delay', or use a listing of 'SPIW register value' lines");
	return 0;
}

static int parse_delay(struct init_parser *parser, const char *word, char **rest)
{
	const int delay_ms = parse_number(parser, word, STEPS_MAX_DELAY_MS);

	if (delay_ms < 0)
		return delay_ms;
	if (strtok_r(NULL, BLANKS, rest))
		return PARSE_ERROR(parser, "a delay takes one number, in milliseconds");
	return parser_add_delay(parser, (uint64_t)delay_ms);
}

static int parse_line(struct init_parser *parser, char *line)
{
	char *rest = NULL;

	line[strcspn(line, "#")] = '\0';

	const char *keyword = strtok_r(line, BLANKS, &rest);

	if (!keyword)
		return 0;

	const bool is_delay = str_same_word(keyword, "delay");
	const char *first = strtok_r(NULL, BLANKS, &rest);

	if (!is_delay && !str_same_word(keyword, "command"))
		return PARSE_ERROR(parser, "'%.40s' is neither 'command' nor 'delay'", keyword);
	if (!first)
		return PARSE_ERROR(parser, "'%s' needs a number", keyword);
	return (is_delay ? parse_delay : parse_command)(parser, first, &rest);
}

static int parse_text(struct init_parser *parser)
{
	return parser_for_each_line(parser, parse_line);
}

const struct init_format init_format_dbi_text = { "panel-mipi-dbi text", detect, parse_text };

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
