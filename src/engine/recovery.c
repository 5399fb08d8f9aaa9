#include "engine/recovery.h"

#include <sys/param.h>

/* How long a silent chip is retried before it is reset. */
#define SILENCE_TIMEOUT MSEC(150)

/* A chip's own bad news must last this long, so that one corrupt byte does not end a drag. */
#define FAULT_TIMEOUT MSEC(5)

#define INIT_TIMEOUT MSEC(400)
#define INIT_RETRY MSEC(20)

/* Some chips send garbage for a while after each reset, so this doubles until a report is good. */
#define GARBAGE_TIMEOUT_MIN MSEC(500)
#define GARBAGE_TIMEOUT_MAX SEC(16)

/* Invalid reports that are further apart belong to different bursts. */
#define GARBAGE_GAP MSEC(150)

enum {
	INIT_TIMEOUT_DOUBLINGS_MAX = 4
};

/*
 * A chip may start more slowly than its datasheet says, and then each early reset keeps it down.
 * So every second attempt waits twice as long. Those between stay short, because a driver may be
 * trying the other reset polarity, which holds the chip in reset.
 */
static usec_t init_timeout(unsigned int attempts)
{
	return attempts % 2 ? INIT_TIMEOUT << MIN(attempts / 2, INIT_TIMEOUT_DOUBLINGS_MAX)
			    : INIT_TIMEOUT;
}

static void begin(struct recovery *recovery, enum touch_state state, enum recovery_task task,
		  usec_t now)
{
	recovery->state = state;
	recovery->task = task;
	recovery->due = task == TASK_READ ? NEVER : now;
	recovery->step = 0;
	recovery->wait = 0;
	recovery->second_pass = false;
	recovery->init_deadline = now + init_timeout(recovery->attempts);
	recovery->failing_since = NEVER;
	recovery->garbage_since = NEVER;
}

void recovery_start(struct recovery *recovery, enum recovery_task task, bool try_wake, usec_t now)
{
	recovery->garbage_timeout = GARBAGE_TIMEOUT_MIN;
	recovery->attempts = 0;
	recovery->try_wake = try_wake;
	begin(recovery, STATE_STARTING, task, now);
}

void recovery_hold(struct recovery *recovery, enum touch_state state, enum recovery_task task)
{
	begin(recovery, state, task, NEVER);
}

void recovery_restart(struct recovery *recovery, usec_t now)
{
	recovery->try_wake = false;
	begin(recovery, STATE_RECOVERING, TASK_RESET, now);
}

/* A line or a transfer can finish well after `now`, so the wait starts only in the next run. */
static void wait_for_next_step(struct recovery *recovery, usec_t wait, usec_t now)
{
	recovery->step++;
	recovery->wait = wait;
	recovery->due = now;
}

static void run_reset_or_wake(struct recovery *recovery, struct chip *chip)
{
	const bool is_reset = recovery->task == TASK_RESET;
	usec_t (*const run_step)(struct chip *, unsigned int) =
		is_reset ? chip->family->reset : chip->family->wake;
	const usec_t wait = run_step ? run_step(chip, recovery->step) : 0;

	if (is_reset && recovery->step == 0) {
		recovery->attempts++;
		recovery->resets += recovery->state == STATE_RECOVERING;
	}
	if (wait > 0)
		wait_for_next_step(recovery, wait, chip->now);
	else
		begin(recovery, recovery->state, TASK_INIT, chip->now);
}

static enum chip_result check_identity(const struct recovery *recovery, struct chip *chip)
{
	const struct chip_geometry range = chip_range(chip);

	/* A size that is only noise would replace the input device under its programs. */
	if (!chip_identity_equal(&recovery->first_identity, &chip->identity))
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "the chip's identity changes from read to read");
	/*
	 * An unknown id is fine. But if it was known before, the chip has crashed: reset it first.
	 */
	if (chip->identity.unknown_id && recovery->had_known_id && !recovery->attempts)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the chip has lost its id");
	if (!range.size_x || !range.size_y)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "the chip (%s) reports no sensible size; set size-x and size-y",
			    chip->identity.details);
	return CHIP_OK;
}

