/* Hynitron CST816S, T and D: one finger and gestures. Untouched, it may doze and not answer. */
#include "base/str.h"
#include "chips/family.h"

enum hynitron_register {
	REG_GESTURE = 0x01,
	REG_COUNT = 0x02,
	REG_RECORD = 0x03,
	REG_CHIP_ID = 0xA7,
	REG_PROJECT_ID = 0xA8,
	REG_FIRMWARE_VERSION = 0xA9,
	REG_MOTION_MASK = 0xEC,
	REG_INT_CONTROL = 0xFA,
	REG_STAY_AWAKE = 0xFE,
};

enum {
	ID_CST816S = 0xB4,
	ID_CST816T = 0xB5,
	ID_CST816D = 0xB6,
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

/* The directions are those of Linux's driver. Some other drivers have up and down exchanged. */
static const struct gesture_code gestures[] = {
	{ GESTURE_SWIPE_UP, 0x01 },    { GESTURE_SWIPE_DOWN, 0x02 }, { GESTURE_SWIPE_LEFT, 0x03 },
	{ GESTURE_SWIPE_RIGHT, 0x04 }, { GESTURE_TAP, 0x05 },	     { GESTURE_DOUBLE_TAP, 0x0B },
	{ GESTURE_LONG_PRESS, 0x0C },  { GESTURE_NONE, 0 },
};

/* As in Linux's driver. */
static const struct reset_pulse reset_pulse = { .hold = MSEC(50), .boot = MSEC(100) };

/*
 * By default it dozes after 2 s, and firmware may ignore the setting against that. One that answers
 * untouched for longer is taken to stay awake, and its silence is a fault. If it then falls silent
 * as a slower doze would, it has to outlast that too. The margin and the end are guesses.
 */
#define USUAL_DOZE SEC(2)
#define DOZE_MARGIN MSEC(1500)
#define SLOWEST_DOZE SEC(10)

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

/* What one report says. */
struct sighting {
	enum gesture gesture;
	bool down;
	int32_t x;
	int32_t y;
};

struct hynitron {
	uint8_t ids[REG_FIRMWARE_VERSION - REG_CHIP_ID + 1];
	uint8_t settings[REG_STAY_AWAKE - REG_INT_CONTROL + 1]; /* as read after the set-up */
	bool is_set_up;
	bool was_roused; /* by a reset, an interrupt or a finger, so that it cannot be dozing */
	usec_t roused_at;
	usec_t longest_awake; /* untouched */
	usec_t may_doze_after;
	struct sighting last;
	struct sighting spent; /* the latest gesture that had no finger */
	bool has_last;
	uint8_t gesture_serial;
	usec_t gesture_due_until; /* a contact was reported, and its gesture may yet follow */
	usec_t tap_until;
};

CHIP_PRIVATE_FITS(struct hynitron_options);
CHIP_PRIVATE_FITS(struct hynitron);

static usec_t reset(struct chip *chip, unsigned int step)
{
	struct hynitron *self = chip_state(chip);

	self->was_roused = chip->port->has_reset;
	self->may_doze_after = self->longest_awake;
	return chip_pulse_reset(chip, step, &reset_pulse);
}

static bool stays_awake(const struct hynitron *self)
{
	const usec_t confirmation = usec_max(self->may_doze_after, USUAL_DOZE) + DOZE_MARGIN;

	return self->longest_awake >= usec_min(confirmation, SLOWEST_DOZE);
}

static bool may_be_dozing(struct chip *chip, enum chip_result result)
{
	const struct hynitron_options *options = chip_options(chip);
	struct hynitron *self = chip_state(chip);

	if (result != CHIP_ERR_IO || self->was_roused || (stays_awake(self) && !options->doze))
		return false;
	self->roused_at = NEVER;
	return true;
}

static const char *model_name(uint8_t id)
{
	static const char *const names[] = { "CST816S", "CST816T", "CST816D" };

	return id >= ID_CST816S && id <= ID_CST816D ? names[id - ID_CST816S] : NULL;
}

static enum chip_result identify(struct chip *chip)
{
	struct hynitron *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	const enum chip_result r = chip_read(chip, REG_CHIP_ID, self->ids, sizeof(self->ids));

