/* The middle of setup: saves the answers, checks them, calibrates, and deals with each failure. */
#pragma once

#include "config/edit.h"
#include "touchctl/commands.h"
#include "touchctl/doctor/doctor.h"

struct setup {
	const struct touchctl_options *options;
	char path[PATH_MAX];
	struct config_edit *edit; /* opened again if the user edits the file meanwhile */
	struct doctor doctor;
	unsigned int failed_checks;  /* a bit for each enum check_id that has failed so far */
	unsigned int skipped_checks; /* the same, for those that the user chose to go on after */
};

/* Returns EXIT_DONE if the file is to be kept: the checks have passed, or the user has said so. */
enum exit_status setup_verify(struct setup *setup);
