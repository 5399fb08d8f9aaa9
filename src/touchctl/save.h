/* Saves an edited configuration, and makes the daemon reload it. */
#pragma once

#include "config/edit.h"

/* Checks that the file's directory is writable. Call it before asking the user for any input. */
int save_check_access(const char *path, struct error *error);

/*
 * Parses the edited text into `config`, and saves it only if it is valid. Then makes the daemon
 * reload, if one is running. Logs each step.
 */
int save_and_reload(struct config_edit *edit, struct config *config, struct error *error);
