/* The port of a real chip: its bus, and the INT and reset lines if the user named them. */
#pragma once

#include "hw/gpio.h"
#include "hw/i2c.h"
#include "hw/port.h"
#include "hw/spi.h"

struct wiring_spec {
	char bus[NODE_PATH_SIZE];
	int32_t address;
	int32_t other_address; /* a second address to try; 0 if there is none */
	int32_t spi_hz;
	char int_gpio[GPIO_SPEC_SIZE];	 /* empty if not wired */
	char reset_gpio[GPIO_SPEC_SIZE]; /* empty if not wired */
	enum gpio_bias int_bias;	 /* by default what the family needs */
};

/* What a chip family needs from its wiring. */
struct wiring_needs {
	unsigned int int_style;	 /* the default, until the driver reads it from the chip */
	enum gpio_bias int_bias; /* by default towards the level at which INT is idle */
	bool has_spi;		 /* false if the family has only I2C */
	uint8_t spi_mode;
	int32_t spi_hz; /* the default */
	int32_t spi_hz_max;
};

struct wiring {
	struct port port;
	const struct wiring_spec *spec;
	struct i2c_device i2c;
	struct spi_device spi;
	struct gpio_line *interrupt;
	enum gpio_mode int_mode;
	unsigned int int_style;
	enum gpio_bias fixed_int_bias; /* the user's or the family's, if either has one */
	enum gpio_bias int_bias;       /* that the line was requested with */
	struct error int_error;
	struct gpio_line *reset;
};

bool wiring_uses_spi(const struct wiring_spec *spec);

/*
 * Claims the chip and the lines, with the errors of i2c_open(), spi_open() and gpio_open(). If the
 * INT line cannot interrupt or is in use, it opens the port without INT, and sets port.int_error.
 * `spec` must outlive the wiring.
 */
int wiring_open(struct wiring *wiring, const struct wiring_spec *spec,
		const struct wiring_needs *needs, struct error *error);
void wiring_close(struct wiring *wiring);

/* The path of the bus's device node. */
const char *wiring_bus_path(const struct wiring *wiring);

/* The descriptor to poll for INT edges, or -1. It may change with each use of the port. */
int wiring_int_fd(const struct wiring *wiring);

/* Never blocks. Fails if the INT line is no longer available. */
int wiring_read_edges(struct wiring *wiring, struct int_edges *edges);

/* Whether the adapter or a GPIO chip was removed. The removal blocks until we close it. */
bool wiring_is_removed(const struct wiring *wiring);
