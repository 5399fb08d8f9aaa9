/*
 * Microchip (Atmel) maXTouch. The chip's memory is a table of objects, named T5, T6 and so on. It
 * sends a message for each finger that changes, so the driver keeps the fingers that are down.
 * Nothing is written but T6's harmless commands, T7's scan periods and the touch object's enable.
 */
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"

/* At address 0. The object table and a CRC follow. */
enum maxtouch_info {
	INFO_FAMILY = 0,
	INFO_VARIANT = 1,
	INFO_VERSION = 2,
	INFO_BUILD = 3,
	INFO_OBJECTS = 6,
	INFO_SIZE = 7,
	ENTRY_TYPE = 0,
	ENTRY_ADDRESS = 1,
	ENTRY_SIZE_LESS_1 = 3,
	ENTRY_INSTANCES_LESS_1 = 4,
	ENTRY_REPORT_IDS = 5,
	ENTRY_SIZE = 6,
	CRC_SIZE = 3,
	CRC_POLYNOMIAL = 0x80001B,
	CRC_MASK = 0xFFFFFF,
};

enum maxtouch_object {
	T5_MESSAGES = 5,
	T6_COMMANDS = 6,
	T7_POWER = 7,
	T9_TOUCH = 9,
	T44_MESSAGE_COUNT = 44,
	T100_TOUCH = 100,
};

/* Offsets into the objects, and their values. */
enum {
	T6_RESET = 0,
	T6_CALIBRATE = 2,
	T6_REPORT_ALL = 3,
	T6_START = 1,
	T7_LENGTH = 2, /* the idle and the active period, in ms; 0 is deep sleep */
	T7_IDLE_PERIOD = 100,
	T7_ACTIVE_PERIOD = 20,
	TOUCH_CONTROL = 0,
	TOUCH_ENABLED = BIT(0) | BIT(1),
	DEFAULT_POSITION_MAX = 1023,
};

enum maxtouch_message {
	MESSAGE_ID = 0,
	MESSAGE_STATUS = 1,
	MESSAGE_X = 2,
	T9_MESSAGE_Y = 3,
	T9_MESSAGE_LOW_NIBBLES = 4,
	T100_MESSAGE_Y = 4,
	MESSAGE_USED = 6, /* a guess: a short read takes the whole message from the queue */
	ID_NONE = 0xFF,
	T6_STATUS_BAD_CONFIG = BIT(3),
	T6_STATUS_SIGNAL_ERROR = BIT(5),
	T6_STATUS_OVERFLOW = BIT(6),
	T6_STATUS_RESET = BIT(7),
	STATUS_DOWN = BIT(7),
	T9_STATUS_RELEASED = BIT(5),
	T100_TYPE_MASK = 0x70,
	T100_TYPE_HOVER = 0x40,
	T100_TYPE_PALM = 0x60,
	T100_OTHER_IDS = 2, /* before those of the fingers */
	NIBBLE_BITS = 4,
	NIBBLE_MASK = 0x0F,
	T9_LOW_RESOLUTION_SHIFT = 2,
};

enum {
	ADDRESS = 0x4A,
	OTHER_ADDRESS = 0x4B,
	FINGER_IDS_MAX = 32,
	/* More messages than this are read in a further batch. */
	BATCH_MAX = 64,
	OLD_BATCHES_MAX = 64,
	/* In a contact's id. It flips when one message holds a lift and a new landing. */
	CONTACT_ID_FLIP = BIT(7),
};

#define RESET_HOLD MSEC(20)
#define BOOT_TIME MSEC(100)

/* A finger is up if the chip does not report it again within this time. This is a guess. */
#define REPORT_ALL_TIMEOUT MSEC(100)

/* A corrupt lift would leave a finger down for ever. So ask again for one that rests this long. */
#define REPORT_ALL_PERIOD SEC(1)

