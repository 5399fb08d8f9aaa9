/* A feed for a command that waits for one thing after another: the chip, then a finger. */
#pragma once

#include "control/feed.h"

struct observer {
	struct feed *feed;
	struct engine_status status;
	bool has_status;
	/* While it follows reports. */
	bool (*handle_report)(void *context, const struct engine_report *report);
	void *context;
	bool done;
};

/* As feed_open(). The observer must stay in its place. */
int observer_open(struct observer *observer, const struct config *config, unsigned int flags,
		  struct error *error);

/* May be called again, and on all zeros. */
void observer_close(struct observer *observer);

/* Fails with -ETIMEDOUT, and the state in words, if the chip does not get going. */
int observer_wait_for_chip(struct observer *observer, struct error *error);

/* Passes reports on until `handle` gives true. Fails with -ETIMEDOUT at the deadline. */
int observer_read_reports(struct observer *observer,
			  bool (*handle)(void *context, const struct engine_report *report),
			  void *context, usec_t deadline, struct error *error);

/* Whether the report says where fingers are. One that is out of range does, though rejected. */
bool report_has_fingers(const struct engine_report *report);

/* Whether it says that there are none. */
bool report_is_lift(const struct engine_report *report);
