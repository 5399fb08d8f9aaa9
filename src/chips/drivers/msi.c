/* MSI, also sold as Pixcir Tango C. By default INT is a level that lasts for the whole touch. */
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "base/utf8.h"
#include "chips/family.h"

/* The datasheet numbers them in decimal. */
enum msi_register {
	REG_TOUCHING = 0,
	REG_BUTTONS = 1,
	REG_FIRST_RECORD = 2,
	REG_FIRST_STRENGTH = 27,
	REG_INITIAL_DISTANCE = 32,
	REG_DISTANCE = 34,
	REG_RATIO = 36,
	REG_WATER_LEVEL = 38, /* then noise, palm, and the signals along X and Y */
	REG_FIRST_BUTTON_LEVEL = 43,
	REG_POWER_MODE = 51,
	REG_INT_MODE = 52,
	REG_INT_WIDTH = 53,
	REG_OPERATION = 58, /* then the EEPROM address */
	REG_CRC = 62,
	REG_VERSION = 64,
	REG_MESSAGE = 96,
	REG_RAW_CONTROL = 136,
	REG_CROSS_X = 138, /* then Y */
	REG_CROSS_NODE = 140,
	REG_RAW = 142,
};

enum {
	TOUCHING_COUNT_MASK = 0x07,
	TOUCHING_NOISE = BIT(3),
	TOUCHING_MESSAGE = BIT(4),
	TOUCHING_BUFFER = BIT(5),
	TOUCHING_PALM = BIT(6),
	TOUCHING_WATER = BIT(7),
	RECORD_X = 0,
	RECORD_Y = 2,
	RECORD_ID = 4,
	RECORD_SIZE = 5,
	POWER_MODE_MASK = 0x03,
	POWER_ALLOW_SLEEP = BIT(2),
	POWER_IDLE_SHIFT = 4,
	POWER_IDLE_MAX = 15,
	INT_MODE_MASK = 0x03,
	INT_HIGH = BIT(2),
	INT_ENABLE = BIT(3),
	INT_BITS = INT_MODE_MASK | INT_HIGH | INT_ENABLE,
	VERSION_LENGTH = 32,
	MESSAGE_LENGTH = 40,
	RAW_VALUES = 70,
	MAX_CONTACTS = 5,
	/* The five strengths follow the records, and are read as if they were a sixth record. */
	RECORDS_WITH_STRENGTHS = MAX_CONTACTS + 1,
};

enum msi_power {
	POWER_ACTIVE,
	POWER_SLEEP,
	POWER_DEEP_SLEEP,
	POWER_FREEZE
};

enum msi_int_mode {
	INT_PERIODIC,
	INT_WHILE_MOVING,
	INT_WHILE_TOUCHED
};

enum msi_operation {
	OPERATION_READ_EEPROM = 1,
	OPERATION_CALIBRATE = 3,
	OPERATION_CRC = 4,
};

enum msi_raw_control {
	RAW_DATA = 1,
	RAW_SYSTEM_INFO = 2,
	RAW_BY_NODE = BIT(2), /* the datasheet's method 1 */
	RAW_OFFSET = BIT(3),
	RAW_SENSITIVITY = BIT(4),
	RAW_LARGE_PATTERN = BIT(5),
	RAW_SENSE_X = BIT(6),
	RAW_WHOLE_ROW = BIT(7),
	RAW_NO_ALGORITHM = BIT(8),
	/*
	 * The datasheet contradicts itself here. We guess that when the measurement is done, the
	 * chip clears the first and sets the second.
	 */
	RAW_SINGLE_SHOT = BIT(9),
	RAW_FROZEN = BIT(10),
};

/* The value of an integer option that is set to its word: "off" or "default". */
enum {
	VALUE_UNSET = SETTING_WORD(0)
};

/* The datasheet has no times. The wait is that of Linux's driver, the pulse a generous guess. */
#define RESET_HOLD MSEC(5)
#define RESET_BOOT MSEC(100)