/* Where a touch object has its range. The maxima are inclusive. */
struct touch_layout {
	uint8_t type;
	uint8_t max_x;
	uint8_t max_y;
	uint8_t orientation;
	uint8_t swap_flag;
};

static const struct touch_layout t9_layout = {
	.type = T9_TOUCH, .max_x = 18, .max_y = 20, .orientation = 9, .swap_flag = BIT(0)
};
static const struct touch_layout t100_layout = {
	.type = T100_TOUCH, .max_x = 13, .max_y = 24, .orientation = 1, .swap_flag = BIT(5)
};

/* An address is 0 if the chip lacks that object. */
struct objects {
	uint16_t messages;
	uint16_t message_count;
	uint16_t commands;
	uint16_t power;
	uint16_t touch;
	uint8_t touch_type;
	uint8_t commands_id;
	uint8_t first_finger_id;
	uint8_t finger_ids;
	uint8_t last_id;
};

/* The masks have a bit for each finger id. */
struct fingers {
	struct frame frame;
	uint32_t palms;
	uint32_t unconfirmed; /* not reported since T6_REPORT_ALL */
	bool must_confirm;    /* they are dropped at `asked_at` + REPORT_ALL_TIMEOUT */
	bool must_ask;
	usec_t asked_at;
};

/* Some panels work with a signal error that never ends. Only a new one is worth a reset. */
enum signal_state {
	SIGNAL_UNKNOWN,
	SIGNAL_GOOD,
	SIGNAL_LOST,
};

struct maxtouch {
	struct fingers fingers;
	struct objects objects;
	enum signal_state signal;
	uint8_t info[INFO_SIZE];
	uint8_t periods[T7_LENGTH];
	uint8_t next_message[MESSAGE_USED]; /* was read, but belongs to the next frame */
	bool has_next_message;
	bool was_soft_reset;
	bool has_bad_config;
};

CHIP_PRIVATE_FITS(struct maxtouch);

static usec_t reset(struct chip *chip, unsigned int step)
{
	static const struct reset_pulse pulse = { .hold = RESET_HOLD, .boot = BOOT_TIME };

	return chip_pulse_reset(chip, step, &pulse);
}

/* The CRC takes the bytes in pairs, with the low byte first. */
struct info_crc {
	uint32_t value;
	bool is_odd;
};

static void crc_add(struct info_crc *crc, const uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++, crc->is_odd = !crc->is_odd) {
		if (crc->is_odd) {
			crc->value ^= (uint32_t)bytes[i] << 8;
			continue;
		}
		crc->value = crc->value << 1 ^ bytes[i];
		if (crc->value > CRC_MASK)
			crc->value = (crc->value ^ CRC_POLYNOMIAL) & CRC_MASK;
	}
}

/* Report ids count from 1, in the order of the table. */
static void add_object(struct objects *objects, const uint8_t entry[static ENTRY_SIZE])
{
	const uint8_t type = entry[ENTRY_TYPE];
	const uint16_t address = get_le16(entry + ENTRY_ADDRESS);
	const int ids = entry[ENTRY_REPORT_IDS];
	const int other_ids = type == T100_TOUCH ? T100_OTHER_IDS : 0;
	const uint8_t first_id = (uint8_t)(objects->last_id + 1);

	if (type == T5_MESSAGES)
		objects->messages = address;
	if (type == T44_MESSAGE_COUNT)
		objects->message_count = address;
	if (type == T7_POWER)
		objects->power = address;
	if (type == T6_COMMANDS) {
		objects->commands = address;
		objects->commands_id = first_id;
	}
	if ((type == T100_TOUCH || (type == T9_TOUCH && !objects->touch)) && ids > other_ids) {
		objects->touch = address;
		objects->touch_type = type;
		objects->first_finger_id = (uint8_t)(first_id + other_ids);
		objects->finger_ids = (uint8_t)MIN(ids - other_ids, FINGER_IDS_MAX);
	}
	objects->last_id = (uint8_t)MIN(
		objects->last_id + ids * (entry[ENTRY_INSTANCES_LESS_1] + 1), ID_NONE - 1);
}

