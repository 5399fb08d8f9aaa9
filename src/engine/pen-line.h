/*
 * The INT line of a sampled chip, which is low while the pen is down. Each burst of conversions
 * toggles it too, and it then takes time to rise. So its edges only say when to look at its level.
 */
#pragma once

#include "engine/irq-monitor.h"

struct pen_line {
	usec_t quiet_at; /* when the latest burst no longer shows on the line; NEVER after that */
	bool is_converting; /* since `quiet_at` */
	bool is_low;
	bool has_risen;	   /* between the last two looks */
	usec_t near_since; /* the plates have touched without a position since then, or NEVER */
};

void pen_line_init(struct pen_line *pen);

static inline bool pen_line_is_disturbed(const struct pen_line *pen)
{
	return pen->quiet_at != NEVER;
}

/* In place of irq_monitor_handle_edges(). INT_EDGE only means that the line is worth a look. */
enum int_signal pen_line_handle_edges(const struct pen_line *pen, struct irq_monitor *irq,
				      unsigned int edges, usec_t now);

/*
 * Reads the level before a burst. Returns INT_EDGE if the line has fallen since the last look.
 * A burst that was cut short leaves PENIRQ off, so without `is_armed` the old level stays.
 */
enum int_signal pen_line_look(struct pen_line *pen, struct irq_monitor *irq, struct port *port,
			      bool is_armed, usec_t now);

/* Empties the frame of a burst if the pen has lifted before or during it. */
void pen_line_check_frame(struct pen_line *pen, const struct irq_monitor *irq, struct port *port,
			  struct frame *frame, usec_t now);

/* The engine reads no clock, so the end of a burst is known only in the next step, due at once. */
void pen_line_start_burst(struct pen_line *pen, usec_t now);

/* Returns the earliest time for the next burst, which leaves a slow bus free half of the time. */
usec_t pen_line_end_burst(struct pen_line *pen, const struct irq_monitor *irq, usec_t now);

/* In place of irq_monitor_delay(). */
usec_t pen_line_delay(const struct pen_line *pen, const struct irq_monitor *irq, usec_t now);

/* Whether the line shows plates that touch, even too lightly for a position. */
bool pen_line_is_held(const struct pen_line *pen, const struct irq_monitor *irq);