/* Runs the driver's init twice, to compare the identities. Returns a wait, 0 or an error. */
static usec_t run_init_step(struct recovery *recovery, struct chip *chip)
{
	for (;;) {
		if (recovery->step == 0) {
			chip_listen(chip, chip->int_style);
			chip->identity =
				(struct chip_identity){ .report_model =
								chip->family->report_model };
		}

		const usec_t r = chip->family->init(chip, recovery->step);

		if (r != 0)
			return r;
		if (recovery->second_pass)
			return check_identity(recovery, chip);
		recovery->first_identity = chip->identity;
		recovery->second_pass = true;
		recovery->step = 0;
	}
}

static void handle_init_error(struct recovery *recovery, struct chip *chip, enum chip_result result)
{
	if (chip->port->has_other_address)
		chip->port->ops->swap_address(chip->port);
	recovery->step = 0;
	recovery->second_pass = false;
	if (chip->now < recovery->init_deadline) {
		recovery->due = chip->now + INIT_RETRY;
	} else if (recovery->try_wake && result == CHIP_ERR_IO) {
		recovery->try_wake = false;
		begin(recovery, recovery->state, TASK_WAKE, chip->now);
	} else {
		recovery_restart(recovery, chip->now);
	}
}

static bool run_init(struct recovery *recovery, struct chip *chip, bool skip_waits)
{
	usec_t r;

	while ((r = run_init_step(recovery, chip)) > 0 && skip_waits)
		recovery->step++;
	if (r > 0)
		wait_for_next_step(recovery, r, chip->now);
	if (r < 0)
		handle_init_error(recovery, chip, (enum chip_result)r);
	if (r != 0)
		return false;
	chip_listen(chip, chip->identity.int_style);
	recovery->had_known_id = !chip->identity.unknown_id;
	recovery->attempts = 0;
	recovery->try_wake = false;
	begin(recovery, STATE_RUNNING, TASK_READ, chip->now);
	return true;
}

bool recovery_run(struct recovery *recovery, struct chip *chip, bool skip_waits)
{
	const bool before_init = recovery->task == TASK_RESET || recovery->task == TASK_WAKE;

	if (recovery->wait)
		recovery->due = chip->now + recovery->wait;
	recovery->wait = 0;
	if (before_init && skip_waits)
		begin(recovery, recovery->state, TASK_INIT, chip->now);
	else if (before_init && chip->now >= recovery->due)
		run_reset_or_wake(recovery, chip);
	return recovery->task == TASK_INIT && (skip_waits || chip->now >= recovery->due) &&
	       run_init(recovery, chip, skip_waits);
}

static void handle_garbage(struct recovery *recovery, usec_t now)
{
	if (recovery->garbage_since == NEVER || now - recovery->garbage_at > GARBAGE_GAP)
		recovery->garbage_since = now;
	recovery->garbage_at = now;
	if (now - recovery->garbage_since < recovery->garbage_timeout)
		return;
	recovery->garbage_timeout = usec_min(2 * recovery->garbage_timeout, GARBAGE_TIMEOUT_MAX);
	recovery_restart(recovery, now);
}

void recovery_handle_read(struct recovery *recovery, enum chip_result result, bool is_good,
			  usec_t now)
{
	const usec_t timeout = chip_transfer_failed(result) ? SILENCE_TIMEOUT : FAULT_TIMEOUT;

	if (recovery->task != TASK_READ)
		return;
	if (is_good) {
		recovery->garbage_since = NEVER;
		recovery->garbage_timeout = GARBAGE_TIMEOUT_MIN;
	}
	if (result >= 0 || result == CHIP_ERR_BAD_DATA)
		recovery->failing_since = NEVER;
	else
		recovery->failing_since = usec_min(recovery->failing_since, now);
	if (result == CHIP_ERR_BAD_DATA)
		handle_garbage(recovery, now);
	else if (now - recovery->failing_since >= timeout)
		begin(recovery, STATE_RECOVERING,
		      result == CHIP_ERR_CONFIG_LOST ? TASK_INIT : TASK_RESET, now);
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
