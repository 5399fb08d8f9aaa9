/* Ilitek ILI2511 (protocol 3) and ILI2520 (protocol 6), from what public drivers expect. */
#include "ilitek.h"
#include "model.h"

enum {
	GET_REPORT = 0x10,
	GET_PANEL = 0x20,
	GET_SCREEN = 0x21,
	SLEEP = 0x30,
	WAKE = 0x31,
	GET_FIRMWARE = 0x40,
	GET_PROTOCOL = 0x42,
	GET_PART = 0x61,
	GET_MODE = 0xC0,
	START_FIRMWARE = 0xC1,
	START_BOOTLOADER = 0xC2,
	WRITE_FLASH = 0xC3,
	ENABLE_FLASH = 0xC4,
	CALIBRATE = 0xCC, /* on protocol 6, it unlocks the flash */
	SET_TEST_MODE = 0xF0,
	START_TEST = 0xF1,
	TEST_MODE = 0xF2,

	BOOTLOADER_PROTOCOL = 1,
	MODE_FIRMWARE = 0x5A,
	MODE_BOOTLOADER = 0x55,
	PANEL_SIZE_Y = 2,
	V3_PANEL_CONTACTS = 6,
	V6_PANEL_CONTACTS = 8,
	V6_PANEL_FORMAT = 12,
	SCREEN_MAX_X = 4,
	SCREEN_MAX_Y = 6,

	RECORD_SIZE = 5,
	V3_FIRST_FINGERS = 6,
	V3_FIRST_SIZE = 31,
	V3_REPORT_SIZE = 51,
	V3_DOWN = 0x80,
	V3_RESERVED = 0x40,
	V3_MAX_PRESSURE = 10,

	PACKET_SIZE = 64,
	V6_REPORT_ID = 0x48,
	V6_COUNT = 61,
	V6_PACKET_RECORDS = 10,
	V6_WIDE_PACKET_RECORDS = 7,
	V6_WIDE_RECORD_SIZE = 8,
	V6_PRESSURE = 40,
	V6_WIDTH = 0x45, /* as the first byte of a record, it would be a finger */
	V6_DOWN = 0x40,
	V6_RESERVED = 0x80,
	V6_QUEUE_SIZE = 4, /* a guess */

	SCAN_PERIOD = 10000,
	REPLY_TIME = 5000,
	V3_INT_TIME = 8000, /* a guess: INT rises even without a read, to fall again */
	V3_BOOT_TIME = 500000,
	V6_BOOT_TIME = 1000000,
};

struct v6_report {
	uint8_t packet_count;
	uint8_t packets[3][PACKET_SIZE];
};

struct ilitek {
	bool asleep;
	bool injected; /* the next scan must report, to replace injected bytes */
	bool has_reply;
	int64_t reply_at;
	uint8_t reply[PACKET_SIZE];

	/* Protocol 3. The report is in model->regs. */
	int64_t int_until;
	uint8_t second_part[V3_REPORT_SIZE - V3_FIRST_SIZE];

	/* Protocol 6. */
	uint8_t queued;
	uint8_t next_packet; /* of queue[0] */
	struct v6_report queue[V6_QUEUE_SIZE];
};

static bool is_v6(const struct model *model)
{
	return model->spec.variant & ILITEK_V6;
}

static uint8_t report_format(const struct model *model)
{
	return (model->spec.variant & ILITEK_PRESSURE ? 1 : 0) |
	       (model->spec.variant & ILITEK_WIDTH ? 2 : 0);
}

static bool is_in_bootloader(const struct model *model)
{
	return (model->spec.variant & ILITEK_BOOTLOADER) || model->faults.error_code;
}

static void power_on(struct model *model)
{
	if (!is_v6(model) || model->ready_at == model->now || model->spec.boot_ms)
		return;
	model->ready_at = model->now + V6_BOOT_TIME;
	model->next_scan = model->touched_at = model->ready_at;
}

