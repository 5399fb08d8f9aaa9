/* Works out a panel's range and axes from touches at known places. */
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
	bool range_is_fixed; /* the chip reports it, so no setting can change it */
	struct axes_spec axes;
};

/* FIT_TOUCHES targets, and then one for the check. */
const struct target *fit_targets(enum panel_shape shape);

/*
 * Starts from the settings in effect, and changes no more than it must. `rotate` is always kept.
 * Fails if the touches cannot be at their targets.
 */
int fit_solve(struct fit *fit, const struct target *targets,
	      const struct point touches[static FIT_TOUCHES], struct error *error);

/* Where a touch lands. It may be off the picture. */
struct position fit_apply(const struct fit *fit, struct point touch);

/* Whether it lands as near as a finger aims by eye. */
bool fit_hits(const struct fit *fit, struct point touch, const struct target *target);
