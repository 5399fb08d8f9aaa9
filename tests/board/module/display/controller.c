// SPDX-License-Identifier: MIT
/* The display board's SPI controller, which traces its words and its chip select. */
#include <linux/spi/spi.h>

#include "parts.h"

static struct spi_controller *controller;
static uint32_t transfers_until_failure;

static void set_chip_select(struct spi_device *spi, bool high)
{
	display_drive(SIGNAL_SPI_CS, high ? LEVEL_HIGH : LEVEL_LOW);
}

static int transfer_words(struct spi_controller *unused, struct spi_device *spi,
			  struct spi_transfer *transfer)
{
	const bool wide = transfer->bits_per_word > BITS_PER_BYTE;
	const u16 *words = transfer->tx_buf;
	const u8 *bytes = transfer->tx_buf;

	if (transfers_until_failure && --transfers_until_failure == 0)
		return -EIO;
	for (unsigned int i = 0; i < (wide ? transfer->len / sizeof(*words) : transfer->len); i++)
		display_trace((struct display_event){
			.signal = SIGNAL_SPI_WORD,
			.value = wide ? words[i] : bytes[i],
			.hz = transfer->speed_hz,
			.bits = transfer->bits_per_word,
			.mode = spi->mode,
		});
	if (transfer->rx_buf)
		memcpy(transfer->rx_buf, transfer->tx_buf, transfer->len);
	return 0;
}

static int add_controller(struct device *parent)
{
	/* spidev binds only to the names of real chips. */
	struct spi_board_info chip = { .modalias = "dh2228fv", .max_speed_hz = 50000000 };
	struct spi_controller *new_controller = __spi_alloc_controller(parent, 0, false);
	int r;

	if (!new_controller)
		return -ENOMEM;
	new_controller->bus_num = 0;
	new_controller->num_chipselect = 1;
	new_controller->mode_bits = SPI_CPOL | SPI_CPHA;
	new_controller->flags = SPI_CONTROLLER_MUST_TX;
	new_controller->set_cs = set_chip_select;
	new_controller->transfer_one = transfer_words;
	r = spi_register_controller(new_controller);
	if (r) {
		spi_controller_put(new_controller);
		return r;
	}
	controller = new_controller;
	return spi_new_device(controller, &chip) ? 0 : -ENODEV;
}

int display_spi_fit(struct device *parent, const struct display_parts *parts)
{
	int r = 0;

	if (controller && !parts->spi) {
		spi_unregister_controller(controller);
		controller = NULL;
	}
	if (!controller && parts->spi)
		r = add_controller(parent);
	if (controller)
		controller->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, 8 + parts->nine_bit_words);
	transfers_until_failure = parts->failing_transfer;
	return r;
}
