/*
 * Tests whether the reset line reaches the chip, by watching the chip during its driver's reset.
 * Like a driver, it works in steps and never sleeps.
 */
#pragma once

#include "chips/family.h"

enum reset_effect {
	RESET_EFFECT_UNKNOWN,	    /* the chip gives no sign that could be watched */
	RESET_EFFECT_NO_ANSWER,	    /* it did not answer after the pulse */
	RESET_EFFECT_NONE,	    /* it answered throughout, and kept its settings */
	RESET_EFFECT_SILENCE,	    /* it answered before and after the pulse, but not during it */
	RESET_EFFECT_SETTINGS_LOST, /* it answered throughout, but lost its settings */
	RESET_EFFECT_COUNT,
};

enum reset_phase {
	RESET_PHASE_BEFORE,
	RESET_PHASE_HELD,
	RESET_PHASE_RELEASE,
	RESET_PHASE_AFTER,
};

/* Only `effect` is public. */
struct reset_test {
	enum reset_effect effect;
	struct chip chip; /* a copy, so that the driver's own state does not change */
	enum reset_phase phase;
	unsigned int pulses;
	unsigned int reset_step;
	unsigned int reads;
	enum chip_result before;
	bool silent_while_held;
	usec_t deadline;
};

/* The chip must have been initialised, and its port must have a reset line. */
void reset_test_start(struct reset_test *test, const struct chip *chip);

/*
 * Returns the time to wait before the next step, or 0 once test->effect is set. By then the line is
 * released, and the chip needs an init.
 */
usec_t reset_test_step(struct reset_test *test, usec_t now);

const char *reset_effect_name(enum reset_effect effect);
