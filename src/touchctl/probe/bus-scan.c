#include "touchctl/probe/bus-scan.h"

#include "base/str.h"
#include "base/wait.h"

/* The longest reset pulse, and the longest boot time after it, that any family needs. */
#define RESET_TIME MSEC(50)
#define BOOT_TIME MSEC(400)

#define PING_PERIOD MSEC(40)

static struct i2c_device *device_of(struct port *port)
{
	return &CONTAINER_OF(port, struct bus_scan, port)->i2c;
}

static int read_registers(struct port *port, uint16_t reg, uint8_t *data, size_t length)
{
	return i2c_read(device_of(port), reg, data, length);
}

static int read_on(struct port *port, uint8_t *data, size_t length)
{
	return i2c_read_on(device_of(port), data, length);
}

static int refuse_write(struct port *port, uint16_t reg, const uint8_t *data, size_t length)
{
	return -EROFS;
}

static const struct port_ops read_only_ops = {
	.read = read_registers,
	.read_on = read_on,
	.write = refuse_write,
};

int bus_scan_open(struct bus_scan *scan, const char *bus, struct error *error)
{
	*scan = (struct bus_scan){ .port = { .ops = &read_only_ops } };
	return i2c_open(&scan->i2c, bus, false, error);
}

void bus_scan_close(struct bus_scan *scan)
{
	gpio_close(scan->reset);
	scan->reset = NULL;
	i2c_close(&scan->i2c);
}

int bus_scan_reset(struct bus_scan *scan, const char *line, struct error *error)
{
	const int r = gpio_open(&scan->reset, line, GPIO_OUTPUT_LOW, error);

	if (r < 0)
		return r;
	wait_until(NULL, 0, clock_now() + RESET_TIME);
	if (gpio_set(scan->reset, true) < 0)
		return FAIL(error, -EIO, "GPIO line %s cannot be driven; name another line", line);
	wait_until(NULL, 0, clock_now() + BOOT_TIME);
	return 0;
}

bool bus_scan_wait_for_retry(usec_t deadline)
{
	wait_until(NULL, 0, usec_min(clock_now() + PING_PERIOD, deadline));
	return clock_now() < deadline;
}

static const struct chip_family *default_family_at(uint16_t address)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if ((*family)->address == address || (*family)->other_address == address)
			return *family;
	return NULL;
}

size_t bus_scan_known_addresses(uint16_t addresses[static BUS_SCAN_MAX_ADDRESSES])
{
	size_t count = 0;

	for (uint16_t address = 1; address <= INT8_MAX; address++)
		if (default_family_at(address))
			addresses[count++] = address;
	return count;
}

int bus_scan_claim(struct bus_scan *scan, uint16_t address, bool shared, struct error *error)
{
	if (shared && i2c_select(&scan->i2c, address) >= 0)
		return 0;
	return i2c_claim(&scan->i2c, address, error);
}

struct scan_result bus_scan_ping(struct bus_scan *scan, uint16_t address, bool shared)
{
	struct scan_result result = {
		.address = address,
		.status = SCAN_BUSY,
		.family = default_family_at(address),
	};
	uint8_t byte = 0;
	int r = bus_scan_claim(scan, address, shared, &result.busy_error);

	if (r < 0)
		return result;
	r = i2c_read_on(&scan->i2c, &byte, 1);
	if (r == -EOPNOTSUPP)
		r = i2c_read(&scan->i2c, 0, &byte, 1);
	result.status = r < 0 ? SCAN_NO_RESPONSE : SCAN_RESPONDS;
	return result;
}

void bus_scan_probe(struct bus_scan *scan, const struct chip_family *family,
		    struct scan_result *result)
{
	static const struct chip_settings no_settings;
	struct chip chip = {
		.family = family,
		.settings = &no_settings,
		.port = &scan->port,
		.now = clock_now(),
	};
	const struct i2c_device saved = scan->i2c;

	/* On an SMBus adapter, 16-bit register addresses allow only one byte per read. */
	scan->i2c.wide_registers = family->wiring.wide_registers;
	if (family->wiring.wide_registers && saved.burst < PORT_MAX_TRANSFER)
		scan->i2c.burst = 1;
	scan->port.burst = scan->i2c.burst;
	scan->port.address = result->address;

	const enum chip_match match =
		i2c_select(&scan->i2c, result->address) < 0 ? MATCH_NONE : family->probe(&chip);

	scan->i2c = saved;
	if (match <= result->match)
		return;
	result->family = family;
	result->match = match;
	result->identity = chip.identity;
}

void bus_scan_probe_8bit_families(struct bus_scan *scan, struct scan_result *result)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (!(*family)->wiring.wide_registers)
			bus_scan_probe(scan, *family, result);
}

static void describe_match(const struct scan_result *result, char *out, size_t size)
{
	const struct chip_identity *identity = &result->identity;
	const bool certain = result->match == MATCH_CERTAIN;

	str_format(out, size, "%s%s", certain ? "" : "perhaps ", result->family->title);
	if (identity->details[0])
		str_append(out, size, " (%s)", identity->details);
	if (identity->geometry.size_x)
		str_append(out, size, ", %dx%d", identity->geometry.size_x,
			   identity->geometry.size_y);
	if (identity->geometry.contacts)
		str_append(out, size, ", %d fingers", identity->geometry.contacts);
	if (!certain)
		str_append(out, size, "; unsure, because no id confirms it");
}

void scan_result_describe(const struct scan_result *result, char *out, size_t size)
{
	const struct chip_family *family = result->family;

	if (result->match != MATCH_NONE)
		describe_match(result, out, size);
	else if (result->status == SCAN_BUSY)
		str_copy(out, size, result->busy_error.text);
	else if (result->status == SCAN_NOT_PROBED)
		str_format(out, size,
			   "something answers, perhaps %s; unsure, because it was not probed",
			   family->title);
	else if (result->status == SCAN_RESPONDS)
		str_copy(out, size, "something answers, but it is not a known touch chip");
	else if (family && family->dozes)
		str_format(out, size, "no answer; %s chips may answer only while they are touched",
			   family->title);
	else
		str_copy(out, size, "no answer");
}
