/*
 * A device of the kernel's backlight class. A unit with ProtectKernelTunables= can change it only
 * with ReadWritePaths=/sys/devices.
 */
#pragma once

#include <stdint.h>

#include "hw/node.h"

enum {
	BACKLIGHT_NAME_SIZE = 64,
	BACKLIGHT_FULL_PERCENT = 100,
};

struct backlight {
	int brightness_fd;
	int power_fd;
	int32_t max_brightness;
	char directory[NODE_PATH_SIZE];
};

/*
 * `name` is an entry of /sys/class/backlight or its path. It may be empty if there is only one
 * backlight. Opening needs no write permission.
 */
int backlight_open(struct backlight *backlight, const char *name, struct error *error);

/* Safe to call twice, and after backlight_open() has failed. */
void backlight_close(struct backlight *backlight);

/* Returns 1 if it has power and a brightness above 0, else 0. At most two system calls. */
int backlight_is_on(const struct backlight *backlight, struct error *error);

/* Restores the previous brightness, or sets full brightness if that was 0. */
int backlight_turn_on(const struct backlight *backlight, struct error *error);
int backlight_turn_off(const struct backlight *backlight, struct error *error);

/* The level, from 0 to max_brightness. Neither function looks at the power. */
int backlight_brightness(const struct backlight *backlight, struct error *error);
int backlight_set_brightness(const struct backlight *backlight, int32_t level, struct error *error);

/* The nearest level, but at least 1 for a percentage above 0. */
int32_t backlight_percent_of(int32_t level, int32_t percent);

/* A percentage above 0 sets a brightness of at least 1, and turns the power on. */
int backlight_set_percent(const struct backlight *backlight, int32_t percent, struct error *error);

/*
 * Call it after backlight_turn_on(). Whether the screen is still dark, because a compositor has
 * turned the display off. Only that compositor can turn it on again.
 */
bool backlight_is_blanked(const struct backlight *backlight);
