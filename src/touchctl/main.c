#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/cli.h"
#include "base/error.h"
#include "touchctl/help.h"
#include "touchctl/remote.h"
#include "touchctl/usage.h"

enum {
	TIMEOUT_DEFAULT = 30,
	TIMEOUT_MAX = 3600,
};

struct command_line {
	const char *given[OPTION_COUNT]; /* NULL if absent, "" if the option has no value */
	const char *const *words;
};

static enum exit_status check_options(const struct command_line *line, unsigned int allowed)
{
	for (unsigned int id = 0; id < OPTION_COUNT; id++) {
		if (!line->given[id])
			continue;
		if (!((allowed | COMMON_OPTIONS) & BIT(id)))
			return cli_usage_error("--%s does not go with %s", option_usages[id].name,
					       line->words[0]);
		if (option_usages[id].argument && !line->given[id][0])
			return cli_usage_error("--%s needs a value", option_usages[id].name);
	}
	return EXIT_DONE;
}

static enum exit_status run_subcommand(const struct subcommand *command,
				       const struct command_line *line)
{
	const char *const *given = line->given;
	int64_t seconds = TIMEOUT_DEFAULT;

	if (command->argument && !command->takes_any_number && (!line->words[1] || line->words[2]))
		return cli_usage_error("%s takes %s", command->name, command->argument);
	if (!command->argument && line->words[1])
		return cli_usage_error("unexpected '%s'; %s takes only options", line->words[1],
				       command->name);
	if (given[OPTION_TIMEOUT] && (!str_to_integer(given[OPTION_TIMEOUT], &seconds) ||
				      seconds < 1 || seconds > TIMEOUT_MAX))
		return cli_usage_error("--timeout takes whole seconds, from 1 to %d", TIMEOUT_MAX);
	return command->run(&(struct touchctl_options){
		.words = line->words + 1,
		.config = given[OPTION_CONFIG],
		.bus = given[OPTION_BUS],
		.address = given[OPTION_ADDRESS],
		.int_gpio = given[OPTION_INT_GPIO],
		.reset_gpio = given[OPTION_RESET_GPIO],
		.model = given[OPTION_MODEL],
		.protocol = given[OPTION_PROTOCOL],
		.size = given[OPTION_SIZE],
		.shape = given[OPTION_SHAPE],
		.replay = given[OPTION_REPLAY],
		.framebuffer = given[OPTION_FRAMEBUFFER],
		.corners = given[OPTION_CORNERS] != NULL,
		.timeout = SEC(seconds),
		.json = given[OPTION_JSON] != NULL,
		.yes = given[OPTION_YES] != NULL,
		.dry_run = given[OPTION_DRY_RUN] != NULL,
		.calibrate = given[OPTION_CALIBRATE] != NULL,
		.no_calibrate = given[OPTION_NO_CALIBRATE] != NULL,
		.no_service = given[OPTION_NO_SERVICE] != NULL,
	});
}

static enum exit_status run_remote(const struct command_line *line)
{
	return remote_run(&(struct remote_request){
		.config = line->given[OPTION_CONFIG],
		.words = line->words,
		.json = line->given[OPTION_JSON] != NULL,
		.yes = line->given[OPTION_YES] != NULL,
		.heat_map = line->given[OPTION_HEAT_MAP] != NULL,
	});
}

static enum exit_status report_unknown_command(const struct spelling *spelling)
{
	char listed[ERROR_SIZE] = "";

	if (spelling_is_close(spelling))
		return cli_usage_error("unknown command '%s'; did you mean '%s'?", spelling->typed,
				       spelling->nearest);
	for (const struct subcommand *command = subcommands; command->name; command++)
		str_append_item(listed, sizeof(listed), command->name);
	return cli_usage_error("unknown command '%s'; there are %s, and the chip commands",
			       spelling->typed, listed);
}

static enum exit_status dispatch(const struct command_line *line)
{
	struct spelling spelling = { .typed = line->words[0] };

	if (!spelling.typed)
		return cli_usage_error("a command is missing; for a new panel, start with 'setup'");

	const struct subcommand *subcommand = subcommand_find(spelling.typed);

	for (const struct subcommand *command = subcommands; command->name; command++)
		spelling_add_candidate(&spelling, command->name);
	if (!subcommand && !remote_has_command(&spelling))
		return report_unknown_command(&spelling);

	const enum exit_status status =
		check_options(line, subcommand ? subcommand->options : CHIP_COMMAND_OPTIONS);

	if (status != EXIT_DONE)
		return status;
	return subcommand ? run_subcommand(subcommand, line) : run_remote(line);
}

static void describe_options(struct option options[static OPTION_COUNT])
{
	for (int id = 0; id < OPTION_COUNT; id++) {
		const struct option_usage *usage = &option_usages[id];

		options[id] = (struct option){
			.name = usage->name,
			.has_arg = usage->argument ? required_argument : no_argument,
			.val = usage->letter ? usage->letter : UCHAR_MAX + 1 + id,
		};
	}
}

static enum exit_status parse_and_run(int argc, char **argv)
{
	struct option options[OPTION_COUNT + 1] = { 0 };
	struct command_line line = { 0 };
	int option;

	describe_options(options);
	opterr = 0;
	while ((option = getopt_long(argc, argv, ":c:hy", options, NULL)) != -1) {
		size_t id = 0;

		while (id < OPTION_COUNT && options[id].val != option)
			id++;
		if (id < OPTION_COUNT)
			line.given[id] = options[id].has_arg ? optarg : "";
		if (line.given[OPTION_HELP])
			continue;
		if (id == OPTION_COUNT)
			return cli_bad_option(option, argv, options);
		if (id == OPTION_VERSION)
			return cli_print_version();
	}
	line.words = (const char *const *)argv + optind;

	const bool is_help_command = line.words[0] && strcmp(line.words[0], "help") == 0;

	if (!is_help_command && !line.given[OPTION_HELP])
		return dispatch(&line);
	help_print(line.words[is_help_command ? 1 : 0]);
	return EXIT_DONE;
}

int main(int argc, char **argv)
{
	return cli_finish(parse_and_run(argc, argv));
}
