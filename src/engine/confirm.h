/*
 * The filter's queue of frames that wait for confirmation. When later frames agree, the whole queue
 * is passed on, so a flick that was doubted still arrives from its start.
 */
#pragma once

#include "engine/sanitize.h"

/* How long the filter waits for a doubt to be settled. */
#define FILTER_HOLD_TIME MSEC(150)

/* Longer than one scan of any supported chip. */
#define SCAN_PERIOD_MAX MSEC(20)

enum {
	CONFIRM_COUNT_MAX = 5,
	CONFIRM_QUEUE_SIZE = CONFIRM_COUNT_MAX + 2,
};

/* What counts as one confirmation, from the weakest to the strongest. */
enum confirm_by {
	CONFIRM_BY_READ,   /* any read that agrees, which rules out the bus */
	CONFIRM_BY_SCAN,   /* a new scan that agrees, which rules out the chip too */
	CONFIRM_BY_MOTION, /* a new scan in which a contact has moved a little */
};

struct confirmation {
	enum confirm_by by;
	unsigned int count; /* 0 if none is needed */
};

struct timed_frame {
	struct frame frame;
	usec_t time;
	bool motion_passed; /* the fingers that were already down have been moved meanwhile */
};

/* Starts as all zeros. */
struct confirm_queue {
	size_t count;
	struct timed_frame frames[CONFIRM_QUEUE_SIZE];
	/* frames[1] is far from frames[0]. A third frame tells if that was a fast finger. */
	bool first_is_doubtful;
	struct confirmation needed;
	unsigned int confirmed;
	usec_t scan_seen_at;
	bool stood_still; /* the newest frame was still true a whole scan period later */
};

static inline void confirm_clear(struct confirm_queue *queue)
{
	queue->count = 0;
}

/*
 * Adds a frame that differs from the accepted one, and that by itself needs `needed`.
 * Returns how many frames from the start of the queue are now confirmed. They must be passed on,
 * and the queue cleared. If `frame` has a new contact, it is not among them.
 */
size_t confirm_add(struct confirm_queue *queue, const struct filter_config *config,
		   const struct reading *reading, const struct frame *frame,
		   struct confirmation needed);

/* A read has found the same report again, or no new one. */
void confirm_note_unchanged(struct confirm_queue *queue, usec_t now);

/*
 * A chip that reports only changes gives a tap just one landing, and never a second scan. Returns
 * true if the queue holds such a landing, and `frame` is its lift.
 */
bool confirm_ends_tap(const struct confirm_queue *queue, const struct reading *reading,
		      const struct frame *frame);
