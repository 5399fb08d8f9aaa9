#include "touchctl/observer.h"

#include "base/wait.h"

/* Long enough for a driver to try each address and each reset polarity. */
#define START_TIMEOUT SEC(4)

enum {
	POLL_FEED,
	POLL_SIGNAL,
	POLL_CANCEL,
	POLL_COUNT
};

static void on_status(void *context, const struct engine_status *status)
{
	struct observer *observer = context;

	observer->status = *status;
	observer->has_status = true;
}

static void on_report(void *context, const struct engine_report *report)
{
	struct observer *observer = context;

	if (observer->handle_report && !observer->done)
		observer->done = observer->handle_report(observer->context, report);
}

int observer_open(struct observer *observer, const struct config *config, unsigned int flags,
		  struct error *error)
{
	const struct feed_listener listener = {
		.context = observer,
		.status = on_status,
		.report = on_report,
	};

	*observer = (struct observer){ .signal_fd = -1, .cancel_fd = -1 };
	return feed_open(&observer->feed, config, flags, &listener, error);
}

void observer_close(struct observer *observer)
{
	feed_close(observer->feed);
	observer->feed = NULL;
}

static int step(struct observer *observer, usec_t deadline, struct error *error)
{
	struct pollfd fds[POLL_COUNT] = {
		[POLL_SIGNAL] = { .fd = observer->signal_fd, .events = POLLIN },
		[POLL_CANCEL] = { .fd = observer->cancel_fd, .events = POLLIN },
	};

	if (clock_now() >= deadline)
		return FAIL(error, -ETIMEDOUT, "%s",
			    observer->has_status ? observer->status.text : "touchd sent no status");
	wait_until(fds, POLL_COUNT,
		   usec_min(feed_prepare(observer->feed, &fds[POLL_FEED]), deadline));
	if (fds[POLL_SIGNAL].revents)
		return FAIL(error, -EINTR, "interrupted by a signal");
	if (fds[POLL_CANCEL].revents)
		return FAIL(error, -ECANCELED, "cancelled");
	return feed_step(observer->feed, &fds[POLL_FEED], error);
}

int observer_wait_for_chip(struct observer *observer, struct error *error)
{
	const usec_t deadline = clock_now() + START_TIMEOUT;
	int r = 0;

	while (r >= 0 && !(observer->has_status && observer->status.state == STATE_RUNNING))
		r = step(observer, deadline, error);
	return r;
}

int observer_read_reports(struct observer *observer,
			  bool (*handle)(void *context, const struct engine_report *report),
			  void *context, usec_t deadline, struct error *error)
{
	int r = 0;

	observer->handle_report = handle;
	observer->context = context;
	observer->done = false;
	while (r >= 0 && !observer->done)
		r = step(observer, deadline, error);
	observer->handle_report = NULL;
	return r;
}

/* The filter has accepted the report as empty, although it decodes to contacts. */
static bool is_only_stale(const struct engine_report *report)
{
	return report->verdict == VERDICT_ACCEPTED && !report->mapped.count;
}

bool report_has_fingers(const struct engine_report *report)
{
	return report->verdict != VERDICT_FAILED && report->decoded.count && !is_only_stale(report);
}

bool report_is_lift(const struct engine_report *report)
{
	return report->verdict <= VERDICT_HELD && (!report->decoded.count || is_only_stale(report));
}
