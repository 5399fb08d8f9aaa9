/*
 * Decides when and how often to read the chip: on INT, by polling, again for a late report, and
 * for the health check. It knows the four report models, and no family.
 */
#pragma once

#include "chips/family.h"
#include "engine/doze.h"
#include "engine/irq-monitor.h"
#include "engine/pen-line.h"
#include "engine/report-loss.h"

/* Gets each reading. A latched report is acknowledged only after this has returned. */
struct acquire_sink {
	struct read_feedback (*handle)(void *context, const struct reading *reading);
	void *context;
};

/* Which function of the driver is running. */
enum driver_call {
	CALL_OTHER,
	CALL_READ,
	CALL_HEALTH_CHECK,
};

struct acquire {
	enum report_model model;
	struct irq_monitor irq;
	struct doze doze;
	struct report_loss loss;
	struct pen_line pen;
	struct read_feedback feedback; /* to the latest reading */
	struct frame previous;	       /* the latest frame that the filter accepted */
	usec_t read_due;
	usec_t changed_at; /* when the contacts last changed */
	usec_t check_period;
	usec_t checked_at;
	usec_t healthy_at;
	bool is_draining;	 /* a stream had more messages than one step may take */
	bool failing;		 /* the latest transfer or health check failed */
	enum level_change level; /* until a frame has been read */
	bool level_unconfirmed;	 /* a level INT has had its edge, but may only have pulsed */
	enum driver_call call;
	/* Latched: the edge whose report is not ready yet. */
	usec_t edge_time;
	usec_t edge_valid_until;
	unsigned int edges_without_report;
};

void acquire_init(struct acquire *acquire, enum report_model model, bool has_int, int32_t poll_hz);

/* Call it after each init of the chip. The first read is due at once. */
void acquire_restart(struct acquire *acquire, const struct chip *chip, usec_t now);

/* Call it in every step of the engine, even while the chip is not being read. */
enum int_signal acquire_handle_edges(struct acquire *acquire, const struct int_edges *edges,
				     usec_t now);

/* Reads the chip if there is a signal or a read is due. `edge_time` goes with the signal. */
void acquire_run(struct acquire *acquire, struct chip *chip, enum int_signal signal,
		 usec_t edge_time, const struct acquire_sink *sink);

/*
 * For a replay. Makes the next acquire_run() read, whatever the timers say. A stream or a sampled
 * chip also gets a health check, which the recording answers only if it has one.
 */
void acquire_force_read(struct acquire *acquire);

static inline usec_t acquire_deadline(const struct acquire *acquire)
{
	return usec_min(acquire->read_due, acquire->pen.quiet_at);
}

static inline enum irq_mode acquire_irq_mode(const struct acquire *acquire)
{
	return acquire->irq.mode;
}

/* Whether the same bytes again would change nothing, so that a recording can leave them out. */
bool acquire_ignores_repeats(const struct acquire *acquire);

/* Whether an edge should wake the caller. */
bool acquire_wants_edges(const struct acquire *acquire);

/* How often to look at a chip whose INT storms, as edges then wake nobody. Otherwise NEVER. */
usec_t acquire_storm_poll_period(const struct acquire *acquire);