/* The vendor's driver waits this long for a calibration. For the CRC it is a guess. */
#define OPERATION_TIME MSEC(100)

/* These are guesses too. */
#define WAKE_PULSE MSEC(1)
#define SHOT_RETRY MSEC(10)
#define SHOT_TIMEOUT SEC(1)

enum msi_polarity {
	POLARITY_AUTO,
	POLARITY_LOW,
	POLARITY_HIGH
};

struct msi_options {
	enum msi_polarity reset_polarity;
	enum msi_int_mode int_mode;
	int int_high;
	int32_t int_width;
	int32_t idle_period;
};

struct msi {
	enum msi_polarity polarity; /* of the latest reset */
	enum msi_polarity working;  /* after which the chip last answered, or POLARITY_AUTO */
	uint8_t modes[REG_INT_MODE - REG_POWER_MODE + 1]; /* as read back after the init */
	uint8_t last_count;
};

CHIP_PRIVATE_FITS(struct msi_options);
CHIP_PRIVATE_FITS(struct msi);

static const struct report_layout layout = {
	.reg = REG_TOUCHING,
	.header = REG_FIRST_RECORD - REG_TOUCHING,
	.stride = RECORD_SIZE,
	.used = RECORD_SIZE,
};

/* Sources disagree on the polarity, and the wrong one holds the chip in reset: try both in turn. */
static enum msi_polarity next_polarity(const struct msi *self, const struct msi_options *options)
{
	if (options->reset_polarity != POLARITY_AUTO)
		return options->reset_polarity;
	if (self->working != POLARITY_AUTO)
		return self->working;
	return self->polarity == POLARITY_LOW ? POLARITY_HIGH : POLARITY_LOW;
}

static usec_t reset(struct chip *chip, unsigned int step)
{
	struct msi *self = chip_state(chip);

	if (step == 0)
		self->polarity = next_polarity(self, chip_options(chip));

	const struct reset_pulse pulse = {
		.active_high = self->polarity == POLARITY_HIGH,
		.hold = RESET_HOLD,
		.boot = RESET_BOOT,
	};

	return chip_pulse_reset(chip, step, &pulse);
}

static uint8_t wanted_power(const struct msi_options *options)
{
	if (options->idle_period == VALUE_UNSET)
		return POWER_ACTIVE;
	return (uint8_t)(options->idle_period << POWER_IDLE_SHIFT | POWER_ALLOW_SLEEP);
}

static uint8_t wanted_int_mode(const struct msi_options *options)
{
	return (uint8_t)(INT_ENABLE | (options->int_high ? INT_HIGH : 0) | options->int_mode);
}

static enum chip_result read_modes(struct chip *chip,
				   uint8_t modes[static REG_INT_MODE - REG_POWER_MODE + 1])
{
	const enum chip_result r =
		chip_read(chip, REG_POWER_MODE, modes, REG_INT_MODE - REG_POWER_MODE + 1);

	/* With POWER_ALLOW_SLEEP the chip switches between active and sleep by itself. */
	modes[0] &= (uint8_t)(modes[0] & POWER_ALLOW_SLEEP ? ~POWER_SLEEP : POWER_MODE_MASK);
	return r;
}

static enum chip_result health_check(struct chip *chip)
{
	const struct msi *self = chip_state(chip);
	uint8_t modes[sizeof(self->modes)] = { 0 };
	const enum chip_result r = read_modes(chip, modes);

	if (r < 0 || memcmp(modes, self->modes, sizeof(modes)) == 0)
		return r;
	return FAIL(&chip->error, CHIP_ERR_CONFIG_LOST,
		    "the chip has lost its settings (power mode 0x%02x, INT mode 0x%02x)", modes[0],
		    modes[1]);
}

static enum chip_result identify(struct chip *chip)
{
	const struct msi *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	char version[VERSION_LENGTH + 1] = "";
	const enum chip_result r = chip_read(chip, REG_VERSION, (uint8_t *)version, VERSION_LENGTH);

