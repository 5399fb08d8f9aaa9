/* The board's buses and GPIO chips. Listing them makes no transfer and requests no line. */
#pragma once

#include <stdio.h>

#include "hw/node.h"

#define SPI_DEVICES "/sys/bus/spi/devices"

#define NO_BUS_ADVICE                                                                              \
	"there is no I2C bus; enable one (on a Raspberry Pi without an RGB display: "              \
	"'sudo raspi-config nonint do_i2c 0') and " NODE_MODULE_HINT("i2c-dev",                    \
								     "CONFIG_I2C_CHARDEV")

void inventory_print_buses(FILE *out);
void inventory_print_gpio(FILE *out);
void inventory_print_json(FILE *out);

/* Writes the path and name of every I2C bus into `out`, as one line. */
void inventory_list_buses(char *out, size_t size);

/* Writes the path of every spidev node into `out`, as one line. */
void inventory_list_spi_nodes(char *out, size_t size);

/* Returns the number of I2C buses, and the path of the first. */
size_t inventory_count_buses(char first[static NODE_PATH_SIZE]);
