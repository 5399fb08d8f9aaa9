/* Advice for a chip on SPI. */
#pragma once

#include "base/str.h"
#include "chips/family.h"

#define NO_SPI_ADVICE                                                                              \
	"there is no spidev node; enable SPI (on a Raspberry Pi: 'dtparam=spi=on' in "             \
	"config.txt), remove any overlay for the touch chip, and reboot"

#define SPI_WIRING_ADVICE                                                                          \
	"the panel's power, that MISO and MOSI are not swapped, and that this is the touch "       \
	"chip's chip select and not the display's"

static inline bool bus_is_spi(const char *bus)
{
	return str_skip_prefix(bus, "/dev/spi") != NULL;
}

static inline bool family_fits_bus(const struct chip_family *family, const char *bus)
{
	return bus_is_spi(bus) ? family->wiring.has_spi : family->address != 0;
}

/* Says why a spidev node does not exist, from what sysfs shows of its chip select. */
void spi_explain_missing_node(const char *path, struct error *error);
