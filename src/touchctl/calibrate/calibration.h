/* The state of one calibration. */
#pragma once

#include "hw/node.h"
#include "touchctl/calibrate/fit.h"
#include "touchctl/commands.h"
#include "touchctl/observer.h"

struct calibration {
	const struct touchctl_options *options;
	struct config config;
	struct observer observer;
	struct fit fit;			  /* first the current settings, and then the result */
	char framebuffer[NODE_PATH_SIZE]; /* that had the targets; empty for the corners */
};
