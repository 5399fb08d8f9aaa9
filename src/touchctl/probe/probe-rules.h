/* Which family may be where, and which probe may be sent to a chip that is not yet known. */
#pragma once

#include "chips/registry.h"

/* Whether sensors or codecs have this I2C address more often than touch chips do. */
bool address_is_crowded(uint16_t address);

/* The first family whose default this address is, or NULL. */
const struct chip_family *default_family_at(uint16_t address);

/* The same, or else a family that some modules have there, or NULL. */
const struct chip_family *likely_family_at(uint16_t address);

/* A family that may be at this address and cannot be identified, or NULL. 0 stands for SPI. */
const struct chip_family *family_without_id_at(uint16_t address);

/* Such a chip has no registers. It takes another family's register address as a command. */
static inline bool family_takes_commands(const struct chip_family *family)
{
	return !family_has_registers(family);
}

/* Whether another kind of chip would take this family's probe as a write. */
static inline bool probe_needs_consent(const struct chip_family *family)
{
	return family->probe_writes || family_has_wide_registers(family);
}

/*
 * False if the family has no probe, or if its probe could harm a chip that belongs at this address.
 * Consent does not change that.
 */
bool probe_is_safe_at(const struct chip_family *family, uint16_t address);

/* Whether a read by a second program can take a report or a reply away from the daemon. */
bool family_needs_bus_alone(const struct chip_family *family);

/* How long after a reset pulse any chip that may be at this address has started. */
usec_t boot_time_at(uint16_t address);
