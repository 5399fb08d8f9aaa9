/* When to read the chip next, and whether its INT line can be relied on. Time is passed in. */
#pragma once

#include "chips/chip.h"

/* All but the first are polling. */
enum pace_mode {
	PACE_INTERRUPT,
	PACE_NO_LINE,
	PACE_SILENT_LINE,
	PACE_STUCK_LINE,
	PACE_STORM,
};

enum int_signal {
	INT_QUIET,
	INT_EDGE,
	INT_RELEASE, /* a level INT ended: nothing is on the glass */
};

struct pace {
	enum pace_mode mode;
	usec_t poll_period;
	usec_t level_period; /* 0 if INT is a pulse */
	bool asserted;
	usec_t storm_debt;
	usec_t storm_time;
	usec_t missed_since; /* the report changed, and no edge has come since */
	usec_t held_since;   /* INT is asserted, though nothing touches */
	usec_t calm_from;    /* when an untouched report should have stopped changing */
	uint32_t calm_hash;
	bool has_calm_hash;
};

/* What one successful read showed. */
struct pace_reading {
	enum int_signal signal;
	bool touched;
	bool motion;
	const struct chip_report *report;
};

void pace_init(struct pace *pace, bool has_int, int32_t poll_hz);

/* The chip is being set up. `period` is for reading while INT is asserted; 0 if INT is a pulse. */
void pace_restart(struct pace *pace, usec_t period);

enum int_signal pace_take_edges(struct pace *pace, const struct int_edges *edges, usec_t now);

/* Takes a look at the line, which makes up for lost edges. */
enum int_signal pace_take_level(struct pace *pace, bool asserted);

void pace_take_reading(struct pace *pace, const struct pace_reading *reading, usec_t now);

/* Whether INT has just failed to do its part, and may be blamed for it soon. */
bool pace_is_suspicious(const struct pace *pace);

/* Whether INT says that the report is current. */
bool pace_is_announced(const struct pace *pace, enum int_signal signal);

/* The time until the next read, unless an edge comes first. NEVER if only an edge matters. */
usec_t pace_delay(const struct pace *pace, unsigned int contacts);

/* The mode in words, with the likely cause if it is a fault. */
const char *pace_describe(enum pace_mode mode);
