// SPDX-License-Identifier: MIT
/* An SPI controller connected to the same chip model, for chips that support both buses. */
#include <linux/spi/spi.h>

#include "parts.h"

enum {
	BUS_NUMBER = 1,
	MAX_SPEED_HZ = 8000000,
	MESSAGE_SIZE_MAX = 300,
};

static uint8_t out[MESSAGE_SIZE_MAX];
static uint8_t in[MESSAGE_SIZE_MAX];

/* Copies the message's bytes to `out`. Returns their number, or 0 if they do not fit. */
static size_t collect_tx_bytes(struct spi_message *message, struct model_spi *spi)
{
	struct spi_transfer *transfer;
	size_t length = 0;

	*spi = (struct model_spi){ .mode = message->spi->mode & SPI_MODE_X_MASK };
	memset(out, 0, sizeof(out));
	list_for_each_entry(transfer, &message->transfers, transfer_list)
	{
		if (transfer->len > sizeof(out) - length || transfer->cs_change)
			return 0;
		if (transfer->tx_buf)
			memcpy(out + length, transfer->tx_buf, transfer->len);
		length += transfer->len;
		spi->hz = max(spi->hz, transfer->speed_hz);
		if (transfer->delay.value) {
			spi->pause_after = length;
			spi->pause_us = transfer->delay.value;
		}
	}
	return length;
}

static int transfer_message(struct spi_controller *controller, struct spi_message *message)
{
	struct spi_transfer *transfer;
	unsigned long flags;
	struct model_spi spi;
	const size_t length = collect_tx_bytes(message, &spi);
	struct model *model = board_lock(&flags);

	model_exchange(model, &spi, out, in, length);
	board_unlock(flags);
	list_for_each_entry(transfer, &message->transfers, transfer_list)
	{
		if (length && transfer->rx_buf)
			memcpy(transfer->rx_buf, in + message->actual_length, transfer->len);
		message->actual_length += transfer->len;
	}
	message->status = length ? 0 : -EMSGSIZE;
	spi_finalize_current_message(controller);
	return 0;
}

int board_spi_add(struct device *parent)
{
	/* spidev binds only to the names of real chips. */
	struct spi_board_info chip = { .modalias = "dh2228fv", .max_speed_hz = 10 * MAX_SPEED_HZ };
	struct spi_controller *controller = __spi_alloc_controller(parent, 0, false);

	if (!controller)
		return -ENOMEM;
	controller->bus_num = BUS_NUMBER;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_MODE_X_MASK;
	controller->transfer_one_message = transfer_message;
	return spi_register_controller(controller)
		       ?: (spi_new_device(controller, &chip) ? 0 : -ENODEV);
}