	if (r < 0)
		return r;
	str_format(identity->details, sizeof(identity->details), "version '%s'",
		   utf8_printable(identity->firmware, sizeof(identity->firmware), version));
	if (chip->port->has_reset)
		str_append(identity->details, sizeof(identity->details), ", reset active %s",
			   self->polarity == POLARITY_HIGH ? "high" : "low");
	return CHIP_OK;
}

/* There is no id. The count must be possible, and INT must have one of its three modes. */
static enum chip_match probe(struct chip *chip)
{
	uint8_t touching = 0;
	uint8_t int_mode = 0;

	if (chip_read(chip, REG_TOUCHING, &touching, 1) < 0 ||
	    chip_read(chip, REG_INT_MODE, &int_mode, 1) < 0 ||
	    (touching & TOUCHING_COUNT_MASK) > MAX_CONTACTS || (int_mode & ~INT_BITS) ||
	    (int_mode & INT_MODE_MASK) > INT_WHILE_TOUCHED || identify(chip) < 0)
		return MATCH_NONE;
	/* A device that reads all zeros is something else. */
	return int_mode || chip->identity.firmware[0] ? MATCH_POSSIBLE : MATCH_NONE;
}

static enum chip_result write_raw_control(struct chip *chip, unsigned int control)
{
	const uint8_t bytes[] = { (uint8_t)control, (uint8_t)(control >> 8) };

	return chip_write(chip, REG_RAW_CONTROL, bytes, sizeof(bytes));
}

/* A raw command that was cut short may have left the finger detection off. */
static enum chip_result leave_raw_mode(struct chip *chip)
{
	uint8_t control[sizeof(uint16_t)];
	const enum chip_result r = chip_read(chip, REG_RAW_CONTROL, control, sizeof(control));

	return r < 0 || !get_le16(control) ? r : write_raw_control(chip, 0);
}

static usec_t init(struct chip *chip, unsigned int step)
{
	const struct msi_options *options = chip_options(chip);
	struct msi *self = chip_state(chip);
	/* It may have been left in deep sleep, scanning once a second. */
	enum chip_result r = chip_write_byte(chip, REG_POWER_MODE, wanted_power(options));

	if (r >= 0)
		r = chip_write_byte(chip, REG_INT_MODE, wanted_int_mode(options));
	if (r >= 0 && options->int_width != VALUE_UNSET)
		r = chip_write_byte(chip, REG_INT_WIDTH, (uint8_t)options->int_width);
	if (r >= 0)
		r = read_modes(chip, self->modes);
	if (r >= 0 && self->modes[1] == UINT8_MAX)
		r = FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			 "the chip reads all ones; check protocol");
	if (r >= 0)
		r = leave_raw_mode(chip);
	if (r < 0)
		return r;
	self->working = self->polarity == POLARITY_HIGH ? POLARITY_HIGH : POLARITY_LOW;
	chip->identity.int_style = (options->int_high ? INT_ACTIVE_HIGH : 0U) |
				   (options->int_mode == INT_WHILE_TOUCHED ? INT_LEVEL : 0U);
	r = identify(chip);
	/* The chip has no id. That the INT mode reads back is the only sign of what it is. */
	chip->identity.unknown_id = (self->modes[1] & INT_BITS) != wanted_int_mode(options);
	chip_note_ignored(chip, "int-mode", chip->identity.unknown_id);
	return r;
}

static void decode(const struct chip *chip, uint8_t count, struct frame *frame)
{
	const uint8_t *regs = chip->report.data;

	frame->buttons = regs[REG_BUTTONS];
	frame_flag_if(frame, FRAME_NOISE, regs[REG_TOUCHING] & TOUCHING_NOISE);
	frame_flag_if(frame, FRAME_MESSAGE, regs[REG_TOUCHING] & TOUCHING_MESSAGE);
	frame_flag_if(frame, FRAME_BACKLOG, regs[REG_TOUCHING] & TOUCHING_BUFFER);
	frame_flag_if(frame, FRAME_PALM, regs[REG_TOUCHING] & TOUCHING_PALM);
	frame_flag_if(frame, FRAME_WATER, regs[REG_TOUCHING] & TOUCHING_WATER);
	for (uint8_t i = 0; i < count; i++) {
		const uint8_t *record = chip_record(chip, &layout, i);
		const struct contact contact = {
			.id = record[RECORD_ID],
			.x = get_le16(record + RECORD_X),
			.y = get_le16(record + RECORD_Y),
			.pressure = chip_wants_pressure(chip) ? regs[REG_FIRST_STRENGTH + i] : 0,
		};

		frame_add(frame, contact);
	}
}

