/* --dump and --record: watches the chip, and creates no input device. */
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/str.h"
#include "base/wait.h"
#include "control/feed.h"
#include "record/writer.h"
#include "touchd/modes.h"
#include "touchd/printer.h"

/* Touch positions are as private as key presses. */
enum {
	RECORDING_MODE = 0600
};

/* A power failure loses at most this much of a recording. */
#define SYNC_PERIOD SEC(1)

enum {
	POLL_FEED,
	POLL_SIGNALS,
	POLL_COUNT
};

struct monitor {
	const struct touchd_options *options;
	struct printer printer;
	struct atomic_file file;
	bool has_header;
	usec_t synced_at;
	char last_state[STATUS_TEXT_SIZE];
	struct error last_warning;
};

static void on_report(void *context, const struct engine_report *report)
{
	struct monitor *monitor = context;

	print_report(&monitor->printer, report);
}

static void on_status(void *context, const struct engine_status *status)
{
	struct monitor *monitor = context;

	log_new_warning(&monitor->last_warning, status);
	/* A daemon that waits for a device sends the same state at each try. */
	if (strcmp(status->text, monitor->last_state) == 0)
		return;
	str_copy(monitor->last_state, sizeof(monitor->last_state), status->text);
	if (monitor->options->dump)
		print_state(&monitor->printer, status);
	else
		log_info("%s", status->text);
}

static void on_recording(void *context, const char *text, size_t length)
{
	struct monitor *monitor = context;

	if (!monitor->has_header)
		log_info("recording to %s; stop with Ctrl-C", monitor->options->record);
	monitor->has_header = true;
	fwrite(text, 1, length, monitor->file.stream);
}

static int save(struct monitor *monitor, struct error *error)
{
	if (!monitor->has_header)
		return 0;

	const int r = atomic_file_commit(&monitor->file, error);

	if (clock_now() - monitor->synced_at >= SYNC_PERIOD) {
		fdatasync(fileno(monitor->file.stream));
		monitor->synced_at = clock_now();
	}
	return r;
}

static int watch(struct monitor *monitor, struct feed *feed, struct error *error)
{
	struct pollfd fds[POLL_COUNT] = { [POLL_SIGNALS] = { .fd = signals_open(),
							     .events = POLLIN } };
	struct error unused;
	int r = 0;

	while (r >= 0 && fflush(stdout) == 0) {
		wait_until(fds, POLL_COUNT, feed_prepare(feed, &fds[POLL_FEED]));
		if (fds[POLL_SIGNALS].revents)
			break;
		r = feed_step(feed, &fds[POLL_FEED], error);
		if (r >= 0)
			r = save(monitor, error);
	}
	if (!monitor->has_header)
		return r;
	/* End the recording properly even after an error: what it holds so far is valid. */
	recording_end(monitor->file.stream);

	const int saved = save(monitor, r < 0 ? &unused : error);

	return r < 0 ? r : saved;
}

enum exit_status run_monitor(const struct touchd_options *options)
{
	static struct config config;
	struct monitor monitor = { .options = options,
				   .printer = { .json = options->json, .origin = clock_now() } };
	const struct feed_listener listener = {
		.context = &monitor,
		.status = on_status,
		.report = options->dump ? on_report : NULL,
		.recording = options->record ? on_recording : NULL,
	};
	struct feed *feed = NULL;
	struct error error;

	if (config_load(&config, options->config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;

	int r = feed_open(&feed, &config, 0, &listener, &error);

	if (r >= 0 && options->record)
		r = atomic_file_open(&monitor.file, options->record, RECORDING_MODE, &error);
	if (r >= 0)
		r = watch(&monitor, feed, &error);
	feed_close(feed);
	atomic_file_close(&monitor.file);
	if (r < 0)
		log_error("%s", error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}
