#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/cli.h"
#include "base/str.h"
#include "panelctl/commands.h"

static const char help[] =
	"Usage: panelctl [--config FILE|NAME] COMMAND\n"
	"Bring up the display of a bare LCD module.\n"
	"\n"
	"Commands:\n"
	"  init                  reset the display and send its init code\n"
	"  show [FILE]           print the init code's steps and the words on the wire\n"
	"  convert [FILE]        write the init code for the kernel's panel-mipi-dbi driver\n"
	"  timing [MODEL]        print the video mode\n"
	"  backlight on|off|PERCENT\n"
	"\n"
	"FILE is a datasheet's listing, a vendor's C or Python, panel-mipi-dbi text or firmware, "
	"or\n"
	"a Rockchip device tree; - is stdin. The default is the file in the configuration.\n"
	"\n"
	"Options:\n"
	"  -c, --config FILE     the configuration; NAME means " CONFIG_DIR "/NAME.conf\n"
	"                        (default: " CONFIG_DIR "/touchd.conf)\n"
	"      --hold            init, backlight: keep running to hold the GPIO line's level\n"
	"      --wait SECONDS    init: wait up to SECONDS for devices to appear\n"
	"      --sequence NAME   init, show, convert: the C or Python function to use\n"
	"      --framing NAME    show: reg-value, 9bit or dc\n"
	"      --format NAME     convert: text or firmware; timing: table, modeline, overlay or "
	"dts\n"
	"  -o, --output FILE     convert: the output file; *.bin selects firmware\n"
	"      --json            show, timing: print JSON\n"
	"  -h, --help            print this help\n"
	"      --version         print the version\n"
	"\n"
	"Examples:\n"
	"  panelctl show vendor.c --framing 9bit\n"
	"  sudo panelctl init\n"
	"  panelctl convert vendor.c --output panel.bin\n"
	"  panelctl timing tst421ggu --format overlay\n"
	"  sudo panelctl backlight 40\n"
	"\n"
	"Exit status: 0 done, 1 failed, 2 wrong usage, 78 wrong configuration.\n"
	"See panelctl(8) and touchd.conf(5).\n";

/* Indexes into options[]. */
enum option_index {
	OPTION_CONFIG,
	OPTION_FORMAT,
	OPTION_FRAMING,
	OPTION_OUTPUT,
	OPTION_SEQUENCE,
	OPTION_WAIT,
	OPTION_HOLD,
	OPTION_JSON,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_COUNT,
};

#define LONG_ONLY(index) (UCHAR_MAX + 1 + (index))

static const struct option options[OPTION_COUNT + 1] = {
	[OPTION_CONFIG] = { "config", required_argument, NULL, 'c' },
	[OPTION_FORMAT] = { "format", required_argument, NULL, LONG_ONLY(OPTION_FORMAT) },
	[OPTION_FRAMING] = { "framing", required_argument, NULL, LONG_ONLY(OPTION_FRAMING) },
	[OPTION_OUTPUT] = { "output", required_argument, NULL, 'o' },
	[OPTION_SEQUENCE] = { "sequence", required_argument, NULL, LONG_ONLY(OPTION_SEQUENCE) },
	[OPTION_WAIT] = { "wait", required_argument, NULL, LONG_ONLY(OPTION_WAIT) },
	[OPTION_HOLD] = { "hold", no_argument, NULL, LONG_ONLY(OPTION_HOLD) },
	[OPTION_JSON] = { "json", no_argument, NULL, LONG_ONLY(OPTION_JSON) },
	[OPTION_HELP] = { "help", no_argument, NULL, 'h' },
	[OPTION_VERSION] = { "version", no_argument, NULL, LONG_ONLY(OPTION_VERSION) },
};

struct panelctl_command {
	const char *name;
	enum exit_status (*run)(const struct panelctl_args *args);
	int max_operands;
	unsigned int options; /* a bit for each allowed option; --config is always allowed */
};

static const struct panelctl_command commands[] = {
	{ "init", run_init, 0, BIT(OPTION_HOLD) | BIT(OPTION_WAIT) | BIT(OPTION_SEQUENCE) },
	{ "show", run_show, 1, BIT(OPTION_FRAMING) | BIT(OPTION_SEQUENCE) | BIT(OPTION_JSON) },
	{ "convert", run_convert, 1,
	  BIT(OPTION_FORMAT) | BIT(OPTION_OUTPUT) | BIT(OPTION_SEQUENCE) },
	{ "timing", run_timing, 1, BIT(OPTION_FORMAT) | BIT(OPTION_JSON) },
	{ "backlight", run_backlight, 1, BIT(OPTION_HOLD) },
};

/* `values` has each option's argument: "" for a flag, and NULL if the option was not given. */
static enum exit_status run(const struct panelctl_command *command, char *const *operands,
			    int count, const char *const values[static OPTION_COUNT])
{
	const struct panelctl_args args = {
		.operand = operands[0],
		.config = values[OPTION_CONFIG],
		.format = values[OPTION_FORMAT],
		.framing = values[OPTION_FRAMING],
		.output = values[OPTION_OUTPUT],
		.sequence = values[OPTION_SEQUENCE],
		.wait = values[OPTION_WAIT],
		.hold = values[OPTION_HOLD] != NULL,
		.json = values[OPTION_JSON] != NULL,
	};

	if (count > command->max_operands)
		return cli_usage_error("unexpected '%s' after %s", operands[command->max_operands],
				       command->name);
	for (unsigned int i = OPTION_CONFIG + 1; i < OPTION_COUNT; i++)
		if (values[i] && !(command->options & BIT(i)))
			return cli_usage_error("--%s cannot be used with %s", options[i].name,
					       command->name);
	return command->run(&args);
}

#define COMMAND_NAMES "init, show, convert, timing or backlight"

static enum exit_status find_and_run(char *const *words, int count,
				     const char *const values[static OPTION_COUNT])
{
	struct spelling spelling = { .typed = words[0] };

	if (count == 0)
		return cli_usage_error("name a command: " COMMAND_NAMES);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(words[0], commands[i].name) == 0)
			return run(&commands[i], words + 1, count - 1, values);
		spelling_add_candidate(&spelling, commands[i].name);
	}
	if (!spelling_is_close(&spelling))
		return cli_usage_error("unknown command '%s'; use " COMMAND_NAMES, words[0]);
	return cli_usage_error("unknown command '%s'; did you mean '%s'?", words[0],
			       spelling.nearest);
}

static enum exit_status parse_and_run(int argc, char **argv)
{
	const char *values[OPTION_COUNT] = { 0 };
	int option;

	opterr = 0;
	while ((option = getopt_long(argc, argv, ":c:ho:", options, NULL)) != -1) {
		size_t index = 0;

		while (index < OPTION_COUNT && options[index].val != option)
			index++;
		if (index == OPTION_COUNT)
			return cli_bad_option(option, argv, options);
		if (index == OPTION_VERSION)
			return cli_print_version();
		if (index == OPTION_HELP) {
			fputs(help, stdout);
			return EXIT_DONE;
		}
		values[index] = options[index].has_arg ? optarg : "";
	}
	return find_and_run(argv + optind, argc - optind, values);
}

int main(int argc, char **argv)
{
	return cli_finish(parse_and_run(argc, argv));
}