/*
 * After a stop condition the chip may overwrite its records, so a short read is done again whole.
 */
static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct msi *self = chip_state(chip);
	uint8_t count = chip->settings->full_read ? MAX_CONTACTS : MAX(self->last_count, 1);
	uint8_t records;

	if (chip_wants_pressure(chip))
		count = RECORDS_WITH_STRENGTHS;
	do {
		records = count;

		const enum chip_result r = chip_read_report(chip, &layout, records);

		if (r < 0)
			return r;
		count = chip->report.data[REG_TOUCHING] & TOUCHING_COUNT_MASK;
		if (count > MAX_CONTACTS)
			return chip_bad_count(chip, chip->report.data[REG_TOUCHING], count);
	} while (count > records);
	self->last_count = count;
	decode(chip, count, frame);
	return CHIP_FRAME;
}

static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	return chip_write_byte(chip, REG_POWER_MODE, mode->code);
}

/* Any change on INT ends a freeze. */
static usec_t wake(struct chip *chip, unsigned int step)
{
	const struct msi_options *options = chip_options(chip);

	if (step > 0)
		return 0;
	chip_drive_int(chip, options->int_high);
	return WAKE_PULSE;
}

static const char *const int_modes[] = { [INT_PERIODIC] = "periodic",
					 [INT_WHILE_MOVING] = "moving",
					 [INT_WHILE_TOUCHED] = "touch",
					 NULL };

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	static const char *const powers[] = { "active", "sleep", "deep sleep", "freeze" };
	uint8_t modes[REG_INT_WIDTH - REG_POWER_MODE + 1];
	char message[MESSAGE_LENGTH + 1] = "";
	enum chip_result r = chip_read(chip, REG_POWER_MODE, modes, sizeof(modes));

	if (r >= 0)
		r = chip_read(chip, REG_MESSAGE, (uint8_t *)message, MESSAGE_LENGTH);
	if (r < 0)
		return r;

	const char *int_mode = int_modes[modes[1] & INT_MODE_MASK];

	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	reply_text(call->reply, "message", "%s", message);
	reply_text(call->reply, "power_mode", "%s", powers[modes[0] & POWER_MODE_MASK]);
	reply_bool(call->reply, "goes_idle", modes[0] & POWER_ALLOW_SLEEP);
	reply_text(call->reply, "int_mode", "%s", int_mode ? int_mode : "unknown");
	reply_text(call->reply, "int_polarity", "%s", modes[1] & INT_HIGH ? "high" : "low");
	reply_number(call->reply, "int_width", modes[2]);
	return 0;
}

static usec_t report_levels(struct chip *chip, struct chip_call *call)
{
	static const char *const names[REG_POWER_MODE - REG_WATER_LEVEL] = {
		"water",    "noise",	"palm",
		"signal_x", "signal_y", [REG_FIRST_BUTTON_LEVEL - REG_WATER_LEVEL] = "button1",
		"button2",  "button3",	"button4",
		"button5",  "button6",	"button7",
		"button8",
	};
	uint8_t levels[ARRAY_SIZE(names)];
	const enum chip_result r = chip_read(chip, REG_WATER_LEVEL, levels, sizeof(levels));

	for (size_t i = 0; r >= 0 && i < sizeof(levels); i++)
		reply_number(call->reply, names[i], levels[i]);
	return r;
}

