/* Setup's search for the chip, and whether it is worth going on when there is none. */
#pragma once

#include "config/config.h"
#include "touchctl/probe/chip-search.h"

struct discovery {
	struct scan_result chip; /* has no match unless one was identified */
	/* The family of a chip that the user would not have asked, or NULL. */
	const struct chip_family *suspected_family;
	bool old_panel_suspect;
};

/*
 * Prints what it finds. `old` is the file as it was, whose daemon may be running. Only if
 * `interactive` does it ask whether to go on. Fails if setup should stop here.
 */
int discover_chip(struct discovery *discovery, struct chip_search_spec spec,
		  const struct config *old, bool interactive, struct error *error);
