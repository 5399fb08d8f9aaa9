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

void pace_init(struct pace *pace, bool has_int, int32_t poll_hz)
{
	*pace = (struct pace){
		.mode = has_int ? PACE_INTERRUPT : PACE_NO_LINE,
		.poll_period = SEC(1) / poll_hz,
		.missed_since = NEVER,
		.held_since = NEVER,
	};
}

void pace_restart(struct pace *pace, usec_t period)
{
	pace->level_period = period;
	pace->asserted &= period != 0;
	pace->missed_since = NEVER;
	pace->held_since = NEVER;
	pace->has_calm_hash = false;
}

static void watch_for_storm(struct pace *pace, unsigned int edges, usec_t now)
{
	const usec_t owed = pace->storm_debt + edges * EDGE_COST;
	const usec_t paid = now - pace->storm_time;

	pace->storm_debt = usec_min(usec_max(owed - paid, 0), 2 * STORM_DEBT);
	pace->storm_time = now;
	if (pace->storm_debt >= STORM_DEBT)
		pace->mode = PACE_STORM;
	else if (pace->mode == PACE_STORM && pace->storm_debt == 0)
		pace->mode = PACE_INTERRUPT;
}

enum int_signal pace_take_edges(struct pace *pace, const struct int_edges *edges, usec_t now)
{
	watch_for_storm(pace, edges->count, now);
	if (!edges->count)
		return INT_QUIET;
	pace->asserted = pace->level_period && edges->asserted;
	pace->missed_since = NEVER;
	pace->held_since = NEVER;
	if (pace->mode == PACE_STORM)
		return INT_QUIET;
	if (edges->asserted)
		return INT_EDGE;
	return pace->mode == PACE_INTERRUPT && pace->level_period ? INT_RELEASE : INT_QUIET;
}

enum int_signal pace_take_level(struct pace *pace, bool asserted)
{
	const bool released = pace->level_period && pace->asserted && !asserted;

	pace->asserted = asserted;
	return released ? INT_RELEASE : INT_QUIET;
}

bool pace_is_suspicious(const struct pace *pace)
{
	return pace->mode == PACE_INTERRUPT &&
	       (pace->missed_since != NEVER || pace->held_since != NEVER);
}

bool pace_is_announced(const struct pace *pace, enum int_signal signal)
{
	return signal == INT_EDGE ||
	       (pace->mode == PACE_INTERRUPT && pace->level_period && pace->asserted);
}

/* A tap that falls between two idle reads still leaves its position in the unused record. */
static bool calm_report_changed(struct pace *pace, const struct pace_reading *reading, usec_t now)
{
	if (reading->touched || reading->signal != INT_QUIET)
		pace->calm_from = now + SETTLE_TIME;
	if (now < pace->calm_from) {
		pace->has_calm_hash = false;
		return false;
	}

	const uint32_t hash = hash_bytes(reading->report->data, reading->report->length);
	const bool changed = pace->has_calm_hash && hash != pace->calm_hash;

	pace->calm_hash = hash;
	pace->has_calm_hash = true;
	return changed;
}

void pace_take_reading(struct pace *pace, const struct pace_reading *reading, usec_t now)
{
	const bool changed = calm_report_changed(pace, reading, now) || reading->motion;

	/* An edge alone proves nothing: the wrong line may have a life of its own. */
	if (reading->signal == INT_EDGE && reading->touched)
		pace->mode = PACE_INTERRUPT;
	if (pace->mode != PACE_INTERRUPT)
		return;
	if (changed && !pace_is_announced(pace, reading->signal))
		pace->missed_since = usec_min(pace->missed_since, now);
	pace->held_since =
		pace->asserted && !reading->touched ? usec_min(pace->held_since, now) : NEVER;
	if (now - pace->held_since >= LINE_GRACE)
		pace->mode = PACE_STUCK_LINE;
	else if (now - pace->missed_since >= LINE_GRACE)
		pace->mode = pace->asserted ? PACE_STUCK_LINE : PACE_SILENT_LINE;
}

static usec_t poll_delay(const struct pace *pace, unsigned int contacts)
{
	const usec_t delay =
		contacts ? pace->poll_period : usec_max(pace->poll_period, UNTOUCHED_POLL);

	return pace->mode == PACE_STORM ? usec_min(delay, UNTOUCHED_POLL) : delay;
}

usec_t pace_delay(const struct pace *pace, unsigned int contacts)
{
	if (pace->mode != PACE_INTERRUPT || pace_is_suspicious(pace))
		return poll_delay(pace, contacts);
	/* More fingers make the scan slower and the report longer. */
	if (pace->level_period && pace->asserted)
		return contacts > 1 ? 2 * pace->level_period : pace->level_period;
	return contacts ? CONFIRM_AFTER : NEVER;
}

const char *pace_describe(enum pace_mode mode)
{
	static const char *const words[] = {
		[PACE_INTERRUPT] = "on interrupts",
		[PACE_NO_LINE] = "polling",
		[PACE_SILENT_LINE] =
			"polling, because reports change with no interrupt; the INT wire "
			"may be broken, or int-gpio may name the wrong line",
		[PACE_STUCK_LINE] = "polling, because INT is stuck; it may be shorted or lack a "
				    "pull-up, or int-gpio may name the wrong line",
		[PACE_STORM] =
			"polling, because INT storms; the wire may be loose or lack a pull-up",
	};

	return words[mode];
}
