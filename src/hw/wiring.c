#include "hw/wiring.h"

#include <errno.h>

#include "base/str.h"

static struct wiring *wiring_of(struct port *port)
{
	return CONTAINER_OF(port, struct wiring, port);
}

static bool is_spi(const struct wiring *wiring)
{
	return wiring->port.bus == PORT_BUS_SPI;
}

static int do_transfer(struct port *port, const struct transfer *transfer)
{
	struct wiring *wiring = wiring_of(port);

	return is_spi(wiring) ? spi_port_transfer(&wiring->spi, transfer)
			      : i2c_transfer(&wiring->i2c, transfer);
}

static void swap_address(struct port *port)
{
	struct wiring *wiring = wiring_of(port);
	const struct wiring_spec *spec = wiring->spec;
	const int32_t next = port->address == spec->address ? spec->other_address : spec->address;

	i2c_select(&wiring->i2c, (uint16_t)next);
	port->address = wiring->i2c.address;
}

static int set_spi_mode(struct port *port, uint8_t mode)
{
	return spi_set_mode(&wiring_of(port)->spi, mode);
}

/* For a pulse, request only its first edge: waking for both would double the system calls. */
static enum gpio_mode mode_for(unsigned int int_style)
{
	if (int_style & INT_LEVEL)
		return GPIO_BOTH_EDGES;
	return int_style & INT_ACTIVE_HIGH ? GPIO_RISING_EDGES : GPIO_FALLING_EDGES;
}

/* Many chips only pull INT one way, and a Raspberry Pi's GPIO9 to GPIO27 start pulled down. */
static enum gpio_bias bias_for(const struct wiring *wiring)
{
	if (wiring->fixed_int_bias != GPIO_BIAS_DEFAULT)
		return wiring->fixed_int_bias;
	return wiring->int_style & INT_ACTIVE_HIGH ? GPIO_BIAS_PULL_DOWN : GPIO_BIAS_PULL_UP;
}

/* libgpiod 1.6 cannot reconfigure a line that reports edges, so release and request it again. */
static int request_int(struct wiring *wiring, enum gpio_mode mode, struct error *error)
{
	const enum gpio_bias bias = bias_for(wiring);

	if (wiring->interrupt && mode == wiring->int_mode && bias == wiring->int_bias)
		return 0;
	gpio_close(wiring->interrupt);
	wiring->int_mode = mode;
	wiring->int_bias = bias;
	return gpio_open_with_bias(&wiring->interrupt, wiring->spec->int_gpio, mode, bias, error);
}

static bool drives_int(const struct wiring *wiring)
{
	return wiring->int_mode == GPIO_OUTPUT_LOW || wiring->int_mode == GPIO_OUTPUT_HIGH;
}

static int listen_to_int(struct port *port, unsigned int int_style)
{
	struct error unused;

	wiring_of(port)->int_style = int_style;
	return request_int(wiring_of(port), mode_for(int_style), &unused);
}

static bool is_asserted(const struct wiring *wiring, bool high)
{
	return high == ((wiring->int_style & INT_ACTIVE_HIGH) != 0);
}

static int int_asserted(struct port *port)
{
	const struct wiring *wiring = wiring_of(port);
	const int level = wiring->interrupt ? gpio_get(wiring->interrupt) : -ENODEV;

	return level < 0 ? level : is_asserted(wiring, level);
}

static int drive_int(struct port *port, bool high)
{
	struct wiring *wiring = wiring_of(port);
	struct error unused;

	if (wiring->interrupt && drives_int(wiring))
		return gpio_set(wiring->interrupt, high);
	return request_int(wiring, high ? GPIO_OUTPUT_HIGH : GPIO_OUTPUT_LOW, &unused);
}

static int drive_reset(struct port *port, bool high)
{
	return gpio_set(wiring_of(port)->reset, high);
}

static const struct port_ops wiring_ops = {
	.transfer = do_transfer,
	.swap_address = swap_address,
	.set_spi_mode = set_spi_mode,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
	.drive_reset = drive_reset,
};

bool wiring_uses_spi(const struct wiring_spec *spec)
{
	return str_skip_prefix(spec->bus, "/dev/spi") != NULL;
}

