/* panel-mipi-dbi's firmware: a header, then command, length and data for each step. */
#include <string.h>
#include <sys/param.h>

#include "display/formats/dbi.h"
#include "display/formats/form.h"

#define MAGIC "MIPI DBI"

enum {
	VERSION_AT = 15,
	HEADER_SIZE = 16,
	RECORD_HEAD_SIZE = 2,
};

static const uint8_t header[HEADER_SIZE] = MAGIC "\0\0\0\0\0\0\0\1";

/* With the first of the zeros, so that text may start with the same words. */
static bool recognises(const struct reading *reading)
{
	return reading->size >= sizeof(MAGIC) && !memcmp(reading->content, MAGIC, sizeof(MAGIC));
}

static int read_record(struct reading *reading, const uint8_t *record)
{
	const uint8_t *data = record + RECORD_HEAD_SIZE;
	const size_t count = record[1];

	if (dbi_means_delay(record, 1 + count))
		return reading_delay(reading, data[0]);

	int r = reading_command(reading, record[0]);

	for (size_t i = 0; r >= 0 && i < count; i++)
		r = reading_data(reading, data[i]);
	return r;
}

static int read_firmware(struct reading *reading)
{
	const uint8_t *bytes = (const uint8_t *)reading->content;
	const size_t size = reading->size;
	int r = 0;

	if (size < HEADER_SIZE || memcmp(bytes, header, VERSION_AT) != 0)
		return REFUSE(reading, "the firmware's header is damaged");
	if (bytes[VERSION_AT] != header[VERSION_AT])
		return REFUSE(reading, "the firmware has version %u; only %u is known",
			      bytes[VERSION_AT], header[VERSION_AT]);
	for (size_t at = HEADER_SIZE; r >= 0 && at < size; at += RECORD_HEAD_SIZE + bytes[at + 1]) {
		if (size - at < RECORD_HEAD_SIZE || size - at - RECORD_HEAD_SIZE < bytes[at + 1])
			return REFUSE(reading,
				      "the file ends inside the command 0x%02X at byte %zu",
				      bytes[at], at);
		r = read_record(reading, bytes + at);
	}
	return r;
}

const struct form form_dbi_firmware = { "panel-mipi-dbi firmware", recognises, read_firmware };

int dbi_check(const struct steps *steps, struct init_mistake *mistake)
{
	for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
		mistake->line = step->line;
		if (dbi_means_delay(step_bytes(steps, step), step->length))
			return FAIL(&mistake->error, -EINVAL,
				    "panel-mipi-dbi takes a write of one byte to register 0 for a "
				    "delay, so it cannot send this code; keep to 'panelctl init'");
		if (step->length > 1 + DBI_MAX_DATA)
			return FAIL(
				&mistake->error, -E2BIG,
				"this write has %zu bytes of data, and panel-mipi-dbi allows %d",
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
