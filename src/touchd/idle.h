/* [idle]: dims the backlight after a time without a touch, and later turns it off. */
#pragma once

#include "config/config.h"
#include "touchd/light.h"
#include "touchd/saved-light.h"

struct idle {
	const struct config *config;
	struct light *light;
	const char *socket_path;
	struct saved_light saved;
	usec_t dim_at; /* these two are NEVER once they are done */
	usec_t off_at;
	usec_t check_at;   /* while the backlight is off, else NEVER */
	usec_t working_at; /* when a touch could last have woken the screen */
	bool was_in_use;
	bool was_asleep;
};

/* The pointers must outlive `idle`. */
void idle_start(struct idle *idle, const struct config *config, struct light *light,
		const char *socket_path, usec_t now);

/* Undoes any dimming, and starts the times again. Also call it before a reload and at the exit. */
void idle_wake(struct idle *idle, usec_t now);

/* Call it on each wake of the daemon. `is_muted` is true during a calibration or a check. */
void idle_step(struct idle *idle, const struct engine *engine, bool is_muted);

usec_t idle_deadline(const struct idle *idle);
