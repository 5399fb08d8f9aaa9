/*
 * XPT2046 and ADS7846: a bare converter on SPI, with no registers, no id and no reset pin. A burst
 * is one transfer, so that a display on the same bus cannot get in between its conversions.
 */
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"
#include "chips/resistive.h"

enum xpt2046_command {
	COMMAND_Y = 0x90,
	COMMAND_Z1 = 0xB0,
	COMMAND_Z2 = 0xC0,
	COMMAND_X = 0xD0,
	/* Without this bit the chip powers down after the conversion, which arms PENIRQ. */
	COMMAND_STAY_ON = BIT(0),
};

enum {
	SPI_HZ_DEFAULT = 1000000,
	SPI_HZ_MAX = 3250000,
	/* Each command overlaps the last byte of the previous result. */
	CONVERSION_BYTES = 2,
	CONVERSION_CLOCKS = 16,
	RESULT_BUSY_BIT = BIT(15), /* is 0 on a working chip */
	RESULT_SHIFT = 3,
};

/* Returns how many conversions to drop while the plates settle. */
#define SETTLING_CONVERSIONS(hz) (RESISTIVE_SETTLE_TIME * (hz) / SEC(CONVERSION_CLOCKS) + 1)

/* z2 uses the same drivers as z1, so the plates settle three times. */
_Static_assert((3 * SETTLING_CONVERSIONS(SPI_HZ_MAX) + 1 +
		(usec_t)CHANNEL_COUNT * RESISTIVE_CONVERSIONS) *
			       CONVERSION_BYTES <
		       PORT_MAX_DATA,
	       "a burst must fit in one transfer");

CHIP_PRIVATE_FITS(struct resistive);

struct conversions {
	size_t count;
	uint8_t tx[PORT_MAX_DATA];
	uint8_t rx[PORT_MAX_DATA];
};

static void add_conversions(struct conversions *list, uint8_t command, size_t count)
{
	for (size_t i = 0; i < count; i++)
		list->tx[CONVERSION_BYTES * list->count++] = command | COMMAND_STAY_ON;
}

static const uint8_t *result_bytes(const struct conversions *list, size_t index)
{
	return list->rx + 1 + CONVERSION_BYTES * index;
}

static uint16_t result_of(const struct conversions *list, size_t index)
{
	return get_be16(result_bytes(list, index)) >> RESULT_SHIFT;
}

/* The last conversion arms PENIRQ. SPI has no acknowledge, so an absent chip reads all ones. */
static enum chip_result convert(struct chip *chip, struct conversions *list)
{
	const size_t length = CONVERSION_BYTES * list->count + 1;

	list->tx[CONVERSION_BYTES * (list->count - 1)] &= (uint8_t)~COMMAND_STAY_ON;

	const enum chip_result r = chip_transfer(chip, &(struct transfer){ .tx = list->tx,
									   .tx_length = length,
									   .rx = list->rx,
									   .rx_length = length });

	if (r < 0)
		return r;
	if (chip_all_ones(list->rx, length))
		return chip_no_answer(chip);
	for (size_t i = 0; i < list->count; i++) {
		const uint8_t *result = result_bytes(list, i);

		if (get_be16(result) & RESULT_BUSY_BIT) {
			chip_store_report(chip, result, CONVERSION_BYTES);
			return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
				    "a conversion has more than 12 bits");
		}
	}
	return CHIP_OK;
}

/* z2 is never 0, touched or not. So that is a data line that nothing drives. */
static enum chip_result health_check(struct chip *chip)
{
	struct conversions list = { 0 };

	add_conversions(&list, COMMAND_Z2, (size_t)CHANNEL_COUNT * RESISTIVE_CONVERSIONS);

	const enum chip_result r = convert(chip, &list);

	return r >= 0 && !result_of(&list, list.count - 1) ? chip_no_answer(chip) : r;
}

/* An earlier driver may have left PENIRQ off. The health check arms it. */
static usec_t init(struct chip *chip, unsigned int step)
{
	resistive_init(chip_state(chip), chip);
	str_copy(chip->identity.details, sizeof(chip->identity.details), "resistive");
	return health_check(chip);
}

static enum chip_result read_burst(struct chip *chip, struct resistive_burst *burst)
{
	static const uint8_t commands[CHANNEL_COUNT] = {
		[CHANNEL_X] = COMMAND_X,
		[CHANNEL_Y] = COMMAND_Y,
		[CHANNEL_Z1] = COMMAND_Z1,
		[CHANNEL_Z2] = COMMAND_Z2,
	};
	const int32_t hz = chip->settings->spi_hz ? chip->settings->spi_hz : SPI_HZ_DEFAULT;
	const size_t settling = (size_t)SETTLING_CONVERSIONS(MIN(hz, SPI_HZ_MAX));
	struct conversions list = { 0 };
	size_t first[CHANNEL_COUNT];

	for (size_t channel = 0; channel < CHANNEL_COUNT; channel++) {
		add_conversions(&list, commands[channel], channel == CHANNEL_Z2 ? 1 : settling);
		first[channel] = list.count;
		add_conversions(&list, commands[channel], RESISTIVE_CONVERSIONS);
	}

	const enum chip_result r = convert(chip, &list);

	for (size_t channel = 0; channel < CHANNEL_COUNT; channel++)
		for (size_t i = 0; i < RESISTIVE_CONVERSIONS; i++)
			burst->values[channel][i] = result_of(&list, first[channel] + i);
	return r >= 0 && !burst->values[CHANNEL_Z2][0] ? chip_no_answer(chip) : r;
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct resistive_burst burst;
	const enum chip_result r = read_burst(chip, &burst);

	if (r < 0)
		return r;
	resistive_add_burst(chip_state(chip), chip, &burst, frame);
	return CHIP_FRAME;
}

/* Each transfer ends with the converter powered down, so it is enough to make no more. */
static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	return health_check(chip);
}

const struct chip_family xpt2046_family = {
	.name = "xpt2046",
	.alias = "ads7846",
	.title = "XPT2046",
	.chips = (const char *const[]){ "xpt20", "ads784", "tsc2046", "hr2046", NULL },
	.max_contacts = 1,
	.reports_size = true,
	.reports_pressure = true,
	.is_resistive = true,
	.report_model = REPORT_SAMPLED,
	.wiring = { .has_spi = true, .spi_hz = SPI_HZ_DEFAULT, .spi_hz_max = SPI_HZ_MAX },
	.report_settings = "a lower spi-hz under [touch]",
	.sleep_modes = resistive_sleep_modes,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.sleep = go_to_sleep,
};
