/*
 * Ilitek ILI251x (protocol 3), and ILI213x and ILI252x (protocol 6). The chip takes commands, and
 * has no registers. Those from 0xC1 up write its flash or start its bootloader, and are never sent.
 */
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"

enum ilitek_command {
	COMMAND_V3_REPORT = 0x10,
	COMMAND_PANEL = 0x20,
	COMMAND_V6_RANGE = 0x21,
	COMMAND_SLEEP = 0x30,
	COMMAND_WAKE = 0x31,
	COMMAND_FIRMWARE = 0x40,
	COMMAND_PROTOCOL = 0x42,
	COMMAND_PART = 0x61,
	COMMAND_MODE = 0xC0,
};

enum ilitek_protocol {
	PROTOCOL_BOOTLOADER = 1,
	PROTOCOL_V3 = 3,
	PROTOCOL_V6 = 6,
};

/* The replies to the commands. */
enum {
	PROTOCOL_LENGTH = 3,
	FIRMWARE_LENGTH = 4,
	PANEL_SIZE_X = 0,
	PANEL_SIZE_Y = 2,
	V3_PANEL_CONTACTS = 6,
	V3_PANEL_LENGTH = 10,
	V6_PANEL_CONTACTS = 8,
	V6_PANEL_FORMAT = 12,
	V6_PANEL_LENGTH = 15,
	RANGE_MAX_X = 4,
	RANGE_MAX_Y = 6,
	RANGE_LENGTH = 8,
	MODE_BOOTLOADER = 0x55,
	MODE_APPLICATION = 0x5A,
};

/* A report is one byte, and then records. */
enum {
	RECORD_SIZE = 5,
	V3_FIRST_RECORDS = 6,
	V3_SECOND_RECORDS = 4,
	V3_HAS_SECOND_PART = 2,	 /* in the first byte */
	V3_DEBUG_MESSAGE = 0xDB, /* likewise */
	V3_DEBUG_MARK = 0x5F,	 /* in the second byte */
	V3_RECORD_X = 0,
	V3_RECORD_Y = 2,
	V3_DOWN = BIT(15),
	V3_POSITION_MASK = 0x3FFF,
	V6_REPORT_ID = 0x48,
	V6_STYLUS_REPORT_ID = 0x0C,
	V6_REPORT_SIZE = 64,
	V6_REPORT_COUNT = 61,
	V6_RECORDS_MAX = 40,
	V6_RECORD_X = 1,
	V6_RECORD_Y = 3,
	V6_DOWN = BIT(6),
	V6_ID_MASK = 0x3F,
};

enum {
	ADDRESS = 0x41,
	PART_FIRST = 0x2000, /* ILI2xxx */
	PART_LAST = 0x2999,
	OLD_REPORTS_MAX = 64,
};

#define REPLY_TIME MSEC(5)
#define RESET_HOLD MSEC(12)
#define V3_BOOT_TIME MSEC(500)
#define V6_BOOT_TIME MSEC(1000)

/* For each report format of protocol 6. Each record starts with the same five bytes. */
static const struct v6_format {
	uint8_t record_size;
	uint8_t records; /* in one packet */
} v6_formats[] = { { 5, 10 }, { 6, 10 }, { 8, 7 }, { 8, 7 } };

struct ilitek {
	uint8_t protocol[PROTOCOL_LENGTH];
	uint16_t part;
	uint8_t v6_format;
	bool is_v3;	 /* once a chip has said so */
	bool v6_is_idle; /* the latest report had no finger */
};

CHIP_PRIVATE_FITS(struct ilitek);

static usec_t reset(struct chip *chip, unsigned int step)
{
	const struct ilitek *self = chip_state(chip);
	const struct reset_pulse pulse = { .hold = RESET_HOLD,
					   .boot = self->is_v3 ? V3_BOOT_TIME : V6_BOOT_TIME };

	return chip_pulse_reset(chip, step, &pulse);
}

/* The next read takes the reply, so the command and that read are one transfer. */
static enum chip_result ask(struct chip *chip, uint8_t command, uint8_t *reply, size_t length)
{
	return chip_command(chip, &command, 1, REPLY_TIME, reply, length);
}

static enum chip_result fail_in_bootloader(struct chip *chip)
{
	return FAIL(&chip->error, CHIP_ERR_FAULT,
		    "the chip is in its bootloader; if it stays there, its firmware is damaged");
}

static int32_t valid_size(uint16_t size)
{
	return size == UINT16_MAX ? 0 : size;
}

static void set_geometry(struct chip *chip, int32_t size_x, int32_t size_y, uint8_t contacts)
{
	struct chip_geometry *geometry = &chip->identity.geometry;

	if (size_x > 1 && size_y > 1)
		*geometry = (struct chip_geometry){ .size_x = size_x, .size_y = size_y };
	geometry->contacts = MIN(contacts, FRAME_MAX_CONTACTS);
}

static enum chip_result read_v3_geometry(struct chip *chip)
{
	uint8_t panel[V3_PANEL_LENGTH];
	const enum chip_result r = ask(chip, COMMAND_PANEL, panel, sizeof(panel));

