/* XPT2046 and ADS7846, clock by clock, from what Linux's ads7846.c and public libraries send. */
#include "xpt2046.h"

enum {
	START = 0x80,
	ADDRESS_SHIFT = 4,
	ADDRESS_MASK = 7,
	EIGHT_BITS = 0x08,
	SINGLE_ENDED = 0x04,
	STAYS_ON = 0x01,

	ADDRESS_Y = 1,
	ADDRESS_Z1 = 3,
	ADDRESS_Z2 = 4,
	ADDRESS_X = 5,

	RESULT_SHIFT = 3, /* one busy clock, twelve bits, three zeros */
	EIGHT_BIT_MASK = 0x7F80,
	OTHER_INPUT = 0x300, /* temperature, battery or AUX: any value will do */

	COMMAND_CLOCKS = 8,
	ACQUIRE_CLOCKS = 3,
	CLOCKS_BEFORE_OVERLAP = 7, /* a conversion takes at least 15 clocks */
	SPI_HZ_MAX = 3250000,
};

/* Chip select ends all of this. */
struct shifter {
	uint8_t command;
	uint8_t command_clocks;
	uint8_t busy_clocks;
	uint16_t reply;
};

/* Returns RESISTIVE_CHANNELS for an input that is not the panel. */
static enum resistive_channel channel_of(uint8_t command)
{
	switch (command >> ADDRESS_SHIFT & ADDRESS_MASK) {
	case ADDRESS_X:
		return RESISTIVE_X;
	case ADDRESS_Y:
		return RESISTIVE_Y;
	case ADDRESS_Z1:
		return RESISTIVE_Z1;
	case ADDRESS_Z2:
		return RESISTIVE_Z2;
	default:
		return RESISTIVE_CHANNELS;
	}
}

static uint16_t convert(struct model *model, uint8_t command)
{
	const enum resistive_channel channel = channel_of(command);
	uint16_t reply = OTHER_INPUT << RESULT_SHIFT;

	if (channel != RESISTIVE_CHANNELS)
		reply = converter_read(model, channel, RESULT_SHIFT);
	/* A single-ended conversion takes the voltage off the plates. */
	if (command & SINGLE_ENDED)
		resistive_of(model)->driven = false;
	converter_finish(model, command & STAYS_ON);
	return command & EIGHT_BITS ? reply & EIGHT_BIT_MASK : reply;
}

static void clock_in(struct model *model, struct shifter *shifter, bool bit)
{
	const bool is_busy = shifter->busy_clocks;

	shifter->busy_clocks -= is_busy;
	if (!shifter->command_clocks && !bit)
		return;
	if (is_busy && !shifter->command_clocks)
		model->counts.violations++;
	shifter->command = (uint8_t)(shifter->command << 1 | bit);
	if (++shifter->command_clocks == COMMAND_CLOCKS - ACQUIRE_CLOCKS) {
		const enum resistive_channel channel =
			channel_of((uint8_t)(shifter->command << ACQUIRE_CLOCKS));

		if (channel != RESISTIVE_CHANNELS)
			converter_drive(model, channel);
	}
	if (shifter->command_clocks == COMMAND_CLOCKS)
		*shifter = (struct shifter){ .busy_clocks = CLOCKS_BEFORE_OVERLAP,
					     .reply = convert(model, shifter->command) };
}

static void exchange(struct model *model, const struct model_spi *spi, const uint8_t *out,
		     uint8_t *in, size_t length)
{
	struct shifter shifter = { 0 };

	model->counts.transfers++;
	model->counts.bytes += length;
	if (model->faults.failing_transfers) {
		model->faults.failing_transfers--;
		memset(in, 0xFF, length);
		return;
	}
	if (!model_is_awake(model))
		return;
	if (spi->mode != 0 || !spi->hz || spi->hz > SPI_HZ_MAX) {
		model->counts.violations++;
		return;
	}
	for (size_t i = 0; i < length; i++) {
		if (i == spi->pause_after)
			resistive_wait(model, spi->pause_us * 1000);
		for (uint8_t bit = START; bit; bit >>= 1) {
			resistive_wait(model, 1000000000 / spi->hz);
			in[i] |= shifter.reply >> 15 ? bit : 0;
			shifter.reply <<= 1;
			clock_in(model, &shifter, out[i] & bit);
		}
	}
	model_apply_garbage(model, in, length);
}

static void power_on(struct model *model)
{
	resistive_seed(model, 1);
}

static bool refuse_i2c(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
		       size_t in_length)
{
	return false;
}

const struct model_family xpt2046_model = {
	.name = "xpt2046",
	.has_no_reset_pin = true,
	.power_on = power_on,
	.enter_sleep = converter_leave_pen_line_off,
	.scan_period = resistive_scan_period,
	.scan = resistive_scan,
	.inject = resistive_inject,
	.transfer = refuse_i2c,
	.exchange = exchange,
	.update = converter_update,
};
