#include "record/reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "record/format.h"

static int report_error(const struct recording *recording, const struct error *error)
{
	const unsigned int line = text_line_number(recording->reader);

	log_error("%s:%u: %s", recording->path, line ? line : 1, error->text);
	return -EINVAL;
}

static char *without_comment(char *line)
{
	line[strcspn(line, "#;")] = '\0';
	return str_trim(line);
}

/* Reads the next line that is not empty and not a comment. */
static int read_content(struct recording *recording, char **line, struct error *error)
{
	int r;

	while ((r = text_read_line(recording->reader, line, error)) > 0) {
		*line = str_trim(*line);
		if (!strchr("#;", **line))
			break;
	}
	return r;
}

static int read_header_line(struct recording *recording, char **line, struct error *error)
{
	const int r = read_content(recording, line, error);

	return r ? r
		 : FAIL(error, -EINVAL, "the recording ends before its " RECORDING_BODY_SECTION);
}

static bool is_section(char *line, const char *section)
{
	return line[0] == '[' && str_same_word(without_comment(line), section);
}

static int read_magic(struct recording *recording, struct error *error)
{
	char *line = NULL;
	int64_t version = 0;
	const int r = read_content(recording, &line, error);
	const size_t length = strlen(RECORDING_MAGIC);

	if (r == -EIO)
		return r;
	if (r <= 0 || strncasecmp(line, RECORDING_MAGIC, length) != 0 ||
	    !str_to_integer(without_comment(line + length), &version) || version < 1)
		return FAIL(error, -EINVAL,
			    "this is not a recording; make one with 'touchd --record'");
	if (version > RECORDING_FORMAT_TRANSFERS)
		return FAIL(error, -EINVAL,
			    "the recording has version %lld; it needs a newer touchd",
			    (long long)version);
	recording->format = (enum recording_format)version;
	return 0;
}

/* Copies the configuration, padded with empty lines so that errors get the right line number. */
static int copy_config(struct recording *recording, FILE *copy, struct error *error)
{
	for (unsigned int number = 1;;) {
		char *line = NULL;
		const int r = read_header_line(recording, &line, error);

		if (r < 0)
			return r;
		for (; number < text_line_number(recording->reader) &&
		       ftell(copy) <= RECORDING_HEADER_LIMIT;
		     number++)
			fputc('\n', copy);
		if (is_section(line, RECORDING_CHIP_SECTION))
			return 0;
		fputs(line, copy);
		if (ftell(copy) > RECORDING_HEADER_LIMIT)
			return FAIL(error, -EFBIG,
				    "there is no " RECORDING_CHIP_SECTION " in the first %d bytes",
				    RECORDING_HEADER_LIMIT);
	}
}

static int parse_config(struct recording *recording, char *text, size_t length)
{
	FILE *file = fmemopen(text, length, "r");

	if (!file)
		return -errno;

	const int r = config_read(&recording->config, file, recording->path,
				  CONFIG_NEED_PROTOCOL | CONFIG_STANDS_ALONE);

	fclose(file);
	return r;
}

static int read_config(struct recording *recording)
{
	char *text = NULL;
	size_t length = 0;
	struct error error = { "out of memory" };
	FILE *copy = open_memstream(&text, &length);
	int r = copy ? copy_config(recording, copy, &error) : -ENOMEM;

	if (copy)
		fclose(copy);
	r = r < 0 ? report_error(recording, &error) : parse_config(recording, text, length);
	free(text);
	return r;
}

void recording_store_reads(struct recording *recording, struct transfer_log *log)
{
	for (size_t i = 0; i < log->count; i++) {
		const struct transfer transfer = transfer_log_get(log, i);
		struct regmap_access access;

		if (!transfer.rx_length ||
		    regmap_check_status(&recording->regmap, recording->bus, &transfer) < 0)
			continue;
		if (!regmap_decode(&recording->regmap, recording->bus, &transfer, &access))
			transfer_log_replace(&recording->replies, &transfer);
		else if (!access.is_write)
			reg_cache_store(&recording->reg_cache, access.reg,
					transfer.rx + access.offset, access.length);
	}
}

