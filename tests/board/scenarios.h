/* Real-world faults, each with its expected result. They run on touchd and on Linux's drivers. */
#pragma once

#include "board/rig.h"

struct outcome {
	const char *failure; /* what went wrong, or NULL */
	usec_t time;	     /* the longest time measured; 0 if none was */
};

struct scenario {
	const char *fault;
	const char *expected;
	/* Returns what went wrong. The panel is plugged in, and no driver runs yet. */
	const char *(*run)(enum driver driver);
	uint32_t quirks;
	const char *families; /* with spaces between them, if it does not apply to all */
	unsigned int unless;  /* traits with which a panel cannot have this fault */
	bool touchd_only;
};

enum {
	SCENARIO_COUNT = 22
};

extern const struct scenario scenarios[SCENARIO_COUNT];

bool scenario_applies(const struct scenario *scenario, const struct panel *panel);
struct outcome scenario_run(const struct scenario *scenario, const struct panel *panel,
			    enum driver driver);
