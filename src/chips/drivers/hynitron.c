/* Hynitron CST816 and related chips: one finger and gestures. Untouched, they may doze. */
#include "base/str.h"
#include "chips/family.h"

enum hynitron_register {
	REG_GESTURE = 0x01,
	REG_COUNT = 0x02,
	REG_RECORD = 0x03,
	REG_CHIP_ID = 0xA7,
	REG_PROJECT_ID = 0xA8,
	REG_FIRMWARE_VERSION = 0xA9,
	REG_CST8X6_TYPE = 0xAA,
	REG_MOTION_MASK = 0xEC,
	REG_INT_CONTROL = 0xFA,
	REG_AUTO_RESET_TIME = 0xFB,
	REG_LONG_PRESS_RESET_TIME = 0xFC,
	REG_STAY_AWAKE = 0xFE,
};

enum {
	RESET_TIME_NEVER = 0,
	CST8X6_PROXIMITY_MASK = 0xC0, /* in REG_GESTURE */
	CST8X6_FINGERS = 2,
	MOTION_DOUBLE_TAP = BIT(0),
	INT_ON_GESTURE = BIT(4),
	INT_ON_CHANGE = BIT(5),
	INT_ON_TOUCH = BIT(6),
	RECORD_EVENT_SHIFT = 6,
	EVENT_UP = 1,
	RECORD_RESERVED = 0x30,
	RECORD_POSITION_MASK = 0x0FFF,
	RECORD_SIZE = 4,
};

struct hynitron_model {
	const char *name;
	enum hynitron_register id_register;
	uint8_t id;
};

/*
 * The CST826 and CST836 have another register map. They share only the report and REG_INT_CONTROL.
 */
static const struct hynitron_model models[] = {
	{ "CST816S", REG_CHIP_ID, 0xB4 },    { "CST816T", REG_CHIP_ID, 0xB5 },
	{ "CST816D", REG_CHIP_ID, 0xB6 },    { "CST820", REG_CHIP_ID, 0xB7 },
	{ "CST716", REG_CHIP_ID, 0x20 },     { "CST826", REG_CST8X6_TYPE, 0x11 },
	{ "CST836", REG_CST8X6_TYPE, 0x13 },
};

/* The directions are those of Linux's driver. Some other drivers have up and down exchanged. */
static const struct gesture_code gestures[] = {
	{ GESTURE_SWIPE_UP, 0x01 },    { GESTURE_SWIPE_DOWN, 0x02 }, { GESTURE_SWIPE_LEFT, 0x03 },
	{ GESTURE_SWIPE_RIGHT, 0x04 }, { GESTURE_TAP, 0x05 },	     { GESTURE_DOUBLE_TAP, 0x0B },
	{ GESTURE_LONG_PRESS, 0x0C },  { GESTURE_NONE, 0 },
};

/* As in Linux's driver. */
static const struct reset_pulse reset_pulse = { .hold = MSEC(50), .boot = MSEC(100) };

/* By default the chip dozes 2 s after the last touch. Some firmware ignores REG_STAY_AWAKE. */
#define DOZE_TIME SEC(2)

/* How long a tap that came only as a gesture stays down. */
#define TAP_TIME MSEC(30)

/* The gesture of an ordinary tap may come this long after its lift. This is a guess. */
#define GESTURE_LAG MSEC(500)

static const struct report_layout layout = {
	.reg = REG_GESTURE,
	.header = REG_RECORD - REG_GESTURE,
	.stride = RECORD_SIZE,
	.used = RECORD_SIZE,
};

struct hynitron_options {
	bool doze;
	bool double_tap;
};

struct hynitron_report {
	enum gesture gesture;
	bool down;
	int32_t x;
	int32_t y;
};

struct hynitron {
	const struct hynitron_model *model; /* NULL if unknown */
	uint8_t ids[REG_CST8X6_TYPE - REG_CHIP_ID + 1];
	uint8_t settings[REG_STAY_AWAKE - REG_INT_CONTROL + 1]; /* as read back after the init */
	uint8_t motion_mask;					/* likewise */
	bool configured;
	bool must_answer; /* after a reset it cannot be dozing */
	struct hynitron_report last;
	struct hynitron_report last_gesture; /* the latest gesture that came without a finger */
	bool has_last;
	uint8_t gesture_serial;
	usec_t gesture_due_until; /* a contact was reported, and its gesture may still follow */
	usec_t tap_until;
};

CHIP_PRIVATE_FITS(struct hynitron_options);
CHIP_PRIVATE_FITS(struct hynitron);

static usec_t reset(struct chip *chip, unsigned int step)
{
	struct hynitron *self = chip_state(chip);

	self->must_answer = true;
	return chip_pulse_reset(chip, step, &reset_pulse);
}

static uint8_t id_at(const struct hynitron *self, enum hynitron_register reg)
{
	return self->ids[reg - REG_CHIP_ID];
}

static bool is_cst8x6(const struct hynitron *self)
{
	return self->model && self->model->id_register == REG_CST8X6_TYPE;
}

