/* Runs all of the doctor's checks, or some of them. */
#pragma once

#include "base/json.h"
#include "touchctl/doctor/check.h"

enum check_id {
	CHECK_CONFIG,
	CHECK_MODULES,
	CHECK_NODES,
	CHECK_PERMISSIONS,
	CHECK_DAEMON,
	CHECK_DRIVER,
	CHECK_LINES,
	CHECK_ANSWER,
	CHECK_FAMILY,
	CHECK_RESET,
	CHECK_INTERRUPT,
	CHECK_RANGE,
	CHECK_SERVICE,
	CHECK_UDEV,
};

/*
 * Runs the checks from `first` to `last`, and stops at the first failure. Prints each result as a
 * line, or into the open array of `json` if that is not NULL. Releases the chip before it returns.
 */
enum exit_status doctor_run_checks(struct doctor *doctor, enum check_id first, enum check_id last,
				   struct json *json);
