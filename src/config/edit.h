/*
 * Edits keys in a configuration file. Comments, order, spacing, encoding and line endings are
 * preserved.
 */
#pragma once

#include "config/config.h"

#define CONFIG_BACKUP_SUFFIX ".bak"

struct config_edit;

/* A file that does not exist starts empty. `path` must outlive the edit. */
int config_edit_open(struct config_edit **edit, const char *path, struct error *error);

/* Accepts NULL. */
void config_edit_close(struct config_edit *edit);

/* Checks that `value` is valid for the key. The error text does not include the key's name. */
int config_check_value(const char *section, const char *name, const char *value,
		       struct error *error);

/* Sets a key in memory, without saving. If `value` is NULL, comments the key's line out. */
int config_edit_set(struct config_edit *edit, const char *section, const char *name,
		    const char *value, struct error *error);

/* Like config_read(), on the edited text. */
int config_edit_read(const struct config_edit *edit, struct config *config, unsigned int needs);

/*
 * Replaces the file atomically, or does nothing if the text is unchanged. Returns 1 if there is a
 * backup, else 0. The backup is the file as it was opened, even after several saves. Fails with
 * -ESTALE if another program has changed the file since it was read.
 */
int config_edit_save(struct config_edit *edit, struct error *error);
