/* touchctl's options and set-up commands, as tables for the parser and for the help. */
#pragma once

#include "touchctl/commands.h"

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

/* Sets of options, with a bit for each id. */
enum {
	COMMON_OPTIONS = BIT(OPTION_CONFIG) | BIT(OPTION_HELP) | BIT(OPTION_VERSION),
	CHIP_COMMAND_OPTIONS = BIT(OPTION_JSON) | BIT(OPTION_YES) | BIT(OPTION_HEAT_MAP),
};

struct option_usage {
	const char *name;
	const char *argument; /* NULL if it takes none */
	const char *summary;
	char letter; /* of its short form, or 0 */
};

struct subcommand {
	const char *name;
	const char *argument; /* NULL if it takes none */
	const char *summary;
	const char *details; /* whole lines */
	enum exit_status (*run)(const struct touchctl_options *options);
	unsigned int options;  /* besides the common ones */
	bool takes_any_number; /* of arguments, and not exactly one */
};

extern const struct option_usage option_usages[OPTION_COUNT];

/* Ends with an entry that has no name. */
extern const struct subcommand subcommands[];

/* Returns NULL for any other word, such as a chip command. */
const struct subcommand *subcommand_find(const char *name);
