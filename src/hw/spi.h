/* One chip on an SPI controller, through spidev. The most significant bit goes first. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "hw/node.h"
#include "hw/port.h"

struct spi_device {
	int fd;
	uint32_t speed_hz;
	uint8_t wiring_flags; /* those of the mode that come from the device tree */
	uint8_t word_bits;
	char path[NODE_PATH_SIZE];
};

/*
 * Opens the node for 8-bit words in `mode`, 0 to 3, without any transfer. Fails with -EALREADY if
 * another process has opened it in this way.
 */
int spi_open(struct spi_device *device, const char *path, unsigned int mode, uint32_t speed_hz,
	     struct error *error);

/* May be called again, and after spi_open() has failed. */
void spi_close(struct spi_device *device);

/* Returns 0 or a negative errno. */
int spi_set_mode(const struct spi_device *device, unsigned int mode);

/* Switches to 9-bit words, each in a uint16_t. Returns false if the controller cannot. */
bool spi_use_9_bit_words(struct spi_device *device);

/*
 * Sends and receives `length` bytes under one chip select, even more than spidev's buffer holds.
 * `out` may be NULL to send zeros, and `in` to receive nothing.
 */
int spi_transfer(const struct spi_device *device, const void *out, void *in, size_t length);

/* Implements port_ops.transfer, with one system call. */
int spi_port_transfer(const struct spi_device *device, const struct transfer *transfer);
