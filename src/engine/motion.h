/* Compares the contacts of two frames. Contacts are matched by their id. */
#pragma once

#include "chips/chip.h"

/*
 * Whether each contact of `subset` is in both `last` and `next`, and has moved no further than a
 * finger does in one scan: an eighth of each axis. `before` is the frame before `last`, or NULL.
 * A contact that was already moving may add up to twice its last step.
 */
bool motion_is_continuous(const struct frame *subset, const struct frame *before,
			  const struct frame *last, const struct frame *next,
			  const struct chip_geometry *range);

/* The same for three frames with the same ids, but no contact may slow down much. */
bool motion_is_steady(const struct frame *before, const struct frame *last,
		      const struct frame *next, const struct chip_geometry *range);

/* Whether a contact that is in both frames has another position. */
bool motion_any(const struct frame *last, const struct frame *next);

bool frame_same_ids(const struct frame *a, const struct frame *b);

/* The same ids at the same positions. */
bool frame_same_contacts(const struct frame *a, const struct frame *b);