static usec_t report_pinch(struct chip *chip, struct chip_call *call)
{
	uint8_t regs[REG_WATER_LEVEL - REG_INITIAL_DISTANCE];
	const enum chip_result r = chip_read(chip, REG_INITIAL_DISTANCE, regs, sizeof(regs));

	if (r < 0)
		return r;
	reply_number(call->reply, "initial_distance", get_le16(regs));
	reply_number(call->reply, "distance",
		     get_le16(regs + (REG_DISTANCE - REG_INITIAL_DISTANCE)));
	reply_number(call->reply, "ratio", get_le16(regs + (REG_RATIO - REG_INITIAL_DISTANCE)));
	return 0;
}

static usec_t start_operation(struct chip *chip, enum msi_operation operation)
{
	const enum chip_result r = chip_write_byte(chip, REG_OPERATION, (uint8_t)operation);

	return r < 0 ? r : OPERATION_TIME;
}

static usec_t calibrate_sensor(struct chip *chip, struct chip_call *call)
{
	return call->step == 0 ? start_operation(chip, OPERATION_CALIBRATE) : 0;
}

static usec_t report_crc(struct chip *chip, struct chip_call *call)
{
	uint8_t crc[sizeof(uint16_t)];

	if (call->step == 0)
		return start_operation(chip, OPERATION_CRC);

	const enum chip_result r = chip_read(chip, REG_CRC, crc, sizeof(crc));

	if (r >= 0)
		reply_text(call->reply, "crc", "0x%04x", get_le16(crc));
	return r;
}

static enum chip_result need_plain_i2c(struct chip *chip)
{
	if (chip->port->smbus_max_read)
		return FAIL(&chip->error, CHIP_ERR_UNSUPPORTED,
			    "an SMBus adapter cannot do this; use an I2C one");
	return CHIP_OK;
}

/* The datasheet does not say where the bytes appear. The vendor's driver reads with no address. */
static usec_t read_eeprom(struct chip *chip, struct chip_call *call)
{
	uint8_t bytes[PORT_MAX_DATA];
	int32_t address = 0;
	int32_t count = 1;
	enum chip_result r = call_parse_number(chip, call, 1, 1, PORT_MAX_DATA, &count);

	if (r >= 0)
		r = call_parse_number(chip, call, 0, 0, UINT16_MAX + 1 - count, &address);

	const uint8_t command[] = { OPERATION_READ_EEPROM, (uint8_t)address,
				    (uint8_t)(address >> 8) };

	if (r >= 0)
		r = need_plain_i2c(chip);
	if (r >= 0)
		r = chip_write(chip, REG_OPERATION, command, sizeof(command));
	if (r >= 0)
		r = chip_transfer(chip,
				  &(struct transfer){ .rx = bytes, .rx_length = (size_t)count });
	if (r >= 0)
		reply_bytes(call->reply, "bytes", (uint16_t)address, bytes, (size_t)count);
	return r;
}

/* A table of raw values, taken a row at a time. */
struct raw_scan {
	uint16_t control;
	uint16_t reg;
	int32_t column; /* the first */
	int32_t columns;
	int32_t row; /* the next */
	int32_t end_row;
	usec_t deadline;
};

CHIP_PRIVATE_FITS(struct raw_scan);

static enum chip_result parse_raw_kind(struct chip *chip, struct raw_scan *scan, const char *word)
{
	static const struct {
		const char *word;
		uint16_t bits;
	} kinds[] = {
		{ "offset", RAW_OFFSET },
		{ "sensitivity", RAW_OFFSET | RAW_SENSITIVITY },
		{ "large", RAW_LARGE_PATTERN },
		{ "sense-x", RAW_SENSE_X },
		{ "no-algorithm", RAW_NO_ALGORITHM },
		{ "system-info", RAW_SYSTEM_INFO },
	};
	char listed[ERROR_SIZE / 2] = "";

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (str_same_word(word, kinds[i].word)) {
			scan->control |= kinds[i].bits;
			return CHIP_OK;
		}
		str_append_item(listed, sizeof(listed), kinds[i].word);
	}
	return FAIL(&chip->error, CHIP_ERR_USAGE, "'%s' is not one of %s", word, listed);
}

