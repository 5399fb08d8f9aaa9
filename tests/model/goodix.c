/* Goodix GT911 and GT1151, from public register descriptions and what Linux's driver expects. */
#include "model.h"

/* model->regs starts at COMMAND. */
enum {
	COMMAND = 0x8040,
	GT9_CONFIG = 0x8047 - COMMAND,
	GT1_CONFIG = 0x8050 - COMMAND,
	PRODUCT_ID = 0x8140 - COMMAND,
	STATUS = 0x814E - COMMAND,
	POINT1 = STATUS + 1,

	POINT_SIZE = 8,
	BUFFER_READY = 0x80,
	LARGE_DETECT = 0x40,
	HAVE_KEY = 0x10,
	SCREEN_OFF = 0x05,

	SCAN_PERIOD = 10000,
	LATE_REPORT_DELAY = 8000,
	ADDRESS_SETUP_TIME = 100,
	ADDRESS_HOLD_TIME = 5000,
	SLEEP_MIN = 58000,
	WAKE_PULSE_MIN = 2000,
	INT_SYNC = 50000,
};

static void power_on(struct model *model)
{
	const bool gt1 = model_has(model, QUIRK_GT1X);
	const bool int_high = model->int_drive == DRIVE_NONE ? model_has(model, QUIRK_INT_PULLED_UP)
							     : model->int_drive == DRIVE_HIGH;
	uint8_t *config = &model->regs[gt1 ? GT1_CONFIG : GT9_CONFIG];

	if (model->int_drive != DRIVE_NONE &&
	    model->now - model->int_driven_at < ADDRESS_SETUP_TIME)
		model->counts.violations++;
	model->address = int_high ? 0x14 : 0x5D;
	model->int_active_high = model_has(model, QUIRK_INT_RISES);
	model->reset_since = model->now;
	memcpy(&model->regs[PRODUCT_ID], gt1 ? "1151\x01\x01" : "911\0\x60\x10", 6);
	if (model_has(model, QUIRK_UNKNOWN_ID))
		memcpy(&model->regs[PRODUCT_ID], "9\0\0", 4);
	model->int_synced = false;
	if (model_has(model, QUIRK_EMPTY_CONFIG))
		return;
	config[0] = 0x41;
	put_le16(config + 1, model->spec.claimed_x ? model->spec.claimed_x : model->spec.size_x);
	put_le16(config + 3, model->spec.claimed_y ? model->spec.claimed_y : model->spec.size_y);
	config[5] = model->spec.contacts;
	config[6] = 0x0C | !model->int_active_high;
	config[16] = config[17] = model_has(model, QUIRK_INT_ON_CHANGE);
}

static void enter_sleep(struct model *model)
{
	model_switch_off(model, DRIVE_HIGH);
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static bool scan(struct model *model, const struct hand *hand)
{
	uint8_t *point = &model->regs[POINT1];

	if (model_has(model, QUIRK_NEEDS_INT_SYNC) && !model->int_synced)
		return false;
	/* A report stays until the host acknowledges it, and INT pulses again with each scan. */
	if (model->regs[STATUS] & BUFFER_READY)
		return !model->int_lost;
	if (!model_should_interrupt(model, &model->reported, hand))
		return false;
	model->reported = *hand;
	model->busy_until =
		model->now + (model_has(model, QUIRK_LATE_REPORT) ? LATE_REPORT_DELAY : 0);
	model->regs[STATUS] = BUFFER_READY | (hand->palm ? LARGE_DETECT : 0) |
			      (hand->buttons ? HAVE_KEY : 0) | hand->count;
	for (uint8_t i = 0; i < hand->count; i++, point += POINT_SIZE) {
		/* Bit 7 of the id marks a pen. */
		point[0] = hand->fingers[i].id | (model_has(model, QUIRK_RESERVED_BIT) ? 0x80 : 0);
		put_le16(point + 1, hand->fingers[i].x);
		put_le16(point + 3, hand->fingers[i].y);
		put_le16(point + 5, 30);
	}
	if (hand->buttons)
		*point = hand->buttons;
	return true;
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	memcpy(&model->regs[STATUS], report, length);
	/* Make the next scan count as a change, so that a real report replaces this one. */
	model->reported.near = true;
}

static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		const size_t at = model->pointer + i - COMMAND;
		const bool late = at == STATUS && model->now < model->busy_until;

		in[i] = at < MODEL_REGISTERS && !late ? model->regs[at] : 0;
	}
}

static void write_register(struct model *model, uint16_t reg, uint8_t value)
{
	if (reg == COMMAND + STATUS && value == 0) {
		model->regs[STATUS] = 0;
	} else if (reg == COMMAND && value == SCREEN_OFF) {
		model->busy_until = model->now + SLEEP_MIN;
		enter_sleep(model);
	} else {
		/* No other register may be written, especially not the configuration. */
		model->counts.violations++;
	}
}

static void drive_int(struct model *model, enum model_drive drive)
{
	const bool choosing_address = model->booting_from_reset && !model->in_reset &&
				      model->now - model->reset_since < ADDRESS_HOLD_TIME;

	if (model->int_drive == DRIVE_LOW && model->now - model->int_driven_at >= INT_SYNC)
		model->int_synced = true;
	if (choosing_address ||
	    (model->off && drive == DRIVE_HIGH && model->now < model->busy_until) ||
	    (model->int_drive == DRIVE_HIGH && model->now - model->int_driven_at < WAKE_PULSE_MIN))
		model->counts.violations++;
}

const struct model_family goodix_model = {
	.name = "goodix",
	.reset_time = 10000,
	.boot_time = 55000,
	.wide_registers = true,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.read = read_registers,
	.write = write_register,
	.drive_int = drive_int,
};
