/* Calibration, for the command of that name and for setup. */
#pragma once

#include "config/edit.h"
#include "touchctl/commands.h"

/* Asks for the touches, prints the result, and saves it as the request says. */
enum exit_status calibrate(struct config_edit *edit, const struct touchctl_options *options);