/* `first_word` is where the kinds start among the arguments. */
static enum chip_result parse_raw_kinds(struct chip *chip, const struct chip_call *call,
					struct raw_scan *scan, size_t first_word)
{
	enum chip_result r = need_plain_i2c(chip);

	for (size_t i = first_word; r >= 0 && call->words[i]; i++)
		r = parse_raw_kind(chip, scan, call->words[i]);
	if (!(scan->control & RAW_SYSTEM_INFO))
		scan->control |= RAW_DATA;
	return r;
}

static usec_t start_row(struct chip *chip, struct raw_scan *scan)
{
	const uint8_t cross[] = { (uint8_t)scan->column, (uint8_t)scan->row };
	enum chip_result r = chip_write(chip, REG_CROSS_X, cross, sizeof(cross));

	if (r >= 0)
		r = write_raw_control(chip, scan->control | RAW_SINGLE_SHOT);
	scan->deadline = chip->now + SHOT_TIMEOUT;
	return r < 0 ? r : SHOT_RETRY;
}

/* The values go on past register 255, so they must be read in one transfer. */
static usec_t read_row(struct chip *chip, struct chip_call *call, struct raw_scan *scan)
{
	uint8_t bytes[RAW_VALUES * sizeof(int16_t)];
	int32_t values[RAW_VALUES];
	const size_t count = (size_t)scan->columns;
	enum chip_result r = chip_read(chip, REG_RAW_CONTROL, bytes, sizeof(uint16_t));

	if (r >= 0 && (get_le16(bytes) & (RAW_SINGLE_SHOT | RAW_FROZEN)) != RAW_FROZEN)
		return chip->now < scan->deadline ? SHOT_RETRY
						  : FAIL(&chip->error, CHIP_ERR_UNSUPPORTED,
							 "this chip's firmware gives no raw data");
	if (r >= 0)
		r = chip_read(chip, scan->reg, bytes, count * sizeof(int16_t));
	if (r < 0)
		return r;
	for (size_t i = 0; i < count; i++)
		values[i] = (int16_t)get_le16(bytes + i * sizeof(int16_t));
	reply_row(call->reply, "rows", values, count);
	return ++scan->row < scan->end_row ? start_row(chip, scan) : 0;
}

static usec_t step_raw_scan(struct chip *chip, struct chip_call *call, struct raw_scan *scan)
{
	const usec_t wait = call->step ? read_row(chip, call, scan) : start_row(chip, scan);

	if (wait > 0)
		return wait;

	const enum chip_result r = write_raw_control(chip, 0);

	return wait < 0 ? wait : r;
}

static usec_t report_lines(struct chip *chip, struct chip_call *call)
{
	struct raw_scan *scan = (void *)&call->scratch;

	if (call->step > 0)
		return step_raw_scan(chip, call, scan);
	*scan = (struct raw_scan){ .reg = REG_RAW, .columns = RAW_VALUES };

	const enum chip_result r = parse_raw_kinds(chip, call, scan, 0);

	return r < 0 ? r : step_raw_scan(chip, call, scan);
}

/* `first` and `second` get the two numbers that start the arguments. */
static usec_t start_node_scan(struct chip *chip, struct chip_call *call, int32_t min,
			      int32_t *first, int32_t *second)
{
	struct raw_scan *scan = (void *)&call->scratch;
	enum chip_result r = call_parse_number(chip, call, 0, min, RAW_VALUES - 1 + min, first);

	if (r >= 0)
		r = call_parse_number(chip, call, 1, min, RAW_VALUES - 1 + min, second);
	if (r >= 0)
		r = parse_raw_kinds(chip, call, scan, 2);
	return r < 0 ? r : step_raw_scan(chip, call, scan);
}

static usec_t report_map(struct chip *chip, struct chip_call *call)
{
	struct raw_scan *scan = (void *)&call->scratch;

	if (call->step > 0)
		return step_raw_scan(chip, call, scan);
	*scan = (struct raw_scan){ .control = RAW_BY_NODE | RAW_WHOLE_ROW, .reg = REG_RAW };
	return start_node_scan(chip, call, 1, &scan->columns, &scan->end_row);
}

