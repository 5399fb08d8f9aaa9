/* When to read the chip next, and whether its INT line can be relied on. Time is passed in. */
#pragma once

#include "chips/chip.h"

/* All but the first are polling. */
enum irq_mode {
	IRQ_MODE_INTERRUPT,
	IRQ_MODE_NO_LINE,
	IRQ_MODE_SILENT_LINE,
	IRQ_MODE_STUCK_LINE,
	IRQ_MODE_STORM,
};

enum int_signal {
	INT_QUIET,
	INT_EDGE,
	INT_RELEASE, /* a level INT ended: nothing is on the glass */
};

struct irq_monitor {
	enum irq_mode mode;
	usec_t poll_period;
	usec_t level_period; /* 0 if INT is a pulse */
	bool asserted;
	usec_t storm_debt;
	usec_t storm_time;
	usec_t missed_since; /* the report changed, and no edge has come since */
	usec_t held_since;   /* INT is asserted, though nothing touches */
	usec_t idle_from;    /* when an untouched report should have stopped changing */
	uint32_t idle_hash;
	bool has_calm_hash;
};

/* What one successful read showed. */
struct irq_monitor_reading {
	enum int_signal signal;
	bool touched;
	bool motion;
	const struct chip_report *report;
};

void irq_monitor_init(struct irq_monitor *irq_monitor, bool has_int, int32_t poll_hz);

/* The chip is being set up. `period` is for reading while INT is asserted; 0 if INT is a pulse. */
void irq_monitor_restart(struct irq_monitor *irq_monitor, usec_t period);

enum int_signal irq_monitor_handle_edges(struct irq_monitor *irq_monitor,
					 const struct int_edges *edges, usec_t now);

/* Takes a look at the line, which makes up for lost edges. */
enum int_signal irq_monitor_handle_level(struct irq_monitor *irq_monitor, bool asserted);

void irq_monitor_handle_reading(struct irq_monitor *irq_monitor,
				const struct irq_monitor_reading *reading, usec_t now);

/* Whether INT has just failed to do its part, and may be blamed for it soon. */
bool irq_monitor_is_suspicious(const struct irq_monitor *irq_monitor);

/* Whether INT says that the report is current. */
bool irq_monitor_is_announced(const struct irq_monitor *irq_monitor, enum int_signal signal);

/* The time until the next read, unless an edge comes first. NEVER if only an edge matters. */
usec_t irq_monitor_delay(const struct irq_monitor *irq_monitor, unsigned int contacts);

/* The mode in words, with the likely cause if it is a fault. */
const char *irq_mode_describe(enum irq_mode mode);
