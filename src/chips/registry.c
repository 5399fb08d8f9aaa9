#include "chips/registry.h"

#include "base/str.h"

extern const struct chip_family sitronix_family, focaltech_family, msi_family, goodix_family,
	hynitron_family, ilitek_family, eeti_family, maxtouch_family, cst328_family, xpt2046_family,
	tsc2007_family, stmpe_family;

/* Of two families at one address, the one whose probe is harmless to the other comes first. */
const struct chip_family *const chip_families[] = {
	&sitronix_family,
	&focaltech_family,
	&msi_family,
	&goodix_family,
	&hynitron_family,
	&ilitek_family,
	&eeti_family,
	&maxtouch_family,
	&cst328_family,
	&xpt2046_family,
	&tsc2007_family,
	&stmpe_family,
	NULL,
};

_Static_assert(ARRAY_SIZE(chip_families) - 1 <= CHIP_MAX_FAMILIES, "raise CHIP_MAX_FAMILIES");

const struct chip_family *chip_family_find(const char *name)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (str_same_word(name, (*family)->name) ||
		    ((*family)->alias && str_same_word(name, (*family)->alias)))
			return *family;
	return NULL;
}
