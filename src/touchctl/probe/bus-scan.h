/* Pings and identifies the chip at one I2C address. The port refuses all writes, but for a probe
 * that is known to need them. */
#pragma once

#include "touchctl/probe/probe-rules.h"

/*
 * How long to retry while a daemon is running. A daemon that gets no response resets the chip
 * repeatedly, so a single ping may fail only because the chip is in reset.
 */
#define BUS_SCAN_RETRY_TIME MSEC(1500)

enum {
	/* Two for each family, and as many again for modules and profiles that have their own. */
	BUS_SCAN_MAX_ADDRESSES = 4 * CHIP_MAX_FAMILIES
};

struct bus_scan {
	struct port port;
	struct i2c_device i2c;
	const struct chip_family *family; /* whose probe is running */
	struct gpio_line *reset;
	usec_t reset_changed_at;
};

enum scan_status {
	SCAN_NO_RESPONSE,
	SCAN_BUSY,    /* a kernel driver or another process has the address */
	SCAN_TIMEOUT, /* the bus is stuck, so nothing is known of this address */
	SCAN_RESPONDS,
	SCAN_NOT_PROBED, /* responds, but a probe could harm another kind of chip */
};

struct scan_result {
	uint16_t address; /* 0 on SPI */
	enum scan_status status;
	const struct chip_family *family; /* the match, or else the default for this address */
	enum chip_match match;
	struct chip_identity identity;
	int busy_errnum; /* of i2c_claim() */
	struct error busy_error;
	bool is_other_device; /* probably, so it is listed but decides nothing */
};

int bus_scan_open(struct bus_scan *scan, const char *bus, struct error *error);
void bus_scan_close(struct bus_scan *scan);

/*
 * Pulses the reset line low, which also wakes a dozing chip. The line then stays high until
 * bus_scan_close().
 */
int bus_scan_reset(struct bus_scan *scan, const char *line, struct error *error);

/* After bus_scan_reset(): sets the line's level. A ping then waits for the chip to start. */
int bus_scan_drive_reset(struct bus_scan *scan, bool high, struct error *error);

/* Sleeps until the next ping is due. Returns false once the deadline has passed. */
bool bus_scan_wait_for_retry(usec_t deadline);

/* Fills `addresses` with all that a family may be at, and returns their number. */
size_t bus_scan_known_addresses(uint16_t addresses[static BUS_SCAN_MAX_ADDRESSES]);

/*
 * Like i2c_claim(). With `shared`, selects the address without claiming it, so that a chip which
 * the daemon has claimed can still be read.
 */
int bus_scan_claim(struct bus_scan *scan, uint16_t address, bool shared, struct error *error);

/*
 * Claims the address and reads one byte. Sends no register address, unless the adapter cannot read
 * without one.
 */
struct scan_result bus_scan_ping(struct bus_scan *scan, uint16_t address, bool shared);

/* Runs the family's probe on `port`. Updates `result` if the match is better. */
void scan_result_probe(struct scan_result *result, const struct chip_family *family,
		       struct port *port);

/*
 * The same on a chip that responds, unless the match is already certain or the probe is not safe at
 * that address. The caller must have the consent that the probe needs.
 */
void bus_scan_probe(struct bus_scan *scan, const struct chip_family *family,
		    struct scan_result *result);

/* Calls bus_scan_probe() for each family that needs no consent and has this address by default. */
void bus_scan_probe_default_families(struct bus_scan *scan, struct scan_result *result);

/* The same for those that only some modules have at this address. */
void bus_scan_probe_module_families(struct bus_scan *scan, struct scan_result *result);

/* The same for all whose default address is another. Those that take commands are ruled out first.
 */
void bus_scan_probe_other_families(struct bus_scan *scan, struct scan_result *result);

/* Describes the result in one line, without the address. */
void scan_result_describe(const struct scan_result *result, char *out, size_t size);