/* The table decides where we write, so a wrong CRC is an error, and not only an unknown id. */
static enum chip_result read_object_table(struct chip *chip)
{
	struct maxtouch *self = chip_state(chip);
	struct objects objects = { 0 };
	struct info_crc crc = { 0 };
	uint16_t address = INFO_SIZE;
	uint8_t entry[ENTRY_SIZE];
	enum chip_result r = chip_read(chip, 0, self->info, INFO_SIZE);

	crc_add(&crc, self->info, INFO_SIZE);
	for (size_t i = 0; r >= 0 && i < self->info[INFO_OBJECTS]; i++, address += ENTRY_SIZE) {
		r = chip_read(chip, address, entry, ENTRY_SIZE);
		if (r < 0 || chip_all_ones(entry, ENTRY_SIZE))
			break;
		crc_add(&crc, entry, ENTRY_SIZE);
		add_object(&objects, entry);
	}
	if (r >= 0)
		r = chip_read(chip, address, entry, CRC_SIZE);
	if (r < 0)
		return r;
	if (!crc.value || crc.value != (get_le16(entry) | (uint32_t)entry[2] << 16))
		return FAIL(
			&chip->error, CHIP_ERR_BAD_DATA,
			"the chip's object table has a wrong CRC; check protocol and the wiring");
	if (!objects.messages || !objects.commands || !objects.power || !objects.touch)
		return FAIL(&chip->error, CHIP_ERR_UNSUPPORTED,
			    "the chip lacks one of the objects T5, T6, T7, and T9 or T100");
	/* The count is read together with the first message. */
	if (objects.message_count + 1 != objects.messages)
		objects.message_count = 0;
	self->objects = objects;
	return CHIP_OK;
}

static int32_t size_of_axis(const uint8_t *maximum)
{
	return (get_le16(maximum) ? get_le16(maximum) : DEFAULT_POSITION_MAX) + 1;
}

/* The chip has already swapped the points. Its flag swaps only the two ranges. */
static enum chip_result read_geometry(struct chip *chip)
{
	const struct objects *objects = &((const struct maxtouch *)chip_state(chip))->objects;
	const struct touch_layout *layout =
		objects->touch_type == T100_TOUCH ? &t100_layout : &t9_layout;
	uint8_t config[UINT8_MAX];
	const enum chip_result r =
		chip_read(chip, objects->touch, config, layout->max_y + sizeof(uint16_t));

	if (r < 0)
		return r;

	const bool swapped = config[layout->orientation] & layout->swap_flag;

	chip->identity.geometry = (struct chip_geometry){
		.size_x = size_of_axis(config + (swapped ? layout->max_y : layout->max_x)),
		.size_y = size_of_axis(config + (swapped ? layout->max_x : layout->max_y)),
		.contacts = MIN(objects->finger_ids, FRAME_MAX_CONTACTS),
	};
	return CHIP_OK;
}

static enum chip_result identify(struct chip *chip)
{
	const struct maxtouch *self = chip_state(chip);
	const uint8_t *info = self->info;
	struct chip_identity *identity = &chip->identity;
	const enum chip_result r = read_object_table(chip);

	if (r < 0)
		return r;
	str_format(identity->firmware, sizeof(identity->firmware), "%u.%u.%02X",
		   info[INFO_VERSION] >> NIBBLE_BITS, info[INFO_VERSION] & NIBBLE_MASK,
		   info[INFO_BUILD]);
	str_format(identity->details, sizeof(identity->details),
		   "family 0x%02x, variant 0x%02x, firmware %s, T%u", info[INFO_FAMILY],
		   info[INFO_VARIANT], identity->firmware, self->objects.touch_type);
	return read_geometry(chip);
}

static enum chip_match probe(struct chip *chip)
{
	return identify(chip) < 0 ? MATCH_NONE : MATCH_CERTAIN;
}

