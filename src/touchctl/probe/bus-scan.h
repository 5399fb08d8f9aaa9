/* Asks what is at an address of an I2C bus, through a port that cannot write a register. */
#pragma once

#include "chips/registry.h"

/* A daemon that gets no answer resets the chip again and again, so one silence says little. */
#define BUS_SCAN_RETRY_TIME MSEC(1500)

enum {
	BUS_SCAN_MAX_ADDRESSES = 2 * CHIP_MAX_FAMILIES
};

struct bus_scan {
	struct port port;
	struct i2c_device i2c;
	struct gpio_line *reset;
};

enum scan_status {
	SCAN_NO_RESPONSE,
	SCAN_BUSY, /* by a driver or a process, so it was left alone */
	SCAN_RESPONDS,
	SCAN_NOT_PROBED, /* it answers, but asking what it is could harm another chip */
};

struct scan_result {
	uint16_t address;
	enum scan_status status;
	const struct chip_family *family; /* the one that it matches, or else is usual here */
	enum chip_match match;
	struct chip_identity identity;
	struct error busy_error;
};

int bus_scan_open(struct bus_scan *scan, const char *bus, struct error *error);
void bus_scan_close(struct bus_scan *scan);

/* Pulses a reset line low, which rouses a dozing chip too, and holds it high until the close. */
int bus_scan_reset(struct bus_scan *scan, const char *line, struct error *error);

/* Waits a little before the next knock. Returns false once the deadline has passed. */
bool bus_scan_wait_for_retry(usec_t deadline);

/* Returns how many there are. */
size_t bus_scan_known_addresses(uint16_t addresses[static BUS_SCAN_MAX_ADDRESSES]);

/* As i2c_claim(). A `shared` address is left to the daemon that has it, and may still be read. */
int bus_scan_claim(struct bus_scan *scan, uint16_t address, bool shared, struct error *error);

/* Claims the address and reads one byte, without setting a register pointer if the adapter can. */
struct scan_result bus_scan_ping(struct bus_scan *scan, uint16_t address, bool shared);

/* Reads the family's identity from a chip that answers. Keeps it if it is the best match so far. */
void bus_scan_probe(struct bus_scan *scan, const struct chip_family *family,
		    struct scan_result *result);

/* The same for every family whose register pointer is one byte. */
void bus_scan_probe_8bit_families(struct bus_scan *scan, struct scan_result *result);

/* What was found, without the address. */
void scan_result_describe(const struct scan_result *result, char *out, size_t size);
