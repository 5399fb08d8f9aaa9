/* Sitronix ST16xx and ST1232. Record n is contact n, with a valid bit; there is no count. */
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"

enum sitronix_register {
	REG_FIRMWARE_VERSION = 0x00,
	REG_STATUS = 0x01,
	REG_CONTROL = 0x02,
	REG_IDLE_TIMEOUT = 0x03,
	REG_SIZE_HIGH = 0x04, /* then the low bytes of X and Y, packed as a record is */
	REG_SCAN_COUNTER = 0x07,
	REG_FIRMWARE_REVISION = 0x0C,
	REG_TOUCH_INFO = 0x10, /* the gesture, or with some firmware the number of fingers */
	REG_KEYS = 0x11,
	REG_FIRST_RECORD = 0x12,
	REG_PROTOCOL = 0x3E, /* only in the vendor's driver */
	REG_MAX_CONTACTS = 0x3F,
	REG_FIRST_PWM_DUTY = 0xCB,
	REG_PWM_CONTROL = 0xCF,
	REG_ABILITIES = 0xF0,
	REG_SMART_WAKE = 0xF1,
	REG_WAKE_GESTURE = 0xF2,
	REG_CHIP_ID = 0xF4, /* only in the vendor's driver */
	REG_PAGE = 0xFF,
};

enum sitronix_state {
	STATE_NORMAL,
	STATE_INIT,
	STATE_ERROR,
	STATE_AUTO_TUNING,
	STATE_IDLE,
	STATE_POWER_DOWN,
	STATE_BOOT_ROM,
	STATE_AWAITING_SUB_AP,
};

enum {
	STATUS_STATE_MASK = 0x0F,
	STATUS_ERROR_SHIFT = 4,
	CONTROL_AWAKE = 0,
	CONTROL_RESET = BIT(0),
	CONTROL_POWER_DOWN = BIT(1), /* the datasheet's sample code sets a reserved bit too */
	CONTROL_DEEP_POWER_DOWN = BIT(2),
	CONTROL_PROXIMITY = BIT(5),
	CONTROL_SINGLE_TOUCH = BIT(6),
	IDLE_NEVER = 0xFF,
	INFO_GESTURE_MASK = 0x0F,
	INFO_WATER = BIT(5),
	INFO_PROXIMITY = BIT(6),
	INFO_RESERVED = BIT(7) | BIT(4),
	RECORD_VALID = BIT(7),
	RECORD_RESERVED = BIT(3),
	RECORD_X_SHIFT = 4,
	RECORD_HIGH_MASK = 0x07,
	RECORD_USED = 3,
	PROTOCOL_MASK = 0x03,
	PROTOCOL_UNSET = 0,
	PROTOCOL_SHORT_RECORDS = 2,
	OLD_CHIP_ID_MAX = 3,
	ST1232_STRIDE = 3,
	ST16XX_STRIDE = 4,
	ST1232_CONTACTS = 2,
	ST1633_CONTACTS = 5,
	MAX_CONTACTS = 10,
	AXIS_SIZE_MIN = 16,
	SIZE_ALL_ONES = 0x7FF,
	SPI_HZ_DEFAULT = 1000000,
	SPI_HZ_MAX = 8000000,
	SPI_CLOCK_MODE = 3,
	SPI_STATUS_OK = 0x00,
	SPI_STATUS_BUSY = 0x80,
	PWM_OUTPUTS = 4,
	PWM_FULL_DUTY = 64,
	PWM_CLOCK_SHIFT = 4,
	PWM_TRIGGER = BIT(7),
	SMART_WAKE = BIT(7), /* in REG_ABILITIES and REG_SMART_WAKE */
};

enum {
	VALUE_OFF = SETTING_WORD(0),
	STRIDE_AUTO = SETTING_WORD(0),
	VALUE_DEFAULT = SETTING_WORD(1),
};

