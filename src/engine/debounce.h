/*
 * [filter] debounce-ms: delays each lift. If the finger comes back in that time and near the same
 * place, programs see one unbroken contact. A landing is never delayed.
 */
#pragma once

#include "chips/chip.h"

struct debounced_contact {
	struct contact contact; /* with an id of ours, as the chip may give a new one after a gap */
	uint8_t chip_id;
	usec_t lift_at; /* NEVER while the chip reports it */
};

struct debounce {
	usec_t delay; /* 0 is off */
	uint8_t count;
	uint8_t next_id;
	uint8_t buttons; /* of the latest frame */
	uint32_t flags;	 /* likewise */
	struct debounced_contact contacts[FRAME_MAX_CONTACTS];
};

void debounce_init(struct debounce *debounce, usec_t delay);

/* Adds the contacts whose lift is being delayed to `frame`. */
void debounce_apply(struct debounce *debounce, struct frame *frame,
		    const struct chip_geometry *range, usec_t now);

/* When the next delayed lift is due, or NEVER. */
usec_t debounce_deadline(const struct debounce *debounce);

/* Returns the latest frame without the contacts whose lift is due by `time`. */
struct frame debounce_expire(struct debounce *debounce, usec_t time);
