#include "touchctl/probe/probe-rules.h"

/* Enough for most chips, even if they are slower than their drivers expect. */
#define BOOT_TIME_MIN MSEC(400)

bool address_is_crowded(uint16_t address)
{
	static const struct {
		uint16_t first;
		uint16_t last;
	} ranges[] = {
		{ 0x1A, 0x1A }, /* audio codecs */
		{ 0x2A, 0x2A }, /* scales and proximity sensors */
		{ 0x40, 0x4F }, /* ADCs, and sensors of current, humidity and temperature */
		{ 0x5A, 0x5A }, /* gas sensors, thermometers and touch keys */
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (address >= ranges[i].first && address <= ranges[i].last)
			return true;
	return false;
}

const struct chip_family *default_family_at(uint16_t address)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (family_has_address(*family, address))
			return *family;
	return NULL;
}

const struct chip_family *likely_family_at(uint16_t address)
{
	const struct chip_family *found = default_family_at(address);

	for (const struct chip_family *const *family = chip_families; !found && *family; family++)
		if (family_may_be_at(*family, address))
			found = *family;
	return found;
}

const struct chip_family *family_without_id_at(uint16_t address)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (!(*family)->probe &&
		    (address ? family_may_be_at(*family, address) : (*family)->wiring.has_spi))
			return *family;
	return NULL;
}

bool probe_is_safe_at(const struct chip_family *family, uint16_t address)
{
	if (!family->probe || !family->address)
		return false;
	if (family_may_be_at(family, address))
		return true;
	/* A register's number may be a command that erases flash. A write can harm any chip. */
	for (const struct chip_family *const *owner = chip_families; *owner; owner++)
		if (family_has_address(*owner, address) &&
		    (family_takes_commands(*owner) || probe_needs_consent(family)))
			return false;
	return true;
}

bool family_needs_bus_alone(const struct chip_family *family)
{
	return family_takes_commands(family) || family->probe_writes ||
	       family->report_model == REPORT_STREAM;
}

static int ignore_level(struct port *port, bool high)
{
	return 0;
}

static int refuse_transfer(struct port *port, const struct transfer *transfer)
{
	return -EIO;
}

/* Adds up the waits of the driver's reset, on a port that leads nowhere. */
static usec_t reset_time_of(const struct chip_family *family)
{
	static const struct port_ops ops = { .transfer = refuse_transfer,
					     .drive_reset = ignore_level };
	static const struct chip_settings no_settings;
	struct port port = { .ops = &ops, .has_reset = true };
	struct chip chip = { .family = family, .settings = &no_settings, .port = &port };
	unsigned int step = 0;

	for (usec_t wait; family->reset && (wait = family->reset(&chip, step)) > 0; step++)
		chip.now += wait;
	return chip.now;
}

usec_t boot_time_at(uint16_t address)
{
	const bool any_family = !likely_family_at(address);
	usec_t longest = BOOT_TIME_MIN;

	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (any_family || family_may_be_at(*family, address))
			longest = usec_max(longest, reset_time_of(*family));
	return longest;
}