static const struct gesture_code gestures[] = {
	{ GESTURE_ZOOM_IN, 2 },	   { GESTURE_ZOOM_OUT, 3 },   { GESTURE_SWIPE_RIGHT, 4 },
	{ GESTURE_SWIPE_LEFT, 5 }, { GESTURE_SWIPE_DOWN, 6 }, { GESTURE_SWIPE_UP, 7 },
	{ GESTURE_PALM, 8 },	   { GESTURE_TAP, 9 },	      { GESTURE_LONG_PRESS, 10 },
	{ GESTURE_DRAG, 12 },	   { GESTURE_CLOCKWISE, 13 }, { GESTURE_ANTICLOCKWISE, 14 },
	{ GESTURE_NONE, 0 },
};

static const struct gesture_code wake_gestures[] = {
	{ GESTURE_WAKE_SWIPE_RIGHT, 0xB0 },
	{ GESTURE_WAKE_SWIPE_LEFT, 0xB4 },
	{ GESTURE_WAKE_SWIPE_DOWN, 0xB8 },
	{ GESTURE_WAKE_SWIPE_UP, 0xBC },
	{ GESTURE_WAKE_DOUBLE_TAP, 0xC0 },
	{ GESTURE_WAKE_C, 'c' },
	{ GESTURE_WAKE_E, 'e' },
	{ GESTURE_WAKE_M, 'm' },
	{ GESTURE_WAKE_O, 'o' },
	{ GESTURE_WAKE_S, 's' },
	{ GESTURE_WAKE_V, 'v' },
	{ GESTURE_WAKE_W, 'w' },
	{ GESTURE_WAKE_Z, 'z' },
	{ GESTURE_NONE, 0 },
};

/* On SPI, the chip sends a status byte while it receives the second byte of the address. */
static int check_spi_status(const uint8_t *rx)
{
	if (rx[1] == SPI_STATUS_OK)
		return 0;
	return rx[1] == SPI_STATUS_BUSY ? -EBUSY : -ENXIO;
}

/* Our copy of the datasheet has no figures. The padding and the pause are the vendor driver's. */
static const struct regmap_spi spi_framing = {
	.address_bytes = 2,
	.read_flag = BIT(15),
	.read_padding = 1,
	.pause_us = 6,
	.check_status = check_spi_status,
};

/* The slowest of the family, the ST1727 and ST1912, need 65 ms. */
static const struct reset_pulse reset_pulse = { .hold = MSEC(5), .boot = MSEC(65) };

/* The scan counter must move within this time: under a finger, and on an untouched chip. */
#define FROZEN_AFTER MSEC(80)
#define FROZEN_UNTOUCHED_AFTER MSEC(900)

/* The datasheet gives no length for it; this is a guess. */
#define WAKE_PULSE MSEC(1)

#define SCAN_COUNTING_TIME SEC(1)

struct sitronix_options {
	int32_t stride;
	int32_t idle_timeout;
	bool multi_touch;
	bool proximity;
	int32_t pwm_duty[PWM_OUTPUTS];
	int pwm_clock;
};

/* Firmware may count its scans in only some of these states, so each is learned on its own. */
enum activity {
	ACTIVITY_TOUCHED,
	ACTIVITY_UNTOUCHED,
	ACTIVITY_IDLE,
	ACTIVITY_COUNT,
};

/* What the low bits of REG_TOUCH_INFO hold. It is a build option, and no register tells. */
enum touch_info {
	INFO_IS_UNKNOWN,
	INFO_IS_GESTURE,
	INFO_IS_COUNT,
};

struct sitronix {
	struct report_layout layout;
	enum touch_info touch_info;
	bool has_revision;
	/* These two are as read back after the init. */
	uint8_t settings[REG_SCAN_COUNTER - REG_CONTROL];
	uint8_t pwm_duty[PWM_OUTPUTS];
	bool pwm_in_use;
	bool smart_wake_on;
	uint8_t records;
	uint8_t records_in_use; /* up to the last valid one of the previous frame */
	bool touched;
	uint16_t counter;
	usec_t counter_time; /* when it last had a new value */
	bool counter_read;
	enum activity activity; /* since the counter was last read */
	bool counter_runs[ACTIVITY_COUNT];
	bool frozen;
};

