/*
 * The filter's second step. It holds the frame that programs have, and decides how much
 * confirmation a change from it needs.
 */
#pragma once

#include "engine/confirm.h"

/* Accepted frames, oldest first. A gesture is in only one of them. */
struct frame_list {
	size_t count;
	struct timed_frame frames[CONFIRM_QUEUE_SIZE + 1];
};

enum track_result {
	TRACK_ACCEPTED,
	TRACK_HELD,	   /* a change waits, but the frame shows all fingers that are down */
	TRACK_HELD_UNSURE, /* a finger that is down is missing from it, or has jumped */
};

struct tracker {
	struct filter_config config;
	struct confirm_queue queue;
	struct frame accepted;
	struct frame before; /* the accepted frame before the latest motion; it gives the speed */
	/* The latest gesture. It stays in the chip's register, and must be passed on only once. */
	enum gesture gesture;
	uint8_t gesture_serial;
};

void tracker_init(struct tracker *tracker, const struct filter_config *config);

/* The gesture in this frame is an old one. */
void tracker_ignore_gesture(struct tracker *tracker, const struct frame *frame);

/*
 * Appends to `out` what may be passed on, which can be earlier frames or mere motion even if this
 * frame is held. `after_garbage` is true shortly after an invalid report.
 */
enum track_result tracker_update(struct tracker *tracker, const struct reading *reading,
				 const struct sanitized *input, bool after_garbage,
				 struct frame_list *out);

/* Whether a finger that is down is not in `frame`, and has not slid to a place in `outside`. */
bool tracker_misses_finger(const struct tracker *tracker, const struct frame *frame,
			   const struct frame *outside);

/* For the start of a report. It may only move the fingers that are down. */
void tracker_update_partial(struct tracker *tracker, const struct reading *reading,
			    struct frame_list *out);

/* Accepts an empty frame. */
void tracker_lift_all(struct tracker *tracker, usec_t time, struct frame_list *out);

/* Forgets the fingers that are down. The caller lifts them. */
void tracker_end_touch(struct tracker *tracker);