static enum chip_result start_command(struct chip *chip, uint8_t offset)
{
	const struct maxtouch *self = chip_state(chip);

	return chip_write_byte(chip, self->objects.commands + offset, T6_START);
}

static uint8_t finger_of(const struct contact *contact)
{
	return contact->id & (uint8_t)~CONTACT_ID_FLIP;
}

/* Removes the contacts of these fingers. */
static void remove_fingers(struct fingers *fingers, uint32_t mask)
{
	struct frame *frame = &fingers->frame;
	const uint8_t count = frame->count;

	frame->count = 0;
	for (uint8_t i = 0; i < count; i++)
		if (!(mask & BIT(finger_of(&frame->contacts[i]))))
			frame_add(frame, frame->contacts[i]);
	fingers->palms &= ~mask;
	fingers->unconfirmed &= ~mask;
}

static struct contact decode_position(const struct chip *chip, bool is_t100, const uint8_t *message)
{
	const struct chip_geometry *range = &chip->identity.geometry;
	const uint8_t low = message[T9_MESSAGE_LOW_NIBBLES];
	const int32_t x = message[MESSAGE_X] << NIBBLE_BITS | low >> NIBBLE_BITS;
	const int32_t y = message[T9_MESSAGE_Y] << NIBBLE_BITS | (low & NIBBLE_MASK);

	if (is_t100)
		return (struct contact){ .x = get_le16(message + MESSAGE_X),
					 .y = get_le16(message + T100_MESSAGE_Y) };
	/* A short axis has 10 bits, at the top of the 12. */
	return (struct contact){
		.x = range->size_x > DEFAULT_POSITION_MAX + 1 ? x : x >> T9_LOW_RESOLUTION_SHIFT,
		.y = range->size_y > DEFAULT_POSITION_MAX + 1 ? y : y >> T9_LOW_RESOLUTION_SHIFT,
	};
}

/* Returns false if the message only repeats what is known. */
static bool update_finger(struct chip *chip, struct fingers *fingers, uint8_t finger,
			  const uint8_t *message)
{
	const struct maxtouch *self = chip_state(chip);
	const bool is_t100 = self->objects.touch_type == T100_TOUCH;
	const uint8_t status = message[MESSAGE_STATUS];
	const uint8_t type = is_t100 ? status & T100_TYPE_MASK : 0;
	const struct contact *flipped = frame_find(&fingers->frame, finger | CONTACT_ID_FLIP);
	const struct contact *old = flipped ? flipped : frame_find(&fingers->frame, finger);
	struct contact contact = decode_position(chip, is_t100, message);

	contact.id = old ? old->id : finger;
	/* T6_REPORT_ALL repeats a finger's last message, with its old events. */
	if (old && !is_t100 && (status & T9_STATUS_RELEASED) &&
	    !(fingers->unconfirmed & BIT(finger)))
		contact.id ^= CONTACT_ID_FLIP;

	const bool is_down = (status & STATUS_DOWN) && type != T100_TYPE_HOVER;
	const bool is_same = old && is_down && old->id == contact.id && old->x == contact.x &&
			     old->y == contact.y && !(fingers->unconfirmed & BIT(finger)) &&
			     type != T100_TYPE_PALM && !fingers->palms;

	remove_fingers(fingers, BIT(finger));
	if (is_down && fingers->frame.count < FRAME_MAX_CONTACTS) {
		frame_add(&fingers->frame, contact);
		fingers->palms |= type == T100_TYPE_PALM ? BIT(finger) : 0;
	}
	return (old || is_down) && !is_same;
}

/* The messages that make one frame. */
struct batch {
	struct fingers fingers;
	size_t left; /* as T44 has counted them; without T44, the most to read */
	uint32_t seen_fingers;
	bool has_messages;
	bool has_change;
	bool has_restarted; /* under a finger, which may well be still there */
};

