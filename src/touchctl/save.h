/* Saving an edited configuration, and putting it into effect. */
#pragma once

#include "config/edit.h"

/* To fail before the user has done any work. */
int save_check_access(const char *path, struct error *error);

/*
 * Reads the edited text into `config`, and saves it only if that works. Then has the daemon reload,
 * if one runs. Logs what it did.
 */
int save_and_reload(struct config_edit *edit, struct config *config, struct error *error);
