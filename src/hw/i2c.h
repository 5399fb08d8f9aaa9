/* One chip on an I2C or SMBus adapter, through i2c-dev. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "hw/node.h"
#include "hw/port.h"

struct i2c_device {
	int fd;
	uint16_t address;
	size_t smbus_max_read; /* as in struct port */
	char path[NODE_PATH_SIZE];
};

/* Turns "/dev/i2c-N", "N" or an adapter's name into a path. */
int i2c_find_bus(const char *bus, char path[static NODE_PATH_SIZE], struct error *error);

int i2c_open(struct i2c_device *device, const char *bus, struct error *error);

/* May be called again, and after i2c_open() has failed. */
void i2c_close(struct i2c_device *device);

/*
 * Claims an address and selects it, without any transfer. Fails with -EBUSY if a kernel driver has
 * the address, and with -EALREADY if another process has claimed it in this way.
 */
int i2c_claim(struct i2c_device *device, uint16_t address, struct error *error);

/* Selects an address without claiming it. */
int i2c_select(struct i2c_device *device, uint16_t address);

/* See struct transfer and port_ops.transfer. */
int i2c_transfer(const struct i2c_device *device, const struct transfer *transfer);
