#include "touchctl/usage.h"

#include <string.h>

const struct option_usage option_usages[OPTION_COUNT] = {
	[OPTION_CONFIG] = { "config", "FILE",
			    "the configuration; NAME means " CONFIG_DIR "/NAME.conf", 'c' },
	[OPTION_JSON] = { "json", .summary = "print JSON" },
	[OPTION_YES] = { "yes", NULL, "do not prompt: confirm, and use the defaults", 'y' },
	[OPTION_HEAT_MAP] = { "heat-map", .summary = "show a chip's raw data as a picture" },
	[OPTION_BUS] = { "bus", "BUS",
			 .summary = "/dev/i2c-N, N, the adapter's name, or /dev/spidevB.C" },
	[OPTION_ADDRESS] = { "address", "ADDRESS",
			     .summary = "the chip's address, if not the default" },
	[OPTION_RESET_GPIO] = { "reset-gpio", "LINE",
				.summary = "the line that RST is wired to, or none" },
	[OPTION_INT_GPIO] = { "int-gpio", "LINE",
			      .summary = "the line that INT is wired to, or none" },
	[OPTION_MODEL] = { "model", "MODEL", .summary = "a panel that 'touchctl panels' lists" },
	[OPTION_PROTOCOL] = { "protocol", "NAME",
			      .summary = "the chip's family, if the panel has no profile" },
	[OPTION_SIZE] = { "size", "WxH", .summary = "the range, if the panel has no profile" },
	[OPTION_SHAPE] = { "shape", "rectangle|round",
			   .summary = "the shape, if the panel has no profile" },
	[OPTION_CALIBRATE] = { "calibrate", .summary = "calibrate without asking first" },
	[OPTION_NO_CALIBRATE] = { "no-calibrate", .summary = "do not calibrate" },
	[OPTION_NO_SERVICE] = { "no-service", .summary = "do not enable or start the service" },
	[OPTION_DRY_RUN] = { "dry-run", .summary = "print the result, and save nothing" },
	[OPTION_CORNERS] = { "corners", .summary = "ask for the corners, and draw no targets" },
	[OPTION_FRAMEBUFFER] = { "framebuffer", "FILE",
				 .summary = "where to draw the targets, such as /dev/fb1" },
	[OPTION_TIMEOUT] = { "timeout", "SECONDS",
			     .summary = "the time to wait for a touch; by default 30" },
	[OPTION_REPLAY] = { "replay", "FILE", .summary = "play a recording" },
	[OPTION_HELP] = { "help", NULL, "print this help", 'h' },
	[OPTION_VERSION] = { "version", .summary = "print the version" },
};

enum {
	WIRING_OPTIONS = BIT(OPTION_BUS) | BIT(OPTION_ADDRESS) | BIT(OPTION_RESET_GPIO),
	PANEL_OPTIONS =
		BIT(OPTION_MODEL) | BIT(OPTION_PROTOCOL) | BIT(OPTION_SIZE) | BIT(OPTION_SHAPE),
	STEP_OPTIONS = BIT(OPTION_CALIBRATE) | BIT(OPTION_NO_CALIBRATE) | BIT(OPTION_NO_SERVICE),
	TARGET_OPTIONS = BIT(OPTION_CORNERS) | BIT(OPTION_FRAMEBUFFER) | BIT(OPTION_TIMEOUT),
};

const struct subcommand subcommands[] = {
	{
		.name = "setup",
		.summary = "configure a wired panel and start the service",
		.details = "It asks how the panel is wired, checks that, and offers to calibrate.\n"
			   "An option answers its question in advance. For example:\n"
			   "  sudo touchctl setup\n"
			   "  sudo touchctl setup --yes --model dem480480f --bus 1 --int-gpio "
			   "GPIO27\n",
		.run = run_setup,
		.options = WIRING_OPTIONS | BIT(OPTION_INT_GPIO) | PANEL_OPTIONS | STEP_OPTIONS |
			   TARGET_OPTIONS | BIT(OPTION_YES),
	},
	{
		.name = "panels",
		.argument = "[WORD...]",
		.summary = "list or search the panels that have a profile",
		.details =
			"Each word is a maker, a chip, a size or a model. For a single match, it\n"
			"shows the wiring, and what a Raspberry Pi's config.txt needs. For "
			"example:\n"
			"  touchctl panels waveshare 3.5\n"
			"Your own profiles go in " CONFIG_DIR "/panels.\n",
		.run = run_panels,
		.options = BIT(OPTION_JSON),
		.takes_any_number = true,
	},
	{
		.name = "probe",
		.summary = "list buses and GPIO chips; with --bus, look for a touch chip",
		.details = "What it prints about a chip is a configuration file. For example:\n"
			   "  sudo touchctl probe --bus 1 --reset-gpio GPIO17\n",
		.run = run_probe,
		.options = WIRING_OPTIONS | BIT(OPTION_JSON) | BIT(OPTION_YES),
	},
	{
		.name = "doctor",
		.summary = "find out why touch does not work, and how to fix it",
		.details =
			"It stops at the first failure. In a terminal it also asks for a touch.\n",
		.run = run_doctor,
		.options = BIT(OPTION_JSON) | BIT(OPTION_TIMEOUT),
	},
	{
		.name = "calibrate",
		.summary = "make touch match the picture",
		.details = "It draws targets if a framebuffer is free, and otherwise asks for the\n"
			   "corners. It shows what will change, and asks before it saves.\n",
		.run = run_calibrate,
		.options =
			BIT(OPTION_JSON) | BIT(OPTION_YES) | BIT(OPTION_DRY_RUN) | TARGET_OPTIONS,
	},
	{
		.name = "rotate",
		.argument = "0|90|180|270",
		.summary = "turn touch clockwise, at once, and save that",
		.details =
			"The angle replaces the last one. A calibration stays right. The picture\n"
			"does not turn: use this when your program turns it.\n",
		.run = run_rotate,
	},
	{
		.name = "watch",
		.summary = "draw the fingers in the terminal",
		.details = "Press q to quit. For example:\n"
			   "  touchctl watch --replay swipe.rec\n",
		.run = run_watch,
		.options = BIT(OPTION_REPLAY),
	},
	{ 0 },
};

const struct subcommand *subcommand_find(const char *name)
{
	for (const struct subcommand *command = subcommands; command->name; command++)
		if (strcmp(name, command->name) == 0)
			return command;
	return NULL;
}
