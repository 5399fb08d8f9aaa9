#include "record/entry.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/setting.h"
#include "base/str.h"
#include "record/errno-name.h"

#define WORD_NO_CHANGE "start"
#define WORD_WRITE "w"
#define WORD_READ "r"
#define WORD_ERROR "error"
#define BLANKS " \t"

enum {
	HEX = 16,
	SECONDS_MAX = 1000000000
};

static const char *const edge_words[] = {
	[INT_SEEN_LOW] = "int fall", [INT_SEEN_HIGH] = "int rise"
};
static const char *const level_words[] = {
	[INT_SEEN_LOW] = "int low", [INT_SEEN_HIGH] = "int high"
};

void entry_clear(struct record_entry *entry)
{
	entry->edge = INT_NOT_SEEN;
	memset(entry->levels, INT_NOT_SEEN, sizeof(entry->levels));
	entry->errnum = 0;
	transfer_log_clear(&entry->log);
}

bool entry_has_level(const struct record_entry *entry)
{
	for (size_t i = 0; i <= entry->log.count; i++)
		if (entry->levels[i])
			return true;
	return false;
}

bool entry_is_empty(const struct record_entry *entry)
{
	return !entry->edge && !entry_has_level(entry) && !entry->errnum && !entry->log.count;
}

/* If `*text` starts with this word, moves past it and the blanks that follow. */
static bool skip_word(char **text, const char *word)
{
	const size_t length = strlen(word);

	if (strncasecmp(*text, word, length) != 0 || !strchr(BLANKS, (*text)[length]))
		return false;
	*text += length + strspn(*text + length, BLANKS);
	return true;
}

static bool starts_with_word(char *text, const char *word)
{
	return skip_word(&text, word);
}

/* Reads bytes up to the end, "r" or "error". Returns their number. */
static int parse_bytes(char **text, uint8_t *bytes, int limit, struct error *error)
{
	int count = 0;

	while (**text && !starts_with_word(*text, WORD_READ) &&
	       !starts_with_word(*text, WORD_ERROR)) {
		char *digits = *text;

		if (!isxdigit((unsigned char)digits[0]) || !isxdigit((unsigned char)digits[1]) ||
		    !strchr(BLANKS, digits[2]))
			return FAIL(error, -EINVAL, "'%.8s' is not a byte of two hex digits",
				    digits);
		if (count == limit)
			return FAIL(error, -E2BIG, "a run of bytes is longer than the limit of %d",
				    limit);
		bytes[count++] = (uint8_t)strtoul(digits, text, HEX);
		*text += strspn(*text, BLANKS);
	}
	return count;
}

/* Returns a positive errno. */
static int parse_errno(const char *name, struct error *error)
{
	const int errnum = errno_from_name(name);

	if (errnum)
		return errnum;
	return FAIL(error, -EINVAL, "'%.40s' is not the name of an error, such as ENXIO", name);
}

static int add_transfer(struct transfer_log *log, const struct transfer *transfer, int errnum,
			struct error *error)
{
	if (transfer_log_add(log, transfer, errnum))
		return 0;
	return FAIL(error, -E2BIG, "the line has more than the limit of %d transfers or %d bytes",
		    TRANSFER_LOG_MAX, TRANSFER_LOG_BYTES);
}

/* Format 1: "0x02: 01 80 de". */
static int parse_registers(struct transfer_log *log, char *text, struct error *error)
{
	char *rest = NULL;
	const unsigned long reg = strtoul(text, &rest, HEX);
	const uint8_t address[FORMAT_1_ADDRESS_BYTES] = { (uint8_t)(reg >> 8), (uint8_t)reg };
	uint8_t data[PORT_MAX_DATA];

	if (strncasecmp(text, "0x", strlen("0x")) != 0 || *rest != ':' || reg > UINT16_MAX)
		return FAIL(error, -EINVAL,
			    "'%.40s' is not like '0x02: 01 80', 'int fall' or 'error ENXIO'", text);
	rest = str_trim(rest + 1);

	const int count = parse_bytes(&rest, data, sizeof(data), error);
	const struct transfer transfer = {
		.tx = address, .tx_length = sizeof(address), .rx = data, .rx_length = (size_t)count
	};

	if (count < 0)
		return count;
	if (*rest)
		return FAIL(error, -EINVAL, "'%.8s' is not a byte of two hex digits", rest);
	if (!count)
		return FAIL(error, -EINVAL, "register 0x%02lx has no bytes", reg);
	return add_transfer(log, &transfer, 0, error);
}

