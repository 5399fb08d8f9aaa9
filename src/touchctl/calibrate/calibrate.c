/* touchctl calibrate */
#include "touchctl/calibrate/calibrate.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/cli.h"
#include "base/log.h"
#include "touchctl/calibrate/method.h"
#include "touchctl/changes.h"
#include "touchctl/save.h"
#include "touchctl/term/prompt.h"

/* If not, size-x and size-y are the range. */
static bool range_is_separate(const struct calibration *calibration)
{
	const struct chip_geometry *range = &calibration->config.engine.chip.range;

	return calibration->observer.status.identity.geometry.size_x || range->size_x ||
	       range->size_y;
}

static int measure_once(struct calibration *calibration, int signal_fd, struct error *error)
{
	int r = observer_open(&calibration->observer, &calibration->config, FEED_MUTE, error);

	if (r < 0)
		return r;
	calibration->observer.signal_fd = signal_fd;
	r = observer_wait_for_chip(&calibration->observer, error);
	if (r == -ETIMEDOUT)
		error_set(error, "%s; 'touchctl doctor' looks for the cause", error->text);
	calibration->fit = (struct fit){
		.range = calibration->observer.status.range,
		.range_is_fixed = range_is_separate(calibration),
		.is_resistive = calibration->config.engine.family->is_resistive,
		.axes = calibration->config.engine.axes,
	};
	if (r >= 0)
		r = method_calibrate(calibration, error);
	observer_close(&calibration->observer);
	return r;
}

static bool is_ignored(int number)
{
	struct sigaction action;

	return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

/*
 * Holds signals back until the screen is restored and touch is no longer muted. They then have
 * their usual effect. If the program lives on, as after Ctrl-Z, calibration starts again.
 */
static int measure(struct calibration *calibration, struct error *error)
{
	static const int held[] = { SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGTSTP, SIGTTOU };
	sigset_t signals;
	sigset_t old_mask;
	int r;

	sigemptyset(&signals);
	sigprocmask(SIG_BLOCK, NULL, &old_mask);
	for (size_t i = 0; i < ARRAY_SIZE(held); i++)
		if (!is_ignored(held[i]) && !sigismember(&old_mask, held[i]))
			sigaddset(&signals, held[i]);

	const int signal_fd = signalfd(-1, &signals, SFD_CLOEXEC);

	if (signal_fd < 0)
		return FAIL(error, -EIO, "cannot watch for signals: %s", strerror(errno));
	do {
		sigprocmask(SIG_BLOCK, &signals, NULL);
		r = measure_once(calibration, signal_fd, error);
		sigprocmask(SIG_SETMASK, &old_mask, NULL);
		if (r == -EINTR)
			log_info("Starting again.");
	} while (r == -EINTR);
	close(signal_fd);
	return r;
}

static void list_changes(const struct calibration *calibration, struct changes *changes)
{
	const struct chip_geometry *range = &calibration->fit.range;
	const struct chip_geometry *old_range = &calibration->observer.status.range;
	struct config fitted = calibration->config;

	fitted.engine.axes = calibration->fit.axes;
	if (!range_is_separate(calibration))
		fitted.engine.chip.declared = *range;
	else if (range->size_x != old_range->size_x || range->size_y != old_range->size_y)
		fitted.engine.chip.range = *range;
	changes_list(changes, &calibration->config, &fitted);
}

static void print_json(const struct calibration *calibration, const struct changes *changes,
		       bool saved)
{
	struct json json = { .out = stdout };

	json_begin_object(&json, NULL);
	json_string(&json, "file", calibration->config.path);
	json_string(&json, "framebuffer",
		    calibration->framebuffer[0] ? calibration->framebuffer : NULL);
	changes_add_json(changes, &json);
	json_bool(&json, "saved", saved);
	json_end_object(&json);
}

/* Returns 1 if the changes were saved, 0 if they were not, or a negative errno. */
static int offer_to_save(struct calibration *calibration, const struct changes *changes,
			 struct config_edit *edit, struct error *error)
{
	const struct touchctl_options *options = calibration->options;

	if (!changes->count) {
		log_info("The check passed. These touches show nothing to correct.");
		return 0;
	}
	log_info("The check passed. These values would change:");
	changes_log(changes);
	if (!options->json) {
		log_info("These settings are needed:");
		changes_print(changes);
	}
	if (options->dry_run || !(options->yes || prompt_confirm("Save them?", true)))
		return 0;

	int r = changes_apply(changes, edit, error);

	if (r >= 0)
		r = save_and_reload(edit, &calibration->config, error);
	return r < 0 ? r : 1;
}

enum exit_status calibrate_check_options(const struct touchctl_options *options)
{
	if (options->corners && options->framebuffer)
		return cli_usage_error("--corners and --framebuffer do not go together");
	return EXIT_DONE;
}

enum exit_status calibrate(struct config_edit *edit, const struct touchctl_options *options,
			   bool *is_calibrated)
{
	struct calibration calibration = { .options = options };
	struct changes changes;
	struct error error;

	*is_calibrated = false;
	if (config_edit_read(edit, &calibration.config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;

	int r = options->dry_run ? 0 : save_check_access(calibration.config.path, &error);

	if (r >= 0)
		r = measure(&calibration, &error);
	if (r >= 0) {
		list_changes(&calibration, &changes);
		r = offer_to_save(&calibration, &changes, edit, &error);
		*is_calibrated = r > 0 || !changes.count;
	}
	if (r < 0)
		log_error("%s", error.text);
	else if (options->json)
		print_json(&calibration, &changes, r > 0);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

enum exit_status run_calibrate(const struct touchctl_options *options)
{
	struct config_edit *edit = NULL;
	struct config config;
	struct error error;

	if (calibrate_check_options(options) != EXIT_DONE)
		return EXIT_USAGE;
	if (!options->yes && !options->dry_run && !prompt_available())
		return cli_usage_error("there is no terminal to ask whether to save; add --yes or "
				       "--dry-run");
	if (config_load(&config, options->config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;
	if (config_edit_open(&edit, config.path, &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILED;
	}

	bool is_calibrated = false;
	const enum exit_status status = calibrate(edit, options, &is_calibrated);

	config_edit_close(edit);
	return status;
}
