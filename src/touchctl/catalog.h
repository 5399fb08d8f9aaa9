/* The panels that have a profile. */
#pragma once

#include "config/config.h"

struct catalog_entry {
	struct panel_facts panel;
	const struct chip_family *family;
	struct chip_geometry geometry;
	char path[PATH_MAX];
};

struct catalog {
	struct catalog_entry *entries;
	size_t count;
};

/* Logs the mistakes of a profile and leaves it out, but goes on. Free it even after a failure. */
int catalog_load(struct catalog *catalog);
void catalog_free(struct catalog *catalog);

/* Whether a chip of that family, which reports that geometry, could be the panel's. */
bool catalog_entry_matches(const struct catalog_entry *entry, const struct chip_family *family,
			   const struct chip_geometry *reported);

/* NULL unless exactly one fits. */
const struct catalog_entry *catalog_unique_match(const struct catalog *catalog,
						 const struct chip_family *family,
						 const struct chip_geometry *reported);

void catalog_print(const struct catalog *catalog, FILE *out);