static uint8_t chip_id(const struct hynitron *self)
{
	return self->model ? self->model->id : id_at(self, REG_CHIP_ID);
}

static enum chip_result identify(struct chip *chip)
{
	struct hynitron *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	const enum chip_result r = chip_read(chip, REG_CHIP_ID, self->ids, sizeof(self->ids));

	if (r < 0)
		return r;
	self->model = NULL;
	for (size_t i = 0; i < ARRAY_SIZE(models) && !self->model; i++)
		if (id_at(self, models[i].id_register) == models[i].id)
			self->model = &models[i];
	identity->unknown_id = !self->model;
	identity->geometry.contacts = 1;
	str_format(identity->firmware, sizeof(identity->firmware), "%u",
		   id_at(self, is_cst8x6(self) ? REG_CHIP_ID : REG_FIRMWARE_VERSION));
	str_format(identity->details, sizeof(identity->details), "%s, id 0x%02x, firmware %s",
		   self->model ? self->model->name : "unknown model", chip_id(self),
		   identity->firmware);
	return CHIP_OK;
}

static enum chip_match probe(struct chip *chip)
{
	const struct hynitron *self = chip_state(chip);

	if (identify(chip) < 0)
		return MATCH_NONE;
	if (self->model)
		return MATCH_CERTAIN;
	return chip_id(self) == 0 || chip_id(self) == UINT8_MAX ? MATCH_NONE : MATCH_POSSIBLE;
}

static enum chip_result write_settings(struct chip *chip)
{
	const struct hynitron_options *options = chip_options(chip);
	const struct {
		uint8_t reg;
		uint8_t value;
	} writes[] = {
		{ REG_INT_CONTROL, INT_ON_TOUCH | INT_ON_CHANGE | INT_ON_GESTURE },
		{ REG_MOTION_MASK, options->double_tap ? MOTION_DOUBLE_TAP : 0 },
		/* By default the chip resets itself after 5 s of touch without a gesture, */
		{ REG_AUTO_RESET_TIME, RESET_TIME_NEVER },
		/* and after a press of 10 s. Each would cut a long touch in two. */
		{ REG_LONG_PRESS_RESET_TIME, RESET_TIME_NEVER },
		{ REG_STAY_AWAKE, !options->doze },
	};
	const size_t count = is_cst8x6(chip_state(chip)) ? 1 : ARRAY_SIZE(writes);
	enum chip_result r = CHIP_OK;

	for (size_t i = 0; r >= 0 && i < count; i++)
		r = chip_write_byte(chip, writes[i].reg, writes[i].value);
	return r;
}

static enum chip_result verify_settings(struct chip *chip)
{
	const struct hynitron *self = chip_state(chip);

	if (is_cst8x6(self))
		return chip_verify(chip, REG_INT_CONTROL, self->settings, 1);

	const enum chip_result r =
		chip_verify(chip, REG_INT_CONTROL, self->settings, sizeof(self->settings));

	return r < 0 ? r : chip_verify(chip, REG_MOTION_MASK, &self->motion_mask, 1);
}

static enum chip_result configure(struct chip *chip)
{
	struct hynitron *self = chip_state(chip);
	enum chip_result r = identify(chip);

	if (r >= 0)
		r = write_settings(chip);
	if (r >= 0)
		r = chip_read(chip, REG_INT_CONTROL, self->settings, sizeof(self->settings));
	if (r >= 0 && !is_cst8x6(self))
		r = chip_read(chip, REG_MOTION_MASK, &self->motion_mask, 1);
	if (r >= 0 && chip_all_ones(self->ids, sizeof(self->ids)) &&
	    chip_all_ones(self->settings, sizeof(self->settings)))
		r = FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			 "the chip reads all ones; check protocol");
	self->configured = r >= 0;
	return r;
}

static usec_t init(struct chip *chip, unsigned int step)
{
	const struct hynitron_options *options = chip_options(chip);
	struct hynitron *self = chip_state(chip);
	const enum chip_result r = configure(chip);

	chip->identity.doze.max = options->doze ? NEVER : DOZE_TIME;
	self->has_last = false;
	self->last.down = false;
	self->tap_until = 0;
	self->must_answer &= r < 0;
	if (r != CHIP_ERR_IO || self->must_answer)
		return r;
	/* health_check() configures it once a finger has woken it. */
	chip->identity.unknown_id = true;
	str_copy(chip->identity.details, sizeof(chip->identity.details),
		 "silent: dozing until it is touched, or absent");
	return CHIP_OK;
}

static enum chip_result health_check(struct chip *chip)
{
	const struct hynitron *self = chip_state(chip);

	if (!self->configured)
		return configure(chip);

	enum chip_result r = verify_settings(chip);

	/* The chip reports fingers without its settings too, so a touch need not end for this. */
	if (r == CHIP_ERR_CONFIG_LOST && write_settings(chip) >= 0)
		r = verify_settings(chip);
	/* A CST816S has been seen to give wrong ids while it is touched. */
	if (r < 0 || self->last.down)
		return r;
	return chip_verify(chip, REG_CHIP_ID, self->ids, sizeof(self->ids));
}

