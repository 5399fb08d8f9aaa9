/* Identifies the chip on one SPI chip select, by probes that only read. */
#pragma once

#include "touchctl/probe/bus-scan.h"

/* `result` gets the address 0. Fails as spi_open() does. */
int spi_scan(const char *bus, struct scan_result *result, struct error *error);
