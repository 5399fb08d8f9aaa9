#include "engine/irq-monitor.h"

#include "hw/gpio.h"

/* Short enough to catch a tap of 50 ms. */
#define UNTOUCHED_POLL MSEC(30)

/* How often to read while INT is held. The fastest known scan is MSI's, with one finger. */
#define HELD_INT_PERIOD (SEC(1) / 280)

/* With a finger down and no edge for this long, read anyway: the lift's edge may be lost. */
#define LOST_EDGE_TIMEOUT MSEC(50)

/* The same in the first touch, to find out early whether the chip holds INT. */
#define SHAPE_TIMEOUT MSEC(20)

/* How long INT may be silent or stuck before polling starts. */
#define LINE_FAULT_TIME MSEC(250)

/* Some chips clean up their report after a lift or an init, without an interrupt. */
#define SETTLE_TIME MSEC(500)

/*
 * A leaky bucket: each edge adds EDGE_LOAD, and time drains it. No chip interrupts 400 times a
 * second, so only a storm fills it.
 */
#define EDGE_LOAD (SEC(1) / 400)
#define STORM_LOAD MSEC(100)

_Static_assert(UNTOUCHED_POLL < EDGE_LOAD * GPIO_EDGE_QUEUE,
	       "a full queue of edges must add more load than one poll period drains");

enum {
	/* One false alarm may be a wire that was repaired. More mean that idle reports vary. */
	IDLE_FALSE_ALARMS_MAX = 2
};

void irq_monitor_init(struct irq_monitor *monitor, bool has_int, int32_t poll_hz)
{
	*monitor = (struct irq_monitor){
		.mode = has_int ? IRQ_MODE_INTERRUPT : IRQ_MODE_NO_LINE,
		.poll_period = SEC(1) / poll_hz,
		.missed_since = NEVER,
		.stuck_since = NEVER,
	};
}

void irq_monitor_restart(struct irq_monitor *monitor, unsigned int int_style, usec_t now)
{
	monitor->level_style = int_style & INT_LEVEL;
	monitor->asserted &= monitor->level_style;
	monitor->touched = false;
	monitor->missed_since = NEVER;
	monitor->stuck_since = NEVER;
	monitor->idle_from = now + SETTLE_TIME;
}

static bool holds_int(const struct irq_monitor *monitor)
{
	return monitor->level_style || monitor->shape == INT_SHAPE_HELD;
}

void irq_monitor_count_edges(struct irq_monitor *monitor, unsigned int edges, usec_t now)
{
	const usec_t load = monitor->storm_load + edges * EDGE_LOAD - (now - monitor->storm_time);

	monitor->storm_load = usec_min(usec_max(load, 0), 2 * STORM_LOAD);
	monitor->storm_time = now;
	if (monitor->storm_load >= STORM_LOAD)
		monitor->mode = IRQ_MODE_STORM;
	else if (monitor->mode == IRQ_MODE_STORM && monitor->storm_load == 0)
		monitor->mode = IRQ_MODE_INTERRUPT;
}

void irq_monitor_skip_edges(struct irq_monitor *monitor, usec_t now)
{
	monitor->storm_time = now;
}

void irq_monitor_note_edge(struct irq_monitor *monitor, bool asserted)
{
	if (monitor->touched)
		monitor->shape = INT_SHAPE_PULSE;
	monitor->asserted = holds_int(monitor) && asserted;
	monitor->edge_unread = true;
	monitor->missed_since = NEVER;
	monitor->stuck_since = NEVER;
}

enum int_signal irq_monitor_handle_edges(struct irq_monitor *monitor, const struct int_edges *edges,
					 usec_t now)
{
	irq_monitor_count_edges(monitor, edges->count, now);
	if (!edges->count)
		return INT_QUIET;
	irq_monitor_note_edge(monitor, edges->asserted);
	if (monitor->mode == IRQ_MODE_STORM)
		return INT_QUIET;
	if (edges->asserted)
		return INT_EDGE;
	return monitor->mode == IRQ_MODE_INTERRUPT && monitor->level_style ? INT_RELEASE
									   : INT_QUIET;
}

enum int_signal irq_monitor_handle_level(struct irq_monitor *monitor, bool asserted)
{
	const bool released = monitor->level_style && monitor->asserted && !asserted;

	if (monitor->touched && (asserted || monitor->shape == INT_SHAPE_UNKNOWN))
		monitor->shape = asserted ? INT_SHAPE_HELD : INT_SHAPE_PULSE;
	monitor->asserted = asserted;
	return released ? INT_RELEASE : INT_QUIET;
}

bool irq_monitor_is_suspicious(const struct irq_monitor *monitor)
{
	return monitor->mode == IRQ_MODE_INTERRUPT &&
	       (monitor->missed_since != NEVER || monitor->stuck_since != NEVER);
}

