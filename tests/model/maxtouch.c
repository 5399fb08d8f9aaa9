/* Atmel maXTouch, from what public drivers expect. model->regs holds its object table. */
#include "maxtouch.h"

enum {
	INFO_OBJECT_COUNT = 6,
	INFO_SIZE = 7,
	ENTRY_ADDRESS = 1,
	ENTRY_LAST_BYTE = 3,
	ENTRY_LAST_INSTANCE = 4,
	ENTRY_IDS = 5,
	ENTRY_SIZE = 6,
	CRC_POLYNOMIAL = 0x80001B,
	FIRST_OBJECT = 0x70,
	BOOTLOADER_OFFSET = 0x24,
	BOOTLOADER_CRC_FAILED = 0x40,

	T5_MESSAGES = 5,
	T6_COMMANDS = 6,
	T7_POWER = 7,
	T9_TOUCH = 9,
	T15_KEYS = 15,
	T25_SELF_TEST = 25,
	T37_DIAGNOSTIC = 37,
	T42_SUPPRESSION = 42,
	T44_COUNT = 44,
	T100_TOUCH = 100,

	NO_MESSAGE = 0xFF,
	T5_SIZE_T9 = 9,
	T5_SIZE_T100 = 11,

	T6_RESET = 0,
	T6_CALIBRATE = 2,
	T6_REPORT_ALL = 3,
	ENTER_BOOTLOADER = 0xA5,
	STATUS_RESET = 0x80,
	STATUS_OVERFLOW = 0x40,
	STATUS_SIGNAL_ERROR = 0x20,
	STATUS_CALIBRATING = 0x10,

	T7_IDLE = 0,
	T7_ACTIVE = 1,
	T7_SIZE = 2,

	TOUCH_CONTROL = 0,
	TOUCH_SIZE = 31, /* of the part that matters */
	CONTROL_REPORTS = 0x03,
	CONTROL_SCANS = 0x80,
	DETECT = 0x80,

	T9_ORIENTATION = 9,
	T9_RANGE_X = 18,
	T9_RANGE_Y = 20,
	T9_SWAP = 0x01,
	T9_PRESS = 0x40,
	T9_RELEASE = 0x20,
	T9_MOVE = 0x10,
	T9_10_BIT_SIZE = 1024,

	T100_CONFIG = 1,
	T100_AUX = 3,
	T100_RANGE_X = 13,
	T100_RANGE_Y = 24,
	T100_SWAP = 0x20,
	T100_SCREEN_IDS = 2,
	AUX_VECTOR = 0x01,
	AUX_AMPLITUDE = 0x02,
	AUX_AREA = 0x04,
	TYPE_FINGER = 0x10,
	TYPE_PALM = 0x60,
	EVENT_MOVE = 1,
	EVENT_DOWN = 4,
	EVENT_UP = 5,

	VECTOR = 0xE7,
	AMPLITUDE = 40,
	AREA = 6,
	MAX_TOUCHES = 16,
	QUEUE_SIZE = 32, /* a guess */
	SCAN_PERIOD = 10000,
	WAKE_TIME = 25000,
	AWAKE_TIME = 2000000,
	PIXEL2_CALIBRATION_TIME = 89000,
};

struct touch {
	bool is_down;
	bool is_palm;
	bool is_injected;
	uint8_t event; /* of its latest message */
	struct finger finger;
};

struct maxtouch {
	bool is_calibrating;
	bool overflowed;
	bool sent_error;
	uint8_t keys;
	uint8_t touch_count;
	int64_t bus_wakes_at;
	int64_t calibrated_at;
	uint8_t power[T7_SIZE];
	uint8_t touch[TOUCH_SIZE];
	struct touch touches[MAX_TOUCHES]; /* as the messages so far have told them */
	uint8_t queued;
	uint8_t queue[QUEUE_SIZE][T5_SIZE_T100];
	uint8_t last_read[T5_SIZE_T100];
};

struct object {
	uint8_t type;
	uint8_t size;
	uint8_t instances;
	uint8_t ids;
	uint16_t address; /* 0 if it follows the one before */
};

/* The objects that all variants have. Only the layout matters, and it is made up. */
static const struct object common_objects[] = {
	{ T6_COMMANDS, 7, 1, 1 }, { 38, 8, 1, 0 }, { T7_POWER, 4, 1, 0 },	{ 8, 10, 1, 0 },
	{ T15_KEYS, 11, 2, 1 },	  { 18, 2, 1, 0 }, { T25_SELF_TEST, 15, 1, 1 },
};

