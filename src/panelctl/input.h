/* What the commands read: options, the configuration and the init code. */
#pragma once

#include "config/config.h"
#include "panelctl/commands.h"

/* Sets the enum `index` to the place of `value` among `choices`, which end with NULL. */
enum exit_status input_choice(const char *option, const char *value, const char *const *choices,
			      void *index);

/* Loads the configuration, or the defaults if none is asked for and the default file is missing. */
int input_optional_config(struct config *config, const struct panelctl_args *args);

/* Says why panelctl can do nothing for a DSI display. */
enum exit_status input_report_dsi(const struct config *config);

struct input {
	struct config config;
	const char *path; /* NULL for a display that needs no init code */
	struct init_code code;
};

/*
 * With the configuration loaded, reads the operand or else the configuration's init code. After
 * EXIT_DONE, release the steps with steps_free().
 */
enum exit_status input_read_code(struct input *input, const struct panelctl_args *args);

/* The same for commands that need no configuration if they are given a file. */
enum exit_status input_load(struct input *input, const struct panelctl_args *args);

void input_log_diagnostic(const struct input *input, const struct init_diagnostic *diagnostic);

/* The part number, or else general words, to start a message with. */
const char *input_display_name(const struct config *config);
