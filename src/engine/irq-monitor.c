#include "engine/irq-monitor.h"

#include "hw/gpio.h"

/* Short enough to catch a tap of 50 ms. */
#define UNTOUCHED_POLL MSEC(30)

/* With a finger down and INT quiet, look whether the lift's edge was lost. */
#define CONFIRM_AFTER MSEC(50)

/* How long INT may fail to do its part before it counts as faulty. */
#define LINE_GRACE MSEC(250)

/* Some chips tidy their report after a lift, without an interrupt. */
#define SETTLE_TIME MSEC(500)

/*
 * Each edge adds to a debt that time pays off. No chip interrupts 400 times a second, so only a
 * storm makes it grow. A full queue of edges must cost more than one UNTOUCHED_POLL.
 */
#define EDGE_COST (SEC(1) / 400)
#define STORM_DEBT MSEC(100)

_Static_assert(UNTOUCHED_POLL < EDGE_COST * GPIO_EDGE_QUEUE, "a storm would seem to end");

void irq_monitor_init(struct irq_monitor *irq_monitor, bool has_int, int32_t poll_hz)
{
	*irq_monitor = (struct irq_monitor){
		.mode = has_int ? IRQ_MODE_INTERRUPT : IRQ_MODE_NO_LINE,
		.poll_period = SEC(1) / poll_hz,
		.missed_since = NEVER,
		.held_since = NEVER,
	};
}

void irq_monitor_restart(struct irq_monitor *irq_monitor, usec_t period)
{
	irq_monitor->level_period = period;
	irq_monitor->asserted &= period != 0;
	irq_monitor->missed_since = NEVER;
	irq_monitor->held_since = NEVER;
	irq_monitor->has_calm_hash = false;
}

static void watch_for_storm(struct irq_monitor *irq_monitor, unsigned int edges, usec_t now)
{
	const usec_t owed = irq_monitor->storm_debt + edges * EDGE_COST;
	const usec_t paid = now - irq_monitor->storm_time;

	irq_monitor->storm_debt = usec_min(usec_max(owed - paid, 0), 2 * STORM_DEBT);
	irq_monitor->storm_time = now;
	if (irq_monitor->storm_debt >= STORM_DEBT)
		irq_monitor->mode = IRQ_MODE_STORM;
	else if (irq_monitor->mode == IRQ_MODE_STORM && irq_monitor->storm_debt == 0)
		irq_monitor->mode = IRQ_MODE_INTERRUPT;
}

enum int_signal irq_monitor_handle_edges(struct irq_monitor *irq_monitor,
					 const struct int_edges *edges, usec_t now)
{
	watch_for_storm(irq_monitor, edges->count, now);
	if (!edges->count)
		return INT_QUIET;
	irq_monitor->asserted = irq_monitor->level_period && edges->asserted;
	irq_monitor->missed_since = NEVER;
	irq_monitor->held_since = NEVER;
	if (irq_monitor->mode == IRQ_MODE_STORM)
		return INT_QUIET;
	if (edges->asserted)
		return INT_EDGE;
	return irq_monitor->mode == IRQ_MODE_INTERRUPT && irq_monitor->level_period ? INT_RELEASE
										    : INT_QUIET;
}

enum int_signal irq_monitor_handle_level(struct irq_monitor *irq_monitor, bool asserted)
{
	const bool released = irq_monitor->level_period && irq_monitor->asserted && !asserted;

	irq_monitor->asserted = asserted;
	return released ? INT_RELEASE : INT_QUIET;
}

bool irq_monitor_is_suspicious(const struct irq_monitor *irq_monitor)
{
	return irq_monitor->mode == IRQ_MODE_INTERRUPT &&
	       (irq_monitor->missed_since != NEVER || irq_monitor->held_since != NEVER);
}

bool irq_monitor_is_announced(const struct irq_monitor *irq_monitor, enum int_signal signal)
{
	return signal == INT_EDGE || (irq_monitor->mode == IRQ_MODE_INTERRUPT &&
				      irq_monitor->level_period && irq_monitor->asserted);
}

/* A tap that falls between two idle reads still leaves its position in the unused record. */
static bool idle_report_changed(struct irq_monitor *irq_monitor,
				const struct irq_monitor_reading *reading, usec_t now)
{
	if (reading->touched || reading->signal != INT_QUIET)
		irq_monitor->idle_from = now + SETTLE_TIME;
	if (now < irq_monitor->idle_from) {
		irq_monitor->has_calm_hash = false;
		return false;
	}

	const uint32_t hash = hash_bytes(reading->report->data, reading->report->length);
	const bool changed = irq_monitor->has_calm_hash && hash != irq_monitor->idle_hash;

	irq_monitor->idle_hash = hash;
	irq_monitor->has_calm_hash = true;
	return changed;
}

void irq_monitor_handle_reading(struct irq_monitor *irq_monitor,
				const struct irq_monitor_reading *reading, usec_t now)
{
	const bool changed = idle_report_changed(irq_monitor, reading, now) || reading->motion;

	/* An edge alone proves nothing: the wrong line may have a life of its own. */
	if (reading->signal == INT_EDGE && reading->touched)
		irq_monitor->mode = IRQ_MODE_INTERRUPT;
	if (irq_monitor->mode != IRQ_MODE_INTERRUPT)
		return;
	if (changed && !irq_monitor_is_announced(irq_monitor, reading->signal))
		irq_monitor->missed_since = usec_min(irq_monitor->missed_since, now);
	irq_monitor->held_since = irq_monitor->asserted && !reading->touched
					  ? usec_min(irq_monitor->held_since, now)
					  : NEVER;
	if (now - irq_monitor->held_since >= LINE_GRACE)
		irq_monitor->mode = IRQ_MODE_STUCK_LINE;
	else if (now - irq_monitor->missed_since >= LINE_GRACE)
		irq_monitor->mode =
			irq_monitor->asserted ? IRQ_MODE_STUCK_LINE : IRQ_MODE_SILENT_LINE;
}

static usec_t poll_delay(const struct irq_monitor *irq_monitor, unsigned int contacts)
{
	const usec_t delay = contacts ? irq_monitor->poll_period
				      : usec_max(irq_monitor->poll_period, UNTOUCHED_POLL);

	return irq_monitor->mode == IRQ_MODE_STORM ? usec_min(delay, UNTOUCHED_POLL) : delay;
}

usec_t irq_monitor_delay(const struct irq_monitor *irq_monitor, unsigned int contacts)
{
	if (irq_monitor->mode != IRQ_MODE_INTERRUPT || irq_monitor_is_suspicious(irq_monitor))
		return poll_delay(irq_monitor, contacts);
	/* More fingers make the scan slower and the report longer. */
	if (irq_monitor->level_period && irq_monitor->asserted)
		return contacts > 1 ? 2 * irq_monitor->level_period : irq_monitor->level_period;
	return contacts ? CONFIRM_AFTER : NEVER;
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
