/* The list of panel profiles. */
#pragma once

#include "config/config.h"

struct catalog_entry {
	struct panel_info panel;
	const struct chip_family *family;
	struct wiring_spec wiring; /* only a HAT's profile has a bus or lines */
	bool has_address;
	struct chip_geometry geometry;
	char path[PATH_MAX];
};

struct catalog {
	struct catalog_entry *entries;
	size_t count;
};

/*
 * Loads all profiles. An invalid profile is logged and skipped: the others are still loaded, and
 * the result is -EINVAL. Call catalog_free() even after a failure.
 */
int catalog_load(struct catalog *catalog);
void catalog_free(struct catalog *catalog);

/* Fills `selected` with copies of the entries that pass `test`. Free it with catalog_free(). */
int catalog_select(const struct catalog *catalog,
		   bool (*test)(const struct catalog_entry *entry, const void *context),
		   const void *context, struct catalog *selected);

/* Returns NULL if no profile has exactly this name. */
const struct catalog_entry *catalog_find(const struct catalog *catalog, const char *model);

/* Whether the profile names a bus or a line. Only the user may choose such a profile. */
bool catalog_entry_has_wiring(const struct catalog_entry *entry);

/* False if the profile is wired to SPI and `bus` is I2C, or the reverse. */
bool catalog_entry_fits_bus(const struct catalog_entry *entry, const char *bus);

/* Returns true if a chip of this family, with the reported geometry, could be in this panel. */
bool catalog_entry_matches(const struct catalog_entry *entry, const struct chip_family *family,
			   const struct chip_geometry *reported);

/*
 * Returns the only matching profile, or NULL if none or several match. A profile with wiring or an
 * address is for one product, and many other panels have its chip and range. So it never counts,
 * and neither does a resistive one.
 */
const struct catalog_entry *catalog_unique_match(const struct catalog *catalog,
						 const struct chip_family *family,
						 const struct chip_geometry *reported);

void catalog_print(const struct catalog *catalog, FILE *out);