/* Two real tables, from logs on the linux-input mailing list (July 2014 and April 2015). */
static const struct object mxt224_objects[] = {
	{ 5, 9, 1, 0, 242 },	{ 6, 6, 1, 1 },	  { 38, 8, 1, 0 },  { 7, 3, 1, 0 },
	{ 8, 8, 1, 0 },		{ 9, 31, 1, 10 }, { 15, 11, 1, 1 }, { 18, 2, 1, 0 },
	{ 19, 16, 1, 1 },	{ 20, 12, 1, 1 }, { 22, 17, 1, 1 }, { 23, 15, 1, 1 },
	{ 24, 19, 1, 4 },	{ 25, 14, 1, 1 }, { 27, 7, 1, 1 },  { 28, 6, 1, 1 },
	{ 37, 130, 1, 0, 112 },
};

static const struct object pixel2_objects[] = {
	{ 37, 130, 1, 0, 202 }, { 44, 1, 1, 0 },   { 5, 11, 1, 0 },   { 6, 7, 1, 1 },
	{ 38, 64, 1, 0 },	{ 71, 200, 1, 0 }, { 110, 28, 9, 0 }, { 7, 5, 1, 0 },
	{ 8, 15, 1, 0 },	{ 15, 11, 1, 1 },  { 18, 2, 1, 0 },   { 19, 6, 1, 1 },
	{ 25, 15, 1, 1 },	{ 42, 13, 1, 0 },  { 46, 12, 1, 1 },  { 47, 40, 1, 0 },
	{ 56, 28, 1, 1 },	{ 61, 5, 6, 1 },   { 65, 23, 3, 1 },  { 70, 10, 20, 1 },
	{ 72, 85, 1, 1 },	{ 77, 2, 1, 0 },   { 78, 12, 1, 0 },  { 80, 11, 1, 1 },
	{ 100, 60, 1, 12 },	{ 101, 30, 1, 0 }, { 104, 11, 1, 0 }, { 108, 75, 1, 1 },
	{ 109, 9, 1, 1 },	{ 111, 23, 3, 0 }, { 112, 5, 2, 1 },  { 113, 3, 1, 0 },
};

static bool has(const struct model *model, uint32_t variant)
{
	return model->spec.variant & variant;
}

static bool has_t9(const struct model *model)
{
	return has(model, MAXTOUCH_T9 | MAXTOUCH_OLD_MXT224);
}

static uint8_t touch_type(const struct model *model)
{
	return has_t9(model) ? T9_TOUCH : T100_TOUCH;
}

static size_t message_size(const struct model *model)
{
	return (has_t9(model) ? T5_SIZE_T9 : T5_SIZE_T100) - !has(model, MAXTOUCH_OLD_MXT224);
}

static const uint8_t *table_entry(const struct model *model, size_t index)
{
	return &model->regs[INFO_SIZE + ENTRY_SIZE * index];
}

uint16_t maxtouch_address(const struct model *model, uint8_t type)
{
	for (size_t i = 0; i < model->regs[INFO_OBJECT_COUNT]; i++) {
		const uint8_t *entry = table_entry(model, i);

		if (entry[0] == type)
			return (uint16_t)(entry[ENTRY_ADDRESS] | entry[ENTRY_ADDRESS + 1] << 8);
	}
	return 0;
}

uint8_t maxtouch_report_id(const struct model *model, uint8_t type)
{
	uint8_t id = 1;

	for (size_t i = 0; i < model->regs[INFO_OBJECT_COUNT]; i++) {
		const uint8_t *entry = table_entry(model, i);

		if (entry[0] == type)
			break;
		id += entry[ENTRY_IDS] * (entry[ENTRY_LAST_INSTANCE] + 1);
	}
	return id;
}

static uint8_t first_finger_id(const struct model *model)
{
	return maxtouch_report_id(model, touch_type(model)) + (has_t9(model) ? 0 : T100_SCREEN_IDS);
}

static void add_object(struct model *model, uint16_t *address, struct object object)
{
	uint8_t *entry = &model->regs[INFO_SIZE + ENTRY_SIZE * model->regs[INFO_OBJECT_COUNT]++];

	if (object.address)
		*address = object.address;
	entry[0] = object.type;
	put_le16(&entry[ENTRY_ADDRESS], *address);
	entry[ENTRY_LAST_BYTE] = object.size - 1;
	entry[ENTRY_LAST_INSTANCE] = object.instances - 1;
	entry[ENTRY_IDS] = object.ids;
	*address += object.size * object.instances;
}