CHIP_PRIVATE_FITS(struct sitronix_options);
CHIP_PRIVATE_FITS(struct sitronix);

static struct contact unpack(const uint8_t *record)
{
	return (struct contact){
		.x = (record[0] >> RECORD_X_SHIFT & RECORD_HIGH_MASK) << 8 | record[1],
		.y = (record[0] & RECORD_HIGH_MASK) << 8 | record[2],
	};
}

static const char *state_name(enum sitronix_state state)
{
	static const char *const names[] = {
		[STATE_NORMAL] = "normal",     [STATE_INIT] = "initialising",
		[STATE_ERROR] = "error",       [STATE_AUTO_TUNING] = "auto-tuning",
		[STATE_IDLE] = "idle",	       [STATE_POWER_DOWN] = "powered down",
		[STATE_BOOT_ROM] = "boot ROM", [STATE_AWAITING_SUB_AP] = "waiting for its sub-AP",
	};

	return state < ARRAY_SIZE(names) ? names[state] : "unknown";
}

static const char *error_name(unsigned int code)
{
	static const char *const names[] = {
		"no error",
		"invalid address",
		"invalid value",
		"invalid platform",
		"device not found",
		"stack overflow",
		"invalid firmware parameter table",
		"invalid secondary touch firmware",
	};

	return code < ARRAY_SIZE(names) ? names[code] : "unknown";
}

/* Until this succeeds, no other register may be read. */
static enum chip_result read_state(struct chip *chip, enum sitronix_state *state)
{
	uint8_t status = 0;
	const enum chip_result r = chip_read(chip, REG_STATUS, &status, 1);
	const unsigned int code = status >> STATUS_ERROR_SHIFT;

	*state = status & STATUS_STATE_MASK;
	if (r < 0 || *state == STATE_NORMAL || *state == STATE_IDLE)
		return r;
	if (*state > STATE_AWAITING_SUB_AP)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "0x%02x is no Sitronix status; check protocol", status);
	if (*state == STATE_ERROR || *state == STATE_BOOT_ROM)
		return FAIL(&chip->error, CHIP_ERR_FAULT,
			    "the chip is in its %s state with code %u (%s)", state_name(*state),
			    code, error_name(code));
	return FAIL(&chip->error, CHIP_ERR_CONFIG_LOST, "the chip is %s", state_name(*state));
}

static void note_counter_moved(struct chip *chip, enum activity activity)
{
	struct sitronix *self = chip_state(chip);

	if (!self->counter_read)
		return;
	self->counter_runs[ACTIVITY_TOUCHED] = true;
	self->counter_runs[activity] |= activity == self->activity;
}

/* A frozen chip looks like a resting finger or an untouched panel, but its scan counter stops. */
static enum chip_result check_scanning(struct chip *chip, enum sitronix_state state)
{
	struct sitronix *self = chip_state(chip);
	const enum activity untouched = state == STATE_IDLE ? ACTIVITY_IDLE : ACTIVITY_UNTOUCHED;
	const enum activity activity = self->touched ? ACTIVITY_TOUCHED : untouched;
	const usec_t timeout = self->touched ? FROZEN_AFTER : FROZEN_UNTOUCHED_AFTER;
	uint8_t bytes[sizeof(self->counter)];
	const enum chip_result r = chip_read(chip, REG_SCAN_COUNTER, bytes, sizeof(bytes));

	if (r < 0)
		return r;
	if (!self->counter_read || get_be16(bytes) != self->counter) {
		note_counter_moved(chip, activity);
		self->counter_read = true;
		self->counter = get_be16(bytes);
		self->counter_time = chip->now;
		self->frozen = false;
	} else if (self->counter_runs[activity] && chip->now - self->counter_time >= timeout) {
		self->frozen = true;
		/*
		 * The counter may have moved only for a short touch between two checks. Learn it
		 * again.
		 */
		self->counter_runs[activity] = self->touched;
	}
	self->activity = activity;
	return self->frozen ? FAIL(&chip->error, CHIP_ERR_FAULT, "the chip has stopped scanning")
			    : CHIP_OK;
}

