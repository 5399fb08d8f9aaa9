/* --replay: runs a recording through the real driver and engine. */
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/wait.h"
#include "record/player.h"
#include "touchd/modes.h"
#include "touchd/printer.h"

/* Time for udev and the compositor to find a new device before its first event. */
#define DEVICE_SETTLE SEC(1)

struct replay {
	const struct touchd_options *options;
	struct printer printer;
	struct engine engine;
	int device;
	usec_t clock_offset; /* from the recording's time to ours; NEVER until the first event */
	bool failed;
	struct error last_warning;
};

static void on_screen(void *context, const struct screen *screen)
{
	struct replay *replay = context;
	struct error error;

	if (!replay->options->dump)
		print_screen(&replay->printer, screen);
	if (!replay->options->inject)
		return;
	if (replay->device >= 0)
		close(replay->device);
	replay->device = uinput_create_screen(screen, "touchd-replay", &error);
	replay->clock_offset = NEVER;
	replay->failed = replay->device < 0;
	if (replay->failed)
		log_error("%s", error.text);
}

static void inject(struct replay *replay, const struct event_batch *batch)
{
	struct event_batch unstamped = *batch;

	if (replay->clock_offset == NEVER)
		replay->clock_offset = clock_now() + DEVICE_SETTLE - batch->time;
	fflush(stdout);
	wait_until(NULL, 0, batch->time + replay->clock_offset);
	for (size_t i = 0; i < unstamped.count; i++)
		unstamped.events[i].input_event_sec = unstamped.events[i].input_event_usec = 0;

	const int r = uinput_write(replay->device, unstamped.events, unstamped.count);

	replay->failed |= r < 0;
	if (r < 0)
		log_error("cannot write input events: %s", strerror(-r));
}

static void on_events(void *context, const struct event_batch *batch)
{
	struct replay *replay = context;

	if (replay->device >= 0)
		inject(replay, batch);
	if (!replay->options->dump)
		print_events(&replay->printer, batch);
}

/* Keys and right clicks are only printed: a recording from elsewhere must not type on this machine.
 */
static void on_key_events(void *context, const struct event_batch *batch)
{
	const struct replay *replay = context;

	if (!replay->options->dump)
		print_events(&replay->printer, batch);
}

static void on_report(void *context, const struct engine_report *report)
{
	struct replay *replay = context;

	print_report(&replay->printer, report);
}

static void on_status(void *context, const struct engine_status *status)
{
	struct replay *replay = context;
	const bool only_warns = log_new_warning(&replay->last_warning, status);

	if (only_warns && !replay->options->json)
		return;
	if (replay->options->dump || status->state != STATE_STARTING)
		print_state(&replay->printer, status);
}

static int play(struct replay *replay, struct recording *recording)
{
	const struct engine_listener listener = {
		.context = replay,
		.screen = on_screen,
		.events = on_events,
		.key_events = on_key_events,
		.report = replay->options->dump ? on_report : NULL,
		.status = on_status,
		.pointer_events = on_key_events,
	};
	struct player player;
	struct record_entry entry;
	int r = 0;

	engine_init(&replay->engine, &recording->config.engine, &listener);
	if (engine_screen(&replay->engine))
		on_screen(replay, engine_screen(&replay->engine));
	player_init(&player, recording, &replay->engine);
	while (!replay->failed && !ferror(stdout) && (r = recording_next(recording, &entry)) > 0)
		player_play(&player, &entry);
	player_finish(&player);
	if (replay->device >= 0) {
		/* Events that a program has not read yet are lost when the device is removed. */
		wait_until(NULL, 0, clock_now() + DEVICE_SETTLE);
		close(replay->device);
	}
	return replay->failed ? -EIO : r;
}

/* The length of an XPT2046's transfers depends on the clock, so that stays as it was recorded. */
static int replace_config(struct config *config, const char *name)
{
	const int32_t spi_hz = config->engine.chip.spi_hz;
	const int r = config_load(config, name, CONFIG_NEED_PROTOCOL);

	config->engine.chip.spi_hz = spi_hz;
	return r;
}

static enum exit_status replay_file(const struct touchd_options *options, FILE *file)
{
	struct replay replay = { .options = options,
				 .printer = { .json = options->json },
				 .device = -1 };
	struct recording *recording = recording_open(file, options->replay);
	enum exit_status status = EXIT_FAILED;

	if (!recording)
		return status;
	if (options->config && replace_config(&recording->config, options->config) < 0)
		status = EXIT_CONFIG;
	else if (play(&replay, recording) >= 0)
		status = EXIT_DONE;
	recording_close(recording);
	return status;
}

enum exit_status run_replay(const struct touchd_options *options)
{
	FILE *file = NULL;
	struct error error;

	if (strcmp(options->replay, "-") == 0)
		return replay_file(options, stdin);
	if (text_fopen(&file, options->replay, 0, &error) < 0) {
		log_error("%s: %s", options->replay, error.text);
		return EXIT_FAILED;
	}

	const enum exit_status status = replay_file(options, file);

	fclose(file);
	return status;
}
