/* The step of setup that scans the bus, and decides whether to continue if no chip is found. */
#pragma once

#include "config/config.h"
#include "touchctl/probe/chip-search.h"

struct discovery {
	struct scan_result chip; /* chip.match is MATCH_NONE unless one was identified */
	/* The likely family of a chip that the user declined to probe, or NULL. */
	const struct chip_family *suspected_family;
	bool old_panel_suspect;
};

/*
 * Scans the bus and prints the results. `old` is the configuration before setup; a daemon may be
 * running with it. If no chip is found and `interactive` is set, asks whether to continue. Fails if
 * setup should stop.
 */
int discover_chip(struct discovery *discovery, struct chip_search_spec spec,
		  const struct config *old, bool interactive, struct error *error);
