/* touchctl setup: the questions, the doctor's checks, calibration and the service, in turn. */
#include <unistd.h>

#include "base/cli.h"
#include "base/log.h"
#include "base/systemd.h"
#include "touchctl/calibrate/calibrate.h"
#include "touchctl/save.h"
#include "touchctl/setup/next-step.h"
#include "touchctl/setup/questions.h"
#include "touchctl/setup/rollback.h"
#include "touchctl/setup/verify.h"
#include "touchctl/term/log-buffer.h"

static enum exit_status fail_with(const struct error *error)
{
	log_error("%s", error->text);
	return EXIT_FAILED;
}

static enum exit_status start_service(struct doctor *doctor)
{
	struct error error;

	if (unit_enable(doctor->unit, &error) < 0)
		return fail_with(&error);
	return doctor_run_checks(doctor, CHECK_SERVICE, CHECK_UDEV, NULL);
}

static enum exit_status offer_service(struct setup *setup)
{
	const struct touchctl_options *options = setup->options;
	const bool interactive = setup_is_interactive(options);
	struct next_step_offer offer = {
		.retry = "start and check the service again, once you have fixed it",
		.by_default = NEXT_RETRY,
	};

	if (options->no_service ||
	    (interactive && !prompt_confirm("Start touchd now and at every boot?", true))) {
		log_info("%sThe service was left as it is.",
			 setup->skipped_checks ? "" : "Setup is complete. ");
		return EXIT_DONE;
	}
	for (; start_service(&setup->doctor) != EXIT_DONE; offer.by_default = NEXT_QUIT)
		if (!interactive || ask_next_step(&offer) == NEXT_QUIT)
			return EXIT_FAILED;
	if (!setup->skipped_checks)
		log_info("Setup is complete. To see your fingers, run 'sudo touchctl watch'%s.",
			 options->config ? " with the same --config" : "");
	return EXIT_DONE;
}

/* Whether touchd could run with the file. If not, there is nothing in it to go back to. */
static bool file_is_usable(const struct setup *setup)
{
	struct config config;
	unsigned int other_errors = 0;

	log_buffer_begin();

	const int r = config_load(&config, setup->options->config, CONFIG_NEED_TOUCH);

	log_buffer_end(&other_errors);
	return r >= 0;
}

static enum exit_status run_steps(struct setup *setup)
{
	struct rollback *rollback = NULL;
	struct error error;
	enum exit_status status = setup_ask_questions(setup->edit, setup->options);

	if (status != EXIT_DONE) {
		if (status == EXIT_FAILED)
			log_info("Setup has stopped, and nothing was changed.");
		return status;
	}
	if (file_is_usable(setup) && rollback_begin(&rollback, setup->path, &error) < 0)
		return fail_with(&error);
	status = setup_verify(setup);
	if (status != EXIT_DONE) {
		if (!rollback && access(setup->path, F_OK) == 0)
			log_info("Setup did not finish. Run it again to go on; it remembers your "
				 "answers.");
		return status;
	}
	rollback_cancel(rollback);
	status = offer_service(setup);
	if (!setup->skipped_checks)
		return status;
	log_error("Your answers are saved, but a check has failed. Once that is fixed, run 'sudo "
		  "touchctl doctor'%s.",
		  setup->options->config ? " with the same --config" : "");
	return EXIT_FAILED;
}

enum exit_status run_setup(const struct touchctl_options *options)
{
	struct setup setup = { .options = options };
	char unit[UNIT_NAME_SIZE];
	struct error error;

	config_resolve_path(options->config, setup.path);
	if (options->calibrate && options->no_calibrate)
		return cli_usage_error("--calibrate and --no-calibrate do not go together");
	if (calibrate_check_options(options) != EXIT_DONE)
		return EXIT_USAGE;
	if (save_check_access(setup.path, &error) < 0)
		return fail_with(&error);
	if (!options->no_service && !unit_name_for(setup.path, unit))
		return cli_usage_error("no service runs %s; use a plain name in " CONFIG_DIR
				       ", or add --no-service",
				       setup.path);
	if (!options->no_service && !systemd_is_running())
		return cli_usage_error("systemd is not running here, or touchctl was built without "
				       "it; add --no-service");
	if (config_edit_open(&setup.edit, setup.path, &error) < 0)
		return fail_with(&error);

	const enum exit_status status = run_steps(&setup);

	config_edit_close(setup.edit);
	return status;
}
