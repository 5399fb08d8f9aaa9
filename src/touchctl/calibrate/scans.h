/* Reduces the scans of one touch to one point. */
#pragma once

#include "touchctl/calibrate/fit.h"

/* Only the latest scans count, because the finger may slide to the target after it lands. */
enum {
	SCANS_KEPT = 21
};

/* Initialise with zeros. */
struct scans {
	double values[AXIS_COUNT][SCANS_KEPT];
	size_t count; /* of all scans, also those that are no longer kept */
};

void scans_add(struct scans *scans, struct point point);

/*
 * Returns the mean of the scans that are near their median. That leaves out a finger that rolls as
 * it lifts, and the stray points of a resistive sensor. There must be a scan.
 */
struct point scans_centre(const struct scans *scans);
