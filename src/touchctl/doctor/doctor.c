/* touchctl doctor */
#include "touchctl/doctor/doctor.h"

#include "touchctl/commands.h"

static const struct {
	const char *name;
	enum check_result (*run)(struct doctor *doctor);
} checks[] = {
	[CHECK_CONFIG] = { "config", check_config },
	[CHECK_MODULES] = { "modules", check_modules },
	[CHECK_NODES] = { "nodes", check_nodes },
	[CHECK_PERMISSIONS] = { "permissions", check_permissions },
	[CHECK_DAEMON] = { "daemon", check_daemon },
	[CHECK_DRIVER] = { "driver", check_driver },
	[CHECK_LINES] = { "lines", check_lines },
	[CHECK_ANSWER] = { "answer", check_answer },
	[CHECK_FAMILY] = { "family", check_family },
	[CHECK_RESET] = { "reset", check_reset },
	[CHECK_INTERRUPT] = { "interrupt", check_interrupt },
	[CHECK_RANGE] = { "range", check_range },
	[CHECK_SERVICE] = { "service", check_service },
	[CHECK_UDEV] = { "udev", check_udev },
};

static const struct {
	const char *name;
	enum colour colour;
} results[] = {
	[RESULT_OK] = { "ok", COLOUR_GREEN },
	[RESULT_SKIPPED] = { "skipped", COLOUR_FAINT },
	[RESULT_WARNING] = { "warning", COLOUR_YELLOW },
	[RESULT_FAILED] = { "failed", COLOUR_RED },
};

static void print_result(const struct doctor *doctor, enum check_id id, enum check_result result)
{
	if (term_has_colour(stdout))
		printf("\033[%dm%-8s\033[0m", (int)results[result].colour, results[result].name);
	else
		printf("%-8s", results[result].name);
	term_print_line(stdout, "%-12s %s", checks[id].name, doctor->message);
	fflush(stdout);
}

static void print_result_json(const struct doctor *doctor, enum check_id id,
			      enum check_result result, struct json *json)
{
	json_begin_object(json, NULL);
	json_string(json, "check", checks[id].name);
	json_string(json, "result", results[result].name);
	json_string(json, "text", doctor->message);
	json_end_object(json);
}

enum exit_status doctor_run_checks(struct doctor *doctor, enum check_id first, enum check_id last,
				   struct json *json)
{
	enum exit_status status = EXIT_DONE;

	for (enum check_id id = first; id <= last && status == EXIT_DONE; id++) {
		doctor->latest_check = id;
		doctor->faulty_line = SIGNAL_NONE;

		const enum check_result result = checks[id].run(doctor);

		if (json)
			print_result_json(doctor, id, result, json);
		else
			print_result(doctor, id, result);
		if (result == RESULT_FAILED && !(doctor->ignored_checks & BIT(id)))
			status = id == CHECK_CONFIG ? EXIT_CONFIG : EXIT_FAILED;
	}
	observer_close(&doctor->observer);
	return status;
}

enum exit_status run_doctor(const struct touchctl_options *options)
{
	struct doctor doctor = {
		.config_name = options->config,
		.interactive = prompt_available(),
		.timeout = options->timeout,
	};
	struct json json = { .out = stdout };

	if (!options->json)
		return doctor_run_checks(&doctor, CHECK_CONFIG, CHECK_UDEV, NULL);
	json_begin_object(&json, NULL);
	json_begin_array(&json, "checks");

	const enum exit_status status = doctor_run_checks(&doctor, CHECK_CONFIG, CHECK_UDEV, &json);

	json_end_array(&json);
	json_bool(&json, "healthy", status == EXIT_DONE);
	json_end_object(&json);
	return status;
}
