/* touchctl setup: the questions, the doctor's checks, calibration and the service, in turn. */
#include "base/cli.h"
#include "base/log.h"
#include "touchctl/calibrate/calibrate.h"
#include "touchctl/doctor/doctor.h"
#include "touchctl/save.h"
#include "touchctl/setup/questions.h"

static enum exit_status fail_with(const struct error *error)
{
	log_error("%s", error->text);
	return EXIT_FAILED;
}

static enum exit_status save_and_check(struct config_edit *edit, struct exam *exam)
{
	struct error error;

	fputc('\n', stderr);
	if (save_and_reload(edit, &exam->config, &error) < 0)
		return fail_with(&error);

	/* A wrong range does not stop it here, as calibration can mend that. */
	const enum exit_status status = doctor_walk(exam, LINK_CONFIG, LINK_INTERRUPT, NULL);

	if (status != EXIT_DONE)
		log_error("Mend that and run setup again. It remembers your answers.");
	return status;
}

static enum exit_status go_on_uncalibrated(bool range_is_right)
{
	if (range_is_right)
		return EXIT_DONE;
	log_error("Touch will not match the picture until the range is right. Run setup again, and "
		  "calibrate. It remembers your answers.");
	return EXIT_FAILED;
}

static enum exit_status offer_calibration(struct config_edit *edit, struct exam *exam,
					  const struct request *request)
{
	const bool range_is_right = doctor_walk(exam, LINK_RANGE, LINK_RANGE, NULL) == EXIT_DONE;
	const bool asks = interview_is_spoken(request) && !request->calibrate;
	struct request agreed = *request;

	if (request->no_calibrate ||
	    !(asks ? talk_confirm("Calibrate now, with five touches?", true) : request->calibrate))
		return go_on_uncalibrated(range_is_right);
	agreed.yes = true;

	enum exit_status status = calibrate(edit, &agreed);

	while (status == EXIT_FAILED && interview_is_spoken(request)) {
		if (!talk_confirm("Try again?", true))
			return go_on_uncalibrated(range_is_right);
		status = calibrate(edit, &agreed);
	}
	return status;
}

static enum exit_status offer_service(struct exam *exam, const struct request *request)
{
	struct error error;

	if (request->no_service || (interview_is_spoken(request) &&
				    !talk_confirm("Start touchd now and at every boot?", true))) {
		log_info("The service was left as it is.");
		return EXIT_DONE;
	}
	if (unit_enable(exam->unit, &error) < 0)
		return fail_with(&error);

	const enum exit_status status = doctor_walk(exam, LINK_SERVICE, LINK_UDEV, NULL);

	if (status == EXIT_DONE)
		log_info("All is set up. To see your fingers, run 'sudo touchctl watch'%s.",
			 request->config ? " with the same --config" : "");
	return status;
}

static enum exit_status lead_through(struct config_edit *edit, const struct request *request)
{
	struct exam exam = {
		.config_name = request->config,
		.has_finger = interview_is_spoken(request),
		.timeout = request->timeout,
	};
	enum exit_status status = interview_run(edit, request);

	if (status == EXIT_DONE)
		status = save_and_check(edit, &exam);
	if (status == EXIT_DONE)
		status = offer_calibration(edit, &exam, request);
	return status == EXIT_DONE ? offer_service(&exam, request) : status;
}

enum exit_status run_setup(const struct request *request)
{
	struct config_edit *edit = NULL;
	char unit[UNIT_NAME_SIZE];
	char path[PATH_MAX];
	struct error error;

	config_resolve_path(request->config, path);
	if (request->calibrate && request->no_calibrate)
		return cli_misuse("--calibrate and --no-calibrate do not go together");
	if (save_check_access(path, &error) < 0)
		return fail_with(&error);
	if (!request->no_service && !unit_name_for(path, unit))
		return cli_misuse("no service runs %s; use a plain name in " CONFIG_DIR
				  ", or add --no-service",
				  path);
	if (!request->no_service && !unit_has_systemd())
		return cli_misuse("systemd is not running here; add --no-service");
	if (config_edit_open(&edit, path, &error) < 0)
		return fail_with(&error);

	const enum exit_status status = lead_through(edit, request);

	config_edit_close(edit);
	return status;
}
