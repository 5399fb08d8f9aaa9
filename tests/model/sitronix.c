/* Sitronix, from section 9 of the TST421GGU-01C's datasheet. */
#include "model.h"

enum {
	VERSION = 0x00,
	STATUS = 0x01,
	DEVICE_CONTROL = 0x02,
	IDLE_TIMEOUT = 0x03,
	RESOLUTION = 0x04,
	SENSING_COUNTER = 0x07,
	REVISION = 0x0C,
	TOUCH_INFO = 0x10,
	COORDINATES = 0x12,
	REPORT_END = 0x3A,
	I2C_PROTOCOL = 0x3E,
	CONTACT_COUNT_MAX = 0x3F,
	PWM0_DUTY = 0xCB,
	PWM_CONTROL = 0xCF,
	MISC_INFO = 0xF0,
	MISC_CONTROL = 0xF1,
	SMART_WAKE_UP_ID = 0xF2,
	/* Not a real register: it shows tests the PWM outputs as of the last trigger. */
	PWM_OUTPUTS = 0x100,

	STATUS_NORMAL = 0,
	STATUS_INIT = 1,
	STATUS_ERROR = 2,
	STATUS_IDLE = 4,
	STATUS_POWER_DOWN = 5,
	CONTROL_RESET = 0x01,
	CONTROL_POWER_DOWN = 0x02,
	CONTROL_DEEP_POWER_DOWN = 0x04,
	CONTROL_PROXIMITY = 0x20,
	CONTROL_MULTI_TOUCH_DISABLE = 0x40,
	CONTROL_RESERVED = 0x98,
	PROXIMITY_FLAG = 0x40,
	WATER_FLAG = 0x20,
	GESTURE_PALM = 8,
	PWM_TRIGGER = 0x80,
	SMART_WAKE_UP = 0x80,
	VALID = 0x80,

	/* The datasheet gives no length for the init state, nor a scan rate. */
	INIT_TIME = 25000,
	SCAN_PERIOD = 10000,
};

static void pack(uint8_t *bytes, uint16_t x, uint16_t y)
{
	bytes[0] = (uint8_t)((x >> 8 & 7) << 4 | (y >> 8 & 7));
	bytes[1] = (uint8_t)x;
	bytes[2] = (uint8_t)y;
}

static void power_on(struct model *model)
{
	model->regs[VERSION] = 5;
	model->regs[IDLE_TIMEOUT] = 8;
	model->regs[CONTACT_COUNT_MAX] = model->spec.contacts;
	model->regs[MISC_INFO] = model_has(model, QUIRK_BARE_FIRMWARE) ? 0 : SMART_WAKE_UP;
	memcpy(&model->regs[REVISION], "\x01\x02\x03\x04", 4);
	/* From the vendor's driver: protocol B has the short records. */
	model->regs[I2C_PROTOCOL] = model_has(model, QUIRK_STRIDE_3) ? 2 : 1;
	pack(&model->regs[RESOLUTION],
	     model->spec.claimed_x ? model->spec.claimed_x : model->spec.size_x,
	     model->spec.claimed_y ? model->spec.claimed_y : model->spec.size_y);
	if (model_has(model, QUIRK_UNKNOWN_ID))
		memset(&model->regs[REVISION], 0, 4);
}

static void enter_sleep(struct model *model)
{
	if (model_has(model, QUIRK_WAKES_ON_INT))
		model_switch_off(model, DRIVE_LOW);
	else
		model->regs[DEVICE_CONTROL] |= CONTROL_POWER_DOWN;
}

