/* Reduces the reports between touch down and touch up to one point. */
#pragma once

#include "engine/status.h"
#include "touchctl/calibrate/fit.h"

enum {
	PRESS_SAMPLES = 15
};

/* Initialise with zeros. */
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

/*
 * A handler for observer_read_reports(), with a struct press as context. Returns true when the
 * finger lifts after a valid press.
 */
bool press_handle_report(void *context, const struct engine_report *report);

/* Returns the median of the samples. The last one is unreliable: a finger rolls as it lifts. */
struct point press_point(const struct press *press);