static enum chip_result health_check(struct chip *chip)
{
	const struct sitronix *self = chip_state(chip);
	enum sitronix_state state;
	enum chip_result r = read_state(chip, &state);

	if (r >= 0)
		r = chip_verify(chip, REG_CONTROL, self->settings, sizeof(self->settings));
	if (r >= 0 && self->pwm_in_use)
		r = chip_verify(chip, REG_FIRST_PWM_DUTY, self->pwm_duty, sizeof(self->pwm_duty));
	return r < 0 ? r : check_scanning(chip, state);
}

static bool is_sane_size(int32_t size)
{
	return size >= AXIS_SIZE_MIN && size < SIZE_ALL_ONES;
}

static enum chip_result identify(struct chip *chip)
{
	struct sitronix *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	uint8_t regs[REG_TOUCH_INFO];
	uint8_t contacts = 0;
	enum chip_result r = chip_read(chip, REG_FIRMWARE_VERSION, regs, sizeof(regs));

	if (r >= 0)
		r = chip_read(chip, REG_MAX_CONTACTS, &contacts, 1);
	if (r < 0)
		return r;

	const struct contact size = unpack(&regs[REG_SIZE_HIGH]);
	const uint8_t *revision = &regs[REG_FIRMWARE_REVISION];

	memcpy(self->settings, &regs[REG_CONTROL], sizeof(self->settings));
	self->has_revision = revision[0] || revision[1];
	if (is_sane_size(size.x) && is_sane_size(size.y))
		identity->geometry = (struct chip_geometry){ .size_x = size.x, .size_y = size.y };
	if (contacts <= MAX_CONTACTS)
		identity->geometry.contacts = contacts;
	str_format(identity->firmware, sizeof(identity->firmware), "%u, revision %u.%u.%u.%u",
		   regs[REG_FIRMWARE_VERSION], revision[0], revision[1], revision[2], revision[3]);
	str_format(identity->details, sizeof(identity->details), "firmware %s", identity->firmware);
	return CHIP_OK;
}

/* There is no documented id. The state, the size and the number of fingers must all be valid. */
static enum chip_match probe(struct chip *chip)
{
	const struct chip_geometry *found = &chip->identity.geometry;
	enum sitronix_state state;
	const enum chip_result r = read_state(chip, &state);

	if (chip_transfer_failed(r) || r == CHIP_ERR_BAD_DATA)
		return MATCH_NONE;
	if (r < 0)
		return MATCH_POSSIBLE;
	if (identify(chip) < 0 || !found->size_x)
		return MATCH_NONE;
	return found->contacts ? MATCH_CERTAIN : MATCH_POSSIBLE;
}

static uint8_t wanted_control(const struct sitronix_options *options)
{
	return (uint8_t)((options->multi_touch ? 0 : CONTROL_SINGLE_TOUCH) |
			 (options->proximity ? CONTROL_PROXIMITY : 0));
}

/* Only the ST1912 and ST1727 have the PWM registers, so write them only if PWM is configured. */
static enum chip_result apply_pwm(struct chip *chip)
{
	const struct sitronix_options *options = chip_options(chip);
	struct sitronix *self = chip_state(chip);
	uint8_t regs[REG_PWM_CONTROL - REG_FIRST_PWM_DUTY + 1] = { 0 };
	unsigned int enabled = 0;

	for (unsigned int i = 0; i < PWM_OUTPUTS; i++) {
		enabled |= options->pwm_duty[i] == VALUE_OFF ? 0 : BIT(i);
		regs[i] = (uint8_t)MAX(options->pwm_duty[i], 0);
	}
	if (!enabled && !self->pwm_in_use)
		return CHIP_OK;
	regs[PWM_OUTPUTS] =
		(uint8_t)(PWM_TRIGGER | options->pwm_clock << PWM_CLOCK_SHIFT | (int)enabled);

	enum chip_result r = chip_write(chip, REG_FIRST_PWM_DUTY, regs, sizeof(regs));

