/* The questions of setup. Each has a flag, and its usual answer is what the file says already. */
#pragma once

#include "config/edit.h"
#include "touchctl/commands.h"

/* Whether questions are asked at all. */
bool interview_is_spoken(const struct request *request);

/* Puts the wiring and the panel into the edit, and saves nothing. Logs its failures. */
enum exit_status interview_run(struct config_edit *edit, const struct request *request);