	if (r < 0)
		return r;
	if (self->ids[0] == 0 || self->ids[0] == UINT8_MAX)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "0x%02x is no Hynitron id; check protocol", self->ids[0]);

	/* Its relatives have other ids, and the same report. */
	const char *name = model_name(self->ids[0]);

	identity->geometry.contacts = 1;
	str_format(identity->firmware, sizeof(identity->firmware), "%u",
		   self->ids[REG_FIRMWARE_VERSION - REG_CHIP_ID]);
	str_format(identity->details, sizeof(identity->details), "%s, id 0x%02x, firmware %s",
		   name ? name : "unknown model", self->ids[0], identity->firmware);
	return CHIP_OK;
}

static enum chip_match probe(struct chip *chip)
{
	const struct hynitron *self = chip_state(chip);

	if (identify(chip) < 0)
		return MATCH_NONE;
	return model_name(self->ids[0]) ? MATCH_CERTAIN : MATCH_POSSIBLE;
}

static enum chip_result configure(struct chip *chip)
{
	const struct hynitron_options *options = chip_options(chip);
	struct hynitron *self = chip_state(chip);
	enum chip_result r = identify(chip);

	if (r >= 0)
		r = chip_write_byte(chip, REG_INT_CONTROL,
				    INT_ON_TOUCH | INT_ON_CHANGE | INT_ON_GESTURE);
	if (r >= 0)
		r = chip_write_byte(chip, REG_MOTION_MASK,
				    options->double_tap ? MOTION_DOUBLE_TAP : 0);
	if (r >= 0)
		r = chip_write_byte(chip, REG_STAY_AWAKE, !options->doze);
	if (r >= 0)
		r = chip_read(chip, REG_INT_CONTROL, self->settings, sizeof(self->settings));
	self->is_set_up = r >= 0;
	return r;
}

static enum chip_result init(struct chip *chip)
{
	struct hynitron *self = chip_state(chip);
	const enum chip_result r = configure(chip);

	self->roused_at = chip->now;
	self->has_last = false;
	self->last.down = false;
	self->tap_until = 0;
	if (!may_be_dozing(chip, r))
		return r;
	/* check() catches up once a finger has woken it. */
	str_copy(chip->identity.details, sizeof(chip->identity.details),
		 "silent: dozing until it is touched, or absent");
	return CHIP_OK;
}

/* It reports fingers without its settings too, so a touch need not end for them. */
static enum chip_result verify(struct chip *chip)
{
	const struct hynitron *self = chip_state(chip);
	enum chip_result r = chip_verify(chip, REG_CHIP_ID, self->ids, sizeof(self->ids));

	if (r < 0)
		return r;
	r = chip_verify(chip, REG_INT_CONTROL, self->settings, sizeof(self->settings));
	return r == CHIP_ERR_CONFIG_LOST ? configure(chip) : r;
}

static enum chip_result health_check(struct chip *chip)
{
	struct hynitron *self = chip_state(chip);
	const enum chip_result r = self->is_set_up ? verify(chip) : configure(chip);

	if (r >= 0 && self->settings[REG_STAY_AWAKE - REG_INT_CONTROL])
		self->longest_awake = usec_max(self->longest_awake, chip->now - self->roused_at);
	return may_be_dozing(chip, r) ? CHIP_OK : r;
}

static uint8_t report_count(const struct chip *chip)
{
	return chip->report.data[REG_COUNT - REG_GESTURE];
}

static bool same_place(const struct sighting *a, const struct sighting *b)
{
	return a->x == b->x && a->y == b->y;
}

