#include "touchctl/help.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/str.h"
#include "chips/registry.h"
#include "control/command.h"
#include "touchctl/remote.h"
#include "touchctl/usage.h"

enum {
	SUBCOMMAND_COLUMN = 23,
	OPTION_COLUMN = 26,
	CHIP_COMMAND_COLUMN = 32,
	LABEL_SIZE = 64,
	SUMMARY_SIZE = 160,
};

/* The summary starts at `column`, on the next line if need be. */
static void print_row(const char *name, const char *argument, int column, const char *summary)
{
	int width = printf("  %s%s%s", name, argument ? " " : "", argument ? argument : "");

	if (width >= column) {
		putchar('\n');
		width = 0;
	}
	printf("%*s%s\n", column - width, "", summary);
}

static void print_options(unsigned int options)
{
	puts("\nOptions:");
	for (unsigned int id = 0; id < OPTION_COUNT; id++) {
		const struct option_usage *option = &option_usages[id];
		char label[LABEL_SIZE];

		if (option->letter)
			str_format(label, sizeof(label), "-%c, --%s", option->letter, option->name);
		else
			str_format(label, sizeof(label), "    --%s", option->name);
		if ((options | COMMON_OPTIONS) & BIT(id))
			print_row(label, option->argument, OPTION_COLUMN, option->summary);
	}
}

/*
 * Prints a group's title before its first row. `only` is a command's name, or NULL for all. One
 * command's rows form a single group, so each then names its family.
 */
static void print_function(const struct chip_function *function, const struct chip_family *family,
			   const char *only, const char **title)
{
	char summary[SUMMARY_SIZE] = "";

	if (only && strcmp(only, function->name) != 0)
		return;
	if (*title)
		printf("\n%s\n", *title);
	*title = NULL;
	if (only && family)
		str_format(summary, sizeof(summary), "%s: ", family->title);
	str_append(summary, sizeof(summary), "%s", function->summary);
	print_row(function->name, function->arguments, only ? OPTION_COLUMN : CHIP_COMMAND_COLUMN,
		  summary);
}

static void print_chip_commands(const char *only)
{
	const char *title = "Chip commands:";
	char family_title[LABEL_SIZE];

	for (const struct common_command *common = common_commands; common->about.name; common++)
		print_function(&common->about, NULL, only, &title);
	for (const struct chip_family *const *family = chip_families; *family; family++) {
		str_format(family_title, sizeof(family_title), "%s functions:", (*family)->title);
		if (!only)
			title = family_title;
		for (const struct chip_function *own = (*family)->functions; own && own->name;
		     own++)
			print_function(own, *family, only, &title);
		for (const struct sleep_mode *mode = (*family)->sleep_modes; mode && mode->name;
		     mode++)
			print_function(&(struct chip_function){ "sleep", mode->name,
								.summary = mode->summary },
				       *family, only, &title);
	}
}

static void print_overview(void)
{
	puts("Usage: touchctl [OPTION...] COMMAND [ARGUMENT...]\n"
	     "Set up, check and control a touch panel that touchd drives.\n"
	     "For a new panel, run 'sudo touchctl setup'. 'touchctl COMMAND --help' shows one "
	     "command.\n"
	     "\n"
	     "Set-up commands:");
	for (const struct subcommand *command = subcommands; command->name; command++)
		print_row(command->name, command->argument, SUBCOMMAND_COLUMN, command->summary);
	print_chip_commands(NULL);
	print_options(BIT(OPTION_COUNT) - 1);
}

static void print_subcommand(const struct subcommand *command)
{
	printf("Usage: touchctl %s [OPTION...]%s%s\n", command->name, command->argument ? " " : "",
	       command->argument ? command->argument : "");
	printf("%c%s.\n\n%s", toupper((unsigned char)command->summary[0]), command->summary + 1,
	       command->details);
	print_options(command->options);
}

void help_print(const char *command)
{
	const struct subcommand *subcommand = command ? subcommand_find(command) : NULL;

	if (subcommand) {
		print_subcommand(subcommand);
	} else if (command && remote_has_command(&(struct spelling){ .typed = command })) {
		printf("Usage: touchctl %s [OPTION...] [ARGUMENT...]\n", command);
		print_chip_commands(command);
		print_options(CHIP_COMMAND_OPTIONS);
	} else {
		print_overview();
	}
	puts("\nWithout --config, the file is " CONFIG_DIR "/touchd.conf.\n"
	     "Exit status: 0 done, 1 failed, 2 wrong usage, 78 wrong configuration.\n"
	     "See touchctl(8).");
}
