/*
 * Drives one chip, from INT edges and time to input events:
 *
 *     driver -> plausibility -> trust -> gate -> axes -> slots and keys -> listener
 *
 * It never blocks, allocates or reads a clock, so it runs the same on hardware, on a recording
 * and in tests.
 */
#pragma once

#include "chips/family.h"
#include "engine/filter.h"
#include "engine/keys.h"
#include "engine/slots.h"
#include "engine/status.h"
#include "engine/suppress.h"
#include "engine/transform.h"

struct engine_spec {
	const struct chip_family *family;
	struct chip_settings chip;
	struct axes_spec axes;
	struct key_map keys;
	int32_t poll_hz;
	char name[UINPUT_MAX_NAME_SIZE];
};

/* Any member may be NULL. */
struct engine_listener {
	void *context;
	/* The size came from the chip, and is new. No finger is down. */
	void (*screen)(void *context, const struct screen *screen);
	void (*events)(void *context, const struct event_batch *batch);
	void (*key_events)(void *context, const struct event_batch *batch);
	/* A touch begins. If this returns false, nothing of it is passed on. */
	bool (*admits)(void *context);
	void (*report)(void *context, const struct engine_report *report);
	/* The state or the pace has changed. */
	void (*status)(void *context, const struct engine_status *status);
};

struct engine_counts {
	uint64_t reports;
	uint64_t errors; /* the chip did not answer, was broken or had lost its settings */
	uint64_t rejected;
	uint64_t resets; /* to recover */
};

struct engine {
	const struct engine_spec *spec;
	struct engine_listener listener;
	struct chip chip; /* its port is NULL while the engine is stopped */
	struct recovery recovery;
	struct irq_monitor irq_monitor;
	struct filter filter;
	struct suppress suppress;
	struct chip_geometry range; /* of the chip's coordinates */
	struct axes axes;
	struct slots slots;
	struct screen screen; /* has no slots until the size is known */
	struct frame keyed;   /* the buttons that are down for programs, and the latest gesture */
	struct engine_counts counts;
	const struct sleep_mode *sleep_mode; /* while it is asleep */
	unsigned int int_style;
	usec_t read_due;
	usec_t checked_at;
	usec_t changed_at;
	usec_t sure_at; /* of the latest read that left no doubt, or 0 if a report was lost since */
	usec_t event_time;
	usec_t edge_time;	  /* of an edge whose report is not ready yet, */
	usec_t edge_good_until;	  /* and for how long it may still come */
	uint8_t unmapped_buttons; /* of the latest frame */
	uint8_t noisy_buttons;	  /* these count as up until the chip says so too */
	bool first_read;
	bool int_released;
	enum touch_state told_state;
	enum irq_mode told_mode;
};

/* `spec` must outlive the engine. If it gives the size, engine->screen is known at once. */
void engine_init(struct engine *engine, const struct engine_spec *spec,
		 const struct engine_listener *listener);

/* Without `reset`, the chip is reset only if it does not work as it is. */
void engine_start(struct engine *engine, struct port *port, bool reset, usec_t now);

/* Lifts all fingers and lets go of the port. It can be started again. A cause is told. */
void engine_stop(struct engine *engine, const char *cause, usec_t now);

/* Lifts all fingers, and resets the chip from the next step on. */
void engine_restart(struct engine *engine, const char *cause, usec_t now);

/* Makes the next step look at the chip, whatever it was waiting for. */
void engine_step_without_waiting(struct engine *engine, const struct int_edges *edges, usec_t now);

static inline enum touch_state engine_state(const struct engine *engine)
{
	return engine->recovery.state;
}

/* Does what is due. Call it at the deadline, and on edges while it listens. */
void engine_step(struct engine *engine, const struct int_edges *edges, usec_t now);
usec_t engine_deadline(const struct engine *engine);

/* If not, edges should not wake the caller, but it still passes them with each step. */
bool engine_listens(const struct engine *engine);

/* While it is on, nothing reaches programs. Touches that are under way are cancelled. */
void engine_inhibit(struct engine *engine, bool on, usec_t now);

/* Cancels all touches. An engine that starts with this gate keeps the rest of them back too. */
struct suppress engine_hand_over(struct engine *engine, usec_t now);

/* Cancels all touches, and leaves the chip to the caller. */
void engine_pause(struct engine *engine, const char *cause, usec_t now);

/* The caller has paused the engine, and has put the chip to sleep. */
void engine_sleep(struct engine *engine, const struct sleep_mode *mode, usec_t now);

/* Ends a pause or a sleep in the gentlest way, or with a reset. The chip is set up again. */
void engine_resume(struct engine *engine, bool reset, usec_t now);

static inline bool engine_is_held(const struct engine *engine)
{
	return engine->recovery.state == STATE_PAUSED || engine->recovery.state == STATE_ASLEEP;
}

/* The flags of enum wake_source that this wiring has. */
unsigned int engine_wake_sources(const struct engine *engine);

void engine_get_status(const struct engine *engine, struct engine_status *status);

/* The chip's make and what it says of itself. Only meaningful once it has been set up. */
void engine_describe_chip(const struct engine *engine, char *out, size_t size);

/* Whether that is a fault. */
bool state_is_fault(enum touch_state state, enum irq_mode mode);
