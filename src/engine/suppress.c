#include "engine/suppress.h"

/* A flag may stay in the registers after the palm has gone, with no report to take it back. */
#define SURELY_CLEAR MSEC(200)

void suppress_assume_clear(struct suppress *suppress, usec_t now)
{
	if (!suppress->was_clear)
		suppress->clear_since = now;
	suppress->was_clear = true;
}

void suppress_note_set_up(struct suppress *suppress, usec_t now)
{
	suppress->was_clear = true;
	suppress->clear_since = now;
	suppress->blind_until = now + SURELY_CLEAR;
}

bool suppress_take(struct suppress *suppress, const struct frame *frame, usec_t now)
{
	const bool clear = !frame_is_touched(frame);
	const bool flagged = frame->flags & FRAME_NO_FINGER;

	if (suppress->was_clear && now - suppress->clear_since >= SURELY_CLEAR)
		suppress->active = false;

	const bool blocked = suppress->active || suppress->inhibited || flagged;

	suppress->active =
		flagged || (blocked && !clear) || (suppress->active && now < suppress->blind_until);
	if (clear)
		suppress_assume_clear(suppress, now);
	suppress->was_clear = clear;
	return !blocked;
}

void suppress_note_touch(struct suppress *suppress, usec_t now)
{
	suppress_take(suppress, &(struct frame){ .count = 1 }, now);
}
