/* One chip on an I2C or SMBus adapter, through i2c-dev. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "hw/node.h"

struct i2c_device {
	int fd;
	uint16_t address;
	bool wide_registers; /* their addresses have 16 bits, the high byte first */
	size_t burst;	     /* the longest read that the adapter does in one transfer */
	char path[NODE_PATH_SIZE];
};

/* Turns "/dev/i2c-N", "N" or an adapter's name into a path. */
int i2c_find_bus(const char *bus, char path[static NODE_PATH_SIZE], struct error *error);

int i2c_open(struct i2c_device *device, const char *bus, bool wide_registers, struct error *error);

/* May be called again, and after i2c_open() has failed. */
void i2c_close(struct i2c_device *device);

/*
 * Claims an address and selects it, without any transfer. Fails with -EBUSY if a kernel driver has
 * the address, and with -EALREADY if another process has claimed it in this way.
 */
int i2c_claim(struct i2c_device *device, uint16_t address, struct error *error);

/* Goes back to an address that was claimed before. */
int i2c_select(struct i2c_device *device, uint16_t address);

int i2c_read(const struct i2c_device *device, uint16_t reg, uint8_t *data, size_t length);
int i2c_write(const struct i2c_device *device, uint16_t reg, const uint8_t *data, size_t length);

/* Reads without naming a register. An SMBus adapter cannot. */
int i2c_read_on(const struct i2c_device *device, uint8_t *data, size_t length);
