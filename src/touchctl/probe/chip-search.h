/* Looks for a touch chip on a bus that the user has named. */
#pragma once

#include <stdio.h>

#include "touchctl/probe/bus-scan.h"

#define SHARED_ADDRESS_WARNING                                                                     \
	"Other chips share these addresses, and a GPIO expander may change its outputs when it "   \
	"is "                                                                                      \
	"asked."

/* For a chip that does not tell, and a panel that nobody has named. */
enum {
	GUESSED_SIZE_X = 800,
	GUESSED_SIZE_Y = 480,
};

struct chip_search_spec {
	const char *bus;
	const char *address;	/* NULL for the known ones */
	const char *reset_gpio; /* NULL to leave all lines alone */
	/* The wiring of a daemon that is trying to get its chip going meanwhile, or NULL. */
	const struct wiring_spec *daemon_wiring;
	bool yes;
};

struct chip_search {
	char bus[NODE_PATH_SIZE];
	struct scan_result results[BUS_SCAN_MAX_ADDRESSES];
	size_t count;
	bool has_reset_line;
};

/* May ask a question at the terminal. `spec` has been checked with config_check_value(). */
int chip_search_run(struct chip_search *search, const struct chip_search_spec *spec,
		    struct error *error);

/* The likeliest touch chip, or NULL. */
const struct scan_result *chip_search_best(const struct chip_search *search);

/* The first address with that presence, or NULL. */
const struct scan_result *chip_search_find(const struct chip_search *search,
					   enum scan_status status);

/* Why there is no best, and what to do. `reset_hint` says how to name the reset line. */
void chip_search_explain_failure(const struct chip_search *search, const char *reset_hint,
				 struct error *error);

/* A line for each address, after `prefix`. */
void chip_search_print(const struct chip_search *search, const char *prefix, FILE *out);
