/* TSC2007 and NS2009: a bare converter on I2C, with no registers, no id and no reset pin. */
#include "base/str.h"
#include "chips/family.h"
#include "chips/resistive.h"

enum tsc2007_command {
	COMMAND_POWER_DOWN = 0x00,
	COMMAND_X = 0xC0,
	COMMAND_Y = 0xD0,
	COMMAND_Z1 = 0xE0,
	COMMAND_Z2 = 0xF0,
	/* Without this bit the chip powers down after the conversion, which arms PENIRQ. */
	COMMAND_STAY_ON = BIT(2),
};

enum {
	ADDRESS = 0x48,
	RESULT_SHIFT = 4,
	RESULT_ZERO_BITS = 0x0F,
};

CHIP_PRIVATE_FITS(struct resistive);

static enum chip_result convert(struct chip *chip, uint8_t command, uint16_t *value)
{
	uint8_t result[sizeof(uint16_t)];
	const enum chip_result r = chip_command(chip, &command, 1, 0, result, sizeof(result));

	if (r < 0)
		return r;
	*value = get_be16(result) >> RESULT_SHIFT;
	chip_store_report(chip, result, sizeof(result));
	if (get_be16(result) & RESULT_ZERO_BITS)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "a conversion has more than 12 bits");
	return CHIP_OK;
}

/* z2 is never 0, touched or not. So that is a data line that is held low. */
static enum chip_result check_z2(struct chip *chip, uint16_t z2)
{
	return z2 ? CHIP_OK : FAIL(&chip->error, CHIP_ERR_FAULT, "the chip reads all zeros");
}

static enum chip_result health_check(struct chip *chip)
{
	uint16_t z2 = 0;
	const enum chip_result r = convert(chip, COMMAND_Z2, &z2);

	return r < 0 ? r : check_z2(chip, z2);
}

/* An earlier driver may have left PENIRQ off. */
static usec_t init(struct chip *chip, unsigned int step)
{
	uint16_t unused = 0;
	const enum chip_result r = convert(chip, COMMAND_POWER_DOWN, &unused);

	resistive_init(chip_state(chip), chip);
	str_copy(chip->identity.details, sizeof(chip->identity.details), "resistive");
	return r < 0 ? r : health_check(chip);
}

/*
 * At 400 kHz the first conversion takes as long as the plates need to settle, and is dropped. Each
 * conversion costs a transfer, so the third is made only if the first two differ.
 */
static enum chip_result convert_position(struct chip *chip, uint8_t command,
					 uint16_t values[static RESISTIVE_CONVERSIONS])
{
	enum chip_result r = convert(chip, command | COMMAND_STAY_ON, &values[0]);

	for (size_t i = 0; r >= 0 && i < RESISTIVE_CONVERSIONS; i++) {
		if (i == RESISTIVE_CONVERSIONS - 1 &&
		    resistive_conversions_agree(values[0], values[1]))
			values[i] = (uint16_t)((values[0] + values[1] + 1) / 2);
		else
			r = convert(chip, command | COMMAND_STAY_ON, &values[i]);
	}
	return r;
}

/* z1 and z2 use the same drivers, so the plates settle once. The last conversion arms PENIRQ. */
static enum chip_result convert_pressure(struct chip *chip, struct resistive_burst *burst)
{
	uint16_t z1 = 0;
	uint16_t z2 = 0;
	enum chip_result r = convert(chip, COMMAND_Z1 | COMMAND_STAY_ON, &z1);

	if (r >= 0)
		r = convert(chip, COMMAND_Z1 | COMMAND_STAY_ON, &z1);
	if (r >= 0)
		r = convert(chip, COMMAND_Z2, &z2);
	for (size_t i = 0; i < RESISTIVE_CONVERSIONS; i++) {
		burst->values[CHANNEL_Z1][i] = z1;
		burst->values[CHANNEL_Z2][i] = z2;
	}
	return r < 0 ? r : check_z2(chip, z2);
}

/*
 * Returns CHIP_FRAME if z1 alone shows that the panel is untouched. Plates with capacitors spoil
 * the first conversion, so a second look lets them settle.
 */
static enum chip_result check_idle(struct chip *chip)
{
	uint16_t z1 = 0;
	enum chip_result r = convert(chip, COMMAND_Z1, &z1);

	if (r >= 0 && !resistive_z1_is_idle(z1)) {
		r = convert(chip, COMMAND_Z1 | COMMAND_STAY_ON, &z1);
		if (r >= 0)
			r = convert(chip, COMMAND_Z1, &z1);
	}
	return r >= 0 && resistive_z1_is_idle(z1) ? CHIP_FRAME : r;
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct resistive *panel = chip_state(chip);
	struct resistive_burst burst = { 0 };
	enum chip_result r = CHIP_OK;

	if (!panel->count)
		r = check_idle(chip);
	if (r == CHIP_FRAME)
		return r;
	if (r >= 0)
		r = convert_position(chip, COMMAND_X, burst.values[CHANNEL_X]);
	if (r >= 0)
		r = convert_position(chip, COMMAND_Y, burst.values[CHANNEL_Y]);
	if (r >= 0)
		r = convert_pressure(chip, &burst);
	/* A burst that is cut short leaves PENIRQ off. The retry that follows any error arms it. */
	if (r < 0)
		return r;
	resistive_add_burst(panel, chip, &burst, frame);
	return CHIP_FRAME;
}

/* Each transfer ends with the converter powered down, so it is enough to make no more. */
static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	return health_check(chip);
}

const struct chip_family tsc2007_family = {
	.name = "tsc2007",
	.alias = "ns2009",
	.title = "TSC2007",
	.chips = (const char *const[]){ "tsc2007", "ns2009", NULL },
	.address = ADDRESS,
	/* Two pins of a TSC2007 add to its address. */
	.module_addresses = (const uint8_t[]){ ADDRESS + 1, ADDRESS + 2, ADDRESS + 3, 0 },
	.max_contacts = 1,
	.reports_size = true,
	.reports_pressure = true,
	.is_resistive = true,
	.report_model = REPORT_SAMPLED,
	.report_settings = "another address under [touch]",
	.sleep_modes = resistive_sleep_modes,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.sleep = go_to_sleep,
};
