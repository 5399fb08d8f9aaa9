#include "engine/suppress.h"

/* A flag may stay in the registers after the palm has gone, with no report to take it back. */
#define SURELY_CLEAR MSEC(200)

void gate_assume_clear(struct gate *gate, usec_t now)
{
	if (!gate->was_clear)
		gate->clear_since = now;
	gate->was_clear = true;
}

void gate_note_set_up(struct gate *gate, usec_t now)
{
	gate->was_clear = true;
	gate->clear_since = now;
	gate->blind_until = now + SURELY_CLEAR;
}

bool gate_take(struct gate *gate, const struct frame *frame, usec_t now)
{
	const bool clear = !frame_is_touched(frame);
	const bool flagged = frame->flags & FRAME_NO_FINGER;

	if (gate->was_clear && now - gate->clear_since >= SURELY_CLEAR)
		gate->shut = false;

	const bool blocked = gate->shut || gate->inhibited || flagged;

	gate->shut = flagged || (blocked && !clear) || (gate->shut && now < gate->blind_until);
	if (clear)
		gate_assume_clear(gate, now);
	gate->was_clear = clear;
	return !blocked;
}

void gate_note_touch(struct gate *gate, usec_t now)
{
	gate_take(gate, &(struct frame){ .count = 1 }, now);
}
