/* Waiting for descriptors, a deadline and signals in one place. */
#pragma once

#include <poll.h>

#include "base/clock.h"

/* Blocks SIGTERM, SIGINT and SIGHUP, and returns a signalfd for them. */
int signals_open(void);

/* Reads the next pending signal and returns its number, or 0 if there is none. */
int signals_read(int fd);

/* Like poll(), with an absolute deadline or NEVER. Sets every revents, even on failure. */
int wait_until(struct pollfd *fds, size_t count, usec_t deadline);
