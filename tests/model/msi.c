/* MSI, from section 4 of the touch panel's part of the MI0700S4T-3's datasheet. */
#include "model.h"

enum {
	TOUCHING = 0,
	BUTTONS = 1,
	FINGER1 = 2,
	STRENGTH1 = 27,
	INITIAL_DISTANCE = 32,
	DISTANCE = 34,
	RATIO = 36,
	WATER_LEVEL = 38,
	POWER_MODE = 51,
	INT_MODE = 52,
	INT_WIDTH = 53,
	SPECOP = 58,
	EEPROM_READ_ADDR = 59,
	CRC = 62,
	VERSION = 64,
	MESSAGE = 96,
	RAW_CTRL = 136,
	CROSS_X = 138,
	CROSS_Y = 139,
	CROSS_NODE = 140,
	RAW = 142,

	FINGER_SIZE = 5,
	NOISE = 0x08,
	PALM = 0x40,
	WATER = 0x80,
	MODE_BITS = 0x03,
	ALLOW_SLEEP = 0x04,
	ACTIVE = 0,
	SLEEP = 1,
	DEEP_SLEEP = 2,
	FREEZE = 3,
	EN_INT = 0x08,
	INT_POL = 0x04,
	INT_PERIODIC = 0,
	INT_ON_MOVE = 1,
	INT_ON_TOUCH = 2,
	OP_EEPROM_READ = 1,
	OP_CALIBRATE = 3,
	OP_CRC = 4,
	METHOD_1 = 0x04,
	BAND_SCAN = 0x80,
	SINGLE_SHOT = 0x02, /* in RAW_CTRL's high byte */
	FROZEN = 0x04,
	RAW_COUNT = 70,

	ACTIVE_PERIOD = 1000000 / 122,
	OPERATION_TIME = 50000, /* not in the datasheet */
};

static void power_on(struct model *model)
{
	model->regs[INT_MODE] = INT_ON_TOUCH;
	/* With a control character, as text from a chip may have. */
	memcpy(&model->regs[VERSION], "MODEL\x1b 1.0", 10);
	memcpy(&model->regs[MESSAGE], "all \"well\"\n", 11);
	for (int reg = WATER_LEVEL; reg < POWER_MODE; reg++)
		model->regs[reg] = (uint8_t)(100 + reg);
}

static void enter_sleep(struct model *model)
{
	model->regs[POWER_MODE] = DEEP_SLEEP;
}

static int64_t scan_period(const struct model *model)
{
	const uint8_t mode = model->regs[POWER_MODE] & MODE_BITS;

	if (mode == ACTIVE)
		return ACTIVE_PERIOD;
	return mode == SLEEP ? 100000 : 1000000;
}

static bool int_mode_is(const struct model *model, uint8_t mode)
{
	return (model->regs[INT_MODE] & ~INT_POL) == (EN_INT | mode);
}

static void hold_int(struct model *model)
{
	if (int_mode_is(model, INT_ON_TOUCH))
		model->int_held = true;
}

static void follow_activity(struct model *model, const struct hand *hand)
{
	uint8_t *power = &model->regs[POWER_MODE];
	const int64_t idle_period = (*power >> 4) * 16LL * ACTIVE_PERIOD;

	if ((*power & ALLOW_SLEEP) && (*power & MODE_BITS) <= SLEEP)
		*power = (*power & ~MODE_BITS) |
			 (!hand->count && model->now - model->touched_at > idle_period ? SLEEP
										       : ACTIVE);
}

/* Measures only along X, so that tests can easily predict the result. */
static void measure_pinch(struct model *model, const struct hand *hand)
{
	const int distance = hand->fingers[1].x - hand->fingers[0].x;
	uint8_t *initial = &model->regs[INITIAL_DISTANCE];

	if (hand->count < 2 || distance <= 0)
		return;
	if (model->scanned.count < 2 || !(initial[0] | initial[1]))
		put_le16(initial, distance);
	put_le16(&model->regs[DISTANCE], distance);
	put_le16(&model->regs[RATIO], 100 * distance / (initial[0] | initial[1] << 8));
}

/* Each value encodes its source: 100 per row, 1 per column, and -1000 if any option is set. */
static void capture_raw(struct model *model)
{
	uint8_t *regs = model->regs;
	const int base = (regs[RAW_CTRL] & METHOD_1 ? 100 * (regs[CROSS_Y] + 1) : 0) -
			 (regs[RAW_CTRL] & 0x78 ? 1000 : 0);

	if (!(regs[RAW_CTRL + 1] & SINGLE_SHOT) || (regs[RAW_CTRL + 1] & FROZEN) ||
	    model_has(model, QUIRK_BARE_FIRMWARE))
		return;
	regs[RAW_CTRL + 1] ^= SINGLE_SHOT | FROZEN;
	if ((regs[RAW_CTRL] & (METHOD_1 | BAND_SCAN)) == METHOD_1)
		put_le16(&regs[CROSS_NODE], base + regs[CROSS_X]);
	else
		for (int i = 0; i < RAW_COUNT; i++)
			put_le16(&regs[RAW + 2 * i], base + i);
}

