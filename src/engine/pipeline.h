/*
 * Takes each reading through the stages that follow acquire, and hands the events to the listener:
 *
 *     filter -> debounce -> suppress -> jitter -> transform -> gestures -> slots and keys
 */
#pragma once

#include "engine/debounce.h"
#include "engine/gestures.h"
#include "engine/jitter.h"
#include "engine/rest.h"
#include "engine/right-click.h"
#include "engine/slots.h"
#include "engine/spec.h"
#include "engine/suppress.h"

struct pipeline {
	const struct engine_spec *spec;
	struct engine_listener listener;
	struct chip_geometry range; /* of the chip's coordinates */
	struct screen screen;	    /* has no slots until the size is known */
	struct filter filter;
	struct debounce debounce;
	struct suppress suppress;
	struct jitter jitter;
	struct rest rest; /* in place of jitter, on a resistive panel */
	struct transform transform;
	struct gestures gestures;
	struct right_click right_click;
	struct slots slots;
	struct keys keys;
	usec_t event_time; /* of the latest events */
	/* What the filter made of the latest reading. */
	bool maybe_touched;
	bool fingers_unsure;
};

/* If `chip` has a configured size, pipeline->screen is known at once. */
void pipeline_init(struct pipeline *pipeline, const struct engine_spec *spec,
		   const struct engine_listener *listener, const struct chip *chip);

/* Call it after each init of the chip. */
void pipeline_restart(struct pipeline *pipeline, const struct chip *chip);

void pipeline_handle_reading(struct pipeline *pipeline, const struct reading *reading,
			     struct filter_result *result);

/* When a delayed lift or a long press is due, or NEVER. */
usec_t pipeline_deadline(const struct pipeline *pipeline);
void pipeline_run_timers(struct pipeline *pipeline, usec_t now);

/* The gesture that woke a sleeping chip. */
void pipeline_handle_wake_gesture(struct pipeline *pipeline, enum gesture gesture, usec_t time);

/* Lifts all fingers and keys, and suppresses the rest of that touch. */
void pipeline_end_touch(struct pipeline *pipeline, usec_t time);

/* The same for a touch that is ended on purpose, in the style of spec->cancel. */
void pipeline_cancel_touch(struct pipeline *pipeline, usec_t time);
