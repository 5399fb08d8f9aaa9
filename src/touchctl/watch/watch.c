/* touchctl watch */
#include <unistd.h>

#include "base/cli.h"
#include "base/log.h"
#include "base/str.h"
#include "base/wait.h"
#include "control/feed.h"
#include "record/player.h"
#include "touchctl/commands.h"
#include "touchctl/term/terminal.h"
#include "touchctl/watch/scene.h"

#define FRAME_PERIOD (SEC(1) / 30)

enum {
	POLL_FEED = TERMINAL_POLL_COUNT,
	POLL_COUNT,
	OUTPUT_BUFFER_SIZE = 65536,
};

struct playback {
	struct recording *recording;
	struct engine engine;
	struct player player;
	struct record_entry next;
	bool has_next;
	usec_t offset; /* add to a time in the recording to get clock time */
};

struct watch {
	struct scene scene;
	struct terminal terminal;
	char source[TERM_LINE_SIZE];
	struct feed *feed; /* NULL when playing a recording */
	struct playback playback;
	usec_t drawn_at;
};

static bool has_ended(const struct watch *watch)
{
	return !watch->feed && !watch->playback.has_next;
}

/* Time stops at the end of a recording, so that the last trails do not fade. */
static usec_t scene_time(const struct watch *watch)
{
	return has_ended(watch) ? watch->playback.player.now : clock_now() - watch->playback.offset;
}

static int read_next_entry(struct watch *watch)
{
	struct playback *playback = &watch->playback;
	const int r = recording_next(playback->recording, &playback->next);

	playback->has_next = r > 0;
	if (r == 0) {
		str_format(watch->source, sizeof(watch->source), "The end of %s",
			   playback->recording->path);
		watch->scene.changed = true;
	}
	return r;
}

static int play_due_entries(struct watch *watch, struct error *error)
{
	struct playback *playback = &watch->playback;
	const usec_t now = clock_now();

	while (playback->has_next && playback->next.time + playback->offset <= now) {
		player_play(&playback->player, &playback->next);
		if (read_next_entry(watch) < 0)
			return FAIL(error, -EINVAL, "the rest of the recording was not played");
	}
	return 0;
}

static usec_t prepare_source(const struct watch *watch, struct pollfd *fd)
{
	const struct playback *playback = &watch->playback;

	if (watch->feed)
		return feed_prepare(watch->feed, fd);
	*fd = (struct pollfd){ .fd = -1 };
	return playback->has_next ? playback->next.time + playback->offset : NEVER;
}

static usec_t next_draw_time(const struct watch *watch)
{
	const bool fades = watch->scene.has_trails && !has_ended(watch);

	return watch->scene.changed || fades ? watch->drawn_at + FRAME_PERIOD : NEVER;
}

static int draw_if_due(struct watch *watch, struct error *error)
{
	if (clock_now() < next_draw_time(watch))
		return 0;
	scene_draw(&watch->scene, watch->terminal.columns, watch->terminal.rows, scene_time(watch),
		   stdout);

	const int r = fflush(stdout) == 0 ? 0 : FAIL(error, -EIO, "cannot write to the terminal");

	watch->drawn_at = clock_now();
	return r;
}

/*
 * At the end of a recording, exit only if there is no keyboard. Otherwise wait for the user to
 * quit.
 */
static bool should_exit(const struct watch *watch)
{
	return has_ended(watch) && !watch->scene.changed && watch->terminal.keys < 0;
}

static int run_loop(struct watch *watch, struct error *error)
{
	struct pollfd fds[POLL_COUNT];
	int r = 0;

	while (r >= 0 && !should_exit(watch)) {
		const usec_t deadline = prepare_source(watch, &fds[POLL_FEED]);

		terminal_prepare(&watch->terminal, fds);
		wait_until(fds, POLL_COUNT, usec_min(deadline, next_draw_time(watch)));

		const enum terminal_event event = terminal_step(&watch->terminal, fds);

		if (event == TERMINAL_QUIT)
			break;
		watch->scene.changed |= event == TERMINAL_REDRAW;
		r = watch->feed ? feed_step(watch->feed, &fds[POLL_FEED], error)
				: play_due_entries(watch, error);
		if (r >= 0)
			r = draw_if_due(watch, error);
	}
	return r;
}

static enum exit_status run_on_terminal(struct watch *watch, const struct config *config)
{
	struct error error;
	int r = terminal_open(&watch->terminal, &error);

	watch->scene.shape = config->panel.shape;
	watch->scene.changed = true;
	if (r >= 0) {
		r = run_loop(watch, &error);
		terminal_close(&watch->terminal);
	}
	if (r < 0)
		log_error("%s", error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

static enum exit_status watch_live(struct watch *watch, const char *config_name)
{
	const struct feed_listener listener = {
		.context = &watch->scene,
		.status = scene_handle_status,
		.report = scene_handle_report,
	};
	struct config config;
	struct error error;

	if (config_load(&config, config_name, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;
	if (feed_open(&watch->feed, &config, 0, &listener, &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILED;
	}
	str_copy(watch->source, sizeof(watch->source),
		 feed_follows_daemon(watch->feed) ? "Following touchd"
						  : "Reading the chip, as touchd is not running");

	const enum exit_status status = run_on_terminal(watch, &config);

	feed_close(watch->feed);
	return status;
}

static enum exit_status play(struct watch *watch, const char *config_name)
{
	const struct engine_listener listener = {
		.context = &watch->scene,
		.status = scene_handle_status,
		.report = scene_handle_report,
	};
	struct playback *playback = &watch->playback;
	struct config *config = &playback->recording->config;

	if (config_name && config_load(config, config_name, CONFIG_NEED_PROTOCOL) < 0)
		return EXIT_CONFIG;
	str_format(watch->source, sizeof(watch->source), "Playing %s", playback->recording->path);
	engine_init(&playback->engine, &config->engine, &listener);
	player_init(&playback->player, playback->recording, &playback->engine);
	if (read_next_entry(watch) < 0)
		return EXIT_FAILED;
	playback->offset = clock_now() - playback->next.time;
	return run_on_terminal(watch, config);
}

static enum exit_status watch_recording(struct watch *watch, const struct touchctl_options *options)
{
	FILE *file = NULL;
	struct error error;

	if (text_fopen(&file, options->replay, 0, &error) < 0) {
		log_error("%s: %s", options->replay, error.text);
		return EXIT_FAILED;
	}
	watch->playback.recording = recording_open(file, options->replay);

	const enum exit_status status =
		watch->playback.recording ? play(watch, options->config) : EXIT_FAILED;

	recording_close(watch->playback.recording);
	fclose(file);
	return status;
}

enum exit_status run_watch(const struct touchctl_options *options)
{
	static char output_buffer[OUTPUT_BUFFER_SIZE];
	static struct watch watch;

	if (!isatty(STDOUT_FILENO))
		return cli_usage_error(
			"watch draws on a terminal; over SSH, use 'ssh -t'. For text or "
			"JSON, use 'touchd --dump'");
	/* Buffer each redraw and write it at once, to avoid flicker. */
	setvbuf(stdout, output_buffer, _IOFBF, sizeof(output_buffer));
	watch.scene.source = watch.source;
	watch.scene.style = (struct canvas_style){ term_has_unicode(), term_has_colour(stdout) };
	return options->replay ? watch_recording(&watch, options)
			       : watch_live(&watch, options->config);
}
