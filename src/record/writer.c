#include "record/writer.h"

#include "base/utf8.h"
#include "record/format.h"

static void write_chip(const struct engine *engine, const struct capture *capture, FILE *out)
{
	struct engine_status status;
	char printable[ERROR_SIZE];

	engine_get_status(engine, &status);
	fprintf(out, "\n" RECORDING_CHIP_SECTION "\n" RECORDING_IDENTITY_KEY " = %s\n",
		utf8_printable(printable, sizeof(printable),
			       status.state == STATE_RUNNING ? status.chip : "no answer yet"));
	fprintf(out, RECORDING_INTERRUPTS_KEY " = %s\n", capture->port.has_int ? "yes" : "no");
	fprintf(out, RECORDING_BUS_KEY " = %s\n",
		capture->port.bus == PORT_BUS_SPI ? RECORDING_BUS_SPI : RECORDING_BUS_I2C);
	for (size_t i = 0; i < capture->replies.count; i++) {
		fputs(RECORDING_TRANSFER_KEY " =", out);
		entry_write_transfer(&capture->replies, i, out);
		fputc('\n', out);
	}
}

void recording_begin(struct recording_writer *writer, FILE *out, const struct config *config,
		     const struct engine *engine, const struct capture *capture)
{
	const struct record_entry first = {
		.time = capture->entry.time,
		.levels = { capture->int_asserted ? INT_SEEN_LOW : INT_NOT_SEEN },
		.errnum = capture->errnum,
	};

	*writer = (struct recording_writer){ .out = out, .engine = engine, .origin = first.time };
	fprintf(out, RECORDING_MAGIC "%d\n\n", RECORDING_FORMAT_TRANSFERS);
	config_write(config, out);
	write_chip(engine, capture, out);
	fputs("\n" RECORDING_BODY_SECTION "\n", out);
	entry_write(&first, writer->origin, out);
}

/* A write changes the chip, as an acknowledge does, so the same bytes after it are a new report. */
static bool has_write(const struct transfer_log *log)
{
	for (size_t i = 0; i < log->count; i++)
		if (!log->transfers[i].rx_length && !log->transfers[i].errnum)
			return true;
	return false;
}

void recording_add_step(struct recording_writer *writer, const struct capture *capture)
{
	const struct record_entry *entry = &capture->entry;
	const struct transfer_log *log = &entry->log;

	if (entry_is_empty(entry))
		return;

	const uint32_t hash = hash_bytes(log->bytes, log->bytes_used) ^
			      hash_bytes(log->transfers, log->count * sizeof(log->transfers[0]));

	if (hash != writer->last_hash || entry->edge || entry_has_level(entry) || has_write(log) ||
	    !engine_ignores_repeats(writer->engine))
		entry_write(entry, writer->origin, writer->out);
	writer->last_hash = hash;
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
