/* FocalTech FT5x06, FT6x36 and compatible chips: a count, then records with an event and an id. */
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"

enum focaltech_register {
	REG_DEVICE_MODE = 0x00,
	REG_STATUS = 0x02,
	REG_FIRST_RECORD = 0x03,
	/*
	 * These are not in the module's datasheet. They are from FocalTech's and Linux's drivers.
	 */
	REG_MONITOR_CONTROL = 0x86,
	REG_CHIP_ID = 0xA3,
	REG_POWER_MODE = 0xA5,
	REG_FIRMWARE_VERSION = 0xA6,
	REG_VENDOR = 0xA8,
	REG_EDT_MODEL = 0xBB,
};

enum focaltech_event {
	EVENT_DOWN,
	EVENT_UP,
	EVENT_CONTACT,
	EVENT_NONE
};

enum {
	MODE_MASK = 0x70,
	MODE_NORMAL = 0x00,
	MODE_SYSTEM_INFO = 0x10,
	MODE_TEST = 0x40,
	POWER_HIBERNATE = 3,
	STATUS_COUNT_MASK = 0x0F,
	MONITOR_NEVER = 0,
	MONITOR_WHEN_IDLE = 1,
	EDT_MODEL_LENGTH = 22,
	RECORD_EVENT_SHIFT = 6,
	RECORD_RESERVED = 0x30,
	RECORD_ID_SHIFT = 4,
	RECORD_POSITION_MASK = 0x0FFF,
	RECORD_STRIDE = 6,
	RECORD_USED = 4,
	VENDOR_EVERVISION = 0x59,
	MAX_CONTACTS = 10,
};

enum focaltech_order {
	ORDER_AUTO,
	ORDER_XY,
	ORDER_YX
};

struct focaltech_options {
	enum focaltech_order order;
	bool split_read;
};

struct focaltech_chip {
	const char *name;
	uint8_t id;
	uint8_t contacts; /* 0 if it depends on the firmware */
	bool dozes;	  /* in monitor mode it does not acknowledge */
};

/* The FT6x06 and FT6x36 have other registers where a third record would be. */
static const struct focaltech_chip known_chips[] = {
	{ "FT6x06", 0x06, 2, true },  { "FT6x36", 0x36, 2, true },  { "FT6x36U", 0x64, 2, true },
	{ "FT3267", 0x33, 0, true },  { "FT5x06", 0x55, 0, false }, { "FT5606", 0x08, 0, false },
	{ "FT5x16", 0x0A, 0, false }, { "FT5x46", 0x54, 0, false }, { "FT5x26", 0x59, 0, false },
};

/* Field reports have these chips going silent between 10 and 30 seconds after the last touch. */
static const struct doze_window monitor_window = { SEC(9), SEC(30) };

struct focaltech {
	const struct focaltech_chip *kind; /* NULL if unknown */
	uint8_t chip_id;
	uint8_t version;
	uint8_t vendor;
	bool has_mode; /* REG_DEVICE_MODE works, which it need not on an imitation */
	uint8_t records;
	bool y_first;
	uint8_t last_count;
	uint16_t ids_down; /* a bit for each id of the previous frame */
};

CHIP_PRIVATE_FITS(struct focaltech_options);
CHIP_PRIVATE_FITS(struct focaltech);

static const struct reset_pulse reset_pulse = { .hold = MSEC(5), .boot = MSEC(300) };

static const struct report_layout short_layout = {
	.reg = REG_STATUS,
	.header = REG_FIRST_RECORD - REG_STATUS,
	.stride = RECORD_STRIDE,
	.used = RECORD_USED,
};

static const struct report_layout full_layout = {
	.reg = REG_DEVICE_MODE,
	.header = REG_FIRST_RECORD - REG_DEVICE_MODE,
	.stride = RECORD_STRIDE,
	.used = RECORD_STRIDE,
};

static usec_t reset(struct chip *chip, unsigned int step)
{
	return chip_pulse_reset(chip, step, &reset_pulse);
}

static bool uses_split_read(const struct chip *chip)
{
	const struct focaltech_options *options = chip_options(chip);

	return options->split_read;
}

static enum chip_result check_mode(struct chip *chip)
{
	uint8_t mode = 0;
	const enum chip_result r = chip_read(chip, REG_DEVICE_MODE, &mode, 1);

	if (r < 0 || (mode & MODE_MASK) == MODE_NORMAL)
		return r;
	return FAIL(&chip->error, CHIP_ERR_CONFIG_LOST, "the chip's mode is 0x%02x, not normal",
		    mode);
}

