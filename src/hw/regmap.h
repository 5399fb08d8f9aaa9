/* Register access on top of a port's raw transfers, for chips that are a register file. */
#pragma once

#include "hw/port.h"

/* A transfer on SPI is the register address, a pause, padding if it is a read, and the data. */
struct regmap_spi {
	uint8_t address_bytes;
	uint16_t read_flag; /* set in the address of a read */
	uint8_t read_padding;
	bool single_bytes; /* each register needs a transfer of its own */
	uint16_t pause_us;
	/* Optional. Turns the bytes that were received during the address into 0 or an errno. */
	int (*check_status)(const uint8_t *rx);
};

/* All zeros for a chip that has no registers. */
struct regmap_config {
	uint8_t address_bytes;	      /* on I2C: 1 or 2 */
	bool low_byte_first;	      /* of an address on I2C */
	const struct regmap_spi *spi; /* NULL if the chip has only I2C */
	/*
	 * A register that counts up by itself, or 0 if there is none. A recording holds only a few
	 * of its values, so the player keeps it counting.
	 */
	uint16_t counter_register;
};

/* What a raw transfer means to a register file. */
struct regmap_access {
	bool is_write;
	uint16_t reg;
	size_t offset; /* of the data, in `tx` for a write and in `rx` for a read */
	size_t length;
};

/* The most registers that one transfer can read. regmap_read() splits a longer read. */
size_t regmap_max_read(const struct regmap_config *config, const struct port *port);

/* `length` is at most PORT_MAX_DATA. Both return 0 or a negative errno. */
int regmap_read(const struct regmap_config *config, struct port *port, uint16_t reg, uint8_t *data,
		size_t length);
int regmap_write(const struct regmap_config *config, struct port *port, uint16_t reg,
		 const uint8_t *data, size_t length);

/*
 * Reads one byte from each of `count` registers, at most PORT_MAX_SELECTS. With `single_bytes` on
 * SPI that is one transfer, so it waits only once for a display on the same bus.
 */
int regmap_read_each(const struct regmap_config *config, struct port *port, const uint8_t *regs,
		     uint8_t *data, size_t count);

/* The reverse of regmap_read() and regmap_write(). Returns false if the transfer is not a register
 * access. */
bool regmap_decode(const struct regmap_config *config, enum port_bus bus,
		   const struct transfer *transfer, struct regmap_access *access);

/* The error that the chip reported inside a completed transfer, or 0. I2C has no such status. */
int regmap_check_status(const struct regmap_config *config, enum port_bus bus,
			const struct transfer *transfer);
