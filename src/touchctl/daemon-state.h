/* The status of the daemon that runs a given configuration file. */
#pragma once

#include "config/config.h"

/* All zeros if no daemon is running. */
struct daemon_state {
	bool running;
	bool inhibited;
	/* A driver for a chip that dozes can be in STATE_RUNNING before the chip has responded. */
	bool chip_has_responded;
	const struct chip_family *family;
	char name[CONFIG_NAME_SIZE];
	char text[STATUS_TEXT_SIZE];
};

/* Fails only if a daemon is running and the query fails. No daemon is not an error. */
int daemon_state_query(struct daemon_state *daemon, const char *config_path, struct error *error);

bool daemon_state_is(const struct daemon_state *daemon, enum touch_state state);