enum irq_evidence irq_monitor_evidence(const struct irq_monitor *monitor, enum int_signal signal)
{
	if (signal == INT_EDGE)
		return IRQ_EDGE;
	if (monitor->mode != IRQ_MODE_INTERRUPT)
		return IRQ_POLLING;
	return holds_int(monitor) && monitor->asserted ? IRQ_LEVEL : IRQ_QUIET;
}

/*
 * With a broken wire, a tap between two idle reads is lost. But its position stays in the report.
 */
static bool idle_report_has_changed(struct irq_monitor *monitor, const struct irq_observation *seen,
				    usec_t now)
{
	const bool changed = monitor->has_idle_hash && seen->raw_hash != monitor->idle_hash;

	if (seen->touched || seen->signal != INT_QUIET)
		monitor->idle_from = now + SETTLE_TIME;
	monitor->idle_hash = seen->raw_hash;
	monitor->has_idle_hash = now >= monitor->idle_from;
	if (!changed || !monitor->has_idle_hash ||
	    monitor->idle_false_alarms >= IDLE_FALSE_ALARMS_MAX)
		return false;
	monitor->idle_report_changed = true;
	return true;
}

/* An edge alone proves nothing, because a wrongly named line may toggle too. It needs a touch. */
static void return_to_interrupts(struct irq_monitor *monitor)
{
	if (monitor->mode == IRQ_MODE_SILENT_LINE && monitor->idle_report_changed)
		monitor->idle_false_alarms++;
	monitor->idle_report_changed = false;
	monitor->mode = IRQ_MODE_INTERRUPT;
}

void irq_monitor_handle_read(struct irq_monitor *monitor, const struct irq_observation *seen,
			     usec_t now)
{
	const bool changed =
		idle_report_has_changed(monitor, seen, now) || (seen->new_scan && seen->confirmed);
	const bool announced =
		monitor->edge_unread || irq_monitor_evidence(monitor, seen->signal) >= IRQ_LEVEL;

	/* Without INT_LEVEL we get no edge for the release, so assume it with the lift. */
	if (monitor->touched && !seen->touched && !monitor->level_style)
		monitor->asserted = false;
	monitor->touched = seen->touched;
	monitor->edge_unread &= !seen->confirmed;
	if (seen->signal == INT_EDGE && seen->touched)
		return_to_interrupts(monitor);
	if (monitor->mode != IRQ_MODE_INTERRUPT)
		return;
	if (changed && !announced)
		monitor->missed_since = usec_min(monitor->missed_since, now);
	monitor->stuck_since =
		monitor->asserted && !seen->touched ? usec_min(monitor->stuck_since, now) : NEVER;
	if (now - monitor->stuck_since >= LINE_FAULT_TIME)
		monitor->mode = IRQ_MODE_STUCK_LINE;
	else if (now - monitor->missed_since >= LINE_FAULT_TIME)
		monitor->mode = monitor->asserted ? IRQ_MODE_STUCK_LINE : IRQ_MODE_SILENT_LINE;
}

static usec_t poll_delay(const struct irq_monitor *monitor, unsigned int contacts)
{
	const usec_t delay =
		contacts ? monitor->poll_period : usec_max(monitor->poll_period, UNTOUCHED_POLL);

	return monitor->mode == IRQ_MODE_STORM ? usec_min(delay, UNTOUCHED_POLL) : delay;
}

usec_t irq_monitor_delay(const struct irq_monitor *monitor, unsigned int contacts)
{
	if (monitor->mode != IRQ_MODE_INTERRUPT || irq_monitor_is_suspicious(monitor))
		return poll_delay(monitor, contacts);
	/* With more fingers the chip scans more slowly, and its report is longer. */
	if (holds_int(monitor) && monitor->asserted)
		return contacts > 1 ? 2 * HELD_INT_PERIOD : HELD_INT_PERIOD;
	if (!contacts)
		return NEVER;
	return monitor->shape == INT_SHAPE_UNKNOWN ? SHAPE_TIMEOUT : LOST_EDGE_TIMEOUT;
}

const char *irq_mode_describe(enum irq_mode mode)
{
	static const char *const words[] = {
		[IRQ_MODE_INTERRUPT] = "on interrupts",
		[IRQ_MODE_NO_LINE] = "polling",
		[IRQ_MODE_SILENT_LINE] =
			"polling, because reports change with no interrupt; the INT wire "
			"may be broken, or int-gpio may name the wrong line",
		[IRQ_MODE_STUCK_LINE] =
			"polling, because INT is stuck; it may be shorted or lack a "
			"pull-up, or int-gpio may name the wrong line",
		[IRQ_MODE_STORM] =
			"polling, because INT storms; the wire may be loose or lack a pull-up",
	};

	return words[mode];
}
