#include "engine/pen-line.h"

/* Plates that touch for longer without a position are a ghost, or noise. This is a guess. */
#define LANDING_TIME MSEC(50)

void pen_line_init(struct pen_line *pen)
{
	*pen = (struct pen_line){ .quiet_at = NEVER, .near_since = NEVER };
}

usec_t pen_line_end_burst(struct pen_line *pen, bool has_line, usec_t period, usec_t now)
{
	const usec_t start = pen->quiet_at;
	const usec_t pause_end = now + usec_min(now - start, period);

	pen->is_converting = false;
	pen->quiet_at = has_line ? usec_max(start + period, pause_end) : NEVER;
	return pause_end;
}

bool pen_line_look(struct pen_line *pen, bool is_low, usec_t now)
{
	const bool has_fallen = is_low && !pen->is_low;

	pen->has_risen = pen->is_low && !is_low;
	pen->is_low = is_low;
	if (now >= pen->quiet_at)
		pen->quiet_at = NEVER;
	return has_fallen;
}

/* A line that was high all along may be broken, so there only the pressure decides. */
bool pen_line_spoils_burst(struct pen_line *pen, struct port *port)
{
	if (!pen->is_low)
		return pen->has_risen;
	pen->is_low = port->ops->int_asserted(port) > 0;
	return !pen->is_low;
}

void pen_line_note_frame(struct pen_line *pen, const struct frame *frame, usec_t now)
{
	pen->near_since = frame->flags & FRAME_PROXIMITY ? usec_min(pen->near_since, now) : NEVER;
}

bool pen_line_may_land(const struct pen_line *pen, usec_t now)
{
	return pen->near_since != NEVER && now - pen->near_since < LANDING_TIME;
}
