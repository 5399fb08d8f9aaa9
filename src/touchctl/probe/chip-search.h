/* Scans the known touch chip addresses on a bus that the user has named, or its one chip on SPI. */
#pragma once

#include <stdio.h>

#include "touchctl/catalog.h"
#include "touchctl/probe/bus-scan.h"

#define SHARED_ADDRESS_WARNING                                                                     \
	"Other chips share these addresses, and a GPIO expander may change its outputs when it "   \
	"is probed."

/* The range to suggest if the chip does not report one and no profile gives one. */
enum {
	GUESSED_SIZE_X = 800,
	GUESSED_SIZE_Y = 480,
};

struct chip_search_spec {
	const char *bus;
	const char *address;	       /* NULL to scan all known addresses */
	const struct catalog *catalog; /* its profiles may have further addresses */
	const char *reset_gpio;	       /* NULL to use no GPIO line */
	/* The wiring of a running daemon that may be resetting the chip, or NULL. */
	const struct wiring_spec *daemon_wiring;
	/* The user has said that a panel is on this bus, so Enter agrees to probe the only
	 * candidate. */
	bool expects_chip;
	bool yes;
	bool only_reads; /* never ask for a probe that needs consent */
};

struct chip_search {
	char bus[NODE_PATH_SIZE];
	struct scan_result results[BUS_SCAN_MAX_ADDRESSES];
	size_t count;
	bool has_reset_line;
	bool reset_is_active_high;
};

/* May prompt the user. The caller must validate `spec` with config_check_value() first. */
int chip_search_run(struct chip_search *search, const struct chip_search_spec *spec,
		    struct error *error);

/* Returns the result with the best match, or NULL if no touch chip was identified. */
const struct scan_result *chip_search_best(const struct chip_search *search);

/* Returns the first result with this status, or NULL. */
const struct scan_result *chip_search_find(const struct chip_search *search,
					   enum scan_status status);

/* Returns a family that cannot be identified, if something answers where it may be; else NULL. */
const struct chip_family *chip_search_family_without_id(const struct chip_search *search);

/*
 * Whether the configuration must have the address of the chip that was identified. A Goodix chip
 * may start at either of its two, so it gets none, unless another device has the second one.
 */
bool chip_search_needs_address(const struct chip_search *search);

/* False if the chip's reset has a polarity that its driver does not know. */
bool chip_search_reset_is_usable(const struct chip_search *search);

/*
 * Sets `error` to the reason why no chip was identified, with advice. `reset_hint` tells the user
 * how to name the reset line in the current command.
 */
void chip_search_explain_failure(const struct chip_search *search, const char *reset_hint,
				 struct error *error);

/* Prints one line for each address. Each line starts with `prefix`. */
void chip_search_print(const struct chip_search *search, const char *prefix, FILE *out);