/* The table's length is odd. The zero that pads it is the first byte of the CRC, not yet set. */
static void add_crc(struct model *model)
{
	const size_t length = INFO_SIZE + ENTRY_SIZE * (size_t)model->regs[INFO_OBJECT_COUNT];
	uint32_t crc = 0;

	for (size_t i = 0; i < length; i += 2) {
		crc = crc << 1 ^ (uint32_t)(model->regs[i] | model->regs[i + 1] << 8);
		if (crc >> 24)
			crc = (crc ^ CRC_POLYNOMIAL) & 0xFFFFFF;
	}
	put_le16(&model->regs[length], (uint16_t)(crc + has(model, MAXTOUCH_BAD_CRC)));
	model->regs[length + 2] = (uint8_t)(crc >> 16);
}

static void add_made_up_objects(struct model *model)
{
	const bool t9 = has_t9(model);
	const uint8_t contacts = model->spec.contacts;
	uint16_t address = FIRST_OBJECT;

	add_object(model, &address, (struct object){ T37_DIAGNOSTIC, 130, 1, 0 });
	if (!has(model, MAXTOUCH_NO_T44))
		add_object(model, &address, (struct object){ T44_COUNT, 1, 1, 0 });
	add_object(model, &address,
		   (struct object){ T5_MESSAGES, t9 ? T5_SIZE_T9 : T5_SIZE_T100, 1, 0 });
	for (size_t i = 0; i < sizeof(common_objects) / sizeof(common_objects[0]); i++)
		add_object(model, &address, common_objects[i]);
	add_object(model, &address,
		   t9 ? (struct object){ T9_TOUCH, 35, 1, contacts }
		      : (struct object){ T100_TOUCH, 60, 1, T100_SCREEN_IDS + contacts });
	add_object(model, &address, (struct object){ T42_SUPPRESSION, 10, 1, 1 });
}

/* The table starts with the family, the variant, the version, the build and the matrix. */
static void build_table(struct model *model)
{
	uint16_t address = 0;

	if (has(model, MAXTOUCH_OLD_MXT224)) {
		memcpy(model->regs, "\x80\x01\x16\xAB\x12\x0C", INFO_OBJECT_COUNT);
		for (size_t i = 0; i < sizeof(mxt224_objects) / sizeof(mxt224_objects[0]); i++)
			add_object(model, &address, mxt224_objects[i]);
	} else if (has(model, MAXTOUCH_PIXEL2)) {
		memcpy(model->regs, "\xA4\x11\x10\xAA\x18\x0E", INFO_OBJECT_COUNT);
		for (size_t i = 0; i < sizeof(pixel2_objects) / sizeof(pixel2_objects[0]); i++)
			add_object(model, &address, pixel2_objects[i]);
	} else {
		memcpy(model->regs,
		       has_t9(model) ? "\x81\x01\x10\xAA\x10\x0E" : "\xA4\x02\x10\xAA\x20\x14",
		       INFO_OBJECT_COUNT);
		add_made_up_objects(model);
	}
	if (model_has(model, QUIRK_UNKNOWN_ID))
		model->regs[0] = 0x17;
	add_crc(model);
}

static void load_configuration(struct model *model)
{
	const struct model_spec *spec = &model->spec;
	const bool t9 = has_t9(model);
	const bool swapped = has(model, MAXTOUCH_SWAPPED);
	const uint16_t max_x = (spec->claimed_x ? spec->claimed_x : spec->size_x) - 1;
	const uint16_t max_y = (spec->claimed_y ? spec->claimed_y : spec->size_y) - 1;
	struct maxtouch *chip = model_state(model);
	uint8_t *touch = chip->touch;

	if (!has(model, MAXTOUCH_SAVED_ASLEEP)) {
		chip->power[T7_IDLE] = 32;
		chip->power[T7_ACTIVE] = SCAN_PERIOD / 1000;
	}
	if (!has(model, MAXTOUCH_TOUCH_OFF))
		touch[TOUCH_CONTROL] = CONTROL_SCANS | CONTROL_REPORTS;
	put_le16(&touch[t9 ? T9_RANGE_X : T100_RANGE_X], swapped ? max_y : max_x);
	put_le16(&touch[t9 ? T9_RANGE_Y : T100_RANGE_Y], swapped ? max_x : max_y);
	if (t9) {
		touch[T9_ORIENTATION] = swapped ? T9_SWAP : 0;
		return;
	}
	touch[T100_CONFIG] = swapped ? T100_SWAP : 0;
	touch[T100_AUX] =
		AUX_AMPLITUDE | AUX_AREA | (has(model, MAXTOUCH_NO_VECTOR) ? 0 : AUX_VECTOR);
}