/* Format 2: "w 02 r 01 80", "w 86 00", "r 01 80", "w 02 error ENXIO" or "r error ENXIO". */
static int parse_raw_transfer(struct transfer_log *log, char *text, struct error *error)
{
	uint8_t tx[PORT_MAX_TRANSFER];
	uint8_t rx[PORT_MAX_TRANSFER];
	char *rest = text;
	int tx_length = 0;
	int rx_length = 0;
	int errnum = 0;

	if (skip_word(&rest, WORD_WRITE))
		tx_length = parse_bytes(&rest, tx, sizeof(tx), error);
	if (tx_length >= 0 && skip_word(&rest, WORD_READ))
		rx_length = parse_bytes(&rest, rx, sizeof(rx), error);
	if (tx_length < 0 || rx_length < 0)
		return -EINVAL;
	if (rest != text && !rx_length && skip_word(&rest, WORD_ERROR))
		errnum = parse_errno(rest, error);
	else if (*rest || !(tx_length || rx_length))
		return FAIL(error, -EINVAL,
			    "'%.40s' is not like 'w 02 r 01 80', 'int fall' or 'error ENXIO'",
			    text);

	const struct transfer transfer = {
		.tx = tx, .tx_length = (size_t)tx_length, .rx = rx, .rx_length = (size_t)rx_length
	};

	return errnum < 0 ? errnum : add_transfer(log, &transfer, errnum, error);
}

int entry_parse_transfer(struct transfer_log *log, enum recording_format format, char *text,
			 struct error *error)
{
	return format == RECORDING_FORMAT_REGISTERS ? parse_registers(log, text, error)
						    : parse_raw_transfer(log, text, error);
}

static int parse_item(struct record_entry *entry, enum recording_format format, char *item,
		      struct error *error)
{
	if (str_same_word(item, WORD_NO_CHANGE))
		return 0;
	for (enum int_record state = INT_SEEN_LOW; state <= INT_SEEN_HIGH; state++) {
		if (str_same_word(item, edge_words[state])) {
			entry->edge = state;
			return 0;
		}
		if (str_same_word(item, level_words[state])) {
			entry->levels[format == RECORDING_FORMAT_REGISTERS ? 0 : entry->log.count] =
				(uint8_t)state;
			return 0;
		}
	}
	if (!skip_word(&item, WORD_ERROR))
		return entry_parse_transfer(&entry->log, format, item, error);
	entry->errnum = parse_errno(item, error);
	return entry->errnum < 0 ? -EINVAL : 0;
}

int entry_parse(struct record_entry *entry, enum recording_format format, char *line,
		struct error *error)
{
	double seconds = 0;
	const char *rest = setting_scan_decimal(line, &seconds);

	entry_clear(entry);
	if (!rest || !isblank((unsigned char)*rest) || seconds < 0 || seconds > (double)SECONDS_MAX)
		return FAIL(error, -EINVAL,
			    "'%.40s' is not a time in seconds followed by what changed", line);
	entry->time = (usec_t)(seconds * (double)SEC(1) + 0.5);
	for (char *items = line + (rest - line); items;) {
		const int r = parse_item(entry, format, str_trim(strsep(&items, ",")), error);

		if (r < 0)
			return r;
	}
	return 0;
}

static void write_bytes(const uint8_t *bytes, size_t length, FILE *out)
{
	for (size_t i = 0; i < length; i++)
		fprintf(out, " %02x", bytes[i]);
}

static void write_errno(int errnum, FILE *out)
{
	const char *name = errno_to_name(errnum);

	fprintf(out, " " WORD_ERROR " %s", name ? name : "EIO");
}

void entry_write_transfer(const struct transfer_log *log, size_t index, FILE *out)
{
	const struct logged_transfer *transfer = &log->transfers[index];
	const uint8_t *tx = log->bytes + transfer->offset;

	if (transfer->tx_length)
		fputs(" " WORD_WRITE, out);
	write_bytes(tx, transfer->tx_length, out);
	if (transfer->rx_length || !transfer->tx_length)
		fputs(" " WORD_READ, out);
	write_bytes(tx + transfer->tx_length, transfer->rx_length, out);
	if (transfer->errnum)
		write_errno(transfer->errnum, out);
}

void entry_write(const struct record_entry *entry, usec_t origin, FILE *out)
{
	const usec_t time = entry->time - origin;
	const char *separator = "";

	fprintf(out, "%" PRId64 ".%06" PRId64, time / SEC(1), time % SEC(1));
	if (entry_is_empty(entry))
		fputs(" " WORD_NO_CHANGE, out);
	if (entry->edge) {
		fprintf(out, " %s", edge_words[entry->edge]);
		separator = ",";
	}
	for (size_t i = 0; i <= entry->log.count; i++) {
		if (entry->levels[i]) {
			fprintf(out, "%s %s", separator, level_words[entry->levels[i]]);
			separator = ",";
		}
		if (i < entry->log.count) {
			fputs(separator, out);
			entry_write_transfer(&entry->log, i, out);
			separator = ",";
		}
	}
	if (entry->errnum) {
		fputs(separator, out);
		write_errno(entry->errnum, out);
	}
	fputc('\n', out);
}
