// SPDX-License-Identifier: MIT
/*
 * The board's SPI controller. The chip model is on its first select, and a display that takes any
 * bytes can be on the second. Messages take as long as they would on a wire.
 */
#include <linux/spi/spi.h>

#include "parts.h"

enum {
	BUS_NUMBER = 1,
	CHIP_SELECT = 0,
	DISPLAY_SELECT = 1,
	MAX_SPEED_HZ = 80000000,
	MESSAGE_SIZE_MAX = 300,
	/* On arm64, spidev rounds each transfer up to 128 bytes, in a buffer of 4096. */
	TRANSFERS_MAX = 32,
};

static struct spi_controller *controller;
static struct spi_device *chip;
static struct spi_device *display;
static bool takes_time;
static uint8_t out[MESSAGE_SIZE_MAX];
static uint8_t in[MESSAGE_SIZE_MAX];

/* Gives the chip the transfers from `first` to `last`, which are under one chip select. */
static int exchange_with_chip(u32 mode, struct spi_transfer *first, struct spi_transfer *last)
{
	struct spi_transfer *const end = list_next_entry(last, transfer_list);
	struct model_spi spi = { .mode = mode & SPI_MODE_X_MASK };
	struct spi_transfer *transfer;
	unsigned long flags;
	size_t length = 0;

	memset(out, 0, sizeof(out));
	for (transfer = first; transfer != end;
	     transfer = list_next_entry(transfer, transfer_list)) {
		if (transfer->len > sizeof(out) - length)
			return -EMSGSIZE;
		if (transfer->tx_buf)
			memcpy(out + length, transfer->tx_buf, transfer->len);
		length += transfer->len;
		spi.hz = max(spi.hz, transfer->speed_hz);
		if (transfer->delay.value) {
			spi.pause_after = length;
			spi.pause_us = transfer->delay.value;
		}
	}
	model_exchange(board_lock(&flags), &spi, out, in, length);
	board_unlock(flags);
	length = 0;
	for (transfer = first; transfer != end;
	     transfer = list_next_entry(transfer, transfer_list)) {
		if (transfer->rx_buf)
			memcpy(transfer->rx_buf, in + length, transfer->len);
		length += transfer->len;
	}
	return 0;
}

static int transfer_message(struct spi_controller *which, struct spi_message *message)
{
	struct spi_transfer *first = NULL;
	struct spi_transfer *transfer;
	unsigned int transfers = 0;
	u64 time = 0;

	list_for_each_entry(transfer, &message->transfers, transfer_list) transfers++;
	message->status = transfers > TRANSFERS_MAX ? -EMSGSIZE : 0;
	list_for_each_entry(transfer, &message->transfers, transfer_list)
	{
		first = first ?: transfer;
		message->actual_length += transfer->len;
		time += (u64)transfer->len * BITS_PER_BYTE * NSEC_PER_SEC / transfer->speed_hz +
			transfer->delay.value * NSEC_PER_USEC;
		if (!transfer->cs_change &&
		    !list_is_last(&transfer->transfer_list, &message->transfers))
			continue;
		if (message->spi != display && !message->status)
			message->status = exchange_with_chip(message->spi->mode, first, transfer);
		first = NULL;
	}
	if (takes_time && !message->status)
		board_wait_for_wire(time);
	spi_finalize_current_message(which);
	return 0;
}

static struct spi_device *add_spidev(unsigned int select)
{
	/* spidev binds only to the names of real chips. */
	struct spi_board_info info = { .modalias = "dh2228fv",
				       .max_speed_hz = MAX_SPEED_HZ,
				       .chip_select = select };

	return spi_new_device(controller, &info);
}

int board_spi_select_driver(struct spi_board_info *info)
{
	if (!controller)
		return -ENODEV;
	spi_unregister_device(chip);
	chip = info ? spi_new_device(controller, info) : add_spidev(CHIP_SELECT);
	return chip ? 0 : -ENODEV;
}

static int add_controller(struct device *parent)
{
	struct spi_controller *added = __spi_alloc_controller(parent, 0, false);
	int r;

	if (!added)
		return -ENOMEM;
	added->bus_num = BUS_NUMBER;
	added->num_chipselect = DISPLAY_SELECT + 1;
	added->mode_bits = SPI_MODE_X_MASK;
	added->transfer_one_message = transfer_message;
	r = spi_register_controller(added);
	if (r) {
		spi_controller_put(added);
		return r;
	}
	controller = added;
	return board_spi_select_driver(NULL);
}

int board_spi_fit(struct device *parent, const struct board_parts *parts)
{
	const bool has_display = parts->spi_display && !parts->no_spi;
	int r = 0;

	takes_time = parts->bus_hz != 0;
	if (display && !has_display) {
		spi_unregister_device(display);
		display = NULL;
	}
	if (controller && parts->no_spi) {
		spi_unregister_controller(controller);
		controller = NULL;
		chip = NULL;
	}
	if (!controller && !parts->no_spi)
		r = add_controller(parent);
	if (!r && !display && has_display) {
		display = add_spidev(DISPLAY_SELECT);
		r = display ? 0 : -ENODEV;
	}
	return r;
}
