/* Runs a command without a daemon. The chip is open only while the command runs. */
#pragma once

#include "base/reply.h"
#include "config/config.h"

/*
 * Runs the chip's init first, as the daemon would, but resets the chip only if the init fails. Not
 * for commands with NEED_DAEMON.
 */
int direct_call(struct config *config, const char *const *words, struct reply *reply,
		struct error *error);
