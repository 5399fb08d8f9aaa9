#include "display/dcs.h"

#include <string.h>

#include "base/str.h"

/* The DCS commands and pixel formats that are common in init code. */
static const struct {
	uint8_t value;
	const char *linux_name; /* after MIPI_DCS_ */
	const char *idf_name;	/* after LCD_CMD_, in Espressif's ESP-IDF */
} constants[] = {
	{ 0x00, "NOP", "NOP" },
	{ 0x01, "SOFT_RESET", "SWRESET" },
	{ DCS_SLEEP_IN, "ENTER_SLEEP_MODE", "SLPIN" },
	{ DCS_SLEEP_OUT, "EXIT_SLEEP_MODE", "SLPOUT" },
	{ 0x13, "ENTER_NORMAL_MODE", "NORON" },
	{ 0x20, "EXIT_INVERT_MODE", "INVOFF" },
	{ 0x21, "ENTER_INVERT_MODE", "INVON" },
	{ 0x26, "SET_GAMMA_CURVE", "GAMSET" },
	{ DCS_DISPLAY_OFF, "SET_DISPLAY_OFF", "DISPOFF" },
	{ DCS_DISPLAY_ON, "SET_DISPLAY_ON", "DISPON" },
	{ 0x2A, "SET_COLUMN_ADDRESS", "CASET" },
	{ 0x2B, "SET_PAGE_ADDRESS", "RASET" },
	{ 0x2C, "WRITE_MEMORY_START", "RAMWR" },
	{ 0x34, "SET_TEAR_OFF", "TEOFF" },
	{ 0x35, "SET_TEAR_ON", "TEON" },
	{ 0x36, "SET_ADDRESS_MODE", "MADCTL" },
	{ 0x37, "SET_SCROLL_START", "VSCSAD" },
	{ 0x38, "EXIT_IDLE_MODE", "IDMOFF" },
	{ 0x3A, "SET_PIXEL_FORMAT", "COLMOD" },
	{ 0x44, "SET_TEAR_SCANLINE", "STE" },
	{ 0x51, "SET_DISPLAY_BRIGHTNESS", "WRDISBV" },
	{ 0x53, "WRITE_CONTROL_DISPLAY", NULL },
	{ 0x55, "WRITE_POWER_SAVE", NULL },
	{ 0x5E, "SET_CABC_MIN_BRIGHTNESS", NULL },
	{ 3, "PIXEL_FMT_12BIT", NULL },
	{ 5, "PIXEL_FMT_16BIT", NULL },
	{ 6, "PIXEL_FMT_18BIT", NULL },
	{ 7, "PIXEL_FMT_24BIT", NULL },
};

static bool has_name(const char *text, const char *prefix, const char *name)
{
	const char *rest = str_skip_prefix(text, prefix);

	return name && rest && strcmp(rest, name) == 0;
}

bool dcs_find_constant(const char *name, uint8_t *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(constants); i++) {
		if (has_name(name, "MIPI_DCS_", constants[i].linux_name) ||
		    has_name(name, "LCD_CMD_", constants[i].idf_name)) {
			*value = constants[i].value;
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
