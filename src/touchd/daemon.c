/* The daemon's main loop: waits for devices, runs the engine, and handles signals and clients. */
#include <signal.h>
#include <string.h>

#include "base/wait.h"
#include "control/server.h"
#include "touchd/idle.h"
#include "touchd/modes.h"
#include "touchd/output.h"
#include "touchd/printer.h"
#include "touchd/service.h"

#define DEVICE_RETRY MSEC(500)

enum {
	POLL_INT,
	POLL_SIGNALS,
	POLL_SERVER,
	POLL_COUNT = POLL_SERVER + SERVER_POLL_COUNT
};

struct daemon {
	const char *config_name;
	struct config config;
	struct session session;
	struct outputs outputs;
	struct light light;
	struct idle idle;
	struct service service;
	struct server server;
	usec_t retry_at; /* while the session is closed */
	bool output_failed;
	struct error output_error;
	struct error last_warning;
	bool chip_is_busy; /* another process drives the chip */
};

static void on_screen(void *context, const struct screen *screen)
{
	struct daemon *daemon = context;
	struct outputs *outputs = &daemon->outputs;
	int r = output_ensure_screen(&outputs->screen, screen, &daemon->output_error);

	if (r >= 0 && keys_has_right_click(&daemon->config.engine.keys))
		r = output_ensure_pointer(&outputs->pointer, screen, &daemon->output_error);
	daemon->output_failed |= r < 0;
}

static void write_events(struct daemon *daemon, struct output *output,
			 const struct event_batch *batch)
{
	if (output_write(output, batch, &daemon->output_error) >= 0)
		return;
	output_discard(output);
	daemon->output_failed = true;
}

static void on_events(void *context, const struct event_batch *batch)
{
	struct daemon *daemon = context;

	write_events(daemon, &daemon->outputs.screen, batch);
}

static void on_key_events(void *context, const struct event_batch *batch)
{
	struct daemon *daemon = context;

	write_events(daemon, &daemon->outputs.keypad, batch);
}

static void on_pointer_events(void *context, const struct event_batch *batch)
{
	struct daemon *daemon = context;

	write_events(daemon, &daemon->outputs.pointer, batch);
}

static bool on_touch_begins(void *context)
{
	struct daemon *daemon = context;
	const bool was_dark = light_wake(&daemon->light, daemon->config.wake_backlight);

	idle_wake(&daemon->idle, clock_now());
	return was_dark;
}

static void on_report(void *context, const struct engine_report *report)
{
	struct daemon *daemon = context;

	server_handle_report(&daemon->server, report);
}

static void on_status(void *context, const struct engine_status *status)
{
	struct daemon *daemon = context;
	const bool is_fault = state_is_fault(status->state, status->mode) ||
			      (status->state == STATE_RUNNING && status->int_error.text[0]);

	service_set_status(&daemon->service, is_fault ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO,
			   status->text);
	log_new_warning(&daemon->last_warning, status);
	server_handle_status(&daemon->server, status);
}

/* Do not exit: udev or the user may still create the device, or fix its permissions. */
static void wait_for_device(struct daemon *daemon, const struct error *error)
{
	session_close(&daemon->session, error->text);
	daemon->retry_at = clock_now() + DEVICE_RETRY;
	daemon->output_failed = false;
}

/* Runs even if the chip is missing: some kiosk programs scan input devices only at startup. */
static void create_outputs(struct daemon *daemon)
{
	const struct engine_spec *spec = &daemon->config.engine;
	const struct screen *screen = engine_screen(&daemon->session.engine);
	struct keypad keypad;

	if (screen)
		on_screen(daemon, screen);
	if (!keys_has_right_click(&spec->keys))
		output_discard(&daemon->outputs.pointer);
	if (!keys_describe(&spec->keys, spec->name, &keypad))
		output_discard(&daemon->outputs.keypad);
	else if (output_ensure_keypad(&daemon->outputs.keypad, &keypad, &daemon->output_error) < 0)
		daemon->output_failed = true;
}

static void open_devices(struct daemon *daemon)
{
	struct error error;
	const int r = session_open(&daemon->session, &error);

	daemon->chip_is_busy = r == -EALREADY;
	if (daemon->chip_is_busy) {
		service_set_status(&daemon->service, LOG_LEVEL_ERROR, error.text);
		return;
	}
	create_outputs(daemon);
	if (r < 0 || daemon->output_failed)
		wait_for_device(daemon, r < 0 ? &error : &daemon->output_error);
	else
		session_start(&daemon->session, true);
}

static void use_config(struct daemon *daemon)
{
	const struct engine_listener listener = {
		.context = daemon,
		.screen = on_screen,
		.events = on_events,
		.key_events = on_key_events,
		.wake_screen = on_touch_begins,
		.report = on_report,
		.status = on_status,
		.pointer_events = on_pointer_events,
	};

	session_init(&daemon->session, &daemon->config, &listener);
	open_devices(daemon);
	light_close(&daemon->light);
	light_open(&daemon->light, daemon->config.wake_backlight);
	idle_start(&daemon->idle, &daemon->config, &daemon->light, daemon->server.address.sun_path,
		   clock_now());
}

