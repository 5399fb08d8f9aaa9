/*
 * Hynitron CST328 and CST3240. A command is a register address with no data. Those that calibrate
 * the sensor, or start a factory mode or the bootloader, are never sent.
 */
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"

enum cst328_register {
	REG_REPORT = 0xD000,
	REG_MARKER = 0xD006,
	/* These need COMMAND_INFO_MODE. */
	REG_SIZE = 0xD1F8, /* then the signature */
	REG_TYPE = 0xD206, /* then the firmware's version */
};

enum cst328_command {
	COMMAND_INFO_MODE = 0xD101,
	COMMAND_SLEEP = 0xD105,
	COMMAND_NORMAL_MODE = 0xD109,
};

enum {
	SIZE_X = 0,
	SIZE_Y = 2,
	SIZE_SIGNATURE = 6,
	SIZE_LENGTH = 8,
	SIGNATURE = 0xCACA,
	TYPE_VERSION = 2,
	TYPE_LENGTH = 6,
	TYPE_CST328 = 0x48,
	TYPE_CST226SE = 0xA8,
	TYPE_CST3240 = 0x3240,
	VERSION_NO_FIRMWARE = 0xA5A5,
};

/* The first record comes before the count and the marker, and the others after them. */
enum {
	REPORT_COUNT = 5,
	REPORT_MARKER = 6,
	REPORT_GAP = 2,
	COUNT_MASK = 0x7F,
	MARKER = 0xAB,
	RECORD_SIZE = 5,
	RECORD_ID_AND_STATE = 0,
	RECORD_X_HIGH = 1,
	RECORD_Y_HIGH = 2,
	RECORD_LOW_NIBBLES = 3,
	RECORD_PRESSURE = 4,
	STATE_MASK = 0x0E,
	STATE_DOWN = 6,
	NIBBLE_BITS = 4,
	NIBBLE_MASK = 0x0F,
};

enum {
	ADDRESS = 0x1A,
	CST3240_ADDRESS = 0x5A,
	MAX_CONTACTS = 5,
	AXIS_SIZE_MIN = 16,
	AXIS_SIZE_MAX = 4096,
};

#define INFO_MODE_TIME MSEC(10)
#define NORMAL_MODE_TIME MSEC(5)

struct cst328 {
	uint16_t type;
	uint8_t last_count;
	bool is_touched;
};

CHIP_PRIVATE_FITS(struct cst328);

/* With several fingers, a second marker follows the last record. */
static const struct report_layout layout = {
	.reg = REG_REPORT,
	.header = REPORT_GAP,
	.stride = RECORD_SIZE,
	.used = RECORD_SIZE + 1,
};

static usec_t reset(struct chip *chip, unsigned int step)
{
	static const struct reset_pulse pulse = { .hold = MSEC(20), .boot = MSEC(300) };

	return chip_pulse_reset(chip, step, &pulse);
}

static enum chip_result send_command(struct chip *chip, enum cst328_command command, usec_t pause)
{
	const uint8_t bytes[] = { (uint8_t)(command >> 8), (uint8_t)command };

	return chip_command(chip, bytes, sizeof(bytes), pause, NULL, 0);
}

static void format_model(const struct cst328 *self, char *out, size_t size)
{
	if (self->type == TYPE_CST328)
		str_copy(out, size, "CST328");
	else if (self->type == TYPE_CST226SE)
		str_copy(out, size, "CST226SE");
	else if (self->type == TYPE_CST3240)
		str_copy(out, size, "CST3240");
	else
		str_format(out, size, "type 0x%04x", self->type);
}

static bool is_sane_size(int32_t size)
{
	return size >= AXIS_SIZE_MIN && size <= AXIS_SIZE_MAX;
}

static enum chip_result read_information(struct chip *chip)
{
	struct cst328 *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	uint8_t size[SIZE_LENGTH];
	uint8_t type[TYPE_LENGTH];
	enum chip_result r = chip_read(chip, REG_SIZE, size, sizeof(size));

	if (r >= 0)
		r = chip_read(chip, REG_TYPE, type, sizeof(type));
	if (r < 0)
		return r;

	const uint16_t version_low = get_le16(type + TYPE_VERSION);
	const uint16_t version_high = get_le16(type + TYPE_VERSION + sizeof(uint16_t));

	if (version_low == VERSION_NO_FIRMWARE && version_high == VERSION_NO_FIRMWARE)
		return FAIL(&chip->error, CHIP_ERR_FAULT, "the chip has no firmware");
	self->type = get_le16(type);
	identity->unknown_id = get_le16(size + SIZE_SIGNATURE) != SIGNATURE;
	identity->reports_every_scan = true;
	if (is_sane_size(get_le16(size + SIZE_X)) && is_sane_size(get_le16(size + SIZE_Y)))
		identity->geometry = (struct chip_geometry){ .size_x = get_le16(size + SIZE_X),
							     .size_y = get_le16(size + SIZE_Y) };
	identity->geometry.contacts = MAX_CONTACTS;
	str_format(identity->firmware, sizeof(identity->firmware), "0x%04x%04x", version_high,
		   version_low);
	format_model(self, identity->details, sizeof(identity->details));
	str_append(identity->details, sizeof(identity->details), "%s, firmware %s",
		   identity->unknown_id ? ", unknown id" : "", identity->firmware);
	return CHIP_OK;
}

