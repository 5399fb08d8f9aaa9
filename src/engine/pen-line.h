/*
 * The INT line of a sampled chip, which is low while the pen is down. Each burst of conversions
 * toggles it too, and it then takes time to rise. So its edges only say when to look at its level.
 */
#pragma once

#include "chips/frame.h"
#include "hw/port.h"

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

/* The engine reads no clock, so the end of a burst is known only in the next step, due at once. */
static inline void pen_line_start_burst(struct pen_line *pen, usec_t now)
{
	pen->is_converting = true;
	pen->quiet_at = now;
}

/* Returns the earliest time for the next burst, which leaves a slow bus free half of the time. */
usec_t pen_line_end_burst(struct pen_line *pen, bool has_line, usec_t period, usec_t now);

/* Takes the level from before a burst. Returns true if the line has fallen since the last look. */
bool pen_line_look(struct pen_line *pen, bool is_low, usec_t now);

/* Whether the pen has lifted before or during the burst, which spoils its samples. */
bool pen_line_spoils_burst(struct pen_line *pen, struct port *port);

/* `frame` is what the burst gave. */
void pen_line_note_frame(struct pen_line *pen, const struct frame *frame, usec_t now);

/* Whether the plates have only just begun to touch, so that a position may follow. */
bool pen_line_may_land(const struct pen_line *pen, usec_t now);
