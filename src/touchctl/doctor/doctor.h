/* Runs all of the doctor's checks, or some of them. */
#pragma once

#include "base/json.h"
#include "touchctl/doctor/check.h"

/*
 * Runs the checks from `first` to `last`, and stops at the first failure that is not ignored.
 * Prints each result as a line, or into the open array of `json` if that is not NULL. Releases the
 * chip before it returns.
 */
enum exit_status doctor_run_checks(struct doctor *doctor, enum check_id first, enum check_id last,
				   struct json *json);
