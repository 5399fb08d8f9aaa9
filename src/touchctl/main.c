#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/cli.h"
#include "base/error.h"
#include "touchctl/commands.h"
#include "touchctl/remote.h"

enum {
	TIMEOUT_DEFAULT = 30,
	TIMEOUT_MAX = 3600,
};

static const char help_head[] =
	"Usage: touchctl [OPTION...] COMMAND [ARGUMENT...]\n"
	"Set up, check and control a touch panel that touchd drives.\n"
	"\n"
	"Set-up commands:\n"
	"  setup                configure a wired panel and start the service\n"
	"  panels               list the panels that have a profile\n"
	"  probe                list buses and GPIO chips; with --bus, look for a touch chip\n"
	"  doctor               find out why touch does not work, and how to fix it\n"
	"  calibrate            set the axes from five touches\n"
	"  watch                draw the fingers in the terminal\n"
	"\n";

static const char help_tail[] =
	"\n"
	"Options:\n"
	"  -c, --config FILE      the configuration; NAME means " CONFIG_DIR "/NAME.conf\n"
	"                         (default: " CONFIG_DIR "/touchd.conf)\n"
	"      --json             print JSON\n"
	"  -y, --yes              do not prompt: confirm, and use the defaults\n"
	"      --heat-map         show a chip's raw data as a picture\n"
	"      --bus BUS          probe, setup: /dev/i2c-N, N, or the adapter's name\n"
	"      --address ADDRESS  probe, setup: the chip's address, if not the default\n"
	"      --reset-gpio LINE  probe, setup: the line that RST is wired to, or none\n"
	"      --int-gpio LINE    setup: the line that INT is wired to, or none\n"
	"      --model MODEL      setup: a panel that 'touchctl panels' lists\n"
	"      --protocol NAME    setup: the chip's family, if the panel has no profile\n"
	"      --size WxH         setup: the range, if the panel has no profile\n"
	"      --shape rectangle|round\n"
	"                         setup: the shape, if the panel has no profile\n"
	"      --calibrate        setup: calibrate without asking\n"
	"      --no-calibrate     setup: do not calibrate\n"
	"      --no-service       setup: do not enable or start the service\n"
	"      --dry-run          calibrate: print the result, and save nothing\n"
	"      --timeout SECONDS  doctor, calibrate, setup: time to wait for a touch (30)\n"
	"      --replay FILE      watch: play a recording\n"
	"  -h, --help             print this help\n"
	"      --version          print the version\n"
	"\n"
	"Examples:\n"
	"  sudo touchctl setup\n"
	"  sudo touchctl setup --yes --model dem480480f --bus 1 --int-gpio GPIO27\n"
	"  sudo touchctl probe --bus 1\n"
	"  sudo touchctl doctor\n"
	"  touchctl watch --replay swipe.rec\n"
	"\n"
	"Exit status: 0 done, 1 failed, 2 wrong usage, 78 wrong configuration.\n"
	"See touchctl(8).\n";

enum option_id {
	OPTION_CONFIG,
	OPTION_JSON,
	OPTION_YES,
	OPTION_HEAT_MAP,
	OPTION_BUS,
	OPTION_ADDRESS,
	OPTION_RESET_GPIO,
	OPTION_INT_GPIO,
	OPTION_MODEL,
	OPTION_PROTOCOL,
	OPTION_SIZE,
	OPTION_SHAPE,
	OPTION_CALIBRATE,
	OPTION_NO_CALIBRATE,
	OPTION_NO_SERVICE,
	OPTION_DRY_RUN,
	OPTION_CORNERS,
	OPTION_FRAMEBUFFER,
	OPTION_TIMEOUT,
	OPTION_REPLAY,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_COUNT,
};

#define LONG_ONLY(id, name, argument) [id] = { name, argument, NULL, UCHAR_MAX + 1 + (id) }

static const struct option options[OPTION_COUNT + 1] = {
	[OPTION_CONFIG] = { "config", required_argument, NULL, 'c' },
	[OPTION_YES] = { "yes", no_argument, NULL, 'y' },
	[OPTION_HELP] = { "help", no_argument, NULL, 'h' },
	LONG_ONLY(OPTION_JSON, "json", no_argument),
	LONG_ONLY(OPTION_HEAT_MAP, "heat-map", no_argument),
	LONG_ONLY(OPTION_BUS, "bus", required_argument),
	LONG_ONLY(OPTION_ADDRESS, "address", required_argument),
	LONG_ONLY(OPTION_RESET_GPIO, "reset-gpio", required_argument),
	LONG_ONLY(OPTION_INT_GPIO, "int-gpio", required_argument),
	LONG_ONLY(OPTION_MODEL, "model", required_argument),
	LONG_ONLY(OPTION_PROTOCOL, "protocol", required_argument),
	LONG_ONLY(OPTION_SIZE, "size", required_argument),
	LONG_ONLY(OPTION_SHAPE, "shape", required_argument),
	LONG_ONLY(OPTION_CALIBRATE, "calibrate", no_argument),
	LONG_ONLY(OPTION_NO_CALIBRATE, "no-calibrate", no_argument),
	LONG_ONLY(OPTION_NO_SERVICE, "no-service", no_argument),
	LONG_ONLY(OPTION_DRY_RUN, "dry-run", no_argument),
	LONG_ONLY(OPTION_CORNERS, "corners", no_argument),
	LONG_ONLY(OPTION_FRAMEBUFFER, "framebuffer", required_argument),
	LONG_ONLY(OPTION_TIMEOUT, "timeout", required_argument),
	LONG_ONLY(OPTION_REPLAY, "replay", required_argument),
	LONG_ONLY(OPTION_VERSION, "version", no_argument),
};

