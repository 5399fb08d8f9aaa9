#include "calibrate/sensor.h"

#include <math.h>

#include "support/harness.h"

double random_within(uint64_t *seed, double limit)
{
	const uint32_t steps = 1000;

	return limit * ((double)random_below(seed, 2 * steps + 1) / steps - 1);
}

struct matrix random_skew(uint64_t *seed)
{
	struct matrix skew;

	for (size_t row = 0; row < 2; row++) {
		double *m = &skew.m[3 * row];

		m[row] = 0.88 + random_within(seed, 0.04);
		m[1 - row] = random_within(seed, 0.02);
		m[2] = (1 - m[0] - m[1]) / 2 + random_within(seed, 0.02);
	}
	return skew;
}

struct point sensor_scan(struct skewed_sensor *sensor, double x, double y)
{
	const double *m = sensor->skew.m;
	const double u = (x + random_within(&sensor->seed, sensor->noise)) / (sensor->width - 1);
	const double v = (y + random_within(&sensor->seed, sensor->noise)) / (sensor->height - 1);
	double across = m[0] * u + m[1] * v + m[2];
	double down = m[3] * u + m[4] * v + m[5];

	if (sensor->orientation & 1)
		across = 1 - across;
	if (sensor->orientation & 2)
		down = 1 - down;
	return (struct point){
		lround((sensor->orientation & 4 ? down : across) * (sensor->range.size_x - 1)),
		lround((sensor->orientation & 4 ? across : down) * (sensor->range.size_y - 1)),
	};
}
