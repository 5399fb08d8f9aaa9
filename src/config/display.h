/* The [display] section. */
#pragma once

#include <limits.h>

#include "base/setting.h"
#include "config/init-options.h"
#include "display/sender.h"
#include "display/video.h"
#include "hw/backlight.h"

/* The value of "init" for a display that needs none. */
#define DISPLAY_NO_INIT "none"

struct config;
struct config_log;

/* The keys that say how to read the init code. */
struct reader_keys {
	char sequence[SETTING_TEXT_SIZE];
	char layout[SEQUENCE_NAME_SIZE];
	char defines[SETTING_TEXT_SIZE];
	char undefines[SETTING_TEXT_SIZE];
	char includes[SETTING_TEXT_SIZE];
	struct line_range lines;
};

struct display_config {
	struct sender_spec sender;
	char init[SETTING_TEXT_SIZE];
	struct reader_keys reader;
	char init_note[SETTING_TEXT_SIZE];
	char backlight[BACKLIGHT_NAME_SIZE]; /* empty for the only one there is */
	char backlight_gpio[GPIO_SPEC_SIZE];
	enum polarity backlight_polarity;
	struct video_mode video;
	char timing_note[SETTING_TEXT_SIZE];

	char init_path[PATH_MAX]; /* "init" as a full path; empty if it is unset or "none" */
};

/* With offsets into struct display_config. */
extern const struct setting display_keys[];

extern const char *const display_framing_names[];

/*
 * Resolves the path of the init code and checks the keys against each other. Call it after all
 * files are read. With CONFIG_NEED_DISPLAY, the keys needed to send the init code are required.
 */
void config_finish_display(struct config *config, unsigned int needs, struct config_log *log);

/* Whether the user's file or the profile sets this key of [display]. "none" is no line. */
bool config_display_has(const struct config *config, const char *key);

/* Sets `options` from the keys. Its strings are kept in `storage`, which must outlive it. */
int config_init_options(const struct config *config, struct reader_keys *storage,
			struct init_options *options, struct error *error);

/* Whether a model is set, and its profile has no [display] keys. */
bool config_profile_is_touch_only(const struct config *config);

/* Checks that the video mode is complete and consistent. If not, logs why and returns -EINVAL. */
int config_check_video(const struct config *config);