/*
 * Some firmware reports a short touch only as a gesture, with no finger. The gesture stays in its
 * register, so only one that differs from the last is new: noise must not repeat an old one.
 */
static void notice_lone_gesture(struct chip *chip, const struct sighting *now)
{
	const struct chip_geometry *size = &chip->settings->declared;
	struct hynitron *self = chip_state(chip);
	const bool is_spent = now->gesture == self->spent.gesture && same_place(now, &self->spent);
	const bool ends_contact = self->last.down || (same_place(now, &self->last) &&
						      chip->now < self->gesture_due_until);

	if (now->down && self->last.down)
		self->spent.gesture = GESTURE_NONE;
	if (now->down || !is_spent)
		self->tap_until = 0;
	if (now->down || !now->gesture || is_spent || now->x > size->size_x ||
	    now->y > size->size_y)
		return;
	if (ends_contact || !(self->has_last || chip->by_edge)) {
		self->spent = *now;
		return;
	}
	/* Without an edge, one flipped bit would make the old gesture look new. */
	if (!chip->by_edge && (now->gesture != self->last.gesture || !same_place(now, &self->last)))
		return;
	self->spent = *now;
	self->gesture_serial++;
	if (now->gesture == GESTURE_TAP || now->gesture == GESTURE_DOUBLE_TAP)
		self->tap_until = chip->now + TAP_TIME;
}

static void decode(struct chip *chip, struct frame *frame)
{
	struct hynitron *self = chip_state(chip);
	const uint8_t code = chip->report.data[0];
	const uint8_t *record = chip_record(chip, &layout, 0);
	const struct sighting now = {
		.gesture = gesture_of_code(gestures, code),
		.down = report_count(chip) && record[0] >> RECORD_EVENT_SHIFT != EVENT_UP,
		.x = get_be16(record) & RECORD_POSITION_MASK,
		.y = get_be16(record + 2) & RECORD_POSITION_MASK,
	};

	notice_lone_gesture(chip, &now);
	if (now.down)
		self->gesture_due_until = chip->now + GESTURE_LAG;
	self->last = now;
	self->has_last = true;
	if (now.down || chip->now < self->tap_until)
		frame_add(frame, (struct contact){ .x = now.x, .y = now.y });
	frame->gesture = now.gesture;
	frame->gesture_serial = self->gesture_serial;
	frame_flag_if(frame, FRAME_ODD,
		      (code && !now.gesture) || (frame->count && (record[0] & RECORD_RESERVED)));
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct hynitron *self = chip_state(chip);
	const enum chip_result r = chip_read_report(chip, &layout, 1);

	self->was_roused |= chip->by_edge;
	if (may_be_dozing(chip, r)) {
		/* It dozed off with nothing new in it, and what wakes it is news. */
		self->has_last = true;
		return CHIP_NO_DATA;
	}
	if (r < 0)
		return r;
	if (report_count(chip) > 1)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the report counts %u fingers",
			    report_count(chip));
	decode(chip, frame);
	if (self->was_roused || frame->count)
		self->roused_at = chip->now;
	self->was_roused = frame->count;
	return CHIP_FRAME;
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct hynitron *self = chip_state(chip);
	const char *name = model_name(self->ids[0]);

	if (!self->is_set_up)
		return FAIL(&chip->error, CHIP_ERR_IO,
			    "the chip dozes or is absent; touch it and try again");
	reply_text(call->reply, "model", "%s", name ? name : "unknown");
	reply_text(call->reply, "chip_id", "0x%02x", self->ids[0]);
	reply_text(call->reply, "project_id", "0x%02x", self->ids[REG_PROJECT_ID - REG_CHIP_ID]);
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
	.chips = (const char *const[]){ "cst8", NULL },
	.address = 0x15,
	.max_contacts = 1,
	.dozes = true,
	.regmap = { .address_bytes = 1 },
	.options = options,
	.gestures = gestures,
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
};
