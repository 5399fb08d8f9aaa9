/* Classifies a function or variable by the words in its name. */
#pragma once

#include <stdbool.h>

#include "base/util.h"

/* FreeRTOS's delay. */
#define TICK_DELAY "vTaskDelay"

enum trait {
	TRAIT_WRITE = BIT(0),
	TRAIT_COMMAND = BIT(1),
	TRAIT_DATA = BIT(2),
	TRAIT_LETTER = BIT(3), /* "command" or "data" is abbreviated to C or D */
	TRAIT_DELAY = BIT(4),
	TRAIT_SLEEP = BIT(5),
	TRAIT_SECONDS = BIT(6),
	TRAIT_MILLI = BIT(7),
	TRAIT_MICRO = BIT(8),
	TRAIT_NUMBER = BIT(9),
	TRAIT_RESET = BIT(10),
	TRAIT_LINE = BIT(11), /* a control line other than reset */
	TRAIT_GPIO = BIT(12),
	TRAIT_BUS = BIT(13),
	TRAIT_SETUP = BIT(14),
	TRAIT_LOG = BIT(15),
	TRAIT_SIZE = BIT(16),
	TRAIT_UNSUPPORTED = BIT(17), /* reads, other buses, wider words and other units of time */
	TRAIT_SET = BIT(18),	     /* "set" or "out": may be a write or a GPIO change */
	TRAIT_UNKNOWN = BIT(19),
	TRAIT_WIDE = BIT(20),
	TRAIT_INDEX = BIT(21),	 /* a command for most vendors, data for some */
	TRAIT_CONTROL = BIT(22), /* means a command only in "CtrlWrite" */
};

enum role {
	ROLE_NONE,
	ROLE_COMMAND, /* any further arguments are its data */
	ROLE_COMMAND_WITH_DATA,
	ROLE_DATA,
	ROLE_DELAY,
};

unsigned int name_traits(const char *name);
enum role name_role(const char *name);

/* Returns the unit of a ROLE_DELAY function in milliseconds, or 0 if the name has no unit. */
double name_delay_unit(const char *name);