/* An imitation that needs split-read may have no register but the report. */
static enum chip_result health_check(struct chip *chip)
{
	const struct focaltech *self = chip_state(chip);
	uint8_t status = 0;

	if (uses_split_read(chip))
		return chip_read(chip, REG_STATUS, &status, 1);

	const enum chip_result r = self->has_mode ? check_mode(chip) : CHIP_OK;

	return r < 0 ? r : chip_verify(chip, REG_VENDOR, &self->vendor, 1);
}

static const struct focaltech_chip *find_chip(uint8_t id)
{
	for (size_t i = 0; i < ARRAY_SIZE(known_chips); i++)
		if (known_chips[i].id == id)
			return &known_chips[i];
	return NULL;
}

static void describe(struct chip *chip)
{
	const struct focaltech *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;

	if (self->records < MAX_CONTACTS)
		identity->geometry.contacts = self->records;
	if (self->kind && self->kind->dozes)
		identity->doze = monitor_window;
	identity->unknown_id = !self->kind;
	str_format(identity->firmware, sizeof(identity->firmware), "0x%02x", self->version);
	str_format(identity->details, sizeof(identity->details),
		   "%s%svendor 0x%02x, firmware %s, %s first", self->kind ? self->kind->name : "",
		   self->kind ? ", " : "", self->vendor, identity->firmware,
		   self->y_first ? "Y" : "X");
}

static enum chip_result identify(struct chip *chip)
{
	const struct focaltech_options *options = chip_options(chip);
	struct focaltech *self = chip_state(chip);

	*self = (struct focaltech){ .records = MAX_CONTACTS };

	enum chip_result r = chip_read(chip, REG_CHIP_ID, &self->chip_id, 1);

	if (r >= 0)
		r = chip_read(chip, REG_FIRMWARE_VERSION, &self->version, 1);
	if (r >= 0)
		r = chip_read(chip, REG_VENDOR, &self->vendor, 1);
	if (r < 0 && !options->split_read)
		return r;
	self->kind = find_chip(self->chip_id);
	/* Other makers' chips copy these ids, so a configuration with more fingers wins. */
	if (self->kind && self->kind->contacts &&
	    self->kind->contacts >= chip->settings->declared.contacts)
		self->records = self->kind->contacts;
	self->y_first = options->order == ORDER_AUTO ? self->vendor == VENDOR_EVERVISION
						     : options->order == ORDER_YX;
	describe(chip);
	return CHIP_OK;
}

/* EDT's M06 firmware has another protocol. Its model name, "EP0...", starts at the second byte. */
static bool is_edt_m06(struct chip *chip)
{
	uint8_t model[EDT_MODEL_LENGTH];

	return chip_read(chip, REG_EDT_MODEL, model, sizeof(model)) >= 0 &&
	       strncasecmp((const char *)model + 1, "EP0", strlen("EP0")) == 0;
}

static enum chip_match probe(struct chip *chip)
{
	const struct focaltech *self = chip_state(chip);

	if (is_edt_m06(chip)) {
		str_copy(chip->identity.details, sizeof(chip->identity.details),
			 "EDT with M06 firmware, which touchd cannot drive");
		return MATCH_CERTAIN;
	}
	/* A device that gives the same byte for every register is something else. */
	if (check_mode(chip) < 0 || identify(chip) < 0 ||
	    (!self->kind && self->chip_id == self->vendor && self->chip_id == self->version))
		return MATCH_NONE;
	return self->kind || self->vendor == VENDOR_EVERVISION ? MATCH_CERTAIN : MATCH_POSSIBLE;
}

static enum chip_result enter_normal_mode(struct chip *chip)
{
	struct focaltech *self = chip_state(chip);
	const uint8_t ids[] = { self->chip_id, self->version, self->vendor };
	enum chip_result r = check_mode(chip);

	if (r == CHIP_ERR_CONFIG_LOST && chip_write_byte(chip, REG_DEVICE_MODE, MODE_NORMAL) >= 0)
		r = check_mode(chip);
	self->has_mode = r >= 0;
	if (r != CHIP_ERR_CONFIG_LOST || chip_all_ones(ids, sizeof(ids)))
		return r;
	chip_note_ignored(chip, "the device mode", true);
	return CHIP_OK;
}

/*
 * In monitor mode an FT6336U or FT3267 stops acknowledging. Evervision's firmware has another
 * register map, and others may too, so write only a register that holds the usual default.
 */
static enum chip_result disable_monitor_mode(struct chip *chip)
{
	const struct focaltech *self = chip_state(chip);
	uint8_t control = 0;

