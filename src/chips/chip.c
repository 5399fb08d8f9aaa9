#include "chips/chip.h"

#include <string.h>

#include "base/str.h"
#include "chips/family.h"

enum {
	SPLIT_READ_TRIES = 3,
	VERIFY_MAX = 8
};

struct chip_geometry chip_geometry_merge(const struct chip_geometry *preferred,
					 const struct chip_geometry *other)
{
	return (struct chip_geometry){
		.size_x = preferred->size_x ? preferred->size_x : other->size_x,
		.size_y = preferred->size_y ? preferred->size_y : other->size_y,
		.contacts = preferred->contacts ? preferred->contacts : other->contacts,
	};
}

struct chip_geometry chip_range(const struct chip *chip)
{
	const struct chip_geometry known =
		chip_geometry_merge(&chip->settings->range, &chip->identity.geometry);

	return chip_geometry_merge(&known, &chip->settings->declared);
}

/* The details name the model, the firmware and whatever else the driver relies on. */
bool chip_identity_equal(const struct chip_identity *a, const struct chip_identity *b)
{
	return memcmp(&a->geometry, &b->geometry, sizeof(a->geometry)) == 0 &&
	       a->report_model == b->report_model && a->int_style == b->int_style &&
	       a->reports_every_scan == b->reports_every_scan &&
	       strcmp(a->details, b->details) == 0;
}

void chip_listen(struct chip *chip, unsigned int int_style)
{
	/* If this fails, the line has been removed. The port's owner notices that. */
	if (chip->port->has_int)
		chip->port->ops->listen(chip->port, int_style);
	chip->int_style = int_style;
}

bool chip_all_ones(const uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		if (bytes[i] != UINT8_MAX)
			return false;
	return length > 0;
}

bool chip_all_zeros(const uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		if (bytes[i])
			return false;
	return length > 0;
}

enum chip_result chip_no_answer(struct chip *chip)
{
	return FAIL(&chip->error, CHIP_ERR_IO,
		    "the chip does not answer; check its power, wiring and %s",
		    chip->port->bus == PORT_BUS_SPI ? "chip select" : "address");
}

enum chip_result chip_bad_adapter(struct chip *chip)
{
	return FAIL(&chip->error, CHIP_ERR_IO,
		    "the adapter cannot do this chip's transfers; use another bus");
}

static enum chip_result transfer_result(struct chip *chip, int errnum)
{
	if (errnum >= 0)
		return CHIP_OK;
	/* Adapters disagree on the code for a missing acknowledge. */
	if (errnum == -ENXIO || errnum == -EREMOTEIO || errnum == -EIO)
		return chip_no_answer(chip);
	if (errnum == -ENOMSG)
		return FAIL(&chip->error, CHIP_ERR_NOT_RECORDED, "there is no data");
	if (errnum == -ETIMEDOUT && chip->port->bus == PORT_BUS_I2C)
		return FAIL(&chip->error, CHIP_ERR_TIMEOUT, PORT_TIMEOUT_MESSAGE);
	if (errnum == -EOPNOTSUPP)
		return chip_bad_adapter(chip);
	if (errnum == -EBUSY)
		return FAIL(&chip->error, CHIP_ERR_IO, "the chip or its bus stays busy");
	return FAIL(&chip->error, CHIP_ERR_IO, "the bus fails (%s); check its wires and pull-ups",
		    strerror(-errnum));
}

enum chip_result chip_read(struct chip *chip, uint16_t reg, uint8_t *data, size_t length)
{
	return transfer_result(chip,
			       regmap_read(&chip->family->regmap, chip->port, reg, data, length));
}

enum chip_result chip_read_each(struct chip *chip, const uint8_t *regs, uint8_t *data, size_t count)
{
	return transfer_result(
		chip, regmap_read_each(&chip->family->regmap, chip->port, regs, data, count));
}

enum chip_result chip_transfer(struct chip *chip, const struct transfer *transfer)
{
	return transfer_result(chip, chip->port->ops->transfer(chip->port, transfer));
}

enum chip_result chip_command(struct chip *chip, const uint8_t *command, size_t length,
			      usec_t pause, uint8_t *reply, size_t reply_length)
{
	return chip_transfer(chip, &(struct transfer){
					   .tx = command,
					   .tx_length = length,
					   .rx = reply,
					   .rx_length = reply_length,
					   .pause_us = (uint16_t)pause,
				   });
}

