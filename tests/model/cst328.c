/* Hynitron CST328, from what the drivers of Linux, ESPHome and SensorLib expect. */
#include "cst328.h"
#include "model.h"

enum {
	/* model->regs holds the report. */
	REPORT = 0xD000,
	REPORT_SIZE = 28,
	REPORT_COUNT = 5,
	REPORT_MARK = 6,
	SECOND_RECORD = 7,
	RECORD_SIZE = 5,
	MAX_RECORDS = 5,
	MARK = 0xAB, /* also the acknowledge */
	DOWN = 0x06,
	RESERVED = 0x01,
	HAVE_KEY = 0x80,

	/* A command is an address with no data. */
	COMMANDS = 0xD100,
	OPEN_INFO = 0xD101,
	SLEEP = 0xD105,
	CLOSE_INFO = 0xD109,
	RESTART = 0xD10E,

	INFO = 0xD1F4,
	INFO_SIZE_X = 0xD1F8 - INFO,
	INFO_SIZE_Y = 0xD1FA - INFO,
	INFO_CHECK = 0xD1FE - INFO,
	INFO_TYPE = 0xD206 - INFO,
	INFO_VERSION = 0xD208 - INFO,
	INFO_SIZE = 0xD210 - INFO,
	CHECK_CODE = 0xCACA,
	TYPE_CST328 = 0x48,
	TYPE_CST226SE = 0xA8,
	TYPE_CST3240 = 0x3240,
	NO_FIRMWARE = 0xA5,

	SCAN_PERIOD = 10000,
	INFO_TIME = 10000,
	HEARTBEAT_PERIOD = 1500000,
};

struct cst328 {
	bool info_is_open;
	bool injected; /* the next scan must report, to replace injected bytes */
	int64_t info_at;
	int64_t pulsed_at;
	uint8_t info[INFO_SIZE];
};

static uint16_t chip_type(const struct model *model)
{
	if (model_has(model, QUIRK_UNKNOWN_ID))
		return 0;
	if (model->spec.variant & CST328_CST3240)
		return TYPE_CST3240;
	return model->spec.variant & CST328_CST226SE ? TYPE_CST226SE : TYPE_CST328;
}

static void power_on(struct model *model)
{
	const struct model_spec *spec = &model->spec;
	struct cst328 *chip = model_state(model);

	model->regs[REPORT_MARK] = MARK;
	chip->pulsed_at = model->ready_at;
	put_le16(&chip->info[INFO_SIZE_X], spec->claimed_x ? spec->claimed_x : spec->size_x);
	put_le16(&chip->info[INFO_SIZE_Y], spec->claimed_y ? spec->claimed_y : spec->size_y);
	put_le16(&chip->info[INFO_CHECK], CHECK_CODE);
	put_le16(&chip->info[INFO_TYPE], chip_type(model));
	memcpy(&chip->info[INFO_VERSION], "\x03\x00\x02\x01", 4);
	if (spec->variant & CST328_NO_FIRMWARE)
		memset(&chip->info[INFO_VERSION], NO_FIRMWARE, 4);
}

