#include "touchctl/calibrate/press.h"

#include <stdlib.h>
#include <string.h>

#include "touchctl/observer.h"

/*
 * If the configured range is wrong, the engine may reject every report of a real touch. Accept a
 * press with this many reports anyway, because noise does not last that long.
 */
enum {
	REJECTED_REPORTS_MIN = 3
};

bool press_handle_report(void *context, const struct engine_report *report)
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

struct point press_point(const struct press *press)
{
	const size_t count = press->count < PRESS_SAMPLES ? press->count : PRESS_SAMPLES;

	return (struct point){ median(press->x, count), median(press->y, count) };
}
