/* wake-backlight: a touch while the backlight is off turns it on, and is not reported. */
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
bool light_wake(struct light *light, const char *name);

/* Call it at startup, so that a wrong name is logged before the first touch. */
void light_open(struct light *light, const char *name);
void light_close(struct light *light);

/* Logs the error unless it repeats the last one, and closes the backlight until its next use. */
void light_handle_error(struct light *light, const struct error *error);