static usec_t report_node(struct chip *chip, struct chip_call *call)
{
	struct raw_scan *scan = (void *)&call->scratch;

	if (call->step > 0)
		return step_raw_scan(chip, call, scan);
	*scan = (struct raw_scan){ .control = RAW_BY_NODE, .reg = REG_CROSS_NODE, .columns = 1 };
	return start_node_scan(chip, call, 0, &scan->column, &scan->row);
}

static const struct chip_function functions[] = {
	{ "info", .summary = "version, message, power mode and INT mode", .run = report_info },
	{ "levels", .summary = "water, noise, palm, signal and button levels",
	  .run = report_levels },
	{ "pinch", .summary = "the distance between two fingers, and its ratio",
	  .run = report_pinch },
	{ "calibrate-sensor", .summary = "take the untouched glass as the new baseline",
	  .question =
		  "Nothing may touch the glass, and this cannot be undone. Calibrate the sensor?",
	  .pauses = true, .run = calibrate_sensor },
	{ "crc", .summary = "the checksum of the firmware", .pauses = true, .run = report_crc },
	{ "eeprom", "ADDRESS [COUNT]", "read the EEPROM", .run = read_eeprom },
	{ "raw", "[KIND...]", "raw data of the sensor's lines", .pauses = true,
	  .run = report_lines },
	{ "raw-map", "COLUMNS ROWS [KIND...]", "raw data of its crossings", .pauses = true,
	  .run = report_map },
	{ "raw-node", "X Y [KIND...]", "raw data of one crossing", .pauses = true,
	  .run = report_node },
	{ 0 },
};

static const struct sleep_mode sleep_modes[] = {
	{ "deep", "scan once a second", WAKE_BY_BUS, POWER_DEEP_SLEEP, false },
	{ "light", "scan ten times a second", WAKE_BY_BUS, POWER_SLEEP, false },
	{ "freeze", "stop the chip's clock", WAKE_BY_INT | WAKE_BY_RESET, POWER_FREEZE, false },
	{ 0 },
};

static const char *const reset_polarities[] = {
	[POLARITY_AUTO] = "auto", [POLARITY_LOW] = "low", [POLARITY_HIGH] = "high", NULL
};
static const char *const low_or_high[] = { "low", "high", NULL };
static const char *const off[] = { "off", NULL };
static const char *const default_word[] = { "default", NULL };

#define OPTION(name, type, member) SETTING(name, type, struct msi_options, member)

static const struct setting options[] = {
	{ OPTION("reset-polarity", setting_choice, reset_polarity), .choices = reset_polarities,
	  .fallback = "auto" },
	{ OPTION("int-mode", setting_choice, int_mode), .choices = int_modes, .fallback = "touch" },
	{ OPTION("int-polarity", setting_choice, int_high), .choices = low_or_high,
	  .fallback = "low" },
	{ OPTION("int-width", setting_integer, int_width), .max = UINT8_MAX,
	  .choices = default_word, .fallback = "default" },
	{ OPTION("idle-period", setting_integer, idle_period), .max = POWER_IDLE_MAX,
	  .choices = off, .fallback = "off" },
	{ 0 },
};

const struct chip_family msi_family = {
	.name = "msi",
	.alias = "pixcir",
	.title = "MSI",
	.chips = (const char *const[]){ "tango", "pixcir", NULL },
	.address = 0x5C,
	.max_contacts = MAX_CONTACTS,
	.buttons = FRAME_MAX_BUTTONS,
	.reports_pressure = true,
	.reset_may_be_active_high = true,
	.wiring = { .int_style = INT_LEVEL },
	.report_model = REPORT_SNAPSHOT,
	.report_settings = "full-read under [touch]",
	.regmap = { .address_bytes = 1 },
	.options = options,
	.sleep_modes = sleep_modes,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.sleep = go_to_sleep,
	.wake = wake,
};
