/* Walks the doctor's chain, or a part of it. */
#pragma once

#include "base/json.h"
#include "touchctl/doctor/check.h"

enum link {
	LINK_CONFIG,
	LINK_MODULES,
	LINK_NODES,
	LINK_PERMISSIONS,
	LINK_DAEMON,
	LINK_DRIVER,
	LINK_LINES,
	LINK_ANSWER,
	LINK_FAMILY,
	LINK_INTERRUPT,
	LINK_RANGE,
	LINK_SERVICE,
	LINK_UDEV,
};

/*
 * Prints each finding, as a line or into a JSON array, and stops at the first broken link. It lets
 * go of the chip at the end.
 */
enum exit_status doctor_walk(struct exam *exam, enum link first, enum link last, struct json *json);
