/* Calibration without a picture: the terminal names each corner to touch. */
#pragma once

#include "touchctl/calibrate/calibration.h"

/* Asks for the touches, updates calibration->fit, and checks it. */
int corners_calibrate(struct calibration *calibration, struct error *error);
