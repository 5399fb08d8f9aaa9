#include "display/dcs.h"

#include <string.h>

#include "base/str.h"

/* The DCS commands that are common in init code. */
static const struct {
	const char *name;
	uint8_t command;
} commands[] = {
	{ "SOFT_RESET", 0x01 },
	{ "ENTER_SLEEP_MODE", DCS_SLEEP_IN },
	{ "EXIT_SLEEP_MODE", DCS_SLEEP_OUT },
	{ "ENTER_NORMAL_MODE", 0x13 },
	{ "EXIT_INVERT_MODE", 0x20 },
	{ "ENTER_INVERT_MODE", 0x21 },
	{ "SET_GAMMA_CURVE", 0x26 },
	{ "SET_DISPLAY_OFF", DCS_DISPLAY_OFF },
	{ "SET_DISPLAY_ON", DCS_DISPLAY_ON },
	{ "SET_COLUMN_ADDRESS", 0x2A },
	{ "SET_PAGE_ADDRESS", 0x2B },
	{ "WRITE_MEMORY_START", 0x2C },
	{ "SET_TEAR_OFF", 0x34 },
	{ "SET_TEAR_ON", 0x35 },
	{ "SET_ADDRESS_MODE", 0x36 },
	{ "EXIT_IDLE_MODE", 0x38 },
	{ "SET_PIXEL_FORMAT", 0x3A },
	{ "SET_TEAR_SCANLINE", 0x44 },
	{ "SET_DISPLAY_BRIGHTNESS", 0x51 },
	{ "WRITE_CONTROL_DISPLAY", 0x53 },
	{ "WRITE_POWER_SAVE", 0x55 },
};

bool dcs_find_command(const char *name, uint8_t *command)
{
	const char *rest = str_skip_prefix(name, "MIPI_DCS_");

	for (size_t i = 0; rest && i < ARRAY_SIZE(commands); i++) {
		if (strcmp(rest, commands[i].name) == 0) {
			*command = commands[i].command;
			return true;
		}
	}
	return false;
}

/*
 * Controllers that do not follow DCS use the same numbers for other purposes. So "display off" and
 * "sleep in" count only after a "sleep out" or a "display on".
 */
const struct step *dcs_find_final_off(const struct steps *steps)
{
	const struct step *off = NULL;
	const struct step *asleep = NULL;
	bool was_on = false;

	for (size_t i = 0; i < steps->count; i++) {
		const struct step *step = &steps->list[i];

		if (step->length != 1)
			continue;

		const uint8_t command = *step_bytes(steps, step);

		was_on |= command == DCS_SLEEP_OUT || command == DCS_DISPLAY_ON;
		if (was_on && (command == DCS_DISPLAY_OFF || command == DCS_DISPLAY_ON))
			off = command == DCS_DISPLAY_OFF ? step : NULL;
		if (was_on && (command == DCS_SLEEP_IN || command == DCS_SLEEP_OUT))
			asleep = command == DCS_SLEEP_IN ? step : NULL;
	}
	return off ? off : asleep;
}
