/* Puts a configuration file back if setup ends early, whether by a failure, a signal or a crash. */
#pragma once

#include "base/error.h"

struct rollback;

/*
 * Forks, and returns only in the child, which goes on with setup. The parent waits for the child,
 * restores the file as it is now, has the daemon reload it, and then exits as the child did.
 */
int rollback_begin(struct rollback **rollback, const char *path, struct error *error);

/* The file is to stay as the child leaves it. Accepts NULL. */
void rollback_cancel(struct rollback *rollback);
