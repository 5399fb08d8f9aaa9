#include "touchctl/calibrate/press.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum {
	PRESS_SAMPLES = 15,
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
	int32_t x[PRESS_SAMPLES];
	int32_t y[PRESS_SAMPLES];
	/*
	 * The total number of samples. Only the latest PRESS_SAMPLES are kept, because the finger
	 * may slide to the target after it lands.
	 */
	size_t count;
	bool accepted;
	bool multi_touch; /* a second finger was down during the press */
};

/* Returns true when the finger lifts after a valid press. */
static bool handle_report(void *context, const struct engine_report *report)
{
	struct press *press = context;

	if (report_has_fingers(report)) {
		const size_t slot = press->count++ % PRESS_SAMPLES;

		press->x[slot] = report->decoded.contacts[0].x;
		press->y[slot] = report->decoded.contacts[0].y;
		press->accepted |=
			report->verdict == VERDICT_ACCEPTED || press->count >= REJECTED_REPORTS_MIN;
		press->multi_touch |= report->decoded.count > 1;
	}
	if (!report_is_lift(report))
		return false;
	if (!press->accepted)
		*press = (struct press){ 0 };
	return press->accepted;
}

static int compare(const void *a, const void *b)
{
	return *(const int32_t *)a - *(const int32_t *)b;
}

static int32_t median(const int32_t values[static PRESS_SAMPLES], size_t count)
{
	int32_t sorted[PRESS_SAMPLES];

	memcpy(sorted, values, sizeof(sorted));
	qsort(sorted, count, sizeof(sorted[0]), compare);
	return sorted[count / 2];
}

/* Returns the median of the samples. The last one is unreliable: a finger rolls as it lifts. */
static struct point press_point(const struct press *press)
{
	const size_t count = press->count < PRESS_SAMPLES ? press->count : PRESS_SAMPLES;

	return (struct point){ median(press->x, count), median(press->y, count) };
}

static bool is_same_place(struct point a, struct point b)
{
	const int32_t tolerance = SAME_PLACE_MIN + (a.x + a.y) / SAME_PLACE_DIVISOR;

	return abs(a.x - b.x) + abs(a.y - b.y) < tolerance;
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
		*touch = press_point(&press);
		if (press.multi_touch)
			log_info("That was more than one finger. Try again.");
		else if (previous && is_same_place(*previous, *touch) &&
			 refusals++ < SAME_PLACE_REFUSALS)
			log_info("That is the same place as before. Try again.");
		else
			return 0;
	}
}