	if (r >= 0)
		r = chip_read(chip, REG_FIRST_PWM_DUTY, self->pwm_duty, sizeof(self->pwm_duty));
	if (r < 0)
		return r;
	self->pwm_in_use = enabled != 0;
	chip_note_ignored(chip, "PWM", memcmp(regs, self->pwm_duty, sizeof(self->pwm_duty)) != 0);
	return CHIP_OK;
}

/* Writes only what differs from self->settings. */
static enum chip_result apply_setting(struct chip *chip, uint16_t reg, uint8_t value)
{
	struct sitronix *self = chip_state(chip);
	uint8_t *held = &self->settings[reg - REG_CONTROL];

	if (*held == value)
		return CHIP_OK;

	const enum chip_result r = chip_write_byte(chip, reg, value);

	return r < 0 ? r : chip_read(chip, reg, held, 1);
}

static enum chip_result apply_options(struct chip *chip)
{
	const struct sitronix_options *options = chip_options(chip);
	const struct sitronix *self = chip_state(chip);
	const uint8_t control = wanted_control(options);
	const int32_t timeout = options->idle_timeout;
	enum chip_result r = apply_setting(chip, REG_CONTROL, control);
	const uint8_t ignored = control & ~self->settings[0];

	chip_note_ignored(chip, "multi-touch", ignored & CONTROL_SINGLE_TOUCH);
	chip_note_ignored(chip, "proximity", ignored & CONTROL_PROXIMITY);
	if (r >= 0 && timeout != VALUE_DEFAULT)
		r = apply_setting(chip, REG_IDLE_TIMEOUT,
				  timeout == VALUE_OFF ? IDLE_NEVER : (uint8_t)timeout);
	if (r >= 0 && self->smart_wake_on)
		r = chip_write_byte(chip, REG_SMART_WAKE, 0);
	return r < 0 ? r : apply_pwm(chip);
}

/*
 * As the vendor's driver tells the ST1232's short records: by REG_PROTOCOL on an old chip id, or by
 * an empty revision if that is unset. In that last case a chip with more fingers cannot be one.
 */
static enum chip_result detect_stride(struct chip *chip, int32_t *stride)
{
	const struct sitronix *self = chip_state(chip);
	const int32_t contacts =
		MAX(chip->identity.geometry.contacts, chip->settings->declared.contacts);
	uint8_t id = 0;
	uint8_t protocol = 0;
	enum chip_result r = chip_read(chip, REG_CHIP_ID, &id, 1);

	if (r >= 0 && id <= OLD_CHIP_ID_MAX)
		r = chip_read(chip, REG_PROTOCOL, &protocol, 1);
	protocol &= PROTOCOL_MASK;

	const bool is_short =
		protocol == PROTOCOL_SHORT_RECORDS ||
		(protocol == PROTOCOL_UNSET && !self->has_revision && contacts <= ST1232_CONTACTS);

	*stride = id <= OLD_CHIP_ID_MAX && is_short ? ST1232_STRIDE : ST16XX_STRIDE;
	if (*stride == ST1232_STRIDE)
		str_append(chip->identity.details, sizeof(chip->identity.details), ", stride %d",
			   *stride);
	return r;
}

static uint8_t count_records(const struct chip *chip, int32_t stride)
{
	/* If the configuration has more fingers than the chip says, it wins. */
	int32_t records = MAX(chip->identity.geometry.contacts, chip->settings->declared.contacts);

	if (!records)
		records = ST1633_CONTACTS;
	/* What follows the ST1232's two records must not be taken for a third. */
	return (uint8_t)MIN(records, stride == ST1232_STRIDE ? ST1232_CONTACTS : MAX_CONTACTS);
}

