/*
 * The state machine that resets, wakes and initialises the chip, and that decides when failed
 * reads call for that.
 *
 *             reset done            init done
 *     RESET --------------> INIT -------------> READ
 *       ^    <-- timeout --   ^                  |  |
 *       |                     '-- config lost ---'  |
 *       '--- fault, long silence or long garbage ---'
 *
 * A chip that is paused or asleep is left alone, until it resumes with WAKE, RESET or INIT.
 */
#pragma once

#include "chips/family.h"

enum touch_state {
	STATE_WAITING, /* for its bus and lines */
	STATE_STARTING,
	STATE_RUNNING,
	STATE_RECOVERING,
	STATE_PAUSED, /* a command of touchctl is using the chip */
	STATE_ASLEEP,
};

enum recovery_task {
	TASK_NONE,
	TASK_RESET,
	TASK_WAKE,
	TASK_INIT,
	TASK_READ,
	TASK_WAKE_GESTURE, /* the chip sleeps until it sees a gesture */
};

/* Starts as all zeros. */
struct recovery {
	enum touch_state state;
	enum recovery_task task;
	usec_t due;	   /* NEVER while there is nothing to do */
	unsigned int step; /* of the driver's reset(), wake() or init() */
	usec_t wait;	   /* what the last step asked for, until the wait has begun */
	bool try_wake;	   /* the chip may be asleep, so try a wake once before a reset */
	uint64_t resets;
	unsigned int attempts; /* resets since the chip last worked */
	usec_t init_deadline;
	bool second_pass; /* of the init */
	struct chip_identity first_identity;
	bool had_known_id;
	usec_t failing_since;
	usec_t garbage_since;
	usec_t garbage_at;
	usec_t garbage_timeout;
};

void recovery_start(struct recovery *recovery, enum recovery_task task, bool try_wake, usec_t now);

/* Stays in `state` until the next start. */
void recovery_hold(struct recovery *recovery, enum touch_state state, enum recovery_task task);

/* Starts again with a reset, for a cause that the chip cannot report, such as a suspend. */
void recovery_restart(struct recovery *recovery, usec_t now);

/*
 * Runs the steps that are due at chip->now. Returns true if an init has just succeeded.
 * With `skip_waits`, it goes straight to the init and runs that to its end.
 */
bool recovery_run(struct recovery *recovery, struct chip *chip, bool skip_waits);

/*
 * Takes the result of a read. Garbage is CHIP_ERR_BAD_DATA, and `is_good` is true if the report
 * shows that the chip works.
 */
void recovery_handle_read(struct recovery *recovery, enum chip_result result, bool is_good,
			  usec_t now);

const char *touch_state_name(enum touch_state state);