	if (r >= 0)
		set_geometry(chip, valid_size(get_le16(panel + PANEL_SIZE_X)),
			     valid_size(get_le16(panel + PANEL_SIZE_Y)), panel[V3_PANEL_CONTACTS]);
	return r;
}

/* Protocol 6 gives the highest position, and not the size. */
static enum chip_result read_v6_geometry(struct chip *chip)
{
	struct ilitek *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	uint8_t range[RANGE_LENGTH];
	uint8_t panel[V6_PANEL_LENGTH];
	enum chip_result r = ask(chip, COMMAND_V6_RANGE, range, sizeof(range));

	if (r >= 0)
		r = ask(chip, COMMAND_PANEL, panel, sizeof(panel));
	if (r < 0)
		return r;
	set_geometry(chip, valid_size(get_le16(range + RANGE_MAX_X)) + 1,
		     valid_size(get_le16(range + RANGE_MAX_Y)) + 1, panel[V6_PANEL_CONTACTS]);
	identity->report_model = REPORT_STREAM;
	identity->starts_slowly = true;
	self->v6_format = panel[V6_PANEL_FORMAT];
	if (self->v6_format < ARRAY_SIZE(v6_formats))
		return CHIP_OK;
	/* Linux reads every chip in the first format. */
	str_append(identity->details, sizeof(identity->details), ", unknown report format %u",
		   self->v6_format);
	self->v6_format = 0;
	return CHIP_OK;
}

/* An STMPE has the same address. It takes COMMAND_PROTOCOL for a register, so that comes first. */
static enum chip_result identify(struct chip *chip)
{
	struct ilitek *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	uint8_t firmware[FIRMWARE_LENGTH];
	uint8_t part[sizeof(uint16_t)];
	enum chip_result r = ask(chip, COMMAND_PROTOCOL, self->protocol, sizeof(self->protocol));

	if (r < 0)
		return r;
	if (self->protocol[0] == PROTOCOL_BOOTLOADER)
		return fail_in_bootloader(chip);
	if (self->protocol[0] != PROTOCOL_V3 && self->protocol[0] != PROTOCOL_V6)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "the chip has neither of Ilitek's protocols 3 and 6; check protocol");
	r = ask(chip, COMMAND_PART, part, sizeof(part));
	if (r >= 0)
		r = ask(chip, COMMAND_FIRMWARE, firmware, sizeof(firmware));
	if (r < 0)
		return r;
	self->is_v3 = self->protocol[0] == PROTOCOL_V3;
	self->part = get_le16(part);
	identity->unknown_id = self->part < PART_FIRST || self->part > PART_LAST;
	str_format(identity->firmware, sizeof(identity->firmware), "%u.%u.%u.%u", firmware[0],
		   firmware[1], firmware[2], firmware[3]);
	str_format(identity->details, sizeof(identity->details), "%s%04x, protocol %u, firmware %s",
		   identity->unknown_id ? "unknown id 0x" : "ILI", self->part, self->protocol[0],
		   identity->firmware);
	return self->is_v3 ? read_v3_geometry(chip) : read_v6_geometry(chip);
}

static enum chip_match probe(struct chip *chip)
{
	struct chip_identity *identity = &chip->identity;
	const enum chip_result r = identify(chip);

	if (r == CHIP_ERR_FAULT)
		str_copy(identity->details, sizeof(identity->details), "in its bootloader");
	else if (r < 0)
		return MATCH_NONE;
	return r < 0 || identity->unknown_id ? MATCH_POSSIBLE : MATCH_CERTAIN;
}

static enum chip_result read_v6_packet(struct chip *chip)
{
	chip->report.length = V6_REPORT_SIZE;

	const enum chip_result r =
		chip_command(chip, NULL, 0, 0, chip->report.data, V6_REPORT_SIZE);

	if (r < 0 || chip->report.data[0] == V6_REPORT_ID)
		return r;
	return chip->report.data[0] == V6_STYLUS_REPORT_ID ? CHIP_NO_FRAME : CHIP_NO_DATA;
}

static usec_t init(struct chip *chip, unsigned int step)
{
	struct ilitek *self = chip_state(chip);
	enum chip_result r = ask(chip, COMMAND_WAKE, NULL, 0);

	if (r >= 0)
		r = identify(chip);
	self->v6_is_idle = false;
	/* A report that has waited for us may be hours old. */
	for (unsigned int i = 0; r >= 0 && r != CHIP_NO_DATA && !self->is_v3 && i < OLD_REPORTS_MAX;
	     i++)
		r = read_v6_packet(chip);
	return MIN(r, CHIP_OK);
}

static enum chip_result health_check(struct chip *chip)
{
	uint8_t mode = 0;
	const enum chip_result r = ask(chip, COMMAND_MODE, &mode, 1);

	if (r < 0 || mode == MODE_APPLICATION)
		return r;
	if (mode == MODE_BOOTLOADER)
		return fail_in_bootloader(chip);
	return FAIL(&chip->error, CHIP_ERR_FAULT, "the chip is in the unknown mode 0x%02x", mode);
}

