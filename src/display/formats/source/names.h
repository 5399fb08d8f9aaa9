/* Classifies a function, a variable or a table by the words in its name. */
#pragma once

#include <stdbool.h>

#include "base/util.h"

enum trait {
	TRAIT_WRITE = BIT(0),
	TRAIT_SET = BIT(1), /* "set" or "out": may be a write or a GPIO change */
	TRAIT_COMMAND = BIT(2),
	TRAIT_DATA = BIT(3),
	TRAIT_LETTER = BIT(4), /* "command" or "data" is abbreviated to C or D */
	TRAIT_INDEX = BIT(5),  /* a command for most vendors, data for some */
	TRAIT_DELAY = BIT(6),
	TRAIT_SLEEP = BIT(7),
	TRAIT_SECONDS = BIT(8),
	TRAIT_MILLI = BIT(9),
	TRAIT_MICRO = BIT(10),
	TRAIT_NUMBER = BIT(11),
	TRAIT_RESET = BIT(12),
	TRAIT_SOFT = BIT(13),
	TRAIT_LINE = BIT(14), /* chip select or backlight */
	TRAIT_GPIO = BIT(15),
	TRAIT_BUS = BIT(16),
	TRAIT_SETUP = BIT(17),
	TRAIT_FRAME = BIT(18), /* begins or ends a transfer */
	TRAIT_HOST = BIT(19),  /* stays in the host: logs, memory, locks */
	TRAIT_CHECK = BIT(20), /* tests the result of a call */
	TRAIT_DRAW = BIT(21),
	TRAIT_WIDE = BIT(22),	 /* more than 8 bits at a time */
	TRAIT_FOREIGN = BIT(23), /* reads, other buses and other units of time */
	TRAIT_LENGTH = BIT(24),
	TRAIT_INIT = BIT(25),	 /* a table with this word may be init code */
	TRAIT_PICTURE = BIT(26), /* a table with this word is not */
	TRAIT_END = BIT(27),
	TRAIT_UNKNOWN = BIT(28),
	TRAIT_PREFIX =
		BIT(29), /* the first word is unknown; it may be the vendor's or the chip's */
};

/*
 * The length of a FreeRTOS tick is not in the file. So it is taken to be very short: then
 * pdMS_TO_TICKS(5) is a large number, and a small one is known to be a count of ticks.
 */
enum {
	TICKS_PER_MS = 1 << 20
};

enum role {
	ROLE_NONE,
	ROLE_COMMAND, /* any further arguments are its data */
	ROLE_DATA,
	ROLE_WORD, /* of 9 bits: data if the first is set */
	ROLE_DELAY,
};

uint32_t name_traits(const char *name);
enum role name_role(const char *name, uint32_t traits);
bool name_is_in_capitals(const char *name);

/* Returns the unit of time in milliseconds, or 0 if the name has none. */
double name_delay_unit(const char *name, uint32_t traits);
