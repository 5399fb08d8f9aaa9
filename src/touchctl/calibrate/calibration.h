/* The state of one calibration. */
#pragma once

#include "touchctl/calibrate/fit.h"
#include "touchctl/commands.h"
#include "touchctl/observer.h"

struct calibration {
	const struct touchctl_options *options;
	struct config config;
	struct observer observer;
	struct fit fit; /* first the current settings, and then the result */
};