static void change_config(struct daemon *daemon, const struct config *fresh)
{
	struct engine *engine = &daemon->session.engine;
	const struct suppress suppress = engine_cancel_and_save(engine, clock_now());
	const bool same_options = memcmp(daemon->config.engine.chip.options.bytes,
					 fresh->engine.chip.options.bytes, CHIP_PRIVATE_SIZE) == 0;

	session_close(&daemon->session, NULL);
	idle_wake(&daemon->idle, clock_now());
	daemon->config = *fresh;
	use_config(daemon);
	engine_restore(engine, &suppress);
	/* Only a reset undoes the old options. Some chips can be reset without a reset line. */
	if (!same_options && session_is_open(&daemon->session))
		engine_resume(engine, true, clock_now());
}

static int reload(struct command_host *host, struct error *error)
{
	struct daemon *daemon = CONTAINER_OF(host, struct daemon, server.host);
	struct config fresh;

	service_report_reloading();

	const int r = config_load(&fresh, daemon->config_name, CONFIG_NEED_TOUCH);

	if (r < 0) {
		log_warning("keeping the running configuration");
	} else {
		log_info("reloaded %s", fresh.path);
		host->reloads++;
		change_config(daemon, &fresh);
	}
	service_report_ready();
	return r < 0 ? FAIL(error, -EIO, "the daemon cannot use %s; see its log",
			    daemon->config.path)
		     : 0;
}

static void step_devices(struct daemon *daemon, const struct pollfd *interrupt)
{
	struct error error;

	if (!session_is_open(&daemon->session)) {
		if (clock_now() >= daemon->retry_at)
			open_devices(daemon);
	} else if (session_step(&daemon->session, interrupt, &error) < 0) {
		wait_for_device(daemon, &error);
	} else if (daemon->output_failed) {
		wait_for_device(daemon, &daemon->output_error);
	}
}

static usec_t prepare(struct daemon *daemon, struct pollfd *fds)
{
	const usec_t now = clock_now();
	usec_t deadline = session_prepare(&daemon->session, &fds[POLL_INT]);

	if (!session_is_open(&daemon->session))
		deadline = daemon->retry_at;
	deadline = usec_min(deadline, server_prepare(&daemon->server, &fds[POLL_SERVER], now));
	deadline = usec_min(deadline, idle_deadline(&daemon->idle));
	return usec_min(deadline, service_keep_alive(&daemon->service, now));
}

static void serve(struct daemon *daemon, int signals)
{
	struct pollfd fds[POLL_COUNT] = { [POLL_SIGNALS] = { .fd = signals, .events = POLLIN } };
	struct error error;

	if (server_listen(&daemon->server, &error) < 0)
		log_warning("%s", error.text);
	service_report_ready();
	while (!daemon->chip_is_busy) {
		wait_until(fds, POLL_COUNT, prepare(daemon, fds));

		const int signal = fds[POLL_SIGNALS].revents ? signals_read(signals) : 0;

		if (signal == SIGTERM || signal == SIGINT)
			return;
		if (signal == SIGHUP)
			reload(&daemon->server.host, &error);
		else
			step_devices(daemon, &fds[POLL_INT]);
		server_step(&daemon->server, &fds[POLL_SERVER]);
		idle_step(&daemon->idle, &daemon->session.engine, daemon->server.is_muted);
	}
}

enum exit_status run_restore_backlight(const struct touchd_options *options)
{
	struct error error;

	if (saved_light_restore_after_crash(options->config, &error) >= 0)
		return EXIT_DONE;
	log_warning("cannot restore the backlight: %s", error.text);
	return EXIT_FAILED;
}

enum exit_status run_daemon(const struct touchd_options *options)
{
	static struct daemon daemon;
	const struct command_host host = { .config = &daemon.config,
					   .session = &daemon.session,
					   .reload = reload };
	const int signals = signals_open();

	if (signals < 0) {
		log_error("cannot watch for signals: %s", strerror(-signals));
		return EXIT_FAILED;
	}
	/* Keep running if the reader of the log exits. */
	signal(SIGPIPE, SIG_IGN);
	run_restore_backlight(options);
	outputs_init(&daemon.outputs, options->config);
	if (config_load(&daemon.config, options->config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;
	daemon.config_name = options->config;
	service_init(&daemon.service);
	server_init(&daemon.server, &host);
	use_config(&daemon);
	if (!daemon.chip_is_busy)
		serve(&daemon, signals);
	service_report_stopping();
	session_close(&daemon.session, NULL);
	server_close(&daemon.server);
	idle_wake(&daemon.idle, clock_now());
	light_close(&daemon.light);
	outputs_close(&daemon.outputs);
	return daemon.chip_is_busy ? EXIT_FAILED : EXIT_DONE;
}
