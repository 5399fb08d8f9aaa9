/* The MIPI Display Command Set (DCS), which most display controllers follow. */
#pragma once

#include <stdbool.h>

#include "display/steps.h"

enum {
	DCS_SLEEP_IN = 0x10,
	DCS_SLEEP_OUT = 0x11,
	DCS_DISPLAY_OFF = 0x28,
	DCS_DISPLAY_ON = 0x29
};

/* Looks up a constant by its name in Linux or ESP-IDF: MIPI_DCS_SET_DISPLAY_ON, LCD_CMD_DISPON. */
bool dcs_find_constant(const char *name, uint8_t *value);

/* Returns the "display off" or "sleep in" step that no later step undoes, or NULL. */
const struct step *dcs_find_final_off(const struct steps *steps);
