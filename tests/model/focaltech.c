/* FocalTech style, from sections 11.2 and 11.3 of the VGG128004's datasheet and field reports. */
#include "model.h"

enum {
	DEVICE_MODE = 0x00,
	TD_STATUS = 0x02,
	TOUCH1 = 0x03,
	REPORT_END = 0x3F,
	CTRL = 0x86,
	CHIP_ID = 0xA3,
	G_MODE = 0xA4,
	POWER_MODE = 0xA5,
	FIRMWARE_VERSION = 0xA6,
	VENDOR = 0xA8,
	EDT_MODEL = 0xBB,

	MODE_TEST = 0x40,
	HIBERNATE = 3,
	PUT_DOWN = 0,
	PUT_UP = 1,
	CONTACT = 2,
	RECORD_SIZE = 6,

	MONITOR_AFTER = 10000000,
	SCAN_PERIOD = 10000, /* not in the datasheet */
};

static void power_on(struct model *model)
{
	memset(&model->regs[DEVICE_MODE + 1], 0xFF, REPORT_END - 1);
	model->regs[CHIP_ID] = model_has(model, QUIRK_FT6X36) ? 0x36 : 0x55;
	model->regs[FIRMWARE_VERSION] = 0x0B;
	model->regs[VENDOR] = model_has(model, QUIRK_Y_FIRST) ? 0x59 : 0x79;
	model->regs[CTRL] = 1;
	model->regs[G_MODE] = !model_has(model, QUIRK_INT_HELD);
	if (model_has(model, QUIRK_UNKNOWN_ID))
		model->regs[CHIP_ID] = model->regs[VENDOR] = 0;
	if (model_has(model, QUIRK_EDT_M06))
		memcpy(&model->regs[EDT_MODEL],
		       "\xBB"
		       "EP0700M06*A1G_091230$",
		       22);
}

static void enter_sleep(struct model *model)
{
	model->regs[DEVICE_MODE] = MODE_TEST;
}

static bool dozes(const struct model *model)
{
	return model_has(model, QUIRK_MONITOR_MODE) && model->regs[CTRL] &&
	       model->now - model->touched_at >= MONITOR_AFTER;
}

static bool refuses(const struct model *model, uint8_t reg, size_t read_length)
{
	if (!model_has(model, QUIRK_SHORT_READS) || reg < TD_STATUS || reg >= REPORT_END)
		return false;
	return reg == TD_STATUS ? read_length != 1
				: (reg - TOUCH1) % RECORD_SIZE || read_length != 4;
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static void put_record(struct model *model, unsigned int place, const struct finger *finger,
		       uint8_t event)
{
	uint8_t *record = &model->regs[TOUCH1 + place * RECORD_SIZE];
	const uint16_t first = model_has(model, QUIRK_Y_FIRST) ? finger->y : finger->x;
	const uint16_t second = model_has(model, QUIRK_Y_FIRST) ? finger->x : finger->y;

	record[0] = (uint8_t)(event << 6 | (model_has(model, QUIRK_RESERVED_BIT) ? 0x10 : 0) |
			      first >> 8);
	record[1] = (uint8_t)first;
	record[2] = (uint8_t)(finger->id << 4 | second >> 8);
	record[3] = (uint8_t)second;
	record[4] = record[5] = 0;
}

static bool scan(struct model *model, const struct hand *hand)
{
	const struct finger *listed[MODEL_FINGERS];
	unsigned int count = 0;

	if (model->regs[DEVICE_MODE])
		return false;
	/* An idle chip does not update its report, except to clear an injected one. */
	if (!hand->count && !model->scanned.count && !model->pending[0])
		return false;
	model->pending[0] = false;
	for (uint8_t i = 0; i < hand->count; i++)
		listed[count++] = &hand->fingers[i];
	for (uint8_t i = 0; i < model->scanned.count && count < model->spec.contacts; i++)
		if (!hand_find(hand, model->scanned.fingers[i].id) &&
		    !model_has(model, QUIRK_NO_UP_EVENT))
			listed[count++] = &model->scanned.fingers[i];
	if (!model_has(model, QUIRK_STALE_RECORDS))
		memset(&model->regs[TOUCH1], 0xFF, REPORT_END - TOUCH1);
	model->regs[DEVICE_MODE + 1] = 0;
	model->regs[TD_STATUS] = hand->count;
	for (unsigned int i = 0; i < count; i++) {
		const uint8_t event =
			hand_find(&model->scanned, listed[i]->id) ? CONTACT : PUT_DOWN;

		/* Records change places from scan to scan. */
		put_record(model, (i + model->counts.scans) % count, listed[i],
			   i < hand->count ? event : PUT_UP);
	}
	return model_should_interrupt(model, &model->scanned, hand);
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	memcpy(&model->regs[TD_STATUS], report, length);
	model->pending[0] = true;
}

static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	/* The FT6x36 has two records. */
	if (model_has(model, QUIRK_FT6X36) && model->pointer < REPORT_END &&
	    model->pointer + length > TOUCH1 + 2 * RECORD_SIZE)
		model->counts.violations++;
	model_copy_out(model, in, length);
}

static void write_register(struct model *model, uint16_t reg, uint8_t value)
{
	/* M06 firmware has no plain writes, and Evervision's has no CTRL. */
	if (model_has(model, QUIRK_EDT_M06) || (reg == CTRL && model_has(model, QUIRK_Y_FIRST)))
		model->counts.violations++;
	if (reg == DEVICE_MODE || reg == CTRL)
		model->regs[reg] = value;
	else if (reg == POWER_MODE && value == HIBERNATE)
		model_switch_off(model, DRIVE_NONE);
	else
		model->counts.violations++;
}

const struct model_family focaltech_model = {
	.name = "focaltech",
	.reset_time = 5000,
	.boot_time = 300000,
	.report_start = TD_STATUS,
	.report_end = REPORT_END,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.read = read_registers,
	.write = write_register,
	.dozes = dozes,
	.refuses = refuses,
};
