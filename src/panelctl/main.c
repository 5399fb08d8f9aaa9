#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/cli.h"
#include "base/str.h"
#include "config/init-options.h"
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
	"FILE is a datasheet's listing, C or Python with calls or a table, a device tree, or\n"
	"panel-mipi-dbi text or firmware; - is stdin. The default is the configuration's file.\n"
	"\n"
	"Options:\n"
	"  -c, --config FILE     the configuration; NAME means " CONFIG_DIR "/NAME.conf\n"
	"                        (default: " CONFIG_DIR "/touchd.conf)\n"
	"      --hold            init, backlight: keep running to hold the GPIO line's level\n"
	"      --wait SECONDS    init: wait up to SECONDS for devices to appear\n"
	"      --framing NAME    show: reg-value, 9bit or dc\n"
	"      --format NAME     convert: text or firmware; timing: table, modeline, overlay or "
	"dts\n"
	"  -o, --output FILE     convert: the output file; *.bin selects firmware\n"
	"      --json            show, timing: print JSON\n"
	"  -h, --help            print this help\n"
	"      --version         print the version\n"
	"\n"
	"How init, show and convert read the code; each is also a key under [display]:\n"
	"      --sequence NAME   the function or table to take; commas separate several\n"
	"      --layout NAME     the table's layout, if several fit\n"
	"      --define NAME=VALUE\n"
	"                        give a name a value, or 1 with NAME alone; may be repeated\n"
	"      --undefine NAME   take a name as not defined; may be repeated\n"
	"      --include FILE    read a header's constants; may be repeated\n"
	"      --lines A-B       take only the code in these lines\n"
	"\n"
	"Examples:\n"
	"  panelctl show vendor.c --framing 9bit\n"
	"  panelctl show driver.c --sequence init_cmds --define LANDSCAPE=1\n"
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
	OPTION_LAYOUT,
	OPTION_DEFINE,
	OPTION_UNDEFINE,
	OPTION_INCLUDE,
	OPTION_LINES,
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
	[OPTION_LAYOUT] = { "layout", required_argument, NULL, LONG_ONLY(OPTION_LAYOUT) },
	[OPTION_DEFINE] = { "define", required_argument, NULL, LONG_ONLY(OPTION_DEFINE) },
	[OPTION_UNDEFINE] = { "undefine", required_argument, NULL, LONG_ONLY(OPTION_UNDEFINE) },
	[OPTION_INCLUDE] = { "include", required_argument, NULL, LONG_ONLY(OPTION_INCLUDE) },
	[OPTION_LINES] = { "lines", required_argument, NULL, LONG_ONLY(OPTION_LINES) },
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

#define READER_OPTIONS                                                                             \
	(BIT(OPTION_SEQUENCE) | BIT(OPTION_LAYOUT) | BIT(OPTION_DEFINE) | BIT(OPTION_UNDEFINE) |   \
	 BIT(OPTION_INCLUDE) | BIT(OPTION_LINES))

static const struct panelctl_command commands[] = {
	{ "init", run_init, 0, BIT(OPTION_HOLD) | BIT(OPTION_WAIT) | READER_OPTIONS },
	{ "show", run_show, 1, BIT(OPTION_FRAMING) | BIT(OPTION_JSON) | READER_OPTIONS },
	{ "convert", run_convert, 1, BIT(OPTION_FORMAT) | BIT(OPTION_OUTPUT) | READER_OPTIONS },
	{ "timing", run_timing, 1, BIT(OPTION_FORMAT) | BIT(OPTION_JSON) },
	{ "backlight", run_backlight, 1, BIT(OPTION_HOLD) },
};

struct given_options {
	/* Each option's last argument: "" for a flag, and NULL if the option was not given. */
	const char *values[OPTION_COUNT];
	struct init_options reader;
};

static enum exit_status run(const struct panelctl_command *command, char *const *operands,
			    int count, const struct given_options *given)
{
	const char *const *values = given->values;
	const struct panelctl_args args = {
		.operand = operands[0],
		.config = values[OPTION_CONFIG],
		.format = values[OPTION_FORMAT],
		.framing = values[OPTION_FRAMING],
		.output = values[OPTION_OUTPUT],
		.wait = values[OPTION_WAIT],
		.reader = given->reader,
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
				     const struct given_options *given)
{
	struct spelling spelling = { .typed = words[0] };

	if (count == 0)
		return cli_usage_error("name a command: " COMMAND_NAMES);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(words[0], commands[i].name) == 0)
			return run(&commands[i], words + 1, count - 1, given);
		spelling_add_candidate(&spelling, commands[i].name);
	}
	if (!spelling_is_close(&spelling))
		return cli_usage_error("unknown command '%s'; use " COMMAND_NAMES, words[0]);
	return cli_usage_error("unknown command '%s'; did you mean '%s'?", words[0],
			       spelling.nearest);
}

static int parse_lines(struct init_options *reader, const char *value, struct error *error)
{
	struct line_range range = { 0 };
	const int r = line_range_parse(&range, value, error);

	reader->first_line = range.first;
	reader->last_line = range.last;
	return r;
}

/* Does nothing for an option that is not among READER_OPTIONS. */
static int parse_reader_option(struct init_options *reader, size_t index, const char *value,
			       struct error *error)
{
	switch (index) {
	case OPTION_SEQUENCE:
		reader->sequence = value;
		return 0;
	case OPTION_LAYOUT:
		reader->layout = value;
		return 0;
	case OPTION_DEFINE:
		return init_options_define(reader, value, error);
	case OPTION_UNDEFINE:
		return init_options_undefine(reader, value, error);
	case OPTION_INCLUDE:
		return init_options_include(reader, value, error);
	case OPTION_LINES:
		return parse_lines(reader, value, error);
	default:
		return 0;
	}
}

static enum exit_status parse_and_run(int argc, char **argv)
{
	struct given_options given = { 0 };
	struct error error;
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
		given.values[index] = options[index].has_arg ? optarg : "";
		if (parse_reader_option(&given.reader, index, optarg, &error) < 0)
			return cli_usage_error("--%s: %s", options[index].name, error.text);
	}
	return find_and_run(argv + optind, argc - optind, &given);
}

int main(int argc, char **argv)
{
	return cli_finish(parse_and_run(argc, argv));
}
