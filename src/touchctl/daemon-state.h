/* What the daemon of a configuration file says about itself. */
#pragma once

#include "config/config.h"

/* All zeros if none runs. */
struct daemon_state {
	bool running;
	bool inhibited;
	bool chip_has_responded; /* the driver of a chip that dozes runs even if it has not */
	const struct chip_family *family;
	char name[CONFIG_NAME_SIZE];
	char text[STATUS_TEXT_SIZE];
};

/* Fails only if one runs and cannot be asked. */
int daemon_state_query(struct daemon_state *daemon, const char *config_path, struct error *error);

bool daemon_state_is(const struct daemon_state *daemon, enum touch_state state);
