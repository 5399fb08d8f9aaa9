/* touchd's modes of operation. Each function returns the exit status. */
#pragma once

#include <stdbool.h>

#include "base/util.h"

struct touchd_options {
	const char *config; /* as typed; NULL for the default */
	const char *record;
	const char *replay;
	bool check;
	bool dump;
	bool inject;
	bool json;
	bool quiet;
	bool restore_backlight;
};

enum exit_status run_daemon(const struct touchd_options *options);
enum exit_status run_restore_backlight(const struct touchd_options *options);

/* --dump and --record */
enum exit_status run_monitor(const struct touchd_options *options);
enum exit_status run_replay(const struct touchd_options *options);
