#include "control/feed.h"

#include <stdlib.h>
#include <unistd.h>

#include "control/client.h"
#include "control/recorder.h"

struct feed {
	struct feed_listener listener;
	int daemon; /* the socket; negative if the feed opened the chip itself */
	struct packet packet;
	struct session session;
	bool started;
	struct recorder *recorder;
};

static void on_status(void *context, const struct engine_status *status)
{
	const struct feed *feed = context;

	recorder_handle_status(feed->recorder, status);
	if (feed->listener.status)
		feed->listener.status(feed->listener.context, status);
}

static void on_report(void *context, const struct engine_report *report)
{
	const struct feed *feed = context;

	if (feed->listener.report)
		feed->listener.report(feed->listener.context, report);
}

static int follow_daemon(const struct feed *feed, const struct config *config, unsigned int flags,
			 struct error *error)
{
	const char *const words[] = {
		CONTROL_FOLLOW,
		feed->listener.report ? FOLLOW_REPORTS : "",
		feed->listener.recording ? FOLLOW_RECORDING : "",
		flags & FEED_MUTE ? FOLLOW_MUTED : "",
		NULL,
	};

	return client_request(config->path, words, error);
}

static int open_chip(struct feed *feed, const struct config *config, struct error *error)
{
	const struct engine_listener listener = {
		.context = feed,
		.report = on_report,
		.status = on_status,
	};

	session_init(&feed->session, config, &listener);
	if (feed->listener.recording) {
		feed->recorder = recorder_new(feed->listener.recording, feed->listener.context);
		if (!feed->recorder)
			return FAIL(error, -ENOMEM, "out of memory");
	}
	return session_open(&feed->session, error);
}

int feed_open(struct feed **feed, const struct config *config, unsigned int flags,
	      const struct feed_listener *listener, struct error *error)
{
	struct feed *fresh = calloc(1, sizeof(*fresh));

	*feed = NULL;
	if (!fresh)
		return FAIL(error, -ENOMEM, "out of memory");
	fresh->listener = *listener;
	fresh->daemon = follow_daemon(fresh, config, flags, error);

	const int r =
		fresh->daemon == CLIENT_NO_DAEMON ? open_chip(fresh, config, error) : fresh->daemon;

	if (r < 0) {
		feed_close(fresh);
		return r;
	}
	*feed = fresh;
	return 0;
}

void feed_close(struct feed *feed)
{
	if (!feed)
		return;
	if (feed_follows_daemon(feed))
		close(feed->daemon);
	if (session_is_open(&feed->session))
		session_close(&feed->session, NULL);
	recorder_free(feed->recorder);
	free(feed);
}

bool feed_follows_daemon(const struct feed *feed)
{
	return feed->daemon >= 0;
}

usec_t feed_prepare(const struct feed *feed, struct pollfd *fd)
{
	*fd = (struct pollfd){ .fd = feed_follows_daemon(feed) ? feed->daemon : -1,
			       .events = POLLIN };
	if (feed_follows_daemon(feed))
		return NEVER;
	return feed->started ? session_prepare(&feed->session, fd) : 0;
}

static int handle_packet(struct feed *feed, struct error *error)
{
	const struct packet *packet = &feed->packet;
	const int r = client_receive(feed->daemon, &feed->packet, error);

	if (r < 0)
		return r;
	if (packet->head.kind == PACKET_STATUS)
		on_status(feed, &packet->status);
	if (packet->head.kind == PACKET_REPORT)
		on_report(feed, &packet->report);
	if (packet->head.kind == PACKET_RECORDING && feed->listener.recording)
		feed->listener.recording(feed->listener.context, packet->text, packet->length);
	return 0;
}

int feed_step(struct feed *feed, const struct pollfd *fd, struct error *error)
{
	if (feed_follows_daemon(feed))
		return fd->revents ? handle_packet(feed, error) : 0;
	if (!feed->started)
		session_start(&feed->session, true);
	feed->started = true;

	const int r = session_step(&feed->session, fd, error);

	if (r >= 0)
		recorder_handle_step(feed->recorder, &feed->session);
	return r;
}