static void handle_status(struct maxtouch *self, struct batch *batch, uint8_t status)
{
	struct fingers *fingers = &batch->fingers;

	self->has_bad_config = status & T6_STATUS_BAD_CONFIG;
	if (!status)
		self->signal = SIGNAL_GOOD;
	if ((status & T6_STATUS_SIGNAL_ERROR) && self->signal == SIGNAL_GOOD)
		self->signal = SIGNAL_LOST;
	/* T6 answers T6_REPORT_ALL too, which shows that this firmware has that command. */
	fingers->must_confirm |= fingers->unconfirmed != 0;
	fingers->must_ask |= (status & (T6_STATUS_RESET | T6_STATUS_OVERFLOW)) != 0;
	if (!(status & T6_STATUS_RESET) || !fingers->frame.count)
		return;
	remove_fingers(fingers, UINT32_MAX);
	batch->has_change = true;
	batch->has_restarted = true;
}

/* The message's id is ID_NONE if the queue is empty. */
static enum chip_result next_message(struct chip *chip, struct batch *batch,
				     uint8_t message[static MESSAGE_USED])
{
	struct maxtouch *self = chip_state(chip);
	const struct objects *objects = &self->objects;
	uint8_t counted[1 + MESSAGE_USED];
	enum chip_result r;

	if (self->has_next_message) {
		self->has_next_message = false;
		memcpy(message, self->next_message, MESSAGE_USED);
		return CHIP_OK;
	}
	if (batch->has_messages || !objects->message_count)
		return chip_read(chip, objects->messages, message, MESSAGE_USED);
	r = chip_read(chip, objects->message_count, counted, sizeof(counted));
	if (r < 0)
		return r;
	batch->left = MAX(MIN(counted[0], BATCH_MAX), 1);
	memcpy(message, counted + 1, MESSAGE_USED);
	/* A message can arrive just after the count was read, so a count of 0 may have one too. */
	if (!counted[0] && !message[MESSAGE_ID])
		message[MESSAGE_ID] = ID_NONE;
	return CHIP_OK;
}

static void note_message(struct chip_report *report, const uint8_t message[static MESSAGE_USED])
{
	if (report->length + MESSAGE_USED > sizeof(report->data))
		return;
	memcpy(report->data + report->length, message, MESSAGE_USED);
	report->length += MESSAGE_USED;
}

/* Nothing marks the end of a scan. A frame ends with the batch, or before a finger comes again. */
static enum chip_result read_batch(struct chip *chip, struct batch *batch)
{
	struct maxtouch *self = chip_state(chip);
	const struct objects *objects = &self->objects;
	uint8_t message[MESSAGE_USED];

	chip->report.reg = objects->messages;
	chip->report.length = 0;
	for (batch->left = BATCH_MAX; batch->left; batch->left--) {
		const enum chip_result r = next_message(chip, batch, message);
		const uint8_t id = r < 0 ? ID_NONE : message[MESSAGE_ID];
		const uint8_t finger = (uint8_t)(id - objects->first_finger_id);

		if (id == ID_NONE)
			return r;
		if (finger < objects->finger_ids && (batch->seen_fingers & BIT(finger))) {
			memcpy(self->next_message, message, MESSAGE_USED);
			self->has_next_message = true;
			return CHIP_OK;
		}
		note_message(&chip->report, message);
		batch->has_messages = true;
		if (!id || id > objects->last_id) {
			chip->report.bad_status = id;
			return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "no object has report id %u",
				    id);
		}
		if (finger < objects->finger_ids) {
			batch->seen_fingers |= BIT(finger);
			batch->has_change |= update_finger(chip, &batch->fingers, finger, message);
		} else if (id == objects->commands_id) {
			handle_status(self, batch, message[MESSAGE_STATUS]);
		}
	}
	return CHIP_OK;
}

