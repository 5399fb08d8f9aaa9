#include "record/writer.h"

#include "base/utf8.h"
#include "record/format.h"

enum {
	REGISTERS_PER_LINE = 32
};

static void write_known_registers(const struct reg_cache *reg_cache, FILE *out)
{
	for (size_t reg = 0; reg < REG_CACHE_SIZE;) {
		size_t length = 0;

		while (length < REGISTERS_PER_LINE && reg + length < REG_CACHE_SIZE &&
		       reg_cache_knows(reg_cache, (uint16_t)(reg + length)))
			length++;
		if (length) {
			fputs(RECORDING_REGISTERS_KEY " = ", out);
			span_write((uint16_t)reg, &reg_cache->value[reg], length, out);
			fputc('\n', out);
		}
		reg += length ? length : 1;
	}
}

static void write_chip(const struct engine *engine, const struct capture *capture, FILE *out)
{
	char identity[ERROR_SIZE] = "no answer yet";
	char printable[ERROR_SIZE];

	if (engine->recovery.state == STATE_RUNNING)
		engine_describe_chip(engine, identity, sizeof(identity));
	fprintf(out, "\n" RECORDING_CHIP_SECTION "\n" RECORDING_IDENTITY_KEY " = %s\n",
		utf8_printable(printable, sizeof(printable), identity));
	fprintf(out, RECORDING_INTERRUPTS_KEY " = %s\n", capture->port.has_int ? "yes" : "no");
	write_known_registers(&capture->reg_cache, out);
}

void recording_begin(struct recording_writer *writer, FILE *out, const struct config *config,
		     const struct engine *engine, const struct capture *capture)
{
	const struct record_entry first = {
		.time = capture->entry.time,
		.line = capture->asserted ? INT_FOUND_LOW : INT_UNCHANGED,
		.errnum = capture->errnum,
	};

	*writer = (struct recording_writer){ .out = out, .origin = first.time };
	fprintf(out, RECORDING_MAGIC "%d\n\n", RECORDING_VERSION);
	config_write(config, out);
	write_chip(engine, capture, out);
	fputs("\n" RECORDING_BODY_SECTION "\n", out);
	entry_write(&first, writer->origin, out);
}

void recording_add_step(const struct recording_writer *writer, const struct capture *capture)
{
	if (!entry_is_empty(&capture->entry))
		entry_write(&capture->entry, writer->origin, writer->out);
}

void recording_add_state(const struct recording_writer *writer, const struct engine_status *status)
{
	char printable[STATUS_TEXT_SIZE];

	fprintf(writer->out, "# %s\n", utf8_printable(printable, sizeof(printable), status->text));
}

void recording_end(FILE *out)
{
	fputs(RECORDING_END "\n", out);
}