static usec_t init(struct chip *chip, unsigned int step)
{
	const struct sitronix_options *options = chip_options(chip);
	struct sitronix *self = chip_state(chip);
	enum sitronix_state state;
	int32_t stride = options->stride;
	enum chip_result r = read_state(chip, &state);

	if (state == STATE_POWER_DOWN && chip_write_byte(chip, REG_CONTROL, CONTROL_AWAKE) >= 0)
		r = read_state(chip, &state);
	if (r >= 0 && self->frozen)
		r = check_scanning(chip, state);
	if (r >= 0)
		r = identify(chip);
	if (r >= 0 && stride == STRIDE_AUTO)
		r = detect_stride(chip, &stride);
	if (r >= 0)
		r = apply_options(chip);
	if (r < 0)
		return r;
	self->smart_wake_on = false;
	self->layout = (struct report_layout){
		.reg = REG_TOUCH_INFO,
		.header = REG_FIRST_RECORD - REG_TOUCH_INFO,
		.stride = (uint8_t)stride,
		.used = RECORD_USED,
	};
	self->records = count_records(chip, stride);
	self->records_in_use = 0;
	self->touched = false;
	self->counter_read = false;
	return CHIP_OK;
}

static usec_t reset(struct chip *chip, unsigned int step)
{
	if (chip->port->has_reset)
		return chip_pulse_reset(chip, step, &reset_pulse);
	if (step == 0 && chip_write_byte(chip, REG_CONTROL, CONTROL_RESET) >= 0)
		return reset_pulse.boot;
	return 0;
}

/*
 * Read as a gesture, a count makes two fingers a zoom and eight a palm. One finger settles it, as
 * gesture 1 does not exist. Until then, a code that equals the number of fingers is a count.
 */
static enum gesture decode_gesture(struct sitronix *self, uint8_t code, uint8_t fingers, bool whole)
{
	if (whole && fingers && !code)
		self->touch_info = INFO_IS_GESTURE;
	else if (whole && code && code == fingers &&
		 (code == 1 || self->touch_info == INFO_IS_UNKNOWN))
		self->touch_info = INFO_IS_COUNT;
	return self->touch_info == INFO_IS_COUNT ? GESTURE_NONE : gesture_of_code(gestures, code);
}

static void decode(struct chip *chip, struct frame *frame, uint8_t records)
{
	struct sitronix *self = chip_state(chip);
	const uint8_t info = chip->report.data[0];

	*frame = (struct frame){
		.buttons = chip->report.data[REG_KEYS - REG_TOUCH_INFO],
	};
	frame_flag_if(frame, FRAME_ODD_BITS, info & INFO_RESERVED);
	frame_flag_if(frame, FRAME_WATER, info & INFO_WATER);
	frame_flag_if(frame, FRAME_PROXIMITY, info & INFO_PROXIMITY);
	self->records_in_use = 0;
	for (uint8_t id = 0; id < records; id++) {
		const uint8_t *record = chip_record(chip, &self->layout, id);
		struct contact contact = unpack(record);

		frame_flag_if(frame, FRAME_ODD_BITS, record[0] & RECORD_RESERVED);
		if (!(record[0] & RECORD_VALID))
			continue;
		contact.id = id;
		frame_add(frame, contact);
		self->records_in_use = id + 1;
	}
	frame->gesture = decode_gesture(self, info & INFO_GESTURE_MASK, frame->count,
					records == self->records);
	frame_flag_if(frame, FRAME_PALM, frame->gesture == GESTURE_PALM);
	self->touched = frame_is_touched(frame);
	if (self->touched)
		self->activity = ACTIVITY_TOUCHED;
}

/* Only a read that starts at the head of the report refreshes it, so the rest can follow later. */
static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	const struct sitronix *self = chip_state(chip);
	const bool whole = chip->settings->full_read || !self->records_in_use;
	const uint8_t records = whole ? self->records : self->records_in_use;
	const enum chip_result r = chip_read_report(chip, &self->layout, records);

	if (r < 0)
		return r;
	decode(chip, frame, records);
	return records < self->records ? CHIP_FRAME_START : CHIP_FRAME;
}

static enum chip_result read_rest(struct chip *chip, struct frame *frame)
{
	const struct sitronix *self = chip_state(chip);
	const enum chip_result r = chip_extend_report(chip, &self->layout, self->records);

	if (r < 0)
		return r;
	decode(chip, frame, self->records);
	return CHIP_FRAME;
}