static void decode_v3_record(const uint8_t *record, uint8_t id, struct frame *frame)
{
	const uint16_t x = get_be16(record + V3_RECORD_X);

	if (!(x & V3_DOWN))
		return;
	frame_flag_if(frame, FRAME_ODD_BITS, x & ~(V3_DOWN | V3_POSITION_MASK));
	frame_add(frame, (struct contact){
				 .id = id,
				 .x = x & V3_POSITION_MASK,
				 .y = get_be16(record + V3_RECORD_Y),
			 });
}

/* Without the second part, fingers 7 to 10 are up. */
static enum chip_result read_v3_frame(struct chip *chip, struct frame *frame)
{
	struct chip_report *report = &chip->report;
	const size_t second_length = (size_t)V3_SECOND_RECORDS * RECORD_SIZE;
	const uint8_t command = COMMAND_V3_REPORT;

	report->reg = command;
	report->length = 1 + V3_FIRST_RECORDS * RECORD_SIZE;

	enum chip_result r = chip_command(chip, &command, 1, 0, report->data, report->length);

	if (r >= 0 && report->data[0] == V3_HAS_SECOND_PART) {
		r = chip_command(chip, NULL, 0, 0, report->data + report->length, second_length);
		report->length += second_length;
	}
	if (r < 0)
		return r;
	if (report->data[0] == V3_DEBUG_MESSAGE || report->data[1] == V3_DEBUG_MARK) {
		frame->flags |= FRAME_NOISE | FRAME_MESSAGE;
		return CHIP_FRAME;
	}
	/* Linux takes any first byte, so allow for firmware that counts its fingers there. */
	if (report->data[0] > FRAME_MAX_CONTACTS)
		return chip_bad_count(chip, report->data[0], report->data[0]);
	frame_flag_if(frame, FRAME_ODD_BITS, report->data[0] > V3_HAS_SECOND_PART);
	/* With 0 in the first byte, the records are old. */
	for (size_t id = 0; report->data[0] && id < report->length / RECORD_SIZE; id++)
		decode_v3_record(report->data + 1 + id * RECORD_SIZE, (uint8_t)id, frame);
	return CHIP_FRAME;
}

static void decode_v6_records(const uint8_t *packet, size_t record_size, size_t count,
			      struct frame *frame)
{
	for (size_t i = 0; i < count && frame->count < FRAME_MAX_CONTACTS; i++) {
		const uint8_t *record = packet + 1 + i * record_size;

		if (record[0] & V6_DOWN)
			frame_add(frame, (struct contact){
						 .id = record[0] & V6_ID_MASK,
						 .x = get_le16(record + V6_RECORD_X),
						 .y = get_le16(record + V6_RECORD_Y),
					 });
	}
}

static enum chip_result read_v6_frame(struct chip *chip, struct frame *frame)
{
	struct ilitek *self = chip_state(chip);
	const struct v6_format *format = &v6_formats[self->v6_format];
	const bool was_idle = self->v6_is_idle;
	enum chip_result r = read_v6_packet(chip);
	const uint8_t count = chip->report.data[V6_REPORT_COUNT];

	if (r != CHIP_OK)
		return r;
	self->v6_is_idle = false;
	if (count > V6_RECORDS_MAX)
		return chip_bad_count(chip, count, count);
	for (size_t done = 0; r >= 0 && done < count; done += format->records) {
		if (done)
			r = read_v6_packet(chip);
		if (r > 0)
			return chip_bad_count(chip, count, count);
		if (r >= 0)
			decode_v6_records(chip->report.data, format->record_size,
					  MIN(count - done, format->records), frame);
	}
	if (r < 0)
		return r;
	/* Firmware that repeats its last lift must not look like a queue without an end. */
	self->v6_is_idle = !frame->count;
	return was_idle && self->v6_is_idle ? CHIP_NO_DATA : CHIP_FRAME;
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	const struct ilitek *self = chip_state(chip);

	return self->is_v3 ? read_v3_frame(chip, frame) : read_v6_frame(chip, frame);
}

static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	return ask(chip, mode->code, NULL, 0);
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct ilitek *self = chip_state(chip);

	reply_text(call->reply, "model", "ILI%04x", self->part);
	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	reply_text(call->reply, "protocol_version", "%u.%u.%u", self->protocol[0],
		   self->protocol[1], self->protocol[2]);
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "model, firmware and protocol version", .run = report_info },
	{ 0 },
};

static const struct sleep_mode sleep_modes[] = {
	{ "sleep", "stop scanning", WAKE_BY_BUS | WAKE_BY_RESET, COMMAND_SLEEP, false },
	{ 0 },
};

const struct chip_family ilitek_family = {
	.name = "ilitek",
	.title = "Ilitek",
	.chips = (const char *const[]){ "ili251", "ili213", "ili252", NULL },
	.address = ADDRESS,
	.max_contacts = FRAME_MAX_CONTACTS,
	.reports_size = true,
	.report_model = REPORT_SNAPSHOT,
	.report_settings = "a slower bus",
	.sleep_modes = sleep_modes,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.sleep = go_to_sleep,
};
