/* Watches the INT line, and falls back to polling while it is silent, stuck or storming. */
#pragma once

#include "engine/reading.h"

/* In all but the first, the chip is polled. */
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
	INT_RELEASE, /* a line of style INT_LEVEL was released */
};

/* Some firmware holds INT for the whole touch, where its driver expects a pulse for each scan. */
enum int_shape {
	INT_SHAPE_UNKNOWN,
	INT_SHAPE_PULSE,
	INT_SHAPE_HELD,
};

struct irq_monitor {
	enum irq_mode mode;
	usec_t poll_period;
	bool level_style; /* the driver has set INT_LEVEL */
	enum int_shape shape;
	bool asserted;
	bool touched;	  /* in the latest report */
	bool edge_unread; /* the latest edge's frame has not been accepted yet */
	usec_t storm_load;
	usec_t storm_time;
	usec_t missed_since; /* the report changed, and no edge has come since */
	usec_t stuck_since;  /* INT is asserted, but nothing is touched */
	usec_t idle_from;    /* from then on, the report of an untouched chip should not change */
	uint32_t idle_hash;
	bool has_idle_hash;
	bool idle_report_changed; /* since INT last announced a touch */
	unsigned int idle_false_alarms;
};

/* What a successful read showed. */
struct irq_observation {
	enum int_signal signal;
	bool touched;
	bool confirmed; /* false while the filter holds the frame back */
	bool new_scan;	/* a contact has landed or moved since the previous read */
	uint32_t raw_hash;
};

void irq_monitor_init(struct irq_monitor *monitor, bool has_int, int32_t poll_hz);

/* Call it after each init of the chip. */
void irq_monitor_restart(struct irq_monitor *monitor, unsigned int int_style, usec_t now);

enum int_signal irq_monitor_handle_edges(struct irq_monitor *monitor, const struct int_edges *edges,
					 usec_t now);

/* The two halves of that, for a line that also has edges which mean nothing. */
void irq_monitor_count_edges(struct irq_monitor *monitor, unsigned int edges, usec_t now);
void irq_monitor_note_edge(struct irq_monitor *monitor, bool asserted);

/* In place of irq_monitor_count_edges(): the time since the last call says nothing of a storm. */
void irq_monitor_skip_edges(struct irq_monitor *monitor, usec_t now);

/* Takes the result of reading the line's level, which makes up for lost edges. */
enum int_signal irq_monitor_handle_level(struct irq_monitor *monitor, bool asserted);

void irq_monitor_handle_read(struct irq_monitor *monitor, const struct irq_observation *seen,
			     usec_t now);

/* Whether INT has just misbehaved. If that goes on, the mode changes to polling. */
bool irq_monitor_is_suspicious(const struct irq_monitor *monitor);

enum irq_evidence irq_monitor_evidence(const struct irq_monitor *monitor, enum int_signal signal);

/* The time until the next read, unless an edge comes first. NEVER if only an edge matters. */
usec_t irq_monitor_delay(const struct irq_monitor *monitor, unsigned int contacts);

/* The mode in words, with the likely cause if it is a fault. */
const char *irq_mode_describe(enum irq_mode mode);