enum {
	WIRING_OPTIONS = BIT(OPTION_BUS) | BIT(OPTION_ADDRESS) | BIT(OPTION_RESET_GPIO),
	PANEL_OPTIONS =
		BIT(OPTION_MODEL) | BIT(OPTION_PROTOCOL) | BIT(OPTION_SIZE) | BIT(OPTION_SHAPE),
	STEP_OPTIONS = BIT(OPTION_CALIBRATE) | BIT(OPTION_NO_CALIBRATE) | BIT(OPTION_NO_SERVICE),
	TARGET_OPTIONS = BIT(OPTION_CORNERS) | BIT(OPTION_FRAMEBUFFER),
	REMOTE_OPTIONS = BIT(OPTION_JSON) | BIT(OPTION_YES) | BIT(OPTION_HEAT_MAP),
};

static const struct subcommand {
	const char *name;
	enum exit_status (*run)(const struct touchctl_options *request);
	unsigned int options; /* the allowed options; --config is always allowed */
} commands[] = {
	{ "setup", run_setup,
	  WIRING_OPTIONS | BIT(OPTION_INT_GPIO) | PANEL_OPTIONS | STEP_OPTIONS | TARGET_OPTIONS |
		  BIT(OPTION_YES) | BIT(OPTION_TIMEOUT) },
	{ "panels", run_panels, BIT(OPTION_JSON) },
	{ "probe", run_probe, WIRING_OPTIONS | BIT(OPTION_JSON) | BIT(OPTION_YES) },
	{ "doctor", run_doctor, BIT(OPTION_JSON) | BIT(OPTION_TIMEOUT) },
	{ "calibrate", run_calibrate,
	  BIT(OPTION_JSON) | BIT(OPTION_YES) | BIT(OPTION_DRY_RUN) | TARGET_OPTIONS |
		  BIT(OPTION_TIMEOUT) },
	{ "watch", run_watch, BIT(OPTION_REPLAY) },
};

struct command_line {
	const char *given[OPTION_COUNT]; /* NULL if absent, "" if the option has no value */
	const char *const *words;
};

static enum exit_status print_help(void)
{
	fputs(help_head, stdout);
	remote_print_help(stdout);
	fputs(help_tail, stdout);
	return EXIT_DONE;
}

static enum exit_status check_options(const struct command_line *line, unsigned int allowed)
{
	for (unsigned int id = 0; id < OPTION_COUNT; id++) {
		if (!line->given[id])
			continue;
		if (id != OPTION_CONFIG && !(allowed & BIT(id)))
			return cli_usage_error("--%s does not go with %s", options[id].name,
					       line->words[0]);
		if (options[id].has_arg && !line->given[id][0])
			return cli_usage_error("--%s needs a value", options[id].name);
	}
	return EXIT_DONE;
}

static enum exit_status run_subcommand(const struct subcommand *command,
				       const struct command_line *line)
{
	const char *const *given = line->given;
	int64_t seconds = TIMEOUT_DEFAULT;

	if (line->words[1])
		return cli_usage_error("unexpected '%s'; %s takes only options", line->words[1],
				       command->name);
	if (given[OPTION_TIMEOUT] && (!str_to_integer(given[OPTION_TIMEOUT], &seconds) ||
				      seconds < 1 || seconds > TIMEOUT_MAX))
		return cli_usage_error("--timeout takes whole seconds, from 1 to %d", TIMEOUT_MAX);
	return command->run(&(struct touchctl_options){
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
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		str_append_item(listed, sizeof(listed), commands[i].name);
	return cli_usage_error("unknown command '%s'; there are %s, and the chip commands",
			       spelling->typed, listed);
}

static enum exit_status dispatch(const struct command_line *line)
{
	struct spelling spelling = { .typed = line->words[0] };
	const struct subcommand *subcommand = NULL;

	if (!spelling.typed)
		return cli_usage_error("a command is missing; for a new panel, start with 'setup'");
	if (strcmp(spelling.typed, "help") == 0)
		return print_help();
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		spelling_add_candidate(&spelling, commands[i].name);
		if (strcmp(spelling.typed, commands[i].name) == 0)
			subcommand = &commands[i];
	}
	if (!subcommand && !remote_has_command(&spelling))
		return report_unknown_command(&spelling);

	const enum exit_status status =
		check_options(line, subcommand ? subcommand->options : REMOTE_OPTIONS);

	if (status != EXIT_DONE)
		return status;
	return subcommand ? run_subcommand(subcommand, line) : run_remote(line);
}

static enum exit_status parse_and_run(int argc, char **argv)
{
	struct command_line line = { 0 };
	int option;

	opterr = 0;
	while ((option = getopt_long(argc, argv, ":c:hy", options, NULL)) != -1) {
		size_t id = 0;

		while (id < OPTION_COUNT && options[id].val != option)
			id++;
		if (id == OPTION_COUNT)
			return cli_bad_option(option, argv, options);
		if (id == OPTION_HELP)
			return print_help();
		if (id == OPTION_VERSION)
			return cli_print_version();
		line.given[id] = options[id].has_arg ? optarg : "";
	}
	line.words = (const char *const *)argv + optind;
	return dispatch(&line);
}

int main(int argc, char **argv)
{
	return cli_finish(parse_and_run(argc, argv));
}