/* Has the chip report its fingers again, if messages may have been lost or the fingers rest. */
static enum chip_result ask_for_fingers(struct chip *chip)
{
	struct fingers *fingers = &((struct maxtouch *)chip_state(chip))->fingers;
	const usec_t waited = chip->now - fingers->asked_at;
	const bool is_in_doubt = fingers->must_ask || (chip->report_lost && fingers->frame.count &&
						       !fingers->must_confirm);
	const bool rests = fingers->frame.count && !chip->by_edge && waited >= REPORT_ALL_PERIOD;

	if (!is_in_doubt && !rests)
		return CHIP_OK;

	const enum chip_result r = start_command(chip, T6_REPORT_ALL);

	if (r < 0)
		return r;
	for (uint8_t i = 0; i < fingers->frame.count; i++)
		fingers->unconfirmed |= BIT(finger_of(&fingers->frame.contacts[i]));
	fingers->must_confirm = is_in_doubt && fingers->unconfirmed;
	fingers->must_ask = false;
	fingers->asked_at = chip->now;
	return CHIP_OK;
}

/* Random bytes are often a T9 message inside the range. So at a landing, see that the bus works. */
static enum chip_result check_landing(struct chip *chip, const struct frame *frame)
{
	const struct maxtouch *self = chip_state(chip);
	uint8_t ids[INFO_VARIANT + 1];

	if (self->objects.touch_type != T9_TOUCH || frame->count <= self->fingers.frame.count)
		return CHIP_OK;

	const enum chip_result r = chip_read(chip, 0, ids, sizeof(ids));

	if (r < 0 || memcmp(ids, self->info, sizeof(ids)) == 0)
		return r;
	return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the chip's id has changed");
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct maxtouch *self = chip_state(chip);
	struct fingers *fingers = &self->fingers;
	enum chip_result r = ask_for_fingers(chip);
	struct batch batch = { .fingers = *fingers };

	if (r >= 0)
		r = read_batch(chip, &batch);
	if (r >= 0)
		r = check_landing(chip, &batch.fingers.frame);
	/* The messages of a batch that fails are lost, and those of a bad one cannot be trusted. */
	fingers->must_ask |= r < 0 && batch.has_messages;
	if (r < 0)
		return r;
	*fingers = batch.fingers;
	if (fingers->must_confirm && chip->now - fingers->asked_at >= REPORT_ALL_TIMEOUT) {
		remove_fingers(fingers, fingers->unconfirmed);
		batch.has_change = true;
	}
	fingers->must_confirm &= fingers->unconfirmed != 0;
	if (batch.has_change)
		*frame = fingers->frame;
	/* A finger that we only remember may have come from noise. */
	frame_flag_if(frame, FRAME_NOISE, batch.has_restarted || fingers->must_confirm);
	frame_flag_if(frame, FRAME_PALM, fingers->palms);
	frame_flag_if(frame, FRAME_BACKLOG, self->has_next_message || fingers->must_ask);
	if (batch.has_change)
		return CHIP_FRAME;
	return batch.has_messages ? CHIP_NO_FRAME : CHIP_NO_DATA;
}

/* CHG is low from power-up, and makes no edge until the queue has been empty. */
static enum chip_result drop_old_messages(struct chip *chip)
{
	struct maxtouch *self = chip_state(chip);
	struct batch batch = { .has_messages = true };
	enum chip_result r = CHIP_OK;

	for (unsigned int i = 0; r >= 0 && batch.has_messages && i < OLD_BATCHES_MAX; i++) {
		batch = (struct batch){ 0 };
		r = read_batch(chip, &batch);
	}
	self->has_next_message = false;
	self->signal = SIGNAL_UNKNOWN;
	self->fingers = (struct fingers){ .must_ask = true };
	return r;
}

/*
 * Linux's driver leaves the chip in deep sleep, or its touch object off. A reset brings back the
 * settings from flash. If those are asleep too, use the periods that Linux uses.
 */
