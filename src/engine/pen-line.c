#include "engine/pen-line.h"

/* Plates that touch for longer without a position are a ghost, or noise. This is a guess. */
#define LANDING_TIME MSEC(50)

/* A polled pen must be seen twice in a tap of 40 ms, of which the start and the end are weak. */
#define UNTOUCHED_POLL MSEC(20)

void pen_line_init(struct pen_line *pen)
{
	*pen = (struct pen_line){ .quiet_at = NEVER, .near_since = NEVER };
}

enum int_signal pen_line_handle_edges(const struct pen_line *pen, struct irq_monitor *irq,
				      unsigned int edges, usec_t now)
{
	if (pen_line_is_disturbed(pen))
		irq_monitor_skip_edges(irq, now);
	else
		irq_monitor_count_edges(irq, edges, now);
	return edges && irq->mode != IRQ_MODE_STORM ? INT_EDGE : INT_QUIET;
}

enum int_signal pen_line_look(struct pen_line *pen, struct irq_monitor *irq, struct port *port,
			      bool is_armed, usec_t now)
{
	const bool was_low = pen->is_low;

	if (!port->has_int || irq->mode == IRQ_MODE_STORM)
		pen->is_low = false;
	else if (is_armed)
		pen->is_low = port->ops->int_asserted(port) > 0;
	pen->has_risen = was_low && !pen->is_low;
	if (now >= pen->quiet_at)
		pen->quiet_at = NEVER;

	const bool has_fallen = pen->is_low && !was_low;

	if (has_fallen)
		irq_monitor_note_edge(irq, true);
	irq_monitor_handle_level(irq, pen->is_low);
	return has_fallen ? INT_EDGE : INT_QUIET;
}

/* A line that was high all along may be broken, so there only the pressure decides. */
static bool has_lifted(struct pen_line *pen, struct port *port)
{
	if (!pen->is_low)
		return pen->has_risen;
	pen->is_low = port->ops->int_asserted(port) > 0;
	return !pen->is_low;
}

void pen_line_check_frame(struct pen_line *pen, const struct irq_monitor *irq, struct port *port,
			  struct frame *frame, usec_t now)
{
	if (irq->mode == IRQ_MODE_INTERRUPT && has_lifted(pen, port))
		*frame = (struct frame){ 0 };
	pen->near_since = frame->flags & FRAME_PROXIMITY ? usec_min(pen->near_since, now) : NEVER;
}

void pen_line_start_burst(struct pen_line *pen, usec_t now)
{
	pen->is_converting = true;
	pen->quiet_at = now;
}

usec_t pen_line_end_burst(struct pen_line *pen, const struct irq_monitor *irq, usec_t now)
{
	const usec_t start = pen->quiet_at;
	const usec_t pause_end = now + usec_min(now - start, irq->poll_period);

	pen->is_converting = false;
	pen->quiet_at = irq->mode == IRQ_MODE_NO_LINE
				? NEVER
				: usec_max(start + irq->poll_period, pause_end);
	return pause_end;
}

bool pen_line_is_held(const struct pen_line *pen, const struct irq_monitor *irq)
{
	return pen->is_low && irq->mode == IRQ_MODE_INTERRUPT;
}

usec_t pen_line_delay(const struct pen_line *pen, const struct irq_monitor *irq, usec_t now)
{
	const bool may_land = pen->near_since != NEVER && now - pen->near_since < LANDING_TIME;
	const usec_t delay = irq_monitor_delay(irq, 0);

	if (irq->touched || may_land || pen_line_is_held(pen, irq))
		return irq->poll_period;
	return delay == NEVER ? NEVER : usec_min(delay, usec_max(irq->poll_period, UNTOUCHED_POLL));
}