static uint8_t report_count(const struct chip *chip)
{
	return chip->report.data[REG_COUNT - REG_GESTURE];
}

static bool same_position(const struct hynitron_report *a, const struct hynitron_report *b)
{
	return a->x == b->x && a->y == b->y;
}

/*
 * Some firmware reports a short touch only as a gesture, with no finger. The gesture stays in its
 * register afterwards, so it is new only if it or its position differs from the last one.
 */
static void handle_gesture_without_finger(struct chip *chip, const struct hynitron_report *now)
{
	const struct chip_geometry range = chip_range(chip);
	struct hynitron *self = chip_state(chip);
	const bool is_old = now->gesture == self->last_gesture.gesture &&
			    same_position(now, &self->last_gesture);
	const bool ends_contact = self->last.down || (same_position(now, &self->last) &&
						      chip->now < self->gesture_due_until);

	if (now->down && self->last.down)
		self->last_gesture.gesture = GESTURE_NONE;
	if (now->down || !is_old)
		self->tap_until = 0;
	if (now->down || !now->gesture || is_old || now->x > range.size_x || now->y > range.size_y)
		return;
	if (ends_contact || !(self->has_last || chip->by_edge)) {
		self->last_gesture = *now;
		return;
	}
	/* Without an edge, one flipped bit would make the old gesture look new. */
	if (!chip->by_edge &&
	    (now->gesture != self->last.gesture || !same_position(now, &self->last)))
		return;
	self->last_gesture = *now;
	self->gesture_serial++;
	if (now->gesture == GESTURE_TAP || now->gesture == GESTURE_DOUBLE_TAP)
		self->tap_until = chip->now + TAP_TIME;
}

static void decode(struct chip *chip, struct frame *frame)
{
	struct hynitron *self = chip_state(chip);
	const bool is_proximity = is_cst8x6(self) && (chip->report.data[0] & CST8X6_PROXIMITY_MASK);
	const uint8_t code = is_proximity ? 0 : chip->report.data[0];
	const uint8_t *record = chip_record(chip, &layout, 0);
	const struct hynitron_report now = {
		.gesture = gesture_of_code(gestures, code),
		.down = report_count(chip) && record[0] >> RECORD_EVENT_SHIFT != EVENT_UP,
		.x = get_be16(record) & RECORD_POSITION_MASK,
		.y = get_be16(record + 2) & RECORD_POSITION_MASK,
	};

	handle_gesture_without_finger(chip, &now);
	if (now.down)
		self->gesture_due_until = chip->now + GESTURE_LAG;
	self->last = now;
	self->has_last = true;
	if (now.down || chip->now < self->tap_until)
		frame_add(frame, (struct contact){ .x = now.x, .y = now.y });
	frame->gesture = now.gesture;
	frame->gesture_serial = self->gesture_serial;
	frame_flag_if(frame, FRAME_ODD_BITS,
		      (code && !now.gesture) || (frame->count && (record[0] & RECORD_RESERVED)));
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct hynitron *self = chip_state(chip);
	/*
	 * Of the two fingers that a CST826 or an unknown model may report, only the first is used.
	 */
	const uint8_t count_max = self->model && !is_cst8x6(self) ? 1 : CST8X6_FINGERS;
	const enum chip_result r = chip_read_report(chip, &layout, 1);

	/* A chip that dozes or idles with an invalid report has no old gesture to show later. */
	self->has_last |= r < 0 || report_count(chip) > count_max;
	if (r < 0)
		return r;
	if (report_count(chip) > count_max)
		return chip_bad_count(chip, report_count(chip), report_count(chip));
	decode(chip, frame);
	return CHIP_FRAME;
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct hynitron *self = chip_state(chip);

	if (!self->configured)
		return FAIL(&chip->error, CHIP_ERR_IO,
			    "the chip dozes or is absent; touch it and try again");
	reply_text(call->reply, "model", "%s", self->model ? self->model->name : "unknown");
	reply_text(call->reply, "chip_id", "0x%02x", chip_id(self));
	reply_text(call->reply, "project_id", "0x%02x", id_at(self, REG_PROJECT_ID));
	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "model, ids and firmware", .run = report_info },
	{ 0 },
};

static const struct setting options[] = {
	{ SETTING("doze", setting_bool, struct hynitron_options, doze), .fallback = "no" },
	{ SETTING("double-tap", setting_bool, struct hynitron_options, double_tap),
	  .fallback = "no" },
	{ 0 },
};

const struct chip_family hynitron_family = {
	.name = "hynitron",
	.title = "Hynitron",
	.chips = (const char *const[]){ "cst7", "cst8", NULL },
	.address = 0x15,
	.max_contacts = 1,
	.dozes = true,
	.report_model = REPORT_SNAPSHOT,
	.regmap = { .address_bytes = 1 },
	.report_settings = "another address under [touch]",
	.options = options,
	.gestures = gestures,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
};
