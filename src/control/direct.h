/* Carries out a command when no daemon runs, by opening the chip for that long. */
#pragma once

#include "base/reply.h"
#include "config/config.h"

/*
 * The chip is set up first, as the daemon would. It is reset only if it does not work as it is.
 * Not for commands with NEED_DAEMON.
 */
int direct_call(struct config *config, const char *const *words, struct reply *reply,
		struct error *error);