static enum chip_result enable_smart_wake(struct chip *chip)
{
	struct sitronix *self = chip_state(chip);
	const uint8_t on_and_no_gesture[] = { SMART_WAKE, 0 };
	uint8_t abilities = 0;
	const enum chip_result r = chip_read(chip, REG_ABILITIES, &abilities, 1);

	if (r < 0)
		return r;
	if (!(abilities & SMART_WAKE))
		return FAIL(&chip->error, CHIP_ERR_UNSUPPORTED,
			    "this chip's firmware has no smart wake");
	self->smart_wake_on = true;
	return chip_write(chip, REG_SMART_WAKE, on_and_no_gesture, sizeof(on_and_no_gesture));
}

static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	const enum chip_result r = mode->wakes_on_gesture ? enable_smart_wake(chip) : CHIP_OK;

	if (r < 0)
		return r;
	return chip_write_byte(chip, REG_CONTROL, wanted_control(chip_options(chip)) | mode->code);
}

static usec_t wake(struct chip *chip, unsigned int step)
{
	if (step > 0)
		return 0;
	chip_drive_int(chip, false);
	return WAKE_PULSE;
}

static enum chip_result read_wake_gesture(struct chip *chip, enum gesture *gesture)
{
	uint8_t code = 0;
	enum chip_result r = chip_read(chip, REG_WAKE_GESTURE, &code, 1);

	if (r < 0)
		return r;
	if (!code)
		return chip_verify(chip, REG_SMART_WAKE, &(uint8_t){ SMART_WAKE }, 1);
	/* Read it twice, so that noise on the bus presses no key. */
	r = chip_verify(chip, REG_WAKE_GESTURE, &code, 1);
	if (r < 0)
		return r == CHIP_ERR_CONFIG_LOST ? CHIP_ERR_BAD_DATA : r;
	*gesture = gesture_of_code(wake_gestures, code);
	return chip_write_byte(chip, REG_WAKE_GESTURE, 0);
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	uint8_t regs[REG_SIZE_HIGH];
	uint8_t abilities = 0;
	uint8_t page = 0;
	enum chip_result r = chip_read(chip, REG_FIRMWARE_VERSION, regs, sizeof(regs));

	if (r >= 0)
		r = chip_read(chip, REG_ABILITIES, &abilities, 1);
	if (r >= 0)
		r = chip_read(chip, REG_PAGE, &page, 1);
	if (r < 0)
		return r;
	reply_text(call->reply, "state", "%s", state_name(regs[REG_STATUS] & STATUS_STATE_MASK));
	reply_text(call->reply, "error", "%s", error_name(regs[REG_STATUS] >> STATUS_ERROR_SHIFT));
	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	reply_bool(call->reply, "multi_touch", !(regs[REG_CONTROL] & CONTROL_SINGLE_TOUCH));
	reply_bool(call->reply, "proximity", regs[REG_CONTROL] & CONTROL_PROXIMITY);
	reply_bool(call->reply, "goes_idle", regs[REG_IDLE_TIMEOUT] != IDLE_NEVER);
	if (regs[REG_IDLE_TIMEOUT] != IDLE_NEVER)
		reply_number(call->reply, "idle_after_seconds", regs[REG_IDLE_TIMEOUT]);
	reply_bool(call->reply, "smart_wake", abilities & SMART_WAKE);
	reply_number(call->reply, "page", page);
	return 0;
}

static usec_t measure_scan_rate(struct chip *chip, struct chip_call *call)
{
	struct {
		usec_t time;
		uint16_t counter;
	} *first = (void *)&call->scratch;
	uint8_t bytes[sizeof(first->counter)];
	const enum chip_result r = chip_read(chip, REG_SCAN_COUNTER, bytes, sizeof(bytes));

	if (r < 0)
		return r;
	if (call->step == 0) {
		first->time = chip->now;
		first->counter = get_be16(bytes);
		return SCAN_COUNTING_TIME;
	}

	const uint16_t scans = (uint16_t)(get_be16(bytes) - first->counter);
	const usec_t time = chip->now - first->time;
	const usec_t rate = (scans * SEC(1) + time / 2) / time;

	if (!scans)
		return FAIL(&chip->error, CHIP_ERR_UNSUPPORTED,
			    "this chip's firmware does not count its scans");
	reply_number(call->reply, "scans_per_second", (double)rate);
	return 0;
}

