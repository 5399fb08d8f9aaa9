#include "touchctl/calibrate/press.h"

#include <errno.h>
#include <math.h>

#include "base/log.h"
#include "touchctl/calibrate/scans.h"

enum {
	/*
	 * Two touches count as the same place if their distance, in chip units, is less than
	 * SAME_PLACE_MIN plus (x + y) / SAME_PLACE_DIVISOR.
	 */
	SAME_PLACE_MIN = 16,
	SAME_PLACE_DIVISOR = 16,
	/* If the finger keeps coming back to one place, it was the touch before that was wrong. */
	SAME_PLACE_REFUSALS = 2,
};

/*
 * If the configured range is wrong, the engine may reject every report of a real touch. Accept a
 * press with this many reports anyway, because noise does not last that long.
 */
enum {
	REJECTED_REPORTS_MIN = 3
};

struct press {
	struct scans scans;
	bool accepted;
	bool multi_touch; /* a second finger was down during the press */
};

/* Returns true when the finger lifts after a valid press. */
static bool handle_report(void *context, const struct engine_report *report)
{
	struct press *press = context;

	if (report_has_fingers(report)) {
		const struct contact *contact = &report->decoded.contacts[0];

		scans_add(&press->scans, (struct point){ contact->x, contact->y });
		press->accepted |= report->verdict == VERDICT_ACCEPTED ||
				   press->scans.count >= REJECTED_REPORTS_MIN;
		press->multi_touch |= report->decoded.count > 1;
	}
	if (!report_is_lift(report))
		return false;
	if (!press->accepted)
		*press = (struct press){ 0 };
	return press->accepted;
}

static bool is_same_place(struct point a, struct point b)
{
	const double tolerance = SAME_PLACE_MIN + (a.x + a.y) / SAME_PLACE_DIVISOR;

	return fabs(a.x - b.x) + fabs(a.y - b.y) < tolerance;
}

int press_wait(struct observer *observer, usec_t timeout, const struct point *previous,
	       struct point *touch, struct error *error)
{
	const usec_t deadline = clock_now() + timeout;
	unsigned int refusals = 0;

	for (;;) {
		struct press press = { 0 };
		const int r =
			observer_read_reports(observer, handle_report, &press, deadline, error);

		if (r == -ETIMEDOUT)
			return FAIL(error, r,
				    "timed out waiting for a touch; 'touchctl doctor' looks for "
				    "the cause");
		if (r < 0)
			return r;
		*touch = scans_centre(&press.scans);
		if (press.multi_touch)
			log_info("That was more than one finger. Try again.");
		else if (previous && is_same_place(*previous, *touch) &&
			 refusals++ < SAME_PLACE_REFUSALS)
			log_info("That is the same place as before. Try again.");
		else
			return 0;
	}
}
