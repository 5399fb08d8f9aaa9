/* Asks the setup questions in order, and takes answers from prompts, flags or defaults. */
#include <errno.h>
#include <string.h>

#include "base/cli.h"
#include "base/log.h"
#include "base/str.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/setup/questions-internal.h"

enum {
	USAGE_ERROR = -EDOM /* a flag is wrong or missing */
};

bool setup_is_interactive(const struct touchctl_options *options)
{
	return !options->yes && prompt_available();
}

bool questions_will_prompt(const struct setup_questions *questions, const char *flag_value)
{
	return !flag_value && setup_is_interactive(questions->options);
}

static int answer_without_prompt(struct setup_questions *questions, const struct question *question)
{
	const char *value = question->flag_value ? question->flag_value : question->default_value;
	struct error *error = &questions->error;

	if (!value[0])
		return FAIL(
			error, USAGE_ERROR,
			"--%s is needed, as setup does not prompt without a terminal or with --yes",
			question->flag);
	if (question->handle(questions, value) >= 0)
		return 0;
	if (question->flag_value)
		return FAIL(error, USAGE_ERROR, "--%s: %s", question->flag, error->text);
	return FAIL(error, USAGE_ERROR, "%s: %s: %s", questions->old.path, question->flag,
		    error->text);
}

int questions_ask(struct setup_questions *questions, const struct question *question)
{
	char reply[TERM_LINE_SIZE];
	unsigned int enters = 0;

	if (!questions_will_prompt(questions, question->flag_value))
		return answer_without_prompt(questions, question);
	while (enters < PROMPT_ENTERS_MAX &&
	       prompt_ask(question->text, question->default_value, reply) >= 0) {
		const int r = question->handle(questions, reply);

		if (r >= 0)
			return 0;
		if (r == -EAGAIN)
			continue;
		log_error("%s", questions->error.text);
		if (question->hint)
			log_info("%s", question->hint);
		enters += strcmp(reply, question->default_value) == 0;
	}
	return -ECANCELED;
}

int questions_set(struct setup_questions *questions, const char *section, const char *key,
		  const char *value)
{
	if (value && config_check_value(section, key, value, &questions->error) < 0)
		return -EINVAL;
	return config_edit_set(questions->edit, section, key, value, &questions->error);
}

/* Whether the edit names the chip's family, but would look for it at another address. */
static bool edit_misses(const struct setup_questions *questions, const struct scan_result *chip)
{
	struct config config;

	return config_edit_read(questions->edit, &config, 0) >= 0 &&
	       config.engine.family == chip->family && config.wiring.address != chip->address &&
	       config.wiring.other_address != chip->address;
}

static int set_address(struct setup_questions *questions)
{
	const struct scan_result *chip = &questions->found.chip;
	char found[sizeof("0x00")];

	if (questions->options->address)
		return questions_set(questions, "touch", "address", questions->options->address);
	if (!chip->match || !chip->address)
		return 0;
	if (!questions->found.needs_address) {
		const int r = chip->address == questions->old.wiring.address
				      ? 0
				      : questions_set(questions, "touch", "address", NULL);

		/* The profile may have another address than the family's. */
		if (r < 0 || !edit_misses(questions, chip))
			return r;
	}
	str_format(found, sizeof(found), "0x%02x", chip->address);
	return questions_set(questions, "touch", "address", found);
}

static int check_flags(struct setup_questions *questions)
{
	const struct touchctl_options *options = questions->options;
	struct error *error = &questions->error;

	if (options->model && options->protocol)
		return FAIL(error, USAGE_ERROR, "--model and --protocol do not go together");
	if (options->address && config_check_value("touch", "address", options->address, error) < 0)
		return FAIL(error, USAGE_ERROR, "--address: %s", error->text);
	return 0;
}

/*
 * The panel decides which lines there are, so it comes first where it can: if the user knows it,
 * and on SPI, where a search needs no line.
 */
static int ask_wiring_and_panel(struct setup_questions *questions)
{
	int r = ask_known_panel(questions);

	if (r >= 0)
		r = ask_bus(questions);
	if (r < 0)
		return r;
	if (questions->family)
		return ask_lines(questions);
	if (!bus_is_spi(questions->bus)) {
		preview_chip(questions);
		r = ask_lines(questions);
	}
	if (r >= 0)
		r = search_for_chip(questions);
	if (r >= 0)
		r = ask_panel(questions);
	return r < 0 ? r : review_wiring(questions);
}

static int ask_all(struct setup_questions *questions)
{
	static int (*const steps[])(struct setup_questions *) = {
		check_flags, ask_wiring_and_panel, ask_size, ask_shape, set_address,
	};
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(steps); i++)
		r = steps[i](questions);
	return r;
}

static int ask_only_lines(struct setup_questions *questions)
{
	questions->family = questions->old.engine.family;
	questions->profile = catalog_find(&questions->catalog, questions->old.panel.model);
	return ask_lines(questions);
}

static enum exit_status ask(struct config_edit *edit, struct touchctl_options *options,
			    enum question_set set)
{
	struct setup_questions state = { .options = options, .edit = edit };

	if (config_edit_read(edit, &state.old, 0) < 0) {
		log_error("fix or remove that file, and start again");
		return EXIT_CONFIG;
	}
	catalog_load(&state.catalog);

	const int r = set == ASK_LINES ? ask_only_lines(&state) : ask_all(&state);

	catalog_free(&state.catalog);
	if (r == USAGE_ERROR)
		return cli_usage_error("%s", state.error.text);
	if (r < 0 && r != -ECANCELED)
		log_error("%s", state.error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

enum exit_status setup_ask_questions(struct config_edit *edit,
				     const struct touchctl_options *options)
{
	struct touchctl_options flags = *options;

	return ask(edit, &flags, ASK_ALL);
}

enum exit_status setup_ask_again(struct config_edit *edit, enum question_set set)
{
	struct touchctl_options no_flags = { 0 };

	return ask(edit, &no_flags, set);
}
