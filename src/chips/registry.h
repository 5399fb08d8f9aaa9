/* The list of chip families. */
#pragma once

#include "chips/family.h"

enum {
	CHIP_MAX_FAMILIES = 16
};

/* Ends with NULL. */
extern const struct chip_family *const chip_families[];

/* By name or alias; NULL if there is none. */
const struct chip_family *chip_family_find(const char *name);
