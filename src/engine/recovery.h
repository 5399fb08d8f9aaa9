/*
 * The state machine that keeps a chip working. It is told how each task went, and says which task
 * is next and when. It touches nothing itself, and time is passed in.
 *
 *             reset done              set up
 *     RESET --------------> SET_UP ------------> READ
 *       ^    <-- gave up --   ^                  |  |
 *       |                     '----- forgot -----'  |
 *       '---- broken, or silent or garbled too long -'
 *
 * A chip that is paused or asleep is left alone, until it resumes with WAKE, RESET or SET_UP.
 */
#pragma once

#include "chips/chip.h"

enum touch_state {
	STATE_WAITING, /* for its wiring */
	STATE_STARTING,
	STATE_RUNNING,
	STATE_RECOVERING,
	STATE_PAUSED, /* one of the chip's functions is at work */
	STATE_ASLEEP,
};

enum recovery_task {
	TASK_NONE,
	TASK_RESET,
	TASK_WAKE,
	TASK_INIT,
	TASK_READ,
	TASK_WATCH, /* for a wake gesture */
};

struct recovery {
	enum touch_state state;
	enum recovery_task task;
	usec_t due;	    /* NEVER while all is well: the pace then decides */
	unsigned int step;  /* of a reset or a wake */
	usec_t wait;	    /* that the last step asked for, until it begins */
	bool may_be_asleep; /* so that a wake is worth one try before a reset */
	usec_t give_up_at;
	usec_t unsure_since;  /* no frame has been believed since */
	usec_t failing_since; /* and none has been well-formed since */
	usec_t garbage_timeout;
};

void recovery_start(struct recovery *recovery, enum recovery_task task, bool may_be_asleep,
		    usec_t now);

/* Stays in `state` until the next start. */
void recovery_hold(struct recovery *recovery, enum touch_state state, enum recovery_task task);

/* Starts over with a reset, for a cause that the chip cannot tell, such as a suspend. */
void recovery_restart(struct recovery *recovery, usec_t now);

/* Cuts any wait short, and skips what is left of a reset or a wake. */
void recovery_hurry(struct recovery *recovery, usec_t now);

/*
 * `wait` is what the driver's reset() or wake() returned. The line may have changed well after
 * `now`, so the wait does not count until recovery_begin_wait(), which is due at once.
 */
void recovery_after_step(struct recovery *recovery, usec_t wait, usec_t now);
void recovery_begin_wait(struct recovery *recovery, usec_t now);

void recovery_after_set_up(struct recovery *recovery, enum chip_result result, usec_t now);

/* `accepted` is false for a well-formed frame that was held back. */
void recovery_after_read(struct recovery *recovery, enum chip_result result, bool accepted,
			 usec_t now);

/* Whether the fingers that are down can no longer be vouched for. */
bool recovery_must_lift(const struct recovery *recovery, usec_t now);

const char *touch_state_name(enum touch_state state);
