/*
 * The commands that act on a chip: status, sleep, read, each family's functions and so on. They are
 * sent to the running daemon. If there is none, this process opens the chip and runs them.
 */
#pragma once

#include <stdbool.h>

#include "base/str.h"

struct remote_request {
	const char *config;	  /* as typed; NULL for the default */
	const char *const *words; /* the command and its arguments; ends with NULL */
	bool json;
	bool yes;
	bool heat_map;
};

/*
 * Returns true if spelling->typed is a chip command. Also passes the command names to
 * spelling_add_candidate(), for a "did you mean" hint.
 */
bool remote_has_command(struct spelling *spelling);

enum exit_status remote_run(const struct remote_request *request);
