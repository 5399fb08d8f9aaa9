/*
 * Finds panel profiles: MODEL.conf in /etc/touchd/panels, then in "panels" beside the program,
 * which is how a build tree works, and then among the installed ones.
 */
#pragma once

#include <glob.h>

#include "config/config.h"

/* Fills `profiles` with all their paths, in the order of the search, for globfree(). */
void profile_list(glob_t *profiles);

/* The model that a profile's path stands for. */
void profile_name(const char *path, char name[static CONFIG_NAME_SIZE]);

/* `model` is a profile's name or its part number, in any case and with any punctuation. */
int profile_find(const char *model, char path[static PATH_MAX], struct error *error);
