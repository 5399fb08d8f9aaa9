/*
 * Drives one chip, from INT edges and time to input events:
 *
 *     port -> driver -> acquire -> the stages of pipeline.h -> listener
 *
 * It never blocks, allocates or reads a clock, so it runs the same on hardware, on a recording
 * and in tests.
 */
#pragma once

#include "engine/acquire.h"
#include "engine/pipeline.h"
#include "engine/reject-warning.h"

/* The members are private. They are here only so that callers can hold an engine by value. */
struct engine {
	struct chip chip; /* its port is NULL while the engine is stopped */
	struct recovery recovery;
	struct acquire acquire;
	struct pipeline pipeline;
	struct reject_warning warning;
	struct engine_counts counts;
	const struct engine_spec *spec;
	struct engine_listener listener;
	const struct sleep_mode *sleep_mode; /* while it is asleep */
	usec_t wake_poll_due;		     /* while it is asleep and INT storms */
	enum touch_state reported_state;
	enum irq_mode reported_mode;
	bool has_new_warning;
};

/* `spec` must outlive the engine. If it gives the size, engine_screen() is known at once. */
void engine_init(struct engine *engine, const struct engine_spec *spec,
		 const struct engine_listener *listener);

/* Without `reset`, the chip is reset only if it does not work as it is. */
void engine_start(struct engine *engine, struct port *port, bool reset, usec_t now);

/* Lifts all fingers and releases the port. It can be started again. `cause` may be NULL. */
void engine_stop(struct engine *engine, const char *cause, usec_t now);

/* Lifts all fingers, and resets the chip from the next step on. */
void engine_restart(struct engine *engine, const char *cause, usec_t now);

/* Does what is due. Call it at engine_deadline(), and on edges if engine_wants_edges(). */
void engine_step(struct engine *engine, const struct int_edges *edges, usec_t now);

/* The same, but reads or initialises the chip now, whatever it was waiting for. */
void engine_step_without_waiting(struct engine *engine, const struct int_edges *edges, usec_t now);

usec_t engine_deadline(const struct engine *engine);

/* If not, an edge need not wake the caller. It still passes the edges with each step. */
bool engine_wants_edges(const struct engine *engine);

/* These are for recordings. See acquire_ignores_repeats() for the last. */
enum report_model engine_report_model(const struct engine *engine);
enum driver_call engine_driver_call(const struct engine *engine);
bool engine_ignores_repeats(const struct engine *engine);

/* While it is on, nothing reaches programs. A touch that is under way is cancelled. */
void engine_inhibit(struct engine *engine, bool on, usec_t now);

/*
 * For a reload. The first cancels the current touch, and the second makes a new engine suppress
 * the rest of it.
 */
struct suppress engine_cancel_and_save(struct engine *engine, usec_t now);
void engine_restore(struct engine *engine, const struct suppress *saved);

/* Cancels all touches, and leaves the chip to the caller. */
void engine_pause(struct engine *engine, const char *cause, usec_t now);

/* The caller has paused the engine, and has put the chip to sleep. */
void engine_sleep(struct engine *engine, const struct sleep_mode *mode, usec_t now);

/* Ends a pause or a sleep, without a reset if that is possible and `reset` is false. */
void engine_resume(struct engine *engine, bool reset, usec_t now);

/* The chip, for a command to call its driver with. */
struct chip *engine_chip(struct engine *engine, usec_t now);

void engine_get_status(const struct engine *engine, struct engine_status *status);
enum touch_state engine_state(const struct engine *engine);
enum irq_mode engine_irq_mode(const struct engine *engine);
const struct sleep_mode *engine_sleep_mode(const struct engine *engine);

/* NULL until the size is known. */
const struct screen *engine_screen(const struct engine *engine);

/* Whether a finger or a button is down, and is not suppressed. */
bool engine_is_touched(const struct engine *engine);

/* Whether it is paused or asleep. */
bool engine_is_held(const struct engine *engine);

/* Whether a reset or a wake is driving the lines, so that the chip cannot answer. */
bool engine_is_resetting(const struct engine *engine);

/* The flags of enum wake_source that this wiring has. */
unsigned int engine_wake_sources(const struct engine *engine);