/* The chip reports no touch while it shows its information, so leave that after an error too. */
static enum chip_result identify(struct chip *chip)
{
	enum chip_result r = send_command(chip, COMMAND_INFO_MODE, INFO_MODE_TIME);

	if (r < 0)
		return r;
	r = read_information(chip);

	const struct error first_error = chip->error;
	enum chip_result left = send_command(chip, COMMAND_NORMAL_MODE, NORMAL_MODE_TIME);

	if (left < 0)
		left = send_command(chip, COMMAND_NORMAL_MODE, NORMAL_MODE_TIME);
	if (r >= 0)
		return left;
	chip->error = first_error;
	return r;
}

static enum chip_match probe(struct chip *chip)
{
	return identify(chip) < 0 || chip->identity.unknown_id ? MATCH_NONE : MATCH_CERTAIN;
}

/*
 * An acknowledge wipes a report that has just come, which may be the lift. After an edge the next
 * one is a whole scan away. Without an edge, do as SensorLib does, and wait until the lift.
 */
static enum chip_result acknowledge(struct chip *chip)
{
	const struct cst328 *self = chip_state(chip);

	if (self->is_touched && !chip->by_edge)
		return CHIP_OK;
	return chip_write_byte(chip, REG_REPORT, MARKER);
}

static enum chip_result health_check(struct chip *chip)
{
	uint8_t marker = 0;
	const enum chip_result r = chip_read(chip, REG_MARKER, &marker, 1);

	if (r < 0 || marker == MARKER)
		return r;
	return FAIL(&chip->error, CHIP_ERR_FAULT,
		    "the chip has no marker in register 0x%04x; a CST3530 has another protocol",
		    REG_MARKER);
}

static usec_t init(struct chip *chip, unsigned int step)
{
	struct cst328 *self = chip_state(chip);
	enum chip_result r = identify(chip);

	self->last_count = 0;
	self->is_touched = false;
	if (r >= 0 && chip->identity.unknown_id)
		r = health_check(chip);
	/* A report that has waited for us may be hours old. */
	return r < 0 ? r : acknowledge(chip);
}

static void decode_record(const uint8_t *record, struct frame *frame)
{
	const uint8_t low = record[RECORD_LOW_NIBBLES];

	if ((record[RECORD_ID_AND_STATE] & STATE_MASK) != STATE_DOWN)
		return;
	frame_add(frame, (struct contact){
				 .id = record[RECORD_ID_AND_STATE] >> NIBBLE_BITS,
				 .x = record[RECORD_X_HIGH] << NIBBLE_BITS | low >> NIBBLE_BITS,
				 .y = record[RECORD_Y_HIGH] << NIBBLE_BITS | (low & NIBBLE_MASK),
				 .pressure = record[RECORD_PRESSURE],
			 });
}

/* The chip does not wait for the acknowledge, so a read that was too short starts again. */
static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct cst328 *self = chip_state(chip);
	const uint8_t *data = chip->report.data;
	uint8_t count = chip->settings->full_read ? MAX_CONTACTS : MAX(self->last_count, 1);

	self->is_touched = false;
	for (uint8_t records = 0; count > records;) {
		records = records ? MAX_CONTACTS : count;

		const enum chip_result r = chip_read_report(chip, &layout, records);

		if (r < 0)
			return r;
		/* This is our acknowledge. The count beside it is an old one. */
		if (data[0] == MARKER)
			return CHIP_NO_DATA;
		count = data[REPORT_COUNT] & COUNT_MASK;
		if (count > MAX_CONTACTS)
			return chip_bad_count(chip, data[REPORT_COUNT], count);
	}
	if (data[REPORT_MARKER] != MARKER) {
		chip->report.bad_status = data[REPORT_MARKER];
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the report has no marker");
	}
	frame_flag_if(frame, FRAME_ODD_BITS,
		      count > 1 && *chip_record(chip, &layout, count) != MARKER);
	for (uint8_t i = 0; i < count; i++)
		decode_record(i ? chip_record(chip, &layout, i) : data, frame);
	self->last_count = count;
	self->is_touched = frame->count;
	return CHIP_FRAME;
}

static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	return send_command(chip, COMMAND_SLEEP, 0);
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	char model[CHIP_FIRMWARE_SIZE];

	format_model(chip_state(chip), model, sizeof(model));
	reply_text(call->reply, "model", "%s", model);
	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "model and firmware", .run = report_info },
	{ 0 },
};

static const struct sleep_mode sleep_modes[] = {
	{ "sleep", "stop scanning", WAKE_BY_RESET, 0, false },
	{ 0 },
};

const struct chip_family cst328_family = {
	.name = "cst328",
	.title = "Hynitron CST3xx",
	.chips = (const char *const[]){ "cst32", "cst226", NULL },
	.address = ADDRESS,
	.module_addresses = (const uint8_t[]){ CST3240_ADDRESS, 0 },
	.max_contacts = MAX_CONTACTS,
	.reports_size = true,
	.reports_pressure = true,
	.probe_writes = true,
	.report_model = REPORT_LATCHED,
	.regmap = { .address_bytes = 2 },
	.report_settings = "full-read under [touch]",
	.sleep_modes = sleep_modes,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.acknowledge = acknowledge,
	.sleep = go_to_sleep,
};
