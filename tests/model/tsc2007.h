#pragma once

#include "resistive.h"

/* For spec.variant, beside those of the panel. */
enum tsc2007_variant {
	/* The same commands. It is taken to lack the TSC2007's own averaging, which is a guess. */
	TSC2007_NS2009 = RESISTIVE_CHIP_VARIANT,
};