/* A guess: a full queue loses the new message, and reports that as soon as it has room. */
static void queue_message(struct model *model, const uint8_t message[T5_SIZE_T100])
{
	struct maxtouch *chip = model_state(model);

	if (chip->queued == QUEUE_SIZE)
		chip->overflowed = true;
	else
		memcpy(chip->queue[chip->queued++], message, T5_SIZE_T100);
	model->int_held = true;
}

/* In T6's message, the three bytes after the status are the configuration's CRC. */
static void send_status(struct model *model, uint8_t type, uint8_t status)
{
	const uint8_t message[T5_SIZE_T100] = { maxtouch_report_id(model, type), status, 0x12, 0x04,
						0x01 };

	queue_message(model, message);
}

static void start_calibration(struct model *model, int64_t end)
{
	struct maxtouch *chip = model_state(model);

	chip->is_calibrating = true;
	chip->calibrated_at = end;
	send_status(model, T6_COMMANDS, STATUS_CALIBRATING);
}

static void power_on(struct model *model)
{
	if (has(model, MAXTOUCH_BOOTLOADER)) {
		model->address -= BOOTLOADER_OFFSET;
		return;
	}
	build_table(model);
	load_configuration(model);
	model->pointer = 0;
	if (has(model, MAXTOUCH_PIXEL2)) {
		send_status(model, T6_COMMANDS, STATUS_RESET);
		start_calibration(model, model->ready_at + PIXEL2_CALIBRATION_TIME);
	} else {
		send_status(model, T6_COMMANDS, STATUS_RESET | STATUS_CALIBRATING);
		send_status(model, T6_COMMANDS, 0);
	}
}

/* As Linux's driver leaves it. */
static void enter_sleep(struct model *model)
{
	struct maxtouch *chip = model_state(model);

	chip->power[T7_IDLE] = chip->power[T7_ACTIVE] = 0;
	chip->queued = 0;
	model->int_held = false;
}

bool maxtouch_is_asleep(struct model *model)
{
	const struct maxtouch *chip = model_state(model);

	return !chip->power[T7_IDLE] || !chip->power[T7_ACTIVE];
}