static usec_t soft_reset(struct chip *chip, struct chip_call *call)
{
	if (call->step > 0)
		return 0;

	const enum chip_result r = chip_write_byte(chip, REG_CONTROL, CONTROL_RESET);

	return r < 0 ? r : reset_pulse.boot;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "state, error, firmware and what is switched on", .run = report_info },
	{ "scan-rate", .summary = "count the chip's scans for a second", .run = measure_scan_rate },
	{ "soft-reset", .summary = "reset through the control register", .pauses = true,
	  .run = soft_reset },
	{ 0 },
};

/* The datasheet does not say how to leave deep power down, so that mode needs a reset. */
static const struct sleep_mode sleep_modes[] = {
	{ "power-down", "stop scanning", WAKE_BY_BUS, CONTROL_POWER_DOWN, false },
	{ "power-down-int", "the same for ST1x56, ST1x64 and ST1x72, which wake on INT",
	  WAKE_BY_INT | WAKE_BY_RESET, CONTROL_POWER_DOWN, false },
	{ "deep", "deep power down, for ST1912 and ST1727", WAKE_BY_RESET, CONTROL_DEEP_POWER_DOWN,
	  false },
	{ "smart", "doze until a wake gesture", WAKE_BY_BUS, CONTROL_POWER_DOWN, true },
	{ 0 },
};

static const char *const off_or_default[] = { "off", "default", NULL };
static const char *const automatic[] = { "auto", NULL };
static const char *const off[] = { "off", NULL };
static const char *const pwm_clocks[] = { "1000", "500", "250", "125", "62.5", NULL };

#define OPTION(name, type, member) SETTING(name, type, struct sitronix_options, member)
#define PWM_OPTION(name, output)                                                                   \
	OPTION(name, setting_integer, pwm_duty[output]), .max = PWM_FULL_DUTY, .choices = off,     \
							 .fallback = "off"

static const struct setting options[] = {
	{ OPTION("stride", setting_integer, stride), .min = ST1232_STRIDE, .max = ST16XX_STRIDE,
	  .choices = automatic, .fallback = "auto" },
	{ OPTION("idle-timeout", setting_integer, idle_timeout), .max = IDLE_NEVER - 1,
	  .choices = off_or_default, .fallback = "default" },
	{ OPTION("multi-touch", setting_bool, multi_touch), .fallback = "yes" },
	{ OPTION("proximity", setting_bool, proximity), .fallback = "no" },
	{ PWM_OPTION("pwm0", 0) },
	{ PWM_OPTION("pwm1", 1) },
	{ PWM_OPTION("pwm2", 2) },
	{ PWM_OPTION("pwm3", 3) },
	{ OPTION("pwm-hz", setting_choice, pwm_clock), .choices = pwm_clocks, .fallback = "1000" },
	{ 0 },
};

const struct chip_family sitronix_family = {
	.name = "sitronix",
	.title = "Sitronix",
	.chips = (const char *const[]){ "st12", "st16", NULL },
	.address = 0x55,
	.max_contacts = MAX_CONTACTS,
	.buttons = FRAME_MAX_BUTTONS,
	.reports_size = true,
	.report_model = REPORT_SNAPSHOT,
	.report_settings = "full-read under [touch], or stride under [sitronix]",
	.wiring = { .has_spi = true,
		    .spi_mode = SPI_CLOCK_MODE,
		    .spi_hz = SPI_HZ_DEFAULT,
		    .spi_hz_max = SPI_HZ_MAX },
	.regmap = { .address_bytes = 1, .spi = &spi_framing, .counter_register = REG_SCAN_COUNTER },
	.options = options,
	.gestures = gestures,
	.wake_gestures = wake_gestures,
	.sleep_modes = sleep_modes,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.read_rest = read_rest,
	.sleep = go_to_sleep,
	.wake = wake,
	.read_wake_gesture = read_wake_gesture,
};
