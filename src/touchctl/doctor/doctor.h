/* Walks the doctor's chain, or a part of it. */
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
	CHECK_INTERRUPT,
	CHECK_RANGE,
	CHECK_SERVICE,
	CHECK_UDEV,
};

/*
 * Prints each finding, as a line or into a JSON array, and stops at the first broken link. It lets
 * go of the chip at the end.
 */
enum exit_status doctor_run_checks(struct doctor *doctor, enum check_id first, enum check_id last,
				   struct json *json);
