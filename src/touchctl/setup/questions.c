/* How a question is put, and in which order they come. */
#include <errno.h>

#include "base/cli.h"
#include "base/log.h"
#include "touchctl/setup/questions-internal.h"

enum {
	MISUSED = -EDOM /* a flag is wrong or missing */
};

bool interview_is_spoken(const struct request *request)
{
	return !request->yes && talk_has_terminal();
}

bool interview_will_ask(const struct interview *interview, const char *given)
{
	return !given && interview_is_spoken(interview->request);
}

static int take_unasked(struct interview *interview, const struct question *question)
{
	const char *value = question->given ? question->given : question->usual;
	struct error *error = &interview->error;

	if (!value[0])
		return FAIL(error, MISUSED,
			    "--%s is needed, as nothing is asked without a terminal or with --yes",
			    question->flag);
	if (question->take(interview, value) >= 0)
		return 0;
	if (question->given)
		return FAIL(error, MISUSED, "--%s: %s", question->flag, error->text);
	return FAIL(error, MISUSED, "%s: %s: %s", interview->old.path, question->flag, error->text);
}

int interview_ask(struct interview *interview, const struct question *question)
{
	struct error *error = &interview->error;
	char reply[TALK_LINE_SIZE];

	if (!interview_will_ask(interview, question->given))
		return take_unasked(interview, question);
	while (talk_ask(question->text, question->usual, reply) >= 0) {
		if (question->take(interview, reply) >= 0)
			return 0;
		log_error("%s", error->text);
	}
	return FAIL(error, -ECANCELED, "stopped; nothing was changed");
}

int interview_set(struct interview *interview, const char *section, const char *key,
		  const char *value)
{
	if (value && config_check_value(section, key, value, &interview->error) < 0)
		return -EINVAL;
	return config_edit_set(interview->edit, section, key, value, &interview->error);
}

static int set_address(struct interview *interview)
{
	const char *address = interview->request->address;

	return address ? interview_set(interview, "touch", "address", address) : 0;
}

static int check_flags(struct interview *interview)
{
	const struct request *request = interview->request;
	struct error *error = &interview->error;

	if (request->model && request->protocol)
		return FAIL(error, MISUSED, "--model and --protocol do not go together");
	if (request->address && config_check_value("touch", "address", request->address, error) < 0)
		return FAIL(error, MISUSED, "--address: %s", error->text);
	return 0;
}

enum exit_status interview_run(struct config_edit *edit, const struct request *request)
{
	static int (*const steps[])(struct interview *) = {
		check_flags, ask_bus,  ask_lines, search_for_chip,
		ask_panel,   ask_size, ask_shape, set_address,
	};
	struct interview state = { .request = request, .edit = edit };
	int r = 0;

	if (config_edit_read(edit, &state.old, 0) < 0) {
		log_error("mend or remove that file, and start again");
		return EXIT_CONFIG;
	}
	catalog_load(&state.catalog);
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(steps); i++)
		r = steps[i](&state);
	catalog_free(&state.catalog);
	if (r == MISUSED)
		return cli_misuse("%s", state.error.text);
	if (r < 0)
		log_error("%s", state.error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}
