/* wake-backlight: the touch that finds the screen dark only turns it on. */
#pragma once

#include "base/log.h"
#include "hw/backlight.h"

/* Starts as all zeros. */
struct light {
	bool is_open;
	struct backlight backlight;
	struct error last_error;
};

/* Returns true if the backlight was off, and is now on. A failure goes to the log. */
bool light_wakes(struct light *light, const char *name);

/* Logs what is wrong with the name now, and not at the first touch. */
void light_open(struct light *light, const char *name);
void light_close(struct light *light);
