/* The questions of setup. Each has a flag, and its usual answer is what the file says already. */
#pragma once

#include "config/edit.h"
#include "touchctl/commands.h"

/* Whether questions are asked at all. */
bool setup_is_interactive(const struct touchctl_options *options);

/* Puts the wiring and the panel into the edit, and saves nothing. Logs its failures. */
enum exit_status setup_ask_questions(struct config_edit *edit,
				     const struct touchctl_options *options);
