/*
 * Finds panel profiles. MODEL.conf is searched in /etc/touchd/panels first. Then it is searched in
 * "panels" beside the program, as in a build tree, or else among the installed profiles.
 */
#pragma once

#include <glob.h>

#include "config/config.h"

/* Fills `profiles` with the paths of all profiles, in search order. Free it with globfree(). */
void profile_list(glob_t *profiles);

/* Gets the model name from a profile's path: the file name without ".conf". */
void profile_name(const char *path, char name[static CONFIG_NAME_SIZE]);

/* `model` is a profile's name or its part number. Letter case and punctuation are ignored. */
int profile_find(const char *model, char path[static PATH_MAX], struct error *error);
