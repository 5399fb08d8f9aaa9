/* touchctl doctor */
#include "touchctl/doctor/doctor.h"

#include "touchctl/commands.h"

static const struct {
	const char *name;
	enum outcome (*check)(struct exam *exam);
} chain[] = {
	[LINK_CONFIG] = { "config", check_config },
	[LINK_MODULES] = { "modules", check_modules },
	[LINK_NODES] = { "nodes", check_nodes },
	[LINK_PERMISSIONS] = { "permissions", check_permissions },
	[LINK_DAEMON] = { "daemon", check_daemon },
	[LINK_DRIVER] = { "driver", check_driver },
	[LINK_LINES] = { "lines", check_lines },
	[LINK_ANSWER] = { "answer", check_answer },
	[LINK_FAMILY] = { "family", check_family },
	[LINK_INTERRUPT] = { "interrupt", check_interrupt },
	[LINK_RANGE] = { "range", check_range },
	[LINK_SERVICE] = { "service", check_service },
	[LINK_UDEV] = { "udev", check_udev },
};

static const struct {
	const char *name;
	enum colour colour;
} outcomes[] = {
	[OUTCOME_OK] = { "ok", COLOUR_GREEN },
	[OUTCOME_SKIPPED] = { "skipped", COLOUR_FAINT },
	[OUTCOME_WARNING] = { "warning", COLOUR_YELLOW },
	[OUTCOME_FAILED] = { "failed", COLOUR_RED },
};

static void print_finding(const struct exam *exam, enum link link, enum outcome outcome)
{
	if (talk_has_colour(stdout))
		printf("\033[%dm%-8s\033[0m", (int)outcomes[outcome].colour,
		       outcomes[outcome].name);
	else
		printf("%-8s", outcomes[outcome].name);
	talk_line(stdout, "%-12s %s", chain[link].name, exam->finding);
	fflush(stdout);
}

static void print_finding_json(const struct exam *exam, enum link link, enum outcome outcome,
			       struct json *json)
{
	json_begin_object(json, NULL);
	json_string(json, "check", chain[link].name);
	json_string(json, "result", outcomes[outcome].name);
	json_string(json, "text", exam->finding);
	json_end_object(json);
}

enum exit_status doctor_walk(struct exam *exam, enum link first, enum link last, struct json *json)
{
	enum exit_status status = EXIT_DONE;

	for (enum link link = first; link <= last && status == EXIT_DONE; link++) {
		const enum outcome outcome = chain[link].check(exam);

		if (json)
			print_finding_json(exam, link, outcome, json);
		else
			print_finding(exam, link, outcome);
		if (outcome == OUTCOME_FAILED)
			status = link == LINK_CONFIG ? EXIT_CONFIG : EXIT_FAILED;
	}
	observer_close(&exam->observer);
	return status;
}

enum exit_status run_doctor(const struct request *request)
{
	struct exam exam = {
		.config_name = request->config,
		.has_finger = talk_has_terminal(),
		.timeout = request->timeout,
	};
	struct json json = { .out = stdout };

	if (!request->json)
		return doctor_walk(&exam, LINK_CONFIG, LINK_UDEV, NULL);
	json_begin_object(&json, NULL);
	json_begin_array(&json, "checks");

	const enum exit_status status = doctor_walk(&exam, LINK_CONFIG, LINK_UDEV, &json);

	json_end_array(&json);
	json_bool(&json, "healthy", status == EXIT_DONE);
	json_end_object(&json);
	return status;
}
