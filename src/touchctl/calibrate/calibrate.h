/* Interactive calibration, used by "touchctl calibrate" and by "touchctl setup". */
#pragma once

#include "config/edit.h"
#include "touchctl/commands.h"

/* Logs a usage error if the options for calibration contradict each other. */
enum exit_status calibrate_check_options(const struct touchctl_options *options);

/*
 * Asks for the touches and prints the result. `options` decides whether it is saved.
 * `is_calibrated` tells whether the file now fits the touches, with or without a change.
 */
enum exit_status calibrate(struct config_edit *edit, const struct touchctl_options *options,
			   bool *is_calibrated);