/* A guess: asleep, it still answers every command. */
static void enter_sleep(struct model *model)
{
	struct ilitek *chip = model_state(model);

	chip->asleep = true;
	chip->queued = chip->next_packet = 0;
	chip->int_until = 0;
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static int64_t update(struct model *model)
{
	const struct ilitek *chip = model_state(model);
	const bool has_report = chip->queued || model->now < chip->int_until;

	model->int_held = (has_report && !model->int_lost) ||
			  (model_has(model, QUIRK_INT_HELD) && model->scanned.count);
	return chip->int_until;
}

/* Each finger has its own record, so there can be gaps. */
static void report_v3(struct model *model, const struct hand *hand)
{
	struct ilitek *chip = model_state(model);
	uint8_t *report = model->regs;

	if (chip->injected || !model_has(model, QUIRK_STALE_RECORDS))
		memset(report, 0, V3_REPORT_SIZE);
	report[0] = hand->count != 0;
	for (size_t id = 0; id < MODEL_FINGERS; id++) {
		const struct finger *finger = hand_find(hand, (uint8_t)id);
		uint8_t *record = &report[1 + RECORD_SIZE * id];

		record[0] &= ~V3_DOWN;
		if (!finger)
			continue;
		if (id >= V3_FIRST_FINGERS)
			report[0] = 2;
		record[0] = (uint8_t)(V3_DOWN | finger->x >> 8 |
				      (model_has(model, QUIRK_RESERVED_BIT) ? V3_RESERVED : 0));
		record[1] = (uint8_t)finger->x;
		record[2] = (uint8_t)(finger->y >> 8);
		record[3] = (uint8_t)finger->y;
		record[4] = finger->strength && finger->strength < V3_MAX_PRESSURE
				    ? finger->strength
				    : V3_MAX_PRESSURE;
	}
	chip->int_until = model->now + V3_INT_TIME;
}

/* When there is no room, the newest report is replaced (a guess). */
static struct v6_report *queue_report(struct model *model)
{
	struct ilitek *chip = model_state(model);
	const uint8_t room = model->spec.variant & ILITEK_QUEUES ? V6_QUEUE_SIZE : 1;

	if (chip->queued < room)
		chip->queued++;
	if (chip->queued == 1)
		chip->next_packet = 0;
	chip->queue[chip->queued - 1].packet_count = 1;
	return &chip->queue[chip->queued - 1];
}

/* A guess: each further packet is laid out as the first is. */
static void add_record(struct model *model, struct v6_report *report, const struct finger *finger,
		       uint8_t flags)
{
	const bool has_pressure = model->spec.variant & ILITEK_PRESSURE;
	const bool is_wide = model->spec.variant & ILITEK_WIDTH;
	const size_t size = is_wide ? V6_WIDE_RECORD_SIZE : RECORD_SIZE + has_pressure;
	const size_t room = is_wide ? V6_WIDE_PACKET_RECORDS : V6_PACKET_RECORDS;
	const size_t index = report->packets[0][V6_COUNT]++;
	uint8_t *packet = report->packets[index / room];
	uint8_t *record = &packet[1 + size * (index % room)];

	report->packet_count = (uint8_t)(1 + index / room);
	packet[0] = V6_REPORT_ID;
	record[0] = finger->id | flags | (model_has(model, QUIRK_RESERVED_BIT) ? V6_RESERVED : 0);
	put_le16(record + 1, finger->x);
	put_le16(record + 3, finger->y);
	if (has_pressure)
		record[5] = finger->strength ? finger->strength : V6_PRESSURE;
	if (is_wide)
		record[6] = record[7] = V6_WIDTH;
}

static void report_v6(struct model *model, const struct hand *hand)
{
	const struct hand *before = &model->reported;
	struct v6_report *report = queue_report(model);

	if (!model_has(model, QUIRK_STALE_RECORDS))
		memset(report->packets, 0, sizeof(report->packets));
	report->packets[0][0] = V6_REPORT_ID;
	report->packets[0][V6_COUNT] = 0;
	for (uint8_t i = 0; i < before->count && !model_has(model, QUIRK_NO_UP_EVENT); i++)
		if (!hand_find(hand, before->fingers[i].id))
			add_record(model, report, &before->fingers[i], 0);
	for (uint8_t i = 0; i < hand->count; i++)
		add_record(model, report, &hand->fingers[i], V6_DOWN);
}

static bool scan(struct model *model, const struct hand *hand)
{
	struct ilitek *chip = model_state(model);
	/* Protocol 3 interrupts for each scan, even if the finger rests. */
	const bool is_due = chip->injected || (!is_v6(model) && hand->count) ||
			    model_should_interrupt(model, &model->reported, hand);

	if (chip->asleep || is_in_bootloader(model) || model->faults.injected_length || !is_due)
		return false;
	if (is_v6(model))
		report_v6(model, hand);
	else
		report_v3(model, hand);
	model->reported = *hand;
	model->int_held = true;
	chip->injected = false;
	return false;
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	struct ilitek *chip = model_state(model);

	chip->injected = true;
	if (is_v6(model)) {
		struct v6_report *queued = queue_report(model);

		memset(queued->packets, 0, sizeof(queued->packets));
		memcpy(queued->packets, report, length);
		queued->packet_count = length > PACKET_SIZE ? 2 : 1;
	} else {
		memset(model->regs, 0, V3_REPORT_SIZE);
		memcpy(model->regs, report, length);
		chip->int_until = model->now + V3_INT_TIME;
	}
}

/* The first read takes six fingers. The other four wait for a second read. */
static void latch_v3_report(struct model *model)
{
	struct ilitek *chip = model_state(model);

	memcpy(chip->reply, model->regs, V3_FIRST_SIZE);
	memcpy(chip->second_part, &model->regs[V3_FIRST_SIZE], sizeof(chip->second_part));
	if (!model->scanned.count && !chip->injected && model_has(model, QUIRK_IDLE_ONES))
		memset(chip->reply, 0xFF, V3_FIRST_SIZE);
	if (!model->was_touched)
		memcpy(chip->reply, model->spec.stale, model->spec.stale_length);
	chip->int_until = 0;
}

static void describe_panel(const struct model *model, uint8_t command, uint8_t *reply)
{
	const struct model_spec *spec = &model->spec;
	const uint16_t size_x = spec->claimed_x ? spec->claimed_x : spec->size_x;
	const uint16_t size_y = spec->claimed_y ? spec->claimed_y : spec->size_y;
	const bool has_size = !(spec->variant & ILITEK_NO_SIZE);

	if (command == GET_SCREEN) {
		put_le16(reply + SCREEN_MAX_X, has_size ? size_x - 1 : 0xFFFF);
		put_le16(reply + SCREEN_MAX_Y, has_size ? size_y - 1 : 0xFFFF);
		return;
	}
	put_le16(reply, has_size ? size_x : 0xFFFF);
	put_le16(reply + PANEL_SIZE_Y, has_size ? size_y : 0xFFFF);
	reply[is_v6(model) ? V6_PANEL_CONTACTS : V3_PANEL_CONTACTS] = spec->contacts;
	reply[V6_PANEL_FORMAT] = report_format(model);
}

/* Returns false for a command that has no known reply. */
static bool prepare_reply(const struct model *model, uint8_t command, uint8_t *reply)
{
	static const uint8_t firmware[] = { 6, 0, 0, 2, 0, 0, 0, 1 };
	const uint8_t protocol = is_v6(model) ? 6 : 3;
	const uint16_t part = is_v6(model) ? 0x2520 : 0x2511;

	switch (command) {
	case GET_PANEL:
	case GET_SCREEN:
		if (!is_in_bootloader(model))
			describe_panel(model, command, reply);
		return true;
	case GET_FIRMWARE:
		memcpy(reply, firmware, sizeof(firmware));
		return true;
	case GET_PROTOCOL:
		reply[0] = is_in_bootloader(model) ? BOOTLOADER_PROTOCOL : protocol;
		return true;
	case GET_PART:
		put_le16(reply, model_has(model, QUIRK_UNKNOWN_ID) ? 0 : part);
		return true;
	case GET_MODE:
		reply[0] = is_in_bootloader(model) ? MODE_BOOTLOADER : MODE_FIRMWARE;
		return true;
	default:
		return false;
	}
}

static bool is_forbidden(uint8_t command)
{
	return command == START_FIRMWARE || command == START_BOOTLOADER || command == WRITE_FLASH ||
	       command == ENABLE_FLASH || command == CALIBRATE || command == SET_TEST_MODE ||
	       command == START_TEST || command == TEST_MODE;
}

/* A guess: an unknown command does no harm, and its reply is zeros. */
static void run_command(struct model *model, uint8_t command)
{
	struct ilitek *chip = model_state(model);

	memset(chip->reply, 0, sizeof(chip->reply));
	chip->has_reply = true;
	chip->reply_at = model->now;
	if (prepare_reply(model, command, chip->reply)) {
		chip->reply_at += REPLY_TIME;
	} else if (command == GET_REPORT && !is_v6(model)) {
		latch_v3_report(model);
	} else if (command == SLEEP || command == WAKE || is_forbidden(command)) {
		model->counts.writes++;
		model->counts.violations += is_forbidden(command);
		chip->has_reply = false;
		if (command == SLEEP)
			enter_sleep(model);
		if (command == WAKE)
			chip->asleep = false;
	}
}

static void copy_out(uint8_t *in, size_t length, const uint8_t *bytes, size_t size)
{
	memcpy(in, bytes, length < size ? length : size);
}

/*
 * With no report, the packet lacks its id. Guesses: its other bytes are zeros or old ones, and a
 * read of any length takes the whole packet.
 */
static void read_packet(struct model *model, uint8_t *in, size_t length)
{
	struct ilitek *chip = model_state(model);

	if (!chip->queued) {
		memset(in, model_has(model, QUIRK_IDLE_ONES) ? 0xFF : 0, length);
		if (model_has(model, QUIRK_STALE_RECORDS))
			copy_out(in + 1, length - 1, &chip->queue[0].packets[0][1],
				 PACKET_SIZE - 1);
		return;
	}
	copy_out(in, length, chip->queue[0].packets[chip->next_packet], PACKET_SIZE);
	if (++chip->next_packet < chip->queue[0].packet_count)
		return;
	chip->next_packet = 0;
	chip->queued--;
	memmove(&chip->queue[0], &chip->queue[1], chip->queued * sizeof(chip->queue[0]));
}

static void read_bytes(struct model *model, uint8_t *in, size_t length)
{
	struct ilitek *chip = model_state(model);

	memset(in, 0, length);
	if (chip->has_reply && model->now < chip->reply_at)
		model->counts.violations++;
	else if (chip->has_reply)
		copy_out(in, length, chip->reply, sizeof(chip->reply));
	else if (is_v6(model))
		read_packet(model, in, length);
	else
		copy_out(in, length, chip->second_part, sizeof(chip->second_part));
	chip->has_reply = false;
}

static bool transfer(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
		     size_t in_length)
{
	if (out_length)
		run_command(model, out[0]);
	if (in_length)
		read_bytes(model, in, in_length);
	update(model);
	return true;
}

const struct model_family ilitek_model = {
	.name = "ilitek",
	.reset_time = 10000,
	.boot_time = V3_BOOT_TIME,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.transfer = transfer,
	.update = update,
};