static usec_t wake_up(struct chip *chip)
{
	struct maxtouch *self = chip_state(chip);
	const struct objects *objects = &self->objects;
	uint8_t control = 0;
	enum chip_result r = chip_read(chip, objects->power, self->periods, T7_LENGTH);

	if (r >= 0)
		r = chip_read(chip, objects->touch + TOUCH_CONTROL, &control, 1);

	const bool is_asleep = !self->periods[0] || !self->periods[1];
	const bool is_enabled = (control & TOUCH_ENABLED) == TOUCH_ENABLED;

	if (r < 0 || (!is_asleep && is_enabled))
		return r;
	if (!self->was_soft_reset) {
		r = start_command(chip, T6_RESET);
		self->was_soft_reset = r >= 0;
		return r < 0 ? r : BOOT_TIME;
	}
	if (is_asleep) {
		memcpy(self->periods, (const uint8_t[]){ T7_IDLE_PERIOD, T7_ACTIVE_PERIOD },
		       T7_LENGTH);
		r = chip_write(chip, objects->power, self->periods, T7_LENGTH);
	}
	if (r >= 0 && !is_enabled)
		r = chip_write_byte(chip, objects->touch + TOUCH_CONTROL, control | TOUCH_ENABLED);
	return r < 0 ? r : start_command(chip, T6_CALIBRATE);
}

static usec_t init(struct chip *chip, unsigned int step)
{
	struct maxtouch *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;

	/* Such an adapter reads one byte at a time, and each read would take a whole message. */
	if (chip->port->smbus_max_read)
		return chip_bad_adapter(chip);

	usec_t r = identify(chip);

	if (r >= 0)
		r = wake_up(chip);
	if (r != 0)
		return r;
	self->was_soft_reset = false;
	identity->reports_only_changes = true;
	r = drop_old_messages(chip);
	if (self->has_bad_config)
		str_append(identity->details, sizeof(identity->details), ", bad configuration");
	return r;
}

static enum chip_result health_check(struct chip *chip)
{
	const struct maxtouch *self = chip_state(chip);
	const enum chip_result r = chip_verify(chip, 0, self->info, INFO_SIZE);

	if (r >= 0 && self->signal == SIGNAL_LOST)
		return FAIL(&chip->error, CHIP_ERR_FAULT, "the chip reports a signal error");
	return r < 0 ? r : chip_verify(chip, self->objects.power, self->periods, T7_LENGTH);
}

static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	const struct maxtouch *self = chip_state(chip);

	return chip_write(chip, self->objects.power, (const uint8_t[T7_LENGTH]){ 0 }, T7_LENGTH);
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct maxtouch *self = chip_state(chip);

	reply_text(call->reply, "family", "0x%02x", self->info[INFO_FAMILY]);
	reply_text(call->reply, "variant", "0x%02x", self->info[INFO_VARIANT]);
	reply_text(call->reply, "firmware", "%s", chip->identity.firmware);
	reply_text(call->reply, "touch_object", "T%u", self->objects.touch_type);
	reply_number(call->reply, "idle_period_ms", self->periods[0]);
	reply_number(call->reply, "active_period_ms", self->periods[1]);
	reply_bool(call->reply, "bad_configuration", self->has_bad_config);
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "ids, firmware, touch object and scan periods", .run = report_info },
	{ 0 },
};

static const struct sleep_mode sleep_modes[] = {
	{ "sleep", "stop scanning", WAKE_BY_BUS | WAKE_BY_RESET, 0, false },
	{ 0 },
};

const struct chip_family maxtouch_family = {
	.name = "maxtouch",
	.title = "maXTouch",
	.chips = (const char *const[]){ "mxt", "atmxt", NULL },
	.address = ADDRESS,
	.other_address = OTHER_ADDRESS,
	.max_contacts = FRAME_MAX_CONTACTS,
	.reports_size = true,
	.report_model = REPORT_STREAM,
	.regmap = { .address_bytes = 2, .low_byte_first = true },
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
