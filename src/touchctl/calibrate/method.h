/* Chooses between targets and corners, and among several framebuffers. */
#pragma once

#include "touchctl/calibrate/calibration.h"

/* Updates calibration->fit by the best method that works. Says why it passes over a better one. */
int method_calibrate(struct calibration *calibration, struct error *error);