static int open_bus(struct wiring *wiring, const struct wiring_needs *needs, struct error *error)
{
	const struct wiring_spec *spec = wiring->spec;

	if (is_spi(wiring))
		return spi_open(&wiring->spi, spec->bus, needs->spi_mode, (uint32_t)spec->spi_hz,
				error);

	int r = i2c_open(&wiring->i2c, spec->bus, error);

	if (r >= 0 && spec->other_address)
		r = i2c_claim(&wiring->i2c, (uint16_t)spec->other_address, error);
	return r < 0 ? r : i2c_claim(&wiring->i2c, (uint16_t)spec->address, error);
}

static int open_lines(struct wiring *wiring, struct error *error)
{
	const struct wiring_spec *spec = wiring->spec;
	int r = 0;

	/* Otherwise INT would be driven as the reset, and then be found in use. */
	if (gpio_is_same_line(spec->int_gpio, spec->reset_gpio))
		return FAIL(error, -EINVAL,
			    "int-gpio %s and reset-gpio %s are the same line; the two are separate "
			    "wires",
			    spec->int_gpio, spec->reset_gpio);
	if (spec->reset_gpio[0])
		r = gpio_open(&wiring->reset, spec->reset_gpio, GPIO_OUTPUT_HIGH, error);
	if (r < 0 || !spec->int_gpio[0])
		return r;
	r = request_int(wiring, mode_for(wiring->int_style), error);
	if (r != -EOPNOTSUPP && r != -EBUSY)
		return r;
	wiring->int_error = *error;
	return 0;
}

int wiring_open(struct wiring *wiring, const struct wiring_spec *spec,
		const struct wiring_needs *needs, struct error *error)
{
	*wiring = (struct wiring){
		.port = { .bus = wiring_uses_spi(spec) ? PORT_BUS_SPI : PORT_BUS_I2C },
		.spec = spec,
		.i2c = { .fd = -1 },
		.spi = { .fd = -1 },
		.int_style = needs->int_style,
		.fixed_int_bias =
			spec->int_bias != GPIO_BIAS_DEFAULT ? spec->int_bias : needs->int_bias,
	};

	int r = open_bus(wiring, needs, error);

	if (r >= 0)
		r = open_lines(wiring, error);
	if (r < 0) {
		wiring_close(wiring);
		return r;
	}
	wiring->port = (struct port){
		.ops = &wiring_ops,
		.bus = wiring->port.bus,
		.smbus_max_read = wiring->i2c.smbus_max_read,
		.address = wiring->i2c.address,
		.has_other_address = spec->other_address != 0,
		.has_int = wiring->interrupt != NULL,
		.has_reset = wiring->reset != NULL,
		.int_error = wiring->int_error.text[0] ? wiring->int_error.text : NULL,
	};
	return 0;
}

void wiring_close(struct wiring *wiring)
{
	gpio_close(wiring->interrupt);
	gpio_close(wiring->reset);
	i2c_close(&wiring->i2c);
	spi_close(&wiring->spi);
	wiring->interrupt = NULL;
	wiring->reset = NULL;
}

const char *wiring_bus_path(const struct wiring *wiring)
{
	return is_spi(wiring) ? wiring->spi.path : wiring->i2c.path;
}

int wiring_int_fd(const struct wiring *wiring)
{
	return wiring->interrupt && !drives_int(wiring) ? gpio_fd(wiring->interrupt) : -1;
}

static bool has_lost_int(const struct wiring *wiring)
{
	return wiring->port.has_int && !wiring->interrupt;
}

int wiring_read_edges(struct wiring *wiring, struct int_edges *edges)
{
	struct gpio_edges seen = { 0 };
	const int r = wiring_int_fd(wiring) >= 0 ? gpio_read_edges(wiring->interrupt, &seen) : 0;

	*edges = (struct int_edges){
		.count = seen.count,
		.asserted = is_asserted(wiring, seen.high),
		.time = seen.time,
	};
	return has_lost_int(wiring) ? -ENODEV : r;
}

bool wiring_is_removed(const struct wiring *wiring)
{
	return node_is_removed(is_spi(wiring) ? wiring->spi.fd : wiring->i2c.fd) ||
	       (wiring->interrupt && gpio_is_removed(wiring->interrupt)) ||
	       (wiring->reset && gpio_is_removed(wiring->reset));
}
