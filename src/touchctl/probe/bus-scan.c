#include "touchctl/probe/bus-scan.h"

#include "base/str.h"
#include "base/wait.h"

/* The longest reset pulse that any family needs. */
#define RESET_TIME MSEC(50)

#define PING_PERIOD MSEC(40)

/* Anything that is sent after the register address or the command would be written to the chip. */
static int guarded_transfer(struct port *port, const struct transfer *transfer)
{
	struct bus_scan *scan = CONTAINER_OF(port, struct bus_scan, port);
	const size_t tx_max = family_has_wide_registers(scan->family) ? 2 : 1;

	if (!scan->family->probe_writes && (!transfer->rx_length || transfer->tx_length > tx_max))
		return -EROFS;
	return i2c_transfer(&scan->i2c, transfer);
}

static const struct port_ops guarded_ops = { .transfer = guarded_transfer };
static const struct chip_settings no_settings;

int bus_scan_open(struct bus_scan *scan, const char *bus, struct error *error)
{
	*scan = (struct bus_scan){ .port = { .ops = &guarded_ops } };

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
	scan->reset_changed_at = clock_now();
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

size_t bus_scan_known_addresses(uint16_t addresses[static BUS_SCAN_MAX_ADDRESSES])
{
	size_t count = 0;

	for (uint16_t address = 1; address <= INT8_MAX; address++)
		if (likely_family_at(address))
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
	if (scan->reset)
		wait_until(NULL, 0, scan->reset_changed_at + boot_time_at(address));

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

static struct chip chip_on(struct port *port, const struct chip_family *family)
{
	return (struct chip){
		.family = family,
		.settings = &no_settings,
		.port = port,
		.now = clock_now(),
	};
}

void scan_result_probe(struct scan_result *result, const struct chip_family *family,
		       struct port *port)
{
	struct chip chip = chip_on(port, family);
	const enum chip_match match = family->probe(&chip);

	if (match <= result->match)
		return;
	result->family = family;
	result->match = match;
	result->identity = chip.identity;
}

static bool select_chip(struct bus_scan *scan, const struct chip_family *family, uint16_t address)
{
	scan->family = family;
	scan->port.address = address;
	return i2c_select(&scan->i2c, address) >= 0;
}

void bus_scan_probe(struct bus_scan *scan, const struct chip_family *family,
		    struct scan_result *result)
{
	if (result->match != MATCH_CERTAIN && probe_is_safe_at(family, result->address) &&
	    select_chip(scan, family, result->address))
		scan_result_probe(result, family, &scan->port);
}

void bus_scan_probe_default_families(struct bus_scan *scan, struct scan_result *result)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (!probe_needs_consent(*family) && family_has_address(*family, result->address))
			bus_scan_probe(scan, *family, result);
}

/*
 * Whether the chip may be one that would take a register's number as a command. One without an id
 * shows that only by a sane measurement.
 */
static bool may_take_commands(struct bus_scan *scan, const struct scan_result *result)
{
	const struct chip_family *family = family_without_id_at(result->address);
	struct chip chip = chip_on(&scan->port, family);

	if (result->match)
		return family_takes_commands(result->family);
	return family && select_chip(scan, family, result->address) &&
	       family->health_check(&chip) >= 0;
}

void bus_scan_probe_module_families(struct bus_scan *scan, struct scan_result *result)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if ((*family)->probe && !probe_needs_consent(*family) &&
		    family_may_be_at(*family, result->address) &&
		    !family_has_address(*family, result->address) &&
		    !may_take_commands(scan, result))
			bus_scan_probe(scan, *family, result);
}

static void probe_strangers(struct bus_scan *scan, struct scan_result *result, bool with_commands)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (!probe_needs_consent(*family) &&
		    !family_has_address(*family, result->address) &&
		    family_takes_commands(*family) == with_commands)
			bus_scan_probe(scan, *family, result);
}

void bus_scan_probe_other_families(struct bus_scan *scan, struct scan_result *result)
{
	probe_strangers(scan, result, true);
	if (!may_take_commands(scan, result))
		probe_strangers(scan, result, false);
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

static void describe_unidentified(const struct scan_result *result, char *out, size_t size)
{
	const struct chip_family *without_id = family_without_id_at(result->address);

	if (!result->address)
		str_copy(out, size, "no chip gives a known id");
	else if (result->status == SCAN_NOT_PROBED)
		str_format(out, size,
			   "something answers, perhaps %s; unsure, because it was not probed",
			   result->family->title);
	else if (without_id)
		str_copy(out, size, "something answers, as many sensors do");
	else
		str_copy(out, size, "something answers, but it is not a known touch chip");
	if (result->status == SCAN_NOT_PROBED && result->is_other_device)
		str_append(out, size, ". If it is the panel, add --address 0x%02x",
			   result->address);
	if (!without_id)
		return;
	str_append(out, size,
		   ". %s chips have no id; for one of those, run 'touchctl setup --protocol %s",
		   without_id->title, without_id->name);
	if (result->address && !family_has_address(without_id, result->address))
		str_append(out, size, " --address 0x%02x", result->address);
	str_append(out, size, "'");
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
	else if (result->status != SCAN_NO_RESPONSE)
		describe_unidentified(result, out, size);
	else if (family && family->dozes)
		str_format(out, size, "no answer; %s chips may answer only while they are touched",
			   family->title);
	else
		str_copy(out, size, "no answer");
}