static int parse_bus(struct recording *recording, const char *text, struct error *error)
{
	static const char *const buses[] = {
		[PORT_BUS_I2C] = RECORDING_BUS_I2C, [PORT_BUS_SPI] = RECORDING_BUS_SPI, NULL
	};

	return setting_choice.parse(&(struct setting){ .choices = buses }, text, &recording->bus,
				    error);
}

static int parse_chip_key(struct recording *recording, char *line, struct error *error)
{
	const bool raw = recording->format == RECORDING_FORMAT_TRANSFERS;
	const char *key = str_trim(strsep(&line, "="));
	struct transfer_log log;

	if (line && str_same_word(key, RECORDING_IDENTITY_KEY)) {
		str_copy(recording->identity, sizeof(recording->identity), str_trim(line));
		return 0;
	}
	if (line && str_same_word(key, RECORDING_INTERRUPTS_KEY))
		return setting_bool.parse(NULL, without_comment(line), &recording->has_int, error);
	if (line && raw && str_same_word(key, RECORDING_BUS_KEY))
		return parse_bus(recording, without_comment(line), error);
	if (!line || !str_same_word(key, raw ? RECORDING_TRANSFER_KEY : RECORDING_REGISTERS_KEY))
		return FAIL(error, -EINVAL, "'%.40s' does not belong under " RECORDING_CHIP_SECTION,
			    key);
	transfer_log_clear(&log);

	const int r = entry_parse_transfer(&log, recording->format, without_comment(line), error);

	recording_store_reads(recording, &log);
	return r;
}

static int read_chip(struct recording *recording, struct error *error)
{
	for (;;) {
		char *line = NULL;
		int r = read_header_line(recording, &line, error);

		if (r < 0 || is_section(line, RECORDING_BODY_SECTION))
			return r;
		r = parse_chip_key(recording, line, error);
		if (r < 0)
			return r;
	}
}

static int read_header(struct recording *recording)
{
	struct error error;

	if (read_magic(recording, &error) < 0)
		return report_error(recording, &error);
	if (read_config(recording) < 0)
		return -EINVAL;
	recording->regmap = recording->config.engine.family->regmap;
	if (recording->format == RECORDING_FORMAT_REGISTERS)
		recording->regmap =
			(struct regmap_config){ .address_bytes = FORMAT_1_ADDRESS_BYTES };
	return read_chip(recording, &error) < 0 ? report_error(recording, &error) : 0;
}

struct recording *recording_open(FILE *file, const char *path)
{
	struct recording *recording = calloc(1, sizeof(*recording));

	if (recording) {
		recording->path = path;
		recording->reader =
			text_reader_new(file, (struct text_limits){ .line = RECORDING_LINE_LIMIT });
	}
	if (!recording || !recording->reader)
		log_error("%s: out of memory", path);
	else if (read_header(recording) >= 0)
		return recording;
	recording_close(recording);
	return NULL;
}

void recording_close(struct recording *recording)
{
	if (recording)
		text_reader_free(recording->reader);
	free(recording);
}

static int read_past_end(struct recording *recording)
{
	struct error error;
	char *line = NULL;
	const int r = read_content(recording, &line, &error);

	if (r > 0)
		error_set(&error, "more follows the recording's '" RECORDING_END
				  "'; keep one in each file");
	return r == 0 ? 0 : report_error(recording, &error);
}

int recording_next(struct recording *recording, struct record_entry *entry)
{
	struct error error;
	char *line = NULL;
	const int r = read_content(recording, &line, &error);

	if (r > 0 && str_same_word(without_comment(line), RECORDING_END))
		return read_past_end(recording);
	/*
	 * A power failure leaves half a line, or blocks of zeros. Half a line can be valid syntax.
	 */
	if (r == 0 || r == -EILSEQ || (r > 0 && !text_line_has_newline(recording->reader))) {
		log_warning("%s:%u: the recording is cut off here; all before it was replayed",
			    recording->path, text_line_number(recording->reader));
		return 0;
	}
	if (r < 0 || entry_parse(entry, recording->format, line, &error) < 0)
		return report_error(recording, &error);
	if (entry->time < recording->time) {
		error_set(&error, "the time is earlier than that of the line before");
		return report_error(recording, &error);
	}
	recording->time = entry->time;
	return 1;
}