enum chip_result chip_write(struct chip *chip, uint16_t reg, const uint8_t *data, size_t length)
{
	return transfer_result(chip,
			       regmap_write(&chip->family->regmap, chip->port, reg, data, length));
}

enum chip_result chip_write_byte(struct chip *chip, uint16_t reg, uint8_t value)
{
	return chip_write(chip, reg, &value, 1);
}

void chip_drive_int(struct chip *chip, bool high)
{
	if (chip->port->has_int)
		chip->port->ops->drive_int(chip->port, high);
}

void chip_drive_reset(struct chip *chip, bool high)
{
	if (chip->port->has_reset)
		chip->port->ops->drive_reset(chip->port, high);
}

void chip_note_ignored(struct chip *chip, const char *setting, bool ignored)
{
	if (ignored)
		str_append(chip->identity.details, sizeof(chip->identity.details), ", ignores %s",
			   setting);
}

enum chip_result chip_verify(struct chip *chip, uint16_t reg, const uint8_t *expected,
			     size_t length)
{
	uint8_t found[VERIFY_MAX];
	const enum chip_result r = chip_read(chip, reg, found, length);

	if (r < 0 || memcmp(found, expected, length) == 0)
		return r;
	return FAIL(&chip->error, CHIP_ERR_CONFIG_LOST,
		    "register 0x%02x has changed since the chip was initialised", reg);
}

void chip_store_report(struct chip *chip, const uint8_t *bytes, size_t length)
{
	memcpy(chip->report.data, bytes, length);
	chip->report.reg = 0;
	chip->report.length = length;
	chip->report.bad_status = bytes[0];
}

enum chip_result chip_bad_count(struct chip *chip, uint8_t status, unsigned int count)
{
	chip->report.bad_status = status;
	return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the report counts %u fingers", count);
}

static size_t report_length(const struct report_layout *layout, unsigned int records)
{
	return layout->header + (size_t)(records - 1) * layout->stride + layout->used;
}

static size_t max_read(const struct chip *chip)
{
	return regmap_max_read(&chip->family->regmap, chip->port);
}

/* Ends each transfer between two records, so that no record mixes bytes of two scans. */
static size_t piece_end(const struct chip *chip, const struct report_layout *layout, size_t from,
			size_t length)
{
	size_t end = report_length(layout, 1);

	while (end < length && (end <= from || end + layout->stride - from <= max_read(chip)))
		end += layout->stride;
	return end;
}

enum chip_result chip_extend_report(struct chip *chip, const struct report_layout *layout,
				    unsigned int records)
{
	struct chip_report *report = &chip->report;
	const size_t length = report_length(layout, records);

	while (report->length < length) {
		const size_t from = report->length;
		const size_t end = piece_end(chip, layout, from, length);
		const enum chip_result r = chip_read(chip, (uint16_t)(layout->reg + from),
						     report->data + from, end - from);

		if (r < 0)
			return r;
		report->length = end;
	}
	return CHIP_OK;
}

enum chip_result chip_read_report(struct chip *chip, const struct report_layout *layout,
				  unsigned int records)
{
	const size_t head_length = report_length(layout, 1);
	uint8_t head[CHIP_REPORT_SIZE];

	/*
	 * An adapter with a short limit needs several transfers, and the chip may scan between
	 * them. So read the first record again, and start over if it has changed. The last try is
	 * used even then, or a slow adapter would never report a drag.
	 */
	for (unsigned int try = 1;; try++) {
		chip->report.reg = layout->reg;
		chip->report.length = 0;

		const size_t old_max_read = max_read(chip);
		enum chip_result r = chip_extend_report(chip, layout, records);

		if (r < 0 || chip->report.length <= max_read(chip) || try == SPLIT_READ_TRIES)
			return r;
		/* The limit was found during this read, which may have split a record. */
		if (max_read(chip) != old_max_read)
			continue;
		r = chip_read(chip, layout->reg, head, head_length);
		if (r < 0 || memcmp(head, chip->report.data, head_length) == 0)
			return r;
	}
}

usec_t chip_pulse_reset(struct chip *chip, unsigned int step, const struct reset_pulse *pulse)
{
	const bool asserting = step == 0;

	if (!chip->port->has_reset || step > 1)
		return 0;
	chip_drive_reset(chip, asserting == pulse->active_high);
	return asserting ? pulse->hold : pulse->boot;
}
