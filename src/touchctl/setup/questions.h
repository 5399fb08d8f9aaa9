/* The setup questions. Each has a command-line flag, and defaults to the file's current value. */
#pragma once

#include "config/edit.h"
#include "touchctl/commands.h"

/* Returns true if setup may prompt: there is a terminal, and --yes was not given. */
bool setup_is_interactive(const struct touchctl_options *options);

/* Stores the wiring and the panel in `edit`, but does not save it. Logs any error. */
enum exit_status setup_ask_questions(struct config_edit *edit,
				     const struct touchctl_options *options);

enum question_set {
	ASK_ALL,
	ASK_LINES,
};

/* The same for a setup that is interactive, but it also asks what a flag has answered before. */
enum exit_status setup_ask_again(struct config_edit *edit, enum question_set set);