/* Only a reset ends real sleep. This is what a driver leaves behind if it stops in its probe. */
static void enter_sleep(struct model *model)
{
	struct cst328 *chip = model_state(model);

	chip->info_is_open = true;
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static void add_record(struct model *model, const struct finger *finger, uint8_t state)
{
	const size_t index = model->regs[REPORT_COUNT]++;
	uint8_t *record = &model->regs[index ? SECOND_RECORD + RECORD_SIZE * (index - 1) : 0];

	record[0] = (uint8_t)(finger->id << 4 | state);
	if (model_has(model, QUIRK_RESERVED_BIT))
		record[0] |= RESERVED;
	record[1] = (uint8_t)(finger->x >> 4);
	record[2] = (uint8_t)(finger->y >> 4);
	record[3] = (uint8_t)(finger->x << 4 | (finger->y & 0x0F));
	record[4] = finger->strength ? finger->strength : 40;
	if (index)
		record[RECORD_SIZE] = MARK;
}

static void report(struct model *model, const struct hand *hand)
{
	const struct hand *before = &model->reported;
	uint8_t *regs = model->regs;

	if (!model_has(model, QUIRK_STALE_RECORDS))
		memset(regs, 0, REPORT_SIZE);
	regs[0] = regs[REPORT_COUNT] = 0;
	regs[REPORT_MARK] = MARK;
	for (uint8_t i = 0; i < before->count && !model_has(model, QUIRK_NO_UP_EVENT); i++)
		if (!hand_find(hand, before->fingers[i].id) &&
		    regs[REPORT_COUNT] + hand->count < MAX_RECORDS)
			add_record(model, &before->fingers[i], 0);
	for (uint8_t i = 0; i < hand->count && i < MAX_RECORDS; i++)
		add_record(model, &hand->fingers[i], DOWN);
	/* These are the bytes that SensorLib takes for the home key. */
	if (hand->buttons && !regs[REPORT_COUNT])
		memcpy(regs, "\x83\x17", 2);
	if (hand->buttons)
		regs[REPORT_COUNT] |= HAVE_KEY;
	model->reported = *hand;
}

/* It does not wait for the acknowledge. A guess: it does not report while the info is open. */
static bool scan(struct model *model, const struct hand *hand)
{
	struct cst328 *chip = model_state(model);
	const struct hand *before = &model->reported;

	if (chip->info_is_open || (model->spec.variant & CST328_NO_FIRMWARE))
		return false;
	if (hand->count || hand->buttons || before->count || before->buttons || chip->injected)
		report(model, hand);
	else if (model->now - chip->pulsed_at < HEARTBEAT_PERIOD)
		return false;
	chip->injected = false;
	chip->pulsed_at = model->now;
	return true;
}

static void inject(struct model *model, const uint8_t *bytes, size_t length)
{
	struct cst328 *chip = model_state(model);

	memcpy(model->regs, bytes, length);
	chip->injected = true;
}

static uint8_t read_report(const struct model *model, size_t at)
{
	if (model->faults.error_code)
		return 0;
	if (!model->was_touched && at < model->spec.stale_length)
		return model->spec.stale[at];
	return model->regs[at];
}

/* A guess: the info reads as zeros while it is closed. */
static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	const struct cst328 *chip = model_state(model);
	const bool is_early = chip->info_is_open && model->now < chip->info_at;

	model->counts.violations += is_early;
	for (size_t i = 0; i < length; i++) {
		const size_t reg = model->pointer + i;

		in[i] = 0;
		if (reg >= REPORT && reg < REPORT + REPORT_SIZE)
			in[i] = read_report(model, reg - REPORT);
		if (reg >= INFO && reg < INFO + INFO_SIZE && chip->info_is_open && !is_early)
			in[i] = chip->info[reg - INFO];
	}
}

/* The other commands calibrate the chip, or start factory modes. */
static void run_command(struct model *model, uint16_t command)
{
	struct cst328 *chip = model_state(model);

	model->counts.writes++;
	if (command == OPEN_INFO || command == CLOSE_INFO) {
		chip->info_is_open = command == OPEN_INFO;
		chip->info_at = model->now + INFO_TIME;
	} else if (command == SLEEP) {
		model_switch_off(model, DRIVE_NONE);
	} else if (command == RESTART) {
		model->faults.restart = true;
	} else {
		model->counts.violations++;
	}
}

/* The acknowledge overwrites byte 0 of whatever report is there, read or not. The count stays. */
static void write_registers(struct model *model, const uint8_t *bytes, size_t length)
{
	model->counts.writes++;
	if (model->pointer == REPORT && length == 1 && bytes[0] == MARK)
		model->regs[0] = MARK;
	else
		model->counts.violations++;
}

static bool transfer(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
		     size_t in_length)
{
	if (out_length >= 2)
		model->pointer = (uint16_t)(out[0] << 8 | out[1]);
	if (out_length > 2)
		write_registers(model, out + 2, out_length - 2);
	else if (out_length == 2 && model->pointer >= COMMANDS && model->pointer < INFO)
		run_command(model, model->pointer);
	if (in_length)
		read_registers(model, in, in_length);
	return true;
}

const struct model_family cst328_model = {
	.name = "cst328",
	.reset_time = 5000,
	.boot_time = 200000,
	.wide_registers = true,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.transfer = transfer,
};
