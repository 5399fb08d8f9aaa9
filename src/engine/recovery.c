#include "engine/recovery.h"

/* How long a drag survives on its last position, and how often the chip is tried meanwhile. */
#define HOLD_TIME MSEC(150)
#define READ_RETRY MSEC(5)

#define SET_UP_TIME MSEC(400)
#define SET_UP_RETRY MSEC(20)

/* Some chips babble for a while after each reset, so patience doubles until a frame is good. */
#define FIRST_GARBAGE_TIMEOUT MSEC(500)
#define GARBAGE_TIMEOUT_MAX SEC(16)

static void begin(struct recovery *recovery, enum touch_state state, enum recovery_task task,
		  usec_t now)
{
	*recovery = (struct recovery){
		.state = state,
		.task = task,
		.due = now,
		.give_up_at = now + SET_UP_TIME,
		.unsure_since = NEVER,
		.failing_since = NEVER,
		.garbage_timeout = recovery->garbage_timeout,
	};
}

void recovery_start(struct recovery *recovery, enum recovery_task task, bool may_be_asleep,
		    usec_t now)
{
	recovery->garbage_timeout = FIRST_GARBAGE_TIMEOUT;
	begin(recovery, STATE_STARTING, task, now);
	recovery->may_be_asleep = may_be_asleep;
}

void recovery_hold(struct recovery *recovery, enum touch_state state, enum recovery_task task)
{
	begin(recovery, state, task, NEVER);
}

void recovery_restart(struct recovery *recovery, usec_t now)
{
	begin(recovery, STATE_RECOVERING, TASK_RESET, now);
}

void recovery_hurry(struct recovery *recovery, usec_t now)
{
	if (recovery->task == TASK_RESET || recovery->task == TASK_WAKE)
		begin(recovery, recovery->state, TASK_INIT, now);
	recovery->due = now;
}

void recovery_after_step(struct recovery *recovery, usec_t wait, usec_t now)
{
	const bool may_be_asleep = recovery->may_be_asleep;

	recovery->step++;
	recovery->wait = wait;
	recovery->due = now;
	if (wait != 0)
		return;
	begin(recovery, recovery->state, TASK_INIT, now);
	recovery->may_be_asleep = may_be_asleep;
}

void recovery_begin_wait(struct recovery *recovery, usec_t now)
{
	if (!recovery->wait)
		return;
	recovery->due = now + recovery->wait;
	recovery->wait = 0;
}

void recovery_after_set_up(struct recovery *recovery, enum chip_result result, usec_t now)
{
	if (result >= 0)
		begin(recovery, STATE_RUNNING, TASK_READ, now);
	else if (now < recovery->give_up_at)
		recovery->due = now + SET_UP_RETRY;
	else if (recovery->may_be_asleep && result == CHIP_ERR_IO)
		begin(recovery, recovery->state, TASK_WAKE, now);
	else
		recovery_restart(recovery, now);
}

static usec_t timeout_for(const struct recovery *recovery, enum chip_result failure)
{
	if (failure == CHIP_ERR_BAD_DATA)
		return recovery->garbage_timeout;
	/* Even bad news from the chip is read twice: one bad byte must not end a drag. */
	return failure == CHIP_ERR_IO ? HOLD_TIME : READ_RETRY;
}

static void give_up_reading(struct recovery *recovery, enum chip_result failure, usec_t now)
{
	if (failure == CHIP_ERR_BAD_DATA)
		recovery->garbage_timeout =
			usec_min(2 * recovery->garbage_timeout, GARBAGE_TIMEOUT_MAX);
	begin(recovery, STATE_RECOVERING, failure == CHIP_ERR_CONFIG_LOST ? TASK_INIT : TASK_RESET,
	      now);
}

void recovery_after_read(struct recovery *recovery, enum chip_result result, bool accepted,
			 usec_t now)
{
	if (result >= 0) {
		recovery->failing_since = NEVER;
		recovery->garbage_timeout = FIRST_GARBAGE_TIMEOUT;
		recovery->due = NEVER;
	} else {
		recovery->failing_since = usec_min(recovery->failing_since, now);
		recovery->due = recovery->failing_since + timeout_for(recovery, result);
	}
	recovery->unsure_since =
		result >= 0 && accepted ? NEVER : usec_min(recovery->unsure_since, now);
	if (now >= recovery->due)
		give_up_reading(recovery, result, now);
	else if (recovery->unsure_since != NEVER && !recovery_must_lift(recovery, now))
		recovery->due = usec_min(recovery->due, now + READ_RETRY);
}

bool recovery_must_lift(const struct recovery *recovery, usec_t now)
{
	return recovery->state != STATE_RUNNING || now - recovery->unsure_since >= HOLD_TIME;
}

const char *touch_state_name(enum touch_state state)
{
	static const char *const names[] = {
		[STATE_WAITING] = "waiting", [STATE_STARTING] = "starting",
		[STATE_RUNNING] = "running", [STATE_RECOVERING] = "recovering",
		[STATE_PAUSED] = "paused",   [STATE_ASLEEP] = "asleep",
	};

	return names[state];
}
