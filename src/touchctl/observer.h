/* A blocking interface to a feed, for commands that wait for the chip and then for touches. */
#pragma once

#include "control/feed.h"

struct observer {
	struct feed *feed;
	struct engine_status status;
	bool has_status;
	/*
	 * The caller may set these after observer_open(), which sets them to -1. While one is
	 * readable, a wait ends with -EINTR or with -ECANCELED. Nothing is read from them.
	 */
	int signal_fd;
	int cancel_fd;
	/* Set only during observer_read_reports(). */
	bool (*handle_report)(void *context, const struct engine_report *report);
	void *context;
	bool done;
};

/* Like feed_open(). The feed keeps a pointer to `observer`, so do not move it while it is open. */
int observer_open(struct observer *observer, const struct config *config, unsigned int flags,
		  struct error *error);

/* Safe to call twice, or on a zeroed observer. */
void observer_close(struct observer *observer);

/* Waits for STATE_RUNNING. On timeout, returns -ETIMEDOUT with the status text as the error. */
int observer_wait_for_chip(struct observer *observer, struct error *error);

/*
 * Calls `handle` for each report until it returns true. Returns -ETIMEDOUT at the deadline.
 * `handle` may be NULL.
 */
int observer_read_reports(struct observer *observer,
			  bool (*handle)(void *context, const struct engine_report *report),
			  void *context, usec_t deadline, struct error *error);

/* Returns true if the report has contacts, even if it was rejected, for example as out of range. */
bool report_has_fingers(const struct engine_report *report);

/* Returns true if the report is valid and has no contacts. */
bool report_is_lift(const struct engine_report *report);