static void finish_operation(struct model *model)
{
	if (model->regs[SPECOP] <= OP_EEPROM_READ || model->now < model->busy_until)
		return;
	if (model->regs[SPECOP] == OP_CRC)
		put_le16(&model->regs[CRC], 0xBEEF);
	model->counts.calibrations += model->regs[SPECOP] == OP_CALIBRATE;
	model->regs[SPECOP] = 0;
}

static bool scan(struct model *model, const struct hand *hand)
{
	follow_activity(model, hand);
	measure_pinch(model, hand);
	capture_raw(model);
	finish_operation(model);
	if (!hand->count && model_has(model, QUIRK_NO_LAST_REPORT)) {
		model->int_held = false;
		return false;
	}
	model->regs[TOUCHING] = hand->count | (hand->noisy ? NOISE : 0) | (hand->palm ? PALM : 0) |
				(hand->water ? WATER : 0);
	model->regs[BUTTONS] = hand->buttons;
	for (uint8_t i = 0; i < hand->count; i++) {
		const struct finger *finger = &hand->fingers[i];
		uint8_t *record = &model->regs[FINGER1 + i * FINGER_SIZE];

		put_le16(record, finger->x);
		put_le16(record + 2, finger->y);
		record[4] = (uint8_t)(0xA1 + 23 * finger->id); /* ids need not be small */
		model->regs[STRENGTH1 + i] = finger->strength;
	}
	/* The datasheet does not say that a button interrupts, but it would be useless if not. */
	if (hand->count || hand->buttons || model->faults.garbage)
		hold_int(model);
	return int_mode_is(model, INT_PERIODIC) ||
	       (int_mode_is(model, INT_ON_MOVE) &&
		model_should_interrupt(model, &model->scanned, hand));
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	memcpy(&model->regs[TOUCHING], report, length < POWER_MODE ? length : POWER_MODE);
	hold_int(model);
}

/* Each EEPROM byte is the sum of the high and low bytes of its address. */
static void read_eeprom(struct model *model, uint8_t *in, size_t length)
{
	const uint8_t *start = &model->regs[EEPROM_READ_ADDR];

	for (size_t i = 0; i < length; i++) {
		const size_t address = (start[0] | start[1] << 8) + i;

		in[i] = (uint8_t)(address + (address >> 8));
	}
	model->regs[SPECOP] = 0;
}

static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	if (model->regs[SPECOP] == OP_EEPROM_READ) {
		read_eeprom(model, in, length);
		return;
	}
	/* The raw data runs on past register 255. */
	memcpy(in, &model->regs[model->pointer], length < 256 ? length : 256);
	/* The chip has no id register, so this quirk models a clone whose modes read as 0. */
	if (model->pointer == POWER_MODE && model_has(model, QUIRK_UNKNOWN_ID))
		memset(in, 0, length);
	/* INT ends once the host has seen that nothing touches. */
	if (model->pointer == TOUCHING && !(model->regs[TOUCHING] & 7) && !model->regs[BUTTONS] &&
	    !model->int_lost)
		model->int_held = false;
}

static bool is_writable(uint16_t reg, uint8_t value)
{
	if (reg == SPECOP)
		return value <= OP_CRC && value != 2;
	return (reg >= POWER_MODE && reg <= INT_WIDTH) || reg == EEPROM_READ_ADDR ||
	       reg == EEPROM_READ_ADDR + 1 || (reg >= RAW_CTRL && reg <= CROSS_Y);
}

static void write_register(struct model *model, uint16_t reg, uint8_t value)
{
	if (!is_writable(reg, value)) {
		model->counts.violations++;
		return;
	}
	model->regs[reg] = value;
	model->int_active_high = model->regs[INT_MODE] & INT_POL;
	model->int_held &= int_mode_is(model, INT_ON_TOUCH);
	if (reg == SPECOP)
		model->busy_until = model->now + OPERATION_TIME;
	if (reg == POWER_MODE && (value & MODE_BITS) == FREEZE)
		model_switch_off(model, model->int_active_high ? DRIVE_HIGH : DRIVE_LOW);
	if (reg == POWER_MODE && model->next_scan > model->now + scan_period(model))
		model->next_scan = model->now + scan_period(model);
}

const struct model_family msi_model = {
	.name = "msi",
	.reset_time = 0,    /* not in the datasheet */
	.boot_time = 90000, /* not in the datasheet; Linux waits 100 ms */
	.report_start = TOUCHING,
	.report_end = INITIAL_DISTANCE,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.read = read_registers,
	.write = write_register,
};
