/* A configuration file and its panel's profile, read into one validated struct. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "chips/registry.h"
#include "config/display.h"
#include "engine/engine.h"
#include "hw/backlight.h"

enum {
	CONFIG_NAME_SIZE = 64,
	CONFIG_NOTE_SIZE = 176, /* so that a key with its value fits in a line */
	CONFIG_MAX_SECTIONS = 24,
	CONFIG_MAX_KEYS = 44, /* in one section */
};

enum panel_shape {
	SHAPE_RECTANGLE,
	SHAPE_ROUND
};

struct panel_info {
	char model[CONFIG_NAME_SIZE];
	char part_number[CONFIG_NAME_SIZE];
	char description[2 * CONFIG_NAME_SIZE];
	enum panel_shape shape;
	/* Advice for a Raspberry Pi. Only people read it. */
	char config_txt[CONFIG_NOTE_SIZE]; /* lines for config.txt, with a space between them */
	char config_note[CONFIG_NOTE_SIZE];
	char kernel_driver[CONFIG_NOTE_SIZE];
};

/* The times are seconds without a touch. One that is not above 0 means never. */
struct idle_config {
	int32_t dim_after;
	int32_t off_after;
	int32_t dim_percent; /* of the brightness before */
};

enum config_source {
	SOURCE_UNSET,
	SOURCE_DEFAULT,
	SOURCE_PROFILE,
	SOURCE_FILE
};

struct config_origin {
	enum config_source source;
	unsigned int line;
};

struct config {
	struct panel_info panel;
	struct wiring_spec wiring;
	struct engine_spec engine;
	char wake_backlight[BACKLIGHT_NAME_SIZE];
	struct idle_config idle;
	struct display_config display;
	struct chip_private family_options[CHIP_MAX_FAMILIES];

	char path[PATH_MAX];
	char profile_path[PATH_MAX];
	struct config_origin origins[CONFIG_MAX_SECTIONS][CONFIG_MAX_KEYS];
};

/* Flags that say which keys the caller needs. A missing one is an error. */
enum config_need {
	CONFIG_NEED_PROTOCOL = BIT(0), /* enough to decode reports */
	CONFIG_NEED_BUS = BIT(1),
	CONFIG_NEED_TOUCH = CONFIG_NEED_PROTOCOL | CONFIG_NEED_BUS,
	/* The text is complete, so "model" does not load a profile. Recordings use this. */
	CONFIG_STANDS_ALONE = BIT(2),
	CONFIG_NEED_DISPLAY = BIT(3),
};

/*
 * Loads the argument of --config: a path, NAME for /etc/touchd/NAME.conf, or NULL for the default
 * file. Logs every error as "file:line: cause", and returns a negative errno if there was any.
 */
int config_load(struct config *config, const char *name, unsigned int needs);

/* Like config_load(), but from a stream. `path` is the name to use in messages. */
int config_read(struct config *config, FILE *file, const char *path, unsigned int needs);

/* The file that config_load() would read. */
void config_resolve_path(const char *name, char path[static PATH_MAX]);

/* Prints the effective settings, each with the file and line that set it. */
void config_print(const struct config *config, FILE *out);
void config_print_json(const struct config *config, FILE *out);

/* Writes all settings except [display], as text to be read with CONFIG_STANDS_ALONE. */
void config_write(const struct config *config, FILE *out);

/* Adds the same settings to `reply` as "section.key", without changes made by "touchctl set". */
void config_list(const struct config *config, struct reply *reply);