static bool reports_touches(const struct maxtouch *chip)
{
	return (chip->touch[TOUCH_CONTROL] & CONTROL_REPORTS) == CONTROL_REPORTS;
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

/* INT is low while the chip starts, too, because its first messages are already queued. */
static int64_t update(struct model *model)
{
	struct maxtouch *chip = model_state(model);

	if (model->faults.error_code && !chip->sent_error) {
		send_status(model, T6_COMMANDS, STATUS_SIGNAL_ERROR);
		chip->sent_error = true;
	}
	if (!chip->queued)
		model->int_lost = false;
	model->int_held = (chip->queued && !model->int_lost) ||
			  (model_has(model, QUIRK_INT_HELD) && model->scanned.count);
	return 0;
}

/* T9 keeps one message a finger. If the host is slow, that has the bits of all its events. */
static void send_t9(struct model *model, const struct touch *touch, uint8_t event)
{
	static const uint8_t bits[] = {
		[EVENT_MOVE] = T9_MOVE, [EVENT_DOWN] = T9_PRESS, [EVENT_UP] = T9_RELEASE
	};
	struct maxtouch *chip = model_state(model);
	const unsigned int x = touch->finger.x << (model->spec.size_x <= T9_10_BIT_SIZE ? 2 : 0);
	const unsigned int y = touch->finger.y << (model->spec.size_y <= T9_10_BIT_SIZE ? 2 : 0);
	uint8_t message[T5_SIZE_T100] = {
		first_finger_id(model) + touch->finger.id,
		(touch->is_down ? DETECT : 0) | bits[event],
		(uint8_t)(x >> 4),
		(uint8_t)(y >> 4),
		(uint8_t)(x << 4 | (y & 0x0F)),
		AREA,
		touch->finger.strength ? touch->finger.strength : AMPLITUDE,
		VECTOR,
	};

	for (uint8_t i = 0; i < chip->queued; i++) {
		if (chip->queue[i][0] != message[0])
			continue;
		message[1] |= chip->queue[i][1] & ~DETECT;
		memcpy(chip->queue[i], message, sizeof(message));
		return;
	}
	queue_message(model, message);
}

static void send_t100(struct model *model, const struct touch *touch, uint8_t event)
{
	uint8_t message[T5_SIZE_T100] = {
		first_finger_id(model) + touch->finger.id,
		(touch->is_down ? DETECT : 0) | (touch->is_palm ? TYPE_PALM : TYPE_FINGER) | event,
	};
	uint8_t *aux = &message[6];

	put_le16(&message[2], touch->finger.x);
	put_le16(&message[4], touch->finger.y);
	if (!has(model, MAXTOUCH_NO_VECTOR))
		*aux++ = VECTOR;
	aux[0] = touch->finger.strength ? touch->finger.strength : AMPLITUDE;
	aux[1] = AREA;
	queue_message(model, message);
}

static void send_touch(struct model *model, struct touch *touch, uint8_t event)
{
	touch->event = event;
	if (has(model, MAXTOUCH_CHATTY))
		send_status(model, T25_SELF_TEST, DETECT | TYPE_FINGER);
	if (has_t9(model))
		send_t9(model, touch, event);
	else
		send_t100(model, touch, event);
}

/* It sends changes only. */
static void scan_finger(struct model *model, const struct hand *hand, uint8_t id)
{
	struct maxtouch *chip = model_state(model);
	const struct finger *finger = hand_find(hand, id);
	struct touch *touch = &chip->touches[id];
	const struct touch before = *touch;

	*touch = (struct touch){ .is_down = finger != NULL,
				 .is_palm = hand->palm,
				 .event = before.event,
				 .finger = finger ? *finger : before.finger };
	touch->finger.id = id;
	if (!finger && (before.is_down || before.is_injected))
		send_touch(model, touch, EVENT_UP);
	else if (finger && !before.is_down)
		send_touch(model, touch, EVENT_DOWN);
	else if (finger && (finger->x != before.finger.x || finger->y != before.finger.y ||
			    finger->strength != before.finger.strength ||
			    hand->palm != before.is_palm || before.is_injected))
		send_touch(model, touch, EVENT_MOVE);
}

static bool scan(struct model *model, const struct hand *hand)
{
	struct maxtouch *chip = model_state(model);

	if (has(model, MAXTOUCH_BOOTLOADER) || maxtouch_is_asleep(model) ||
	    model->faults.injected_length)
		return false;
	if (model->now < chip->calibrated_at)
		return false;
	if (chip->is_calibrating)
		send_status(model, T6_COMMANDS, 0);
	chip->is_calibrating = false;
	if (hand->buttons != chip->keys)
		send_status(model, T15_KEYS, hand->buttons ? DETECT : 0);
	chip->keys = hand->buttons;
	if (!reports_touches(chip))
		return false;
	/* T100's first id tells whether the screen is touched at all. */
	if (!has_t9(model) && hand->count != chip->touch_count)
		send_status(model, T100_TOUCH, hand->count ? DETECT : 0);
	chip->touch_count = hand->count;
	for (uint8_t id = 0; id < model->spec.contacts && id < MAX_TOUCHES; id++)
		scan_finger(model, hand, id);
	return false;
}

/* The bytes are one message or several. The next real scan corrects each finger that they name. */
static void inject(struct model *model, const uint8_t *report, size_t length)
{
	struct maxtouch *chip = model_state(model);
	const size_t size = message_size(model);

	for (size_t at = 0; at < length; at += size) {
		const uint8_t id = report[at] - first_finger_id(model);
		uint8_t message[T5_SIZE_T100] = { 0 };

		memcpy(message, report + at, length - at < size ? length - at : size);
		queue_message(model, message);
		if (id < MAX_TOUCHES)
			chip->touches[id].is_injected = true;
	}
}

/* With no message, only the id is 0xFF. The other bytes are left from the last one (a guess). */
static void take_message(struct model *model)
{
	struct maxtouch *chip = model_state(model);

	if (!chip->queued) {
		memset(chip->last_read, NO_MESSAGE,
		       model_has(model, QUIRK_IDLE_ONES) ? sizeof(chip->last_read) : 1);
		return;
	}
	memcpy(chip->last_read, chip->queue[0], sizeof(chip->last_read));
	chip->queued--;
	memmove(chip->queue[0], chip->queue[1], chip->queued * sizeof(chip->queue[0]));
	if (chip->overflowed) {
		chip->overflowed = false;
		send_status(model, T6_COMMANDS, STATUS_OVERFLOW);
	}
}

/* Memory that no driver needs reads as zeros. */
static uint8_t read_byte(struct model *model, size_t at)
{
	const struct maxtouch *chip = model_state(model);
	const size_t t7 = maxtouch_address(model, T7_POWER);
	const size_t touch = maxtouch_address(model, touch_type(model));

	if (at && at == maxtouch_address(model, T44_COUNT))
		return chip->queued;
	if (at >= t7 && at < t7 + T7_SIZE)
		return chip->power[at - t7];
	if (at >= touch && at < touch + TOUCH_SIZE)
		return chip->touch[at - touch];
	return at < MODEL_REGISTERS ? model->regs[at] : 0;
}

/* A read that reaches T5 stays there. Its first byte takes a whole message from the queue. */
static void read_memory(struct model *model, uint8_t *in, size_t length)
{
	const struct maxtouch *chip = model_state(model);
	const size_t t5 = maxtouch_address(model, T5_MESSAGES);

	for (size_t i = 0; i < length; i++) {
		const size_t at = model->pointer + i;

		if (model->pointer > t5 || at < t5) {
			in[i] = read_byte(model, at);
			continue;
		}
		if ((at - t5) % message_size(model) == 0)
			take_message(model);
		in[i] = chip->last_read[(at - t5) % message_size(model)];
	}
}

/* Each id repeats its latest message, even if its finger is up or has never been down. */
static void report_all(struct model *model)
{
	struct maxtouch *chip = model_state(model);

	send_status(model, T6_COMMANDS,
		    (chip->is_calibrating ? STATUS_CALIBRATING : 0) |
			    (model->faults.error_code ? STATUS_SIGNAL_ERROR : 0));
	send_status(model, T25_SELF_TEST, 0);
	if (!reports_touches(chip))
		return;
	if (!has_t9(model))
		send_status(model, T100_TOUCH, chip->touch_count ? DETECT : 0);
	for (uint8_t id = 0; id < model->spec.contacts && id < MAX_TOUCHES; id++) {
		chip->touches[id].finger.id = id;
		send_touch(model, &chip->touches[id], chip->touches[id].event);
	}
}

static void write_memory(struct model *model, size_t at, uint8_t value)
{
	struct maxtouch *chip = model_state(model);
	const size_t t6 = maxtouch_address(model, T6_COMMANDS);
	const size_t t7 = maxtouch_address(model, T7_POWER);

	model->counts.writes++;
	if (at >= t7 && at < t7 + T7_SIZE) {
		chip->power[at - t7] = value;
		chip->bus_wakes_at = 0;
	} else if (at == (size_t)maxtouch_address(model, touch_type(model)) + TOUCH_CONTROL) {
		chip->touch[TOUCH_CONTROL] = value;
	} else if (at == t6 + T6_RESET && value && value != ENTER_BOOTLOADER) {
		model->faults.restart = true;
		model->counts.self_resets++;
	} else if (at == t6 + T6_CALIBRATE && value) {
		model->counts.calibrations++;
		start_calibration(model, model->now);
	} else if (at == t6 + T6_REPORT_ALL && value) {
		if (!model->faults.frozen)
			report_all(model);
	} else {
		/* The bootloader, saving to flash, or some object's tuning. */
		model->counts.violations++;
	}
}

/* The first transfer in deep sleep only wakes the bus. */
static bool is_waking(struct model *model)
{
	struct maxtouch *chip = model_state(model);

	if (!has(model, MAXTOUCH_SLOW_TO_WAKE) || !maxtouch_is_asleep(model))
		return false;
	if (!chip->bus_wakes_at || model->now - chip->bus_wakes_at > AWAKE_TIME)
		chip->bus_wakes_at = model->now + WAKE_TIME;
	return model->now < chip->bus_wakes_at;
}

static bool transfer(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
		     size_t in_length)
{
	if (has(model, MAXTOUCH_BOOTLOADER)) {
		model->counts.violations += out_length != 0;
		for (size_t i = 0; i < in_length; i++)
			in[i] = BOOTLOADER_CRC_FAILED;
		return true;
	}
	if (is_waking(model))
		return false;
	if (out_length >= 2)
		model->pointer = (uint16_t)(out[0] | out[1] << 8);
	for (size_t i = 2; i < out_length; i++)
		write_memory(model, model->pointer + i - 2, out[i]);
	read_memory(model, in, in_length);
	update(model);
	return true;
}

const struct model_family maxtouch_model = {
	.name = "maxtouch",
	.reset_time = 20000,
	.boot_time = 100000,
	.wide_registers = true,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.transfer = transfer,
	.update = update,
};
