/* Makes one point of the reports between a finger's landing and its lift. */
#pragma once

#include "engine/status.h"
#include "touchctl/calibrate/fit.h"

enum {
	PRESS_SAMPLES = 15
};

/* Starts as all zeros. */
struct press {
	int32_t x[PRESS_SAMPLES];
	int32_t y[PRESS_SAMPLES];
	size_t count; /* ever; the latest are kept, because a finger may slide into its place */
	bool accepted;
	bool multi_touch; /* by a second finger */
};

/* Gives true at the lift. The context is the press. */
bool press_handle_report(void *context, const struct engine_report *report);

/* The median, since a finger rolls as it lifts. */
struct point press_point(const struct press *press);
