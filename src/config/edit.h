/*
 * Changes keys of a configuration file and nothing else: comments, order, spacing, encoding and
 * line ends stay as their author left them.
 */
#pragma once

#include "config/config.h"

#define CONFIG_BACKUP_SUFFIX ".bak"

struct config_edit;

/* A file that does not exist starts empty. `path` must outlive the edit. */
int config_edit_open(struct config_edit **edit, const char *path, struct error *error);

/* Accepts NULL. */
void config_edit_close(struct config_edit *edit);

/* Whether the key could have that value. The reason does not name the key. */
int config_check_value(const char *section, const char *name, const char *value,
		       struct error *error);

/* Changes the text in memory. With NULL for `value`, the key's line becomes a comment. */
int config_edit_set(struct config_edit *edit, const char *section, const char *name,
		    const char *value, struct error *error);

/* As config_read(), on the text as it is now. */
int config_edit_read(const struct config_edit *edit, struct config *config, unsigned int needs);

/*
 * Replaces the file in one step, unless nothing was changed. Returns 1 if it kept a backup, which
 * is the file as it was opened, however often it is saved. Fails with -ESTALE if someone else has
 * changed the file meanwhile.
 */
int config_edit_save(struct config_edit *edit, struct error *error);
