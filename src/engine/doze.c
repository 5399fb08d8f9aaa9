#include "engine/doze.h"

/* An idle chip is read only once a second, so its doze time is known only this exactly. */
#define DOZE_TOLERANCE MSEC(1500)

/* A silence that begins after an idle time in this range may be a doze that no driver knows of. */
#define LEARNED_DOZE_MIN MSEC(1500)
#define LEARNED_DOZE_MAX SEC(300)

/* A chip can also hang in its doze window. Until it is known to doze, reset it after this. */
#define UNCONFIRMED_DOZE_TIMEOUT SEC(300)

static const struct doze_window no_window;

void doze_restart(struct doze *doze, const struct doze_window *from_driver, usec_t now)
{
	const usec_t idle = doze->failed_after;

	if (from_driver->max != doze->from_driver.max) {
		doze->window = *from_driver;
		doze->confirmed = from_driver->max == NEVER;
	}
	doze->trial = no_window;
	if (idle >= LEARNED_DOZE_MIN && idle <= LEARNED_DOZE_MAX)
		doze->trial =
			(struct doze_window){ usec_max(idle - DOZE_TOLERANCE, LEARNED_DOZE_MIN),
					      idle };
	doze->from_driver = *from_driver;
	doze->active = false;
	doze->idle_since = now;
	doze->dozing_since = 0;
	doze->failed_after = 0;
}

void doze_note_interrupt(struct doze *doze)
{
	doze->active = true;
}

void doze_forget_interrupt(struct doze *doze)
{
	doze->active = false;
}

void doze_note_reply(struct doze *doze, bool touched, usec_t now)
{
	const bool was_active = doze->active || touched;

	if (was_active || (doze->dozing_since && doze->confirmed))
		doze->idle_since = now;
	if (was_active && doze->dozing_since)
		doze->confirmed = true;
	if (was_active || now - doze->idle_since > doze->trial.max + DOZE_TOLERANCE)
		doze->trial = no_window;
	/* The chip has stayed awake past its window, so it does not doze. */
	if (now - doze->idle_since > doze->window.max + DOZE_TOLERANCE)
		doze->window = no_window;
	doze->active = touched;
	doze->dozing_since = 0;
	doze->failed_after = 0;
}

static bool is_inside(const struct doze_window *window, usec_t idle)
{
	return window->max && idle >= window->min;
}

bool doze_explains_silence(struct doze *doze, bool can_reset, usec_t now)
{
	const usec_t idle = now - doze->idle_since;

	if (doze->active || doze->failed_after)
		return false;
	/* After a reset it has gone silent at the same idle time again. A hang does not. */
	if (is_inside(&doze->trial, idle)) {
		doze->window = doze->trial;
		doze->confirmed = true;
	}
	if (!is_inside(&doze->window, idle)) {
		doze->failed_after = idle;
		return false;
	}
	if (!doze->dozing_since)
		doze->dozing_since = now;
	if (doze->confirmed || !can_reset || now - doze->dozing_since < UNCONFIRMED_DOZE_TIMEOUT)
		return true;
	doze->failed_after = doze->dozing_since - doze->idle_since;
	return false;
}
