/* The firmware file of panel-mipi-dbi: a header, then a command, length and data for each step. */
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "display/formats/dbi.h"
#include "display/formats/parser.h"

#define MAGIC "MIPI DBI"

enum {
	VERSION_OFFSET = 15,
	HEADER_SIZE = 16,
	RECORD_HEADER_SIZE = 2,
};

static const uint8_t header[HEADER_SIZE] = MAGIC "\0\0\0\0\0\0\0\1";

/* Compare the NUL after the magic too, because a text file may also start with "MIPI DBI". */
static bool detect(const struct init_parser *parser)
{
	return parser->size >= sizeof(MAGIC) && !memcmp(parser->content, MAGIC, sizeof(MAGIC));
}

static void parse_record(struct init_parser *parser, const uint8_t *record)
{
	const uint8_t *data = record + RECORD_HEADER_SIZE;

	if (dbi_is_delay(record, 1U + record[1])) {
		parser_add_delay(parser, data[0]);
		return;
	}
	parser_add_command(parser, record[0]);
	for (size_t i = 0; i < record[1]; i++)
		parser_add_data(parser, data[i]);
}

static void parse_firmware(struct init_parser *parser)
{
	const uint8_t *bytes = (const uint8_t *)parser->content;
	const size_t size = parser->size;

	if (size < HEADER_SIZE || memcmp(bytes, header, VERSION_OFFSET) != 0)
		parser_fail(parser, "the firmware's header is damaged");
	else if (bytes[VERSION_OFFSET] != header[VERSION_OFFSET])
		parser_fail(parser, "the firmware has version %u; only %u is known",
			    bytes[VERSION_OFFSET], header[VERSION_OFFSET]);
	/* The length may be the NUL after the content. */
	for (size_t at = HEADER_SIZE; at < size; at += RECORD_HEADER_SIZE + bytes[at + 1])
		if (at + RECORD_HEADER_SIZE + bytes[at + 1] > size)
			parser_fail(parser, "the file ends inside the command 0x%02X at byte %zu",
				    bytes[at], at);
		else
			parse_record(parser, bytes + at);
}

const struct init_format init_format_dbi_firmware = { "panel-mipi-dbi firmware", detect,
						      parse_firmware, false };

int dbi_check(const struct steps *steps, struct init_message *message)
{
	for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
		*message = (struct init_message){ .line = step->line };
		if (dbi_is_delay(step_bytes(steps, step), step->length))
			return FAIL(
				&message->error, -EINVAL,
				"panel-mipi-dbi treats a write of one byte to register 0 as a "
				"delay, so it cannot send this code; use 'panelctl init' instead");
		if (step->length > 1 + DBI_MAX_DATA)
			return FAIL(&message->error, -E2BIG,
				    "this write has %u bytes of data, and panel-mipi-dbi allows %d",
				    step->length - 1, DBI_MAX_DATA);
	}
	return 0;
}

static void write_record(uint8_t command, const uint8_t *data, size_t count, FILE *out)
{
	fputc(command, out);
	fputc((int)count, out);
	fwrite(data, 1, count, out);
}

void dbi_write_firmware(const struct steps *steps, FILE *out)
{
	fwrite(header, 1, sizeof(header), out);
	for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
		const uint8_t *bytes = step_bytes(steps, step);

		if (step->kind == STEP_WRITE)
			write_record(bytes[0], bytes + 1, step->length - 1, out);
		for (uint32_t done = 0; done < step->delay_ms; done += DBI_MAX_DELAY_MS) {
			const uint8_t part = (uint8_t)MIN(step->delay_ms - done, DBI_MAX_DELAY_MS);

			write_record(DBI_DELAY_COMMAND, &part, 1, out);
		}
	}
}
