/* Computes a panel's range and axis settings from touches at known positions. */
#pragma once

#include "config/config.h"
#include "touchctl/term/position.h"

enum {
	FIT_TOUCHES = 4
};

struct target {
	const char *name;
	struct position position;
};

/* In the chip's coordinates. */
struct point {
	int32_t x;
	int32_t y;
};

struct fit {
	struct chip_geometry range;
	bool range_is_fixed; /* the chip or range-x gives it; it changes only if touches lie beyond
				it */
	struct axes_spec axes;
};

/* Returns FIT_TOUCHES targets for the fit, followed by one target to verify the result. */
const struct target *fit_targets(enum panel_shape shape);

/*
 * On entry, `fit` holds the current settings. Changes as few of them as possible, and never
 * `rotate`. Fails if no settings map the touches to their targets.
 */
int fit_solve(struct fit *fit, const struct target *targets,
	      const struct point touches[static FIT_TOUCHES], struct error *error);

/* Maps a touch to a position on the picture. The result may be outside 0 to 1. */
struct position fit_apply(const struct fit *fit, struct point touch);

/* Returns true if the touch maps close enough to the target for a finger aimed by eye. */
bool fit_hits(const struct fit *fit, struct point touch, const struct target *target);
