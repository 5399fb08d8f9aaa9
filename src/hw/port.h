/*
 * A port is everything that a driver can do to a chip: raw transfers on I2C or SPI, and the INT
 * and reset lines. Real wiring, a recording and the tests' chip models each implement one.
 * hw/regmap.h builds register access on top of it.
 */
#pragma once

#include <stdbool.h>

#include "base/clock.h"
#include "base/util.h"

enum {
	PORT_MAX_DATA = 256,		       /* the most data bytes in one transfer */
	PORT_MAX_TRANSFER = PORT_MAX_DATA + 8, /* the same, with an address and padding */
	/* On arm64, spidev gives each part of a message at least 128 of its 4096 bytes. */
	PORT_MAX_SELECTS = 32,
};

#define PORT_TIMEOUT_MESSAGE                                                                       \
	"the bus times out; check that SDA and SCL have pull-ups, and that nothing holds them low"

enum port_bus {
	PORT_BUS_I2C,
	PORT_BUS_SPI,
};

/*
 * On I2C: a write, a read, or a write and then a read after a repeated start. A length of 0 leaves
 * that part out. On SPI: both directions at once under one chip select, so the lengths are equal.
 */
struct transfer {
	const uint8_t *tx;
	size_t tx_length;
	uint8_t *rx;
	size_t rx_length;
	/*
	 * On SPI the clock stops for `pause_us` after `pause_after` bytes. On I2C the write ends
	 * with a stop, and the pause follows it. Zeros for no pause.
	 */
	size_t pause_after;
	uint16_t pause_us;
	/* SPI only: select the chip anew after each so many bytes, without giving up the bus. */
	uint16_t select_every;
};

/* How a chip uses INT. With no flag, it pulses the line low. */
enum int_style {
	INT_ACTIVE_HIGH = BIT(0),
	/* INT is asserted for the whole touch, and its release means that all fingers are up. */
	INT_LEVEL = BIT(1),
};

/* The edges on INT since they were last read. */
struct int_edges {
	unsigned int count;
	bool asserted; /* the state after the last edge */
	usec_t time;   /* of the last edge */
};

struct port;

/* Each returns a negative errno on failure. */
struct port_ops {
	/* Fails with -EOPNOTSUPP, and sends nothing, if the adapter cannot do this shape or length.
	 */
	int (*transfer)(struct port *port, const struct transfer *transfer);
	/* Needs has_other_address. Switches between the chip's two I2C addresses. */
	void (*swap_address)(struct port *port);
	/* Needs SPI. For a chip that may start in either of two modes. */
	int (*set_spi_mode)(struct port *port, uint8_t mode);
	/* Needs has_int. Makes INT an input that reports the edges of this enum int_style. */
	int (*listen)(struct port *port, unsigned int int_style);
	/* Needs has_int. Returns 1 while the chip asserts INT, else 0. */
	int (*int_asserted)(struct port *port);
	/* Needs has_int. Makes INT an output until the next listen(). */
	int (*drive_int)(struct port *port, bool high);
	/* Needs has_reset. */
	int (*drive_reset)(struct port *port, bool high);
};

struct port {
	const struct port_ops *ops;
	enum port_bus bus;
	/* 0 if the bus can do any transfer. Else it has only SMBus commands, of this many bytes. */
	size_t smbus_max_read;
	/* An I2C adapter's own limit on a read, once regmap_read() has run into it. Else 0. */
	size_t learned_max_read;
	uint16_t address;
	bool has_other_address;
	bool has_int;
	bool has_reset;
	const char *int_error; /* why the INT line that was named is not used; else NULL */
};
