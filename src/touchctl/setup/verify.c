#include "touchctl/setup/verify.h"

#include <sys/stat.h>

#include "base/log.h"
#include "config/values.h"
#include "touchctl/calibrate/calibrate.h"
#include "touchctl/save.h"
#include "touchctl/setup/next-step.h"
#include "touchctl/setup/questions.h"

/* The checks whose failure may be due to a wrong answer. */
#define CHECKS_OF_ANSWERS (BIT(CHECK_ANSWER) | BIT(CHECK_FAMILY) | BIT(CHECK_RANGE))

static const struct {
	const char *key;
	const char *without;
} lines[] = {
	[SIGNAL_INT] = { "int-gpio", "go on without INT; touchd then polls the chip" },
	[SIGNAL_RESET] = { "reset-gpio",
			   "go on without RST; touchd then cannot reset a chip that hangs" },
};

static enum exit_status fail_with(const struct error *error)
{
	log_error("%s", error->text);
	return EXIT_FAILED;
}

/* All zeros if the file does not exist. */
static struct stat file_version(const char *path)
{
	struct stat status = { 0 };

	stat(path, &status);
	return status;
}

static bool file_has_changed(const char *path, const struct stat *before)
{
	const struct stat now = file_version(path);

	return now.st_ino != before->st_ino || now.st_mtim.tv_sec != before->st_mtim.tv_sec ||
	       now.st_mtim.tv_nsec != before->st_mtim.tv_nsec;
}

/* Returns false if the user gives up, or if calibration fails without a user. */
static bool calibrate_with_retries(struct setup *setup, bool *is_calibrated)
{
	const bool interactive = setup_is_interactive(setup->options);
	struct touchctl_options options = *setup->options;

	options.yes = !interactive;
	for (bool is_first = true; calibrate(setup->edit, &options, is_calibrated) != EXIT_DONE;
	     is_first = false)
		if (!interactive || !prompt_confirm("Try again?", is_first))
			return false;
	return true;
}

/* Calibration can fix a wrong range, so that check's failure counts only afterwards. */
static enum exit_status check_range_and_calibrate(struct setup *setup)
{
	const struct touchctl_options *options = setup->options;
	const bool interactive = setup_is_interactive(options);
	const bool range_is_right =
		doctor_run_checks(&setup->doctor, CHECK_RANGE, CHECK_RANGE, NULL) == EXIT_DONE;
	const char *question =
		range_is_right ? "Calibrate now?" : "Calibration can fix that. Calibrate now?";
	const bool is_wanted = options->calibrate || (!options->no_calibrate && interactive &&
						      prompt_confirm(question, true));
	bool is_calibrated = false;

	if (is_wanted && !calibrate_with_retries(setup, &is_calibrated) && !interactive)
		return EXIT_FAILED;
	if (range_is_right || is_calibrated)
		return EXIT_DONE;
	log_error("No calibration was saved. Touch will not match the picture until the range is "
		  "right.");
	return EXIT_FAILED;
}

/* After a failure, setup->doctor says which check it was. */
static enum exit_status save_and_check(struct setup *setup)
{
	struct doctor *doctor = &setup->doctor;
	struct error error;

	*doctor = (struct doctor){
		.config_name = setup->options->config,
		.interactive = setup_is_interactive(setup->options),
		.timeout = setup->options->timeout,
		.ignored_checks = setup->skipped_checks,
		.latest_check = CHECK_CONFIG,
	};
	fputc('\n', stderr);
	if (save_and_reload(setup->edit, &doctor->config, &error) < 0)
		return fail_with(&error);

	const enum exit_status status =
		doctor_run_checks(doctor, CHECK_CONFIG, CHECK_INTERRUPT, NULL);

	return status == EXIT_DONE ? check_range_and_calibrate(setup) : status;
}

/* Without a chip that works, the later checks and calibration cannot be done. */
static bool needs_chip(enum check_id check)
{
	return check >= CHECK_ANSWER;
}

static enum next_step ask_after_failure(const struct setup *setup)
{
	const enum check_id check = setup->doctor.latest_check;
	const enum chip_signal line = setup->doctor.faulty_line;
	const bool is_repeat = setup->failed_checks & BIT(check);
	struct next_step_offer offer = {
		.retry = "check again, once you have fixed it",
		.change = "answer the questions again; Enter keeps an answer",
		.by_default = CHECKS_OF_ANSWERS & BIT(check) ? NEXT_CHANGE : NEXT_RETRY,
	};

	if (line != SIGNAL_NONE) {
		offer.change = "name the lines again; Enter keeps an answer";
		offer.skip = lines[line].without;
		offer.by_default = is_repeat ? NEXT_SKIP : NEXT_CHANGE;
		return ask_next_step(&offer);
	}
	if (needs_chip(check))
		offer.skip = "keep these answers, though touch may not work";
	else if (check != CHECK_CONFIG)
		offer.skip = "go on with the other checks";
	if (is_repeat)
		offer.by_default = NEXT_QUIT;
	return ask_next_step(&offer);
}

/* Some of the doctor's advice is to edit the file. Take over what the user has done to it. */
static int reopen_file(struct setup *setup, struct error *error)
{
	config_edit_close(setup->edit);
	return config_edit_open(&setup->edit, setup->path, error);
}

/* Without the key, a line of the profile would come back. */
static int drop_line(struct setup *setup, enum chip_signal line, struct error *error)
{
	struct config config;
	const int r = config_edit_set(setup->edit, "touch", lines[line].key, NULL, error);

	if (r < 0)
		return r;
	if (config_edit_read(setup->edit, &config, 0) >= 0 &&
	    !(line == SIGNAL_INT ? config.wiring.int_gpio : config.wiring.reset_gpio)[0])
		return r;
	return config_edit_set(setup->edit, "touch", lines[line].key, GPIO_NOT_WIRED, error);
}

static enum exit_status take_step(struct setup *setup, enum next_step step)
{
	const enum chip_signal line = setup->doctor.faulty_line;
	struct error error;

	if (step == NEXT_CHANGE)
		return setup_ask_again(setup->edit, line == SIGNAL_NONE ? ASK_ALL : ASK_LINES);
	if (step == NEXT_SKIP && line == SIGNAL_NONE)
		setup->skipped_checks |= BIT(setup->doctor.latest_check);
	else if (step == NEXT_SKIP && drop_line(setup, line, &error) < 0)
		return fail_with(&error);
	return step == NEXT_QUIT ? EXIT_FAILED : EXIT_DONE;
}

enum exit_status setup_verify(struct setup *setup)
{
	for (;;) {
		enum exit_status status = save_and_check(setup);
		const enum check_id check = setup->doctor.latest_check;
		struct error error;

		if (status == EXIT_DONE || !setup_is_interactive(setup->options))
			return status;

		const struct stat before = file_version(setup->path);
		const enum next_step step = ask_after_failure(setup);

		setup->failed_checks |= BIT(check);
		if (file_has_changed(setup->path, &before) && reopen_file(setup, &error) < 0)
			return fail_with(&error);
		status = take_step(setup, step);
		if (status != EXIT_DONE ||
		    (needs_chip(check) && setup->skipped_checks & BIT(check)))
			return status;
	}
}
