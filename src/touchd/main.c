#include <getopt.h>
#include <stdio.h>

#include "base/cli.h"
#include "config/config.h"
#include "touchd/modes.h"

static const char help[] =
	"Usage: touchd [--config FILE|NAME] [MODE]\n"
	"Turn an I2C touch controller into a Linux touchscreen.\n"
	"\n"
	"With no mode, run as the daemon. Modes:\n"
	"      --check          check the configuration and print the settings in effect\n"
	"      --dump           print the chip's reports live, through the daemon if one runs\n"
	"      --record FILE    record the chip's reports until Ctrl-C; goes with --dump\n"
	"      --replay FILE    print the input events of a recording, or with --dump its reports\n"
	"      --restore-backlight\n"
	"                       light a screen that [idle] left dark when the daemon was killed\n"
	"\n"
	"Options:\n"
	"  -c, --config FILE    the configuration; NAME means " CONFIG_DIR "/NAME.conf\n"
	"                       (default: " CONFIG_DIR "/touchd.conf)\n"
	"      --json           print JSON, one object a line\n"
	"      --inject         with --replay: also play into a real input device, in real time\n"
	"  -q, --quiet          with --check: print nothing but errors\n"
	"  -h, --help           print this help\n"
	"      --version        print the version\n"
	"\n"
	"Examples:\n"
	"  touchd --check --config ./panel.conf\n"
	"  sudo touchd --dump\n"
	"  sudo touchd --record swipe.rec\n"
	"  touchd --replay swipe.rec --json\n"
	"\n"
	"Exit status: 0 done, 1 failed, 2 wrong usage, 78 wrong configuration.\n"
	"See touchd(8) and touchd.conf(5).\n";

enum long_option {
	OPTION_CHECK = UCHAR_MAX + 1,
	OPTION_DUMP,
	OPTION_RECORD,
	OPTION_REPLAY,
	OPTION_RESTORE_BACKLIGHT,
	OPTION_JSON,
	OPTION_INJECT,
	OPTION_VERSION,
};

static const struct option long_options[] = {
	{ "config", required_argument, NULL, 'c' },
	{ "check", no_argument, NULL, OPTION_CHECK },
	{ "dump", no_argument, NULL, OPTION_DUMP },
	{ "record", required_argument, NULL, OPTION_RECORD },
	{ "replay", required_argument, NULL, OPTION_REPLAY },
	{ "restore-backlight", no_argument, NULL, OPTION_RESTORE_BACKLIGHT },
	{ "json", no_argument, NULL, OPTION_JSON },
	{ "inject", no_argument, NULL, OPTION_INJECT },
	{ "quiet", no_argument, NULL, 'q' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, OPTION_VERSION },
	{ 0 },
};

static enum exit_status run_check(const struct touchd_options *options)
{
	struct config config;

	if (config_load(&config, options->config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;
	if (!options->quiet)
		(options->json ? config_print_json : config_print)(&config, stdout);
	return EXIT_DONE;
}

static enum exit_status run(const struct touchd_options *options)
{
	const bool reads_reports = options->dump || options->record || options->replay;

	if (options->restore_backlight && (options->check || reads_reports))
		return cli_usage_error("--restore-backlight cannot be used with another mode");
	if (options->check && reads_reports)
		return cli_usage_error("--check cannot be used with another mode");
	if (options->record && options->replay)
		return cli_usage_error("--record and --replay do not go together");
	if (options->inject && !options->replay)
		return cli_usage_error("--inject needs --replay");
	if (options->quiet && !options->check)
		return cli_usage_error("--quiet needs --check");
	if (options->json && !options->check && !options->dump && !options->replay)
		return cli_usage_error("--json needs --check, --dump or --replay");
	if (options->check)
		return run_check(options);
	if (options->restore_backlight)
		return run_restore_backlight(options);
	if (options->replay)
		return run_replay(options);
	return options->dump || options->record ? run_monitor(options) : run_daemon(options);
}

static bool parse_option(struct touchd_options *options, int option)
{
	switch (option) {
	case 'c':
		options->config = optarg;
		return true;
	case OPTION_RECORD:
		options->record = optarg;
		return true;
	case OPTION_REPLAY:
		options->replay = optarg;
		return true;
	case OPTION_CHECK:
		return options->check = true;
	case OPTION_DUMP:
		return options->dump = true;
	case OPTION_RESTORE_BACKLIGHT:
		return options->restore_backlight = true;
	case OPTION_JSON:
		return options->json = true;
	case OPTION_INJECT:
		return options->inject = true;
	case 'q':
		return options->quiet = true;
	default:
		return false;
	}
}

static enum exit_status parse_and_run(int argc, char **argv)
{
	struct touchd_options options = { 0 };
	int option;

	opterr = 0;
	while ((option = getopt_long(argc, argv, ":c:hq", long_options, NULL)) != -1) {
		if (option == 'h') {
			fputs(help, stdout);
			return EXIT_DONE;
		}
		if (option == OPTION_VERSION)
			return cli_print_version();
		if (!parse_option(&options, option))
			return cli_bad_option(option, argv, long_options);
	}
	if (optind < argc)
		return cli_usage_error("unexpected '%s'; a configuration goes after --config",
				       argv[optind]);
	return run(&options);
}

int main(int argc, char **argv)
{
	return cli_finish(parse_and_run(argc, argv));
}
