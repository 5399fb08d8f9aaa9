/*
 * Finds the range and the axes from touches at the edges of the picture. How far the finger was
 * from each edge is not known, so only what that distance cannot explain is corrected.
 */
#pragma once

#include "touchctl/calibrate/fit.h"

enum {
	CORNER_COUNT = 4,
	CORNER_CHECK = CORNER_COUNT, /* the index of the touch that checks the result */
	CORNER_TOUCHES,
};

/* A corner, or a place on the rim of a round panel. */
struct corner {
	const char *name;
	struct position position;
};

struct corner_samples {
	const struct corner *corners;
	struct point touches[CORNER_TOUCHES];
};

/* Returns CORNER_TOUCHES places. */
const struct corner *corners_of_shape(enum panel_shape shape);

/*
 * On entry, `fit` holds the current settings. Changes as few of them as possible, and never
 * `rotate`. Does not use the check. Fails if no settings map the touches to their corners.
 */
int corner_fit_solve(struct fit *fit, const struct corner_samples *samples, struct error *error);

/* Returns true if touch `index` maps close enough to its place for a finger aimed by eye. */
bool corner_fit_hits(const struct fit *fit, const struct corner_samples *samples, size_t index);

/* Returns the largest distance between the touches and an edge, as a fraction of its axis. */
double corner_fit_largest_gap(const struct fit *fit, const struct corner_samples *samples);
