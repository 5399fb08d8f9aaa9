/* What can be said about frames from their contents alone. */
#pragma once

#include "chips/chip.h"

/*
 * Returns CHIP_FRAME after moving points that are just outside `range` onto its edge, or
 * CHIP_ERR_BAD_DATA: one repeated id or one point far outside condemns the whole frame.
 */
enum chip_result frame_validate(struct frame *frame, const struct chip_geometry *range,
				struct error *error);

/* Whether every contact of `next` is in `last` too, and no further away than a finger moves. */
bool frame_follows(const struct frame *last, const struct frame *next,
		   const struct chip_geometry *range);

/* Whether it follows, and no contact has lifted either. */
bool frame_continues(const struct frame *last, const struct frame *next,
		     const struct chip_geometry *range);

/* Whether `next` has a contact that `last` does not have at the same place. */
bool frame_has_motion(const struct frame *last, const struct frame *next);

bool frame_same_contacts(const struct frame *a, const struct frame *b);

/* Whether `next` has a button down or a gesture that `last` does not have. */
bool frame_presses(const struct frame *last, const struct frame *next);
