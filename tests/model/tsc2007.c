/* TSC2007 and NS2009, from what Linux's tsc2007_core.c and Adafruit's library send. */
#include "tsc2007.h"

enum {
	FUNCTION_SHIFT = 4,
	STAYS_ON = 0x04,
	EIGHT_BITS = 0x02,

	DRIVE_X = 0x8,
	DRIVE_Y = 0x9,
	DRIVE_Z = 0xA,
	SET_UP = 0xB,
	MEASURE_X = 0xC, /* then y, z1 and z2 */

	RESULT_SHIFT = 4,
	EIGHT_BIT_MASK = 0xFF00,
	OTHER_INPUT = 0x300, /* temperature or AUX: any value will do */
	AVERAGED = 3,

	CLOCK_NS = 2500, /* 400 kHz */
	BYTE_NS = 9 * CLOCK_NS,
	FUNCTION_NS = 4 * CLOCK_NS,
};

struct tsc2007 {
	struct resistive panel;
	uint16_t result;
};

static uint16_t measure(struct model *model, enum resistive_channel channel)
{
	uint32_t sum = 0;

	if (model->spec.variant & TSC2007_NS2009 || resistive_of(model)->injected)
		return converter_read(model, channel, RESULT_SHIFT);
	for (int i = 0; i < AVERAGED; i++)
		sum += resistive_convert(model, channel);
	return (uint16_t)((sum + AVERAGED / 2) / AVERAGED << RESULT_SHIFT);
}

/* The plates are driven as soon as the function is known, and measured when the byte ends. */
static void run_command(struct model *model, uint8_t command)
{
	struct tsc2007 *chip = model_state(model);
	const unsigned int function = command >> FUNCTION_SHIFT;
	const bool only_drives = function >= DRIVE_X && function <= DRIVE_Z;

	resistive_wait(model, BYTE_NS + FUNCTION_NS);
	if (function >= DRIVE_X)
		converter_drive(model, function - (only_drives ? DRIVE_X : MEASURE_X));
	resistive_wait(model, BYTE_NS - FUNCTION_NS);
	if (function >= MEASURE_X)
		chip->result = measure(model, function - MEASURE_X);
	else if (!only_drives)
		chip->result = OTHER_INPUT << RESULT_SHIFT;
	if (command & EIGHT_BITS)
		chip->result &= EIGHT_BIT_MASK;
	/* That driving alone leaves PENIRQ off is a guess. */
	converter_finish(model, only_drives || command & STAYS_ON);
}

static bool transfer(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
		     size_t in_length)
{
	const struct tsc2007 *chip = model_state(model);

	if (out_length > 1 || (out_length && out[0] >> FUNCTION_SHIFT == SET_UP)) {
		model->counts.violations++;
		return false;
	}
	if (out_length)
		run_command(model, out[0]);
	if (in_length)
		resistive_wait(model, (uint32_t)(1 + in_length) * BYTE_NS);
	for (size_t i = 0; i < in_length; i++)
		in[i] = (uint8_t)(i % 2 ? chip->result : chip->result >> 8);
	return true;
}

static void power_on(struct model *model)
{
	resistive_seed(model, 1);
}

const struct model_family tsc2007_model = {
	.name = "tsc2007",
	.has_no_reset_pin = true,
	.power_on = power_on,
	.enter_sleep = converter_leave_pen_line_off,
	.scan_period = resistive_scan_period,
	.scan = resistive_scan,
	.inject = resistive_inject,
	.transfer = transfer,
	.update = converter_update,
};
