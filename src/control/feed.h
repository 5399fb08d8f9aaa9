/*
 * Live reports from a chip, for a poll loop. They come from the running daemon, which keeps
 * working. If no daemon runs, the feed opens the chip itself and creates no input device.
 */
#pragma once

#include <poll.h>

#include "config/config.h"

enum feed_flag {
	/* The daemon inhibits touch while the feed is open. */
	FEED_MUTE = BIT(0),
};

/* Any member may be NULL. They are called only from feed_step(), and a status comes first. */
struct feed_listener {
	void *context;
	void (*status)(void *context, const struct engine_status *status);
	void (*report)(void *context, const struct engine_report *report);
	/* The next piece of a recording's text. The caller must add recording_end(). */
	void (*recording)(void *context, const char *text, size_t length);
};

struct feed;

/* `config` must outlive the feed. With no daemon, the errors are those of wiring_open(). */
int feed_open(struct feed **feed, const struct config *config, unsigned int flags,
	      const struct feed_listener *listener, struct error *error);

/* Accepts NULL. */
void feed_close(struct feed *feed);

bool feed_follows_daemon(const struct feed *feed);

/* Fills in the descriptor to poll, and returns the deadline. */
usec_t feed_prepare(const struct feed *feed, struct pollfd *fd);

/* Call it after each wake. Fails if the daemon has stopped or a device was removed. */
int feed_step(struct feed *feed, const struct pollfd *fd, struct error *error);
