#include "engine/doze.h"

/* An idle chip is read only once a second, so its doze time is known only this exactly. */
#define DOZE_TOLERANCE MSEC(1500)

/* A silence that begins after an idle time in this range may be a doze that no driver knows of. */
#define LEARNED_DOZE_MIN MSEC(1500)
#define LEARNED_DOZE_MAX SEC(300)

/* A chip can also hang inside its doze window. Reset it once, unless a finger wakes it sooner. */
#define UNCONFIRMED_DOZE_TIMEOUT SEC(300)

static void set_window(struct doze *doze, struct doze_window window)
{
	doze->window = window;
	doze->confirmed = window.max == NEVER;
}

void doze_restart(struct doze *doze, const struct doze_window *from_driver, usec_t now)
{
	const usec_t idle = doze->failed_after;

	if (from_driver->max != doze->from_driver.max)
		set_window(doze, *from_driver);
	else if (idle >= LEARNED_DOZE_MIN && idle <= LEARNED_DOZE_MAX)
		set_window(doze, (struct doze_window){
					 usec_max(idle - DOZE_TOLERANCE, LEARNED_DOZE_MIN), idle });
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

void doze_note_reply(struct doze *doze, bool touched, usec_t now)
{
	const bool was_active = doze->active || touched;

	if (was_active || (doze->dozing_since && doze->confirmed))
		doze->idle_since = now;
	if (was_active && doze->dozing_since)
		doze->confirmed = true;
	/* The chip has stayed awake past its window, so it does not doze. */
	if (now - doze->idle_since > doze->window.max + DOZE_TOLERANCE)
		set_window(doze, (struct doze_window){ 0 });
	doze->active = touched;
	doze->dozing_since = 0;
	doze->failed_after = 0;
}

bool doze_explains_silence(struct doze *doze, bool can_reset, usec_t now)
{
	const usec_t idle = now - doze->idle_since;

	if (doze->active || doze->failed_after)
		return false;
	if (!doze->window.max || idle < doze->window.min) {
		doze->failed_after = idle;
		return false;
	}
	if (!doze->dozing_since)
		doze->dozing_since = now;
	if (doze->confirmed || !can_reset || now - doze->dozing_since < UNCONFIRMED_DOZE_TIMEOUT)
		return true;
	doze->confirmed = true;
	doze->active = true;
	return false;
}
