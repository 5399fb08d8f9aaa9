/* Calibration with targets that are drawn on the panel. */
#pragma once

#include "touchctl/calibrate/calibration.h"
#include "touchctl/calibrate/takeover.h"

/*
 * Asks for the touches, updates calibration->fit, and checks it. With `may_skip`, returns
 * -ECANCELED if the user presses Enter at the first target, or does not touch it in time.
 */
int targets_calibrate(struct calibration *calibration, const struct takeover *takeover,
		      bool may_skip, struct error *error);
