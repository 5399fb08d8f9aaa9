/* panelctl's commands. Each logs its own failures. */
#pragma once

#include <stdbool.h>

#include "base/util.h"
#include "display/formats/init-code.h"

/* The parsed command line. An option that was not given is NULL or false. */
struct panelctl_args {
	const char *operand;
	const char *config;
	const char *format;
	const char *framing;
	const char *output;
	const char *wait;
	struct init_options reader;
	bool hold;
	bool json;
};

enum exit_status run_init(const struct panelctl_args *args);
enum exit_status run_show(const struct panelctl_args *args);
enum exit_status run_convert(const struct panelctl_args *args);
enum exit_status run_timing(const struct panelctl_args *args);
enum exit_status run_backlight(const struct panelctl_args *args);
