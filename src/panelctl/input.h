/* What the commands read: options, the configuration and the init code. */
#pragma once

#include "config/config.h"
#include "panelctl/commands.h"

/* Sets the enum at `index` to the index of `value` in `choices`, which ends with NULL. */
enum exit_status input_choice(const char *option, const char *value, const char *const *choices,
			      void *index);

/* Loads the configuration. Without --config, a missing default file gives the defaults. */
int input_optional_config(struct config *config, const struct panelctl_args *args);

/* Logs that panelctl cannot drive a DSI display, and returns EXIT_FAILED. */
enum exit_status input_report_dsi(const struct config *config);

struct input {
	struct config config;
	const char *path; /* NULL for a display that needs no init code */
	struct init_code code;
};

/*
 * Reads the init code from the FILE operand, or else from the file that the configuration names.
 * input->config must be loaded. After EXIT_DONE, free the steps with steps_free().
 */
enum exit_status input_read_code(struct input *input, const struct panelctl_args *args);

/*
 * Loads the configuration, then calls input_read_code(). With a FILE operand, the configuration
 * file is optional.
 */
enum exit_status input_load(struct input *input, const struct panelctl_args *args);

/* Logs "FILE:LINE: cause". */
void input_log_error(const struct input *input, const struct init_message *message);

/* Returns the part number, or "this display", for use in messages. */
const char *input_display_name(const struct config *config);
