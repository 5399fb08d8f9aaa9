#include "touchctl/probe/bus-scan.h"

#include "base/str.h"
#include "base/wait.h"

/* The longest reset pulse, and the longest boot time after it, that any family needs. */
#define RESET_TIME MSEC(50)
#define BOOT_TIME MSEC(400)

#define PING_PERIOD MSEC(40)

/* Anything that is sent after the register address would be written to the chip. */
static int read_only_transfer(struct port *port, const struct transfer *transfer)
{
	struct bus_scan *scan = CONTAINER_OF(port, struct bus_scan, port);

	if (!transfer->rx_length || transfer->tx_length > scan->family->regmap.address_bytes)
		return -EROFS;
	return i2c_transfer(&scan->i2c, transfer);
}

static const struct port_ops read_only_ops = { .transfer = read_only_transfer };

int bus_scan_open(struct bus_scan *scan, const char *bus, struct error *error)
{
	*scan = (struct bus_scan){ .port = { .ops = &read_only_ops } };

	const int r = i2c_open(&scan->i2c, bus, error);

	scan->port.smbus_max_read = scan->i2c.smbus_max_read;
	return r;
}

void bus_scan_close(struct bus_scan *scan)
{
	gpio_close(scan->reset);
	scan->reset = NULL;
	i2c_close(&scan->i2c);
}

int bus_scan_drive_reset(struct bus_scan *scan, bool high, struct error *error)
{
	if (gpio_set(scan->reset, high) < 0)
		return FAIL(error, -EIO, "the reset line cannot be driven; name another line");
	wait_until(NULL, 0, clock_now() + BOOT_TIME);
	return 0;
}

int bus_scan_reset(struct bus_scan *scan, const char *line, struct error *error)
{
	const int r = gpio_open(&scan->reset, line, GPIO_OUTPUT_LOW, error);

	if (r < 0)
		return r;
	wait_until(NULL, 0, clock_now() + RESET_TIME);
	return bus_scan_drive_reset(scan, true, error);
}

bool bus_scan_wait_for_retry(usec_t deadline)
{
	wait_until(NULL, 0, usec_min(clock_now() + PING_PERIOD, deadline));
	return clock_now() < deadline;
}

static const struct chip_family *default_family_at(uint16_t address)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (family_has_address(*family, address))
			return *family;
	return NULL;
}

const struct chip_family *bus_scan_family_at(uint16_t address)
{
	const struct chip_family *found = default_family_at(address);

	for (const struct chip_family *const *family = chip_families; !found && *family; family++)
		if (family_may_be_at(*family, address))
			found = *family;
	return found;
}

size_t bus_scan_known_addresses(uint16_t addresses[static BUS_SCAN_MAX_ADDRESSES])
{
	size_t count = 0;

	for (uint16_t address = 1; address <= INT8_MAX; address++)
		if (bus_scan_family_at(address))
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
	const uint8_t first_register = 0;
	uint8_t byte = 0;
	struct transfer ping = { .tx = &first_register, .rx = &byte, .rx_length = 1 };

	result.busy_errnum = bus_scan_claim(scan, address, shared, &result.busy_error);
	if (result.busy_errnum < 0)
		return result;

	int r = i2c_transfer(&scan->i2c, &ping);

	if (r == -EOPNOTSUPP) {
		ping.tx_length = 1;
		r = i2c_transfer(&scan->i2c, &ping);
	}
	if (r == -ETIMEDOUT)
		result.status = SCAN_TIMEOUT;
	else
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
	const uint16_t selected = scan->i2c.address;

	scan->family = family;
	scan->port.address = result->address;

	const enum chip_match match =
		i2c_select(&scan->i2c, result->address) < 0 ? MATCH_NONE : family->probe(&chip);

	i2c_select(&scan->i2c, selected);
	if (match <= result->match)
		return;
	result->family = family;
	result->match = match;
	result->identity = chip.identity;
}

void bus_scan_probe_module_families(struct bus_scan *scan, struct scan_result *result)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (result->match != MATCH_CERTAIN && !family_has_wide_registers(*family) &&
		    family_may_be_at(*family, result->address) &&
		    !family_has_address(*family, result->address))
			bus_scan_probe(scan, *family, result);
}

void bus_scan_probe_8bit_families(struct bus_scan *scan, struct scan_result *result)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (!family_has_wide_registers(*family))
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
	if (identity->geometry.contacts > 1)
		str_append(out, size, ", %d fingers", identity->geometry.contacts);
	if (!certain)
		str_append(out, size, "; unsure, because no id confirms it");
	if (result->is_other_device)
		str_append(out, size, ". If it is the panel, add --address 0x%02x",
			   result->address);
}

void scan_result_describe(const struct scan_result *result, char *out, size_t size)
{
	const struct chip_family *family = result->family;

	if (result->match != MATCH_NONE)
		describe_match(result, out, size);
	else if (result->status == SCAN_BUSY)
		str_copy(out, size, result->busy_error.text);
	else if (result->status == SCAN_TIMEOUT)
		str_copy(out, size, "the bus times out");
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
