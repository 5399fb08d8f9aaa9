#include "touchctl/calibrate/scans.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A value is left out if it is further from the median than so many median deviations, plus 1. */
#define DEVIATIONS_MAX 3.0

void scans_add(struct scans *scans, struct point point)
{
	const size_t slot = scans->count++ % SCANS_KEPT;

	scans->values[AXIS_X][slot] = point.x;
	scans->values[AXIS_Y][slot] = point.y;
}

static int compare(const void *left, const void *right)
{
	const double a = *(const double *)left;
	const double b = *(const double *)right;

	return (a > b) - (a < b);
}

static double median(const double values[static SCANS_KEPT], size_t count)
{
	double sorted[SCANS_KEPT];

	memcpy(sorted, values, sizeof(sorted));
	qsort(sorted, count, sizeof(sorted[0]), compare);
	return sorted[count / 2];
}

static double robust_mean(const double values[static SCANS_KEPT], size_t count)
{
	const double middle = median(values, count);
	double deviations[SCANS_KEPT] = { 0 };
	unsigned int used = 0;
	double sum = 0;

	for (size_t i = 0; i < count; i++)
		deviations[i] = fabs(values[i] - middle);

	const double limit = DEVIATIONS_MAX * median(deviations, count) + 1;

	for (size_t i = 0; i < count; i++) {
		if (deviations[i] <= limit) {
			sum += values[i];
			used++;
		}
	}
	return sum / used;
}

struct point scans_centre(const struct scans *scans)
{
	const size_t count = scans->count < SCANS_KEPT ? scans->count : SCANS_KEPT;

	return (struct point){ robust_mean(scans->values[AXIS_X], count),
			       robust_mean(scans->values[AXIS_Y], count) };
}