static uint8_t status(const struct model *model)
{
	if (model->faults.error_code)
		return (uint8_t)(model->faults.error_code << 4 | STATUS_ERROR);
	if (model->booting_from_reset && model->now < model->ready_at + INIT_TIME)
		return STATUS_INIT;
	if (model->regs[DEVICE_CONTROL] & CONTROL_POWER_DOWN)
		return STATUS_POWER_DOWN;
	if (model->regs[IDLE_TIMEOUT] != 0xFF && !model->scanned.count &&
	    model->now - model->touched_at >= model->regs[IDLE_TIMEOUT] * 1000000LL)
		return STATUS_IDLE;
	return STATUS_NORMAL;
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static bool scan_in_doze(struct model *model, const struct hand *hand)
{
	if (!(model->regs[MISC_CONTROL] & SMART_WAKE_UP) || !hand->gesture ||
	    hand->gesture == model->scanned.gesture)
		return false;
	model->regs[SMART_WAKE_UP_ID] = hand->gesture;
	return true;
}

static uint8_t touch_info(const struct model *model, const struct hand *hand)
{
	const bool near = hand->near && (model->regs[DEVICE_CONTROL] & CONTROL_PROXIMITY);
	const uint8_t gesture = hand->gesture > 0x0F ? 0 : hand->gesture;

	if (model_has(model, QUIRK_COUNTS_FINGERS))
		return hand->count;
	return (model_has(model, QUIRK_RESERVED_BIT) ? 0x80 : 0) | (near ? PROXIMITY_FLAG : 0) |
	       (hand->water ? WATER_FLAG : 0) | (hand->palm ? GESTURE_PALM : gesture);
}

static bool scan(struct model *model, const struct hand *hand)
{
	const size_t stride = model_has(model, QUIRK_STRIDE_3) ? 3 : 4;
	uint8_t *records = &model->pending[COORDINATES - TOUCH_INFO];

	if (status(model) == STATUS_POWER_DOWN)
		return scan_in_doze(model, hand);
	if (status(model) != STATUS_NORMAL && status(model) != STATUS_IDLE)
		return false;
	if (!model_has(model, QUIRK_NO_COUNTER) && ++model->regs[SENSING_COUNTER + 1] == 0)
		model->regs[SENSING_COUNTER]++;
	model->pending[0] = touch_info(model, hand);
	model->pending[1] = hand->buttons;
	for (uint8_t id = 0; id < model->spec.contacts; id++) {
		const struct finger *finger = hand_find(hand, id);
		uint8_t *record = records + id * stride;

		if (finger != hand->fingers &&
		    (model->regs[DEVICE_CONTROL] & CONTROL_MULTI_TOUCH_DISABLE))
			finger = NULL;
		if (finger)
			pack(record, finger->x, finger->y);
		/* A lifted finger's position stays. */
		record[0] = finger ? record[0] | VALID : record[0] & 0x77;
	}
	/* Other data follows the short records, and may look like one more. */
	if (stride == 3)
		records[model->spec.contacts * stride] = hand->count ? VALID : 0;
	return model_should_interrupt(model, &model->scanned, hand);
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	memcpy(model->pending, report, length);
}

static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	model->regs[STATUS] = status(model);
	if (status(model) == STATUS_INIT && (model->pointer != STATUS || length > 1))
		model->counts.violations++;
	if (model->pointer >= TOUCH_INFO && model->pointer <= COORDINATES)
		memcpy(&model->regs[TOUCH_INFO], model->pending, REPORT_END - TOUCH_INFO);
	model_copy_out(model, in, length);
}

static void write_control(struct model *model, uint8_t value)
{
	const uint8_t optional = CONTROL_PROXIMITY | CONTROL_MULTI_TOUCH_DISABLE;

	model->counts.violations += (value & CONTROL_RESERVED) != 0;
	model->regs[DEVICE_CONTROL] = model_has(model, QUIRK_BARE_FIRMWARE) ? 0 : value & optional;
	if (value & CONTROL_RESET)
		model->faults.restart = true;
	else if (value & CONTROL_DEEP_POWER_DOWN)
		model_switch_off(model, DRIVE_NONE);
	else if (value & CONTROL_POWER_DOWN)
		enter_sleep(model);
}

static void write_pwm(struct model *model, uint16_t reg, uint8_t value)
{
	if (model_has(model, QUIRK_BARE_FIRMWARE))
		return;
	model->counts.violations += reg != PWM_CONTROL && value > 0x40;
	model->regs[reg] = value & ~PWM_TRIGGER;
	if (reg == PWM_CONTROL && (value & PWM_TRIGGER))
		memcpy(&model->regs[PWM_OUTPUTS], &model->regs[PWM0_DUTY],
		       PWM_CONTROL - PWM0_DUTY + 1);
}

static void write_register(struct model *model, uint16_t reg, uint8_t value)
{
	if (reg == DEVICE_CONTROL)
		write_control(model, value);
	else if (reg >= PWM0_DUTY && reg <= PWM_CONTROL)
		write_pwm(model, reg, value);
	else if (reg == IDLE_TIMEOUT || reg == SMART_WAKE_UP_ID ||
		 (reg == MISC_CONTROL && !(value & ~SMART_WAKE_UP)))
		model->regs[reg] = value;
	else
		model->counts.violations++;
}

/* An address with a read flag, a pause, for a read one spare byte, and the data. */
static void exchange(struct model *model, const struct model_spi *spi, const uint8_t *out,
		     uint8_t *in, size_t length)
{
	const bool busy = model->faults.failing_transfers;
	bool answered = false;

	if (spi->mode != 3 || spi->hz > 8000000 || spi->pause_after != 2 || spi->pause_us < 6)
		model->counts.violations++;
	if (length < 3 || (out[0] & 0x7F))
		model->counts.violations++;
	else if (out[0] & 0x80)
		answered = model_transfer(model, model->address, out + 1, 1, in + 3, length - 3);
	else
		answered = model_transfer(model, model->address, out + 1, length - 1, NULL, 0);
	if (!answered)
		memset(in, busy ? 0x80 : 0xFF, length);
}

const struct model_family sitronix_model = {
	.name = "sitronix",
	.reset_time = 5000,
	.boot_time = 50000,
	.report_start = TOUCH_INFO,
	.report_end = REPORT_END,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.read = read_registers,
	.write = write_register,
	.exchange = exchange,
};
