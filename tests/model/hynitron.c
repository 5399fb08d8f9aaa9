/* Hynitron CST816S, from public register descriptions. */
#include "model.h"

enum {
	GESTURE_ID = 0x01,
	FINGER_NUM = 0x02,
	XPOS_H = 0x03,
	REPORT_END = 0x07,
	CHIP_ID = 0xA7,
	CST826_TYPE = 0xAA,
	MOTION_MASK = 0xEC,
	IRQ_CTL = 0xFA,
	AUTO_RESET = 0xFB,
	LONG_PRESS_TIME = 0xFC,
	DIS_AUTO_SLEEP = 0xFE,

	EN_TOUCH = 0x40,
	EN_CHANGE = 0x20,
	EN_MOTION = 0x10,
	EN_DOUBLE_CLICK = 0x01,
	DOUBLE_CLICK = 0x0B,
	LIFT = 0x40,
	CONTACT = 0x80,

	SCAN_PERIOD = 10000,
	AUTO_SLEEP_TIME = 2000000,
};

static void power_on(struct model *model)
{
	memcpy(&model->regs[CHIP_ID], "\xB4\x00\x01", 3);
	model->regs[IRQ_CTL] = EN_TOUCH | EN_CHANGE;
	if (model_has(model, QUIRK_CST816T))
		model->regs[CHIP_ID] = 0xB5;
	if (model_has(model, QUIRK_CST826) || model_has(model, QUIRK_UNKNOWN_ID))
		model->regs[CHIP_ID] = 0;
	if (model_has(model, QUIRK_CST826)) {
		model->regs[CST826_TYPE] = 0x11;
		return;
	}
	model->regs[AUTO_RESET] = 5;
	model->regs[LONG_PRESS_TIME] = 10;
}

static void enter_sleep(struct model *model)
{
	model->touched_at = model->now - AUTO_SLEEP_TIME;
}

static bool dozes(const struct model *model)
{
	const bool enabled = !model->regs[DIS_AUTO_SLEEP] || model_has(model, QUIRK_BARE_FIRMWARE);

	return enabled && model->now - model->touched_at >= AUTO_SLEEP_TIME;
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static void put_position(struct model *model, const struct finger *finger)
{
	uint8_t *position = &model->regs[XPOS_H];

	position[0] = (uint8_t)(finger->x >> 8);
	position[1] = (uint8_t)finger->x;
	position[2] = (uint8_t)(finger->y >> 8);
	position[3] = (uint8_t)finger->y;
}

/*
 * The chip resets itself after AUTO_RESET seconds of touch without a gesture, or after
 * LONG_PRESS_TIME seconds of any touch. A value of 0 disables that timer.
 */
static bool resets_itself(const struct model *model, const struct hand *hand)
{
	const int64_t held =
		hand->count && model->scanned.count ? model->now - model->landed_at : 0;

	return (model->regs[AUTO_RESET] && !model->regs[GESTURE_ID] &&
		held >= model->regs[AUTO_RESET] * 1000000LL) ||
	       (model->regs[LONG_PRESS_TIME] && held >= model->regs[LONG_PRESS_TIME] * 1000000LL);
}

/* A gesture without a finger uses the position of fingers[0]. It stays until the next touch. */
static bool scan(struct model *model, const struct hand *hand)
{
	const bool known =
		hand->gesture != DOUBLE_CLICK || (model->regs[MOTION_MASK] & EN_DOUBLE_CLICK);
	const bool gesture = known && hand->gesture && hand->gesture != model->scanned.gesture;

	/* Clear the report that the previous scan injected. */
	if (model->pending[0])
		memset(&model->regs[GESTURE_ID], 0, 6);
	model->pending[0] = false;
	if (resets_itself(model, hand)) {
		model->faults.restart = true;
		model->counts.self_resets++;
	}
	if (gesture || (hand->count && !model->scanned.count))
		model->regs[GESTURE_ID] = gesture ? hand->gesture : 0;
	if (gesture || hand->count)
		put_position(model, &hand->fingers[0]);
	model->regs[FINGER_NUM] = hand->count != 0;
	model->regs[XPOS_H] = (model->regs[XPOS_H] & 0x0F) | (hand->count ? CONTACT : LIFT) |
			      (model_has(model, QUIRK_RESERVED_BIT) ? 0x10 : 0);
	if (hand->count || model->scanned.count)
		return model_should_interrupt(model, &model->scanned, hand);
	return gesture && (model->regs[IRQ_CTL] & EN_MOTION);
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	memcpy(&model->regs[GESTURE_ID], report, length);
	model->pending[0] = true;
}

static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	model_copy_out(model, in, length);
}

static void write_register(struct model *model, uint16_t reg, uint8_t value)
{
	const bool is_cst816_setting = reg == MOTION_MASK || reg == AUTO_RESET ||
				       reg == LONG_PRESS_TIME || reg == DIS_AUTO_SLEEP;

	if (reg == IRQ_CTL || (is_cst816_setting && !model_has(model, QUIRK_CST826)))
		model->regs[reg] = value;
	else
		model->counts.violations++;
}

const struct model_family hynitron_model = {
	.name = "hynitron",
	.reset_time = 100,
	.boot_time = 100000,
	.report_start = GESTURE_ID,
	.report_end = REPORT_END,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.read = read_registers,
	.write = write_register,
	.dozes = dozes,
};