	if (self->vendor == VENDOR_EVERVISION || self->y_first ||
	    chip_read(chip, REG_MONITOR_CONTROL, &control, 1) < 0 || control != MONITOR_WHEN_IDLE)
		return CHIP_OK;
	return chip_write_byte(chip, REG_MONITOR_CONTROL, MONITOR_NEVER);
}

static enum chip_result check_report_is_readable(struct chip *chip)
{
	uint8_t status = 0;
	const enum chip_result r = chip_read_report(chip, &short_layout, 1);

	if (r >= 0 || chip_read(chip, REG_STATUS, &status, 1) < 0)
		return r;
	return FAIL(&chip->error, CHIP_ERR_UNSUPPORTED,
		    "the chip answers only short reads; set split-read = yes under [focaltech]");
}

static usec_t init(struct chip *chip, unsigned int step)
{
	if (uses_split_read(chip)) {
		const enum chip_result r = health_check(chip);

		return r < 0 ? r : identify(chip);
	}

	enum chip_result r = identify(chip);

	/* Nothing is written before this. M06 firmware may not answer the reads above. */
	if (is_edt_m06(chip))
		return FAIL(
			&chip->error, CHIP_ERR_UNSUPPORTED,
			"this EDT panel has M06 firmware, whose protocol touchd does not speak; "
			"use Linux's edt-ft5x06 driver");
	if (r >= 0)
		r = enter_normal_mode(chip);
	if (r >= 0 && !chip->settings->full_read)
		r = check_report_is_readable(chip);
	return r < 0 ? r : disable_monitor_mode(chip);
}

static enum focaltech_event record_event(const uint8_t *record)
{
	return record[0] >> RECORD_EVENT_SHIFT;
}

static uint8_t report_status(const struct chip *chip, const struct report_layout *layout)
{
	return chip->report.data[REG_STATUS - layout->reg];
}

/*
 * Returns how many records must be read, as far as the first `known` tell. The count leaves out a
 * finger that is being lifted, but its record may come before the others.
 */
static uint8_t records_needed(struct chip *chip, const struct report_layout *layout, uint8_t known)
{
	const struct focaltech *self = chip_state(chip);
	uint8_t needed = report_status(chip, layout) & STATUS_COUNT_MASK;

	for (uint8_t i = 0; i < known && i < needed; i++)
		if (needed < self->records &&
		    record_event(chip_record(chip, layout, i)) == EVENT_UP)
			needed++;
	return needed;
}

static struct contact unpack(const struct focaltech *self, const uint8_t *record)
{
	const int32_t first = get_be16(record) & RECORD_POSITION_MASK;
	const int32_t second = get_be16(record + 2) & RECORD_POSITION_MASK;

	return (struct contact){
		.id = record[2] >> RECORD_ID_SHIFT,
		.x = self->y_first ? second : first,
		.y = self->y_first ? first : second,
	};
}

static void decode(struct chip *chip, const struct report_layout *layout, uint8_t records,
		   struct frame *frame)
{
	struct focaltech *self = chip_state(chip);
	const uint8_t status = report_status(chip, layout);
	const uint8_t count = status & STATUS_COUNT_MASK;
	unsigned int ids_seen = 0;

	for (uint8_t i = 0; i < records; i++) {
		const uint8_t *record = chip_record(chip, layout, i);
		const enum focaltech_event event = record_event(record);
		const struct contact contact = unpack(self, record);
		const unsigned int id_bit = BIT(contact.id);
		/*
		 * Some firmware does count the lifted finger. The extra record is then an old one.
		 */
		const bool stale =
			i >= count && ((ids_seen & id_bit) ||
				       (event != EVENT_DOWN && !(self->ids_down & id_bit)));

		ids_seen |= id_bit;
		if (event == EVENT_UP || event == EVENT_NONE || stale)
			continue;
		frame_flag_if(frame, FRAME_ODD_BITS,
			      (record[0] & RECORD_RESERVED) || contact.id >= MAX_CONTACTS);
		frame_add(frame, contact);
	}
	frame_flag_if(frame, FRAME_ODD_BITS, status != frame->count);
	self->last_count = frame->count;
	self->ids_down = 0;
	for (uint8_t i = 0; i < frame->count; i++)
		self->ids_down |= (uint16_t)BIT(frame->contacts[i].id);
}

/*
 * Imitations of the Raspberry Pi's 7" panel answer only the transfers that the Pi's firmware makes.
 */
