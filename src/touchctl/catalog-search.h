/* Searches the profiles by words, such as a maker, a chip or a size. */
#pragma once

#include "touchctl/catalog.h"

/*
 * Fills `found` with the profiles that match every word of `text`, or with the one that `text`
 * names. Fails with -ENOENT if there are none. Call catalog_free() even after a failure.
 */
int catalog_search(const struct catalog *catalog, const char *text, struct catalog *found,
		   struct error *error);
