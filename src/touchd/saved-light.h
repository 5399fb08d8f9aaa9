/*
 * The backlight's state from before [idle] changed it. It is also kept in a file beside the control
 * socket, so that another process can restore it after a crash.
 */
#pragma once

#include <limits.h>

#include "hw/backlight.h"

struct saved_light {
	int32_t brightness;
	int32_t dimmed;	     /* the level that [idle] sets */
	char path[PATH_MAX]; /* of the file; empty if nothing is saved */
};

/* Writes the file. The caller has set the two levels. */
int saved_light_write(struct saved_light *saved, const struct backlight *backlight,
		      const char *socket_path, struct error *error);

/*
 * Turns the backlight on, and removes the file. The brightness stays if another program has changed
 * it meanwhile.
 */
int saved_light_restore(struct saved_light *saved, const struct backlight *backlight,
			struct error *error);

/*
 * Restores what a daemon with this configuration has left behind, if anything. It does not read
 * the configuration, which may have errors by now. `config_name` is as for config_load().
 */
int saved_light_restore_after_crash(const char *config_name, struct error *error);