static enum chip_result read_split(struct chip *chip, struct frame *frame)
{
	const struct focaltech *self = chip_state(chip);
	struct chip_report *report = &chip->report;

	*report = (struct chip_report){ .reg = REG_STATUS, .length = short_layout.header };

	enum chip_result r = chip_read(chip, REG_STATUS, report->data, short_layout.header);
	uint8_t records = 0;

	while (r >= 0 && records < records_needed(chip, &short_layout, records)) {
		const size_t offset = short_layout.header + (size_t)records * RECORD_STRIDE;

		if (records_needed(chip, &short_layout, records) > self->records)
			return chip_bad_count(chip, report->data[0],
					      records_needed(chip, &short_layout, records));
		r = chip_read(chip, (uint16_t)(REG_STATUS + offset), report->data + offset,
			      RECORD_USED);
		report->length = offset + RECORD_USED;
		records++;
	}
	if (r < 0)
		return r;
	decode(chip, &short_layout, records, frame);
	return CHIP_FRAME;
}

/*
 * Reads as many records as the last frame had. If there are more, it reads all again from the
 * start, because a second transfer could belong to the next scan.
 */
static enum chip_result read_whole(struct chip *chip, struct frame *frame)
{
	const struct focaltech *self = chip_state(chip);
	const bool full = chip->settings->full_read;
	const struct report_layout *layout = full ? &full_layout : &short_layout;
	uint8_t needed = full ? self->records : MAX(self->last_count, 1);
	uint8_t counted = 0;
	uint8_t records;

	do {
		records = needed;

		const enum chip_result r = chip_read_report(chip, layout, records);

		if (r < 0)
			return r;
		needed = records_needed(chip, layout, records);
		if (needed > self->records)
			return chip_bad_count(chip, report_status(chip, layout), needed);

		const uint8_t count = report_status(chip, layout) & STATUS_COUNT_MASK;

		/* A count that rises and falls again between two reads is bus noise. */
		frame_flag_if(frame, FRAME_ODD_BITS, count < counted);
		counted = count;
	} while (needed > records);
	decode(chip, layout, needed, frame);
	return CHIP_FRAME;
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	return uses_split_read(chip) ? read_split(chip, frame) : read_whole(chip, frame);
}

static usec_t hibernate(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	return chip_write_byte(chip, REG_POWER_MODE, mode->code);
}

static const char *mode_name(uint8_t mode)
{
	if (mode == MODE_NORMAL)
		return "normal";
	if (mode == MODE_SYSTEM_INFO)
		return "system information";
	return mode == MODE_TEST ? "test" : "unknown";
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct focaltech *self = chip_state(chip);
	uint8_t mode = 0;
	const enum chip_result r = chip_read(chip, REG_DEVICE_MODE, &mode, 1);

	if (r < 0)
		return r;
	reply_text(call->reply, "device_mode", "%s", mode_name(mode & MODE_MASK));
	reply_text(call->reply, "model", "%s", self->kind ? self->kind->name : "unknown");
	reply_text(call->reply, "chip_id", "0x%02x", self->chip_id);
	reply_text(call->reply, "vendor_id", "0x%02x", self->vendor);
	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "device mode, ids and firmware", .run = report_info },
	{ 0 },
};

static const struct sleep_mode sleep_modes[] = {
	{ "hibernate", "stop altogether", WAKE_BY_RESET, POWER_HIBERNATE, false },
	{ 0 },
};

static const char *const orders[] = {
	[ORDER_AUTO] = "auto", [ORDER_XY] = "xy", [ORDER_YX] = "yx", NULL
};

static const struct setting options[] = {
	{ SETTING("order", setting_choice, struct focaltech_options, order), .choices = orders,
	  .fallback = "auto" },
	{ SETTING("split-read", setting_bool, struct focaltech_options, split_read),
	  .fallback = "no" },
	{ 0 },
};

const struct chip_family focaltech_family = {
	.name = "focaltech",
	.title = "FocalTech",
	.chips = (const char *const[]){ "ft3", "ft5", "ft6", NULL },
	.address = 0x38,
	/* Pimoroni's HyperPixel 4.0 Square and 2.1 Round, by Raspberry Pi's overlays. */
	.module_addresses = (const uint8_t[]){ 0x48, 0x15, 0 },
	.max_contacts = MAX_CONTACTS,
	.report_model = REPORT_SNAPSHOT,
	.regmap = { .address_bytes = 1 },
	.report_settings = "contacts or full-read under [touch], or split-read under [focaltech]",
	.options = options,
	.sleep_modes = sleep_modes,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.sleep = hibernate,
};
