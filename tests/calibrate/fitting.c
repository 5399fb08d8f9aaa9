/* The arithmetic of calibration. */
#include <math.h>

#include "support/harness.h"
#include "touchctl/calibrate/fit.h"

/* A simulated sensor. It may be mirrored, have swapped axes, or be larger than the picture. */
struct sensor {
	unsigned int orientation;
	struct chip_geometry size;
	double inset; /* the fraction of the y axis, at each end, that is outside the picture */
	double finger;
};

static struct error error;

static struct point sense(const struct sensor *sensor, struct position position)
{
	const double reach = 1 - 2 * sensor->finger;
	const double x =
		sensor->finger + reach * (sensor->orientation & 1 ? 1 - position.x : position.x);
	const double y =
		sensor->finger + reach * (sensor->orientation & 2 ? 1 - position.y : position.y);
	const bool swapped = sensor->orientation & 4;
	const double down = sensor->inset + (1 - 2 * sensor->inset) * (swapped ? x : y);

	return (struct point){ lround((swapped ? y : x) * (sensor->size.size_x - 1)),
			       lround(down * (sensor->size.size_y - 1)) };
}

static struct fit plain_fit(int32_t size_x, int32_t size_y, bool fixed)
{
	return (struct fit){ { size_x, size_y },
			     fixed,
			     { .calibration = { { 1, 0, 0, 0, 1, 0 } } } };
}

static int solve(struct fit *fit, const struct sensor *sensor, enum panel_shape shape)
{
	const struct target *targets = fit_targets(shape);
	struct point touches[FIT_TOUCHES];

	for (size_t i = 0; i < FIT_TOUCHES; i++)
		touches[i] = sense(sensor, targets[i].position);
	return fit_solve(fit, targets, touches, &error);
}

static void assert_lands(const struct fit *fit, struct sensor sensor)
{
	sensor.finger = 0;

	const struct position position =
		fit_apply(fit, sense(&sensor, (struct position){ 0.1, 0.3 }));

	ck_assert_double_eq_tol(position.x, 0.1, 0.01);
	ck_assert_double_eq_tol(position.y, 0.3, 0.01);
}

TEST_EACH(each_orientation_is_found_from_any_start, 8)
{
	const struct sensor sensor = { _i, { 800, 480 }, .finger = 0.04 };

	for (unsigned int start = 0; start < 64; start++) {
		struct fit fit = plain_fit(800, 480, false);

		fit.axes.invert_x = start & 1;
		fit.axes.invert_y = start & 2;
		fit.axes.swap_xy = start & 4;
		fit.axes.rotate = start / 8 % 4;
		ck_assert_int_eq(solve(&fit, &sensor, start / 32), 0);
		assert_lands(&fit, sensor);
		ck_assert_int_eq(fit.axes.rotate, start / 8 % 4);
		ck_assert(fit.range.size_x == 800 && fit.range.size_y == 480);
		ck_assert(fit.axes.calibration.m[0] == 1 && fit.axes.calibration.m[4] == 1);
	}
}

static const struct chip_geometry sizes[] = { { 1024, 600 },  { 480, 800 },  { 240, 240 },
					      { 4096, 4096 }, { 1500, 900 }, { 720, 480 } };

TEST_EACH(a_wrong_range_is_measured, ARRAY_SIZE(sizes))
{
	const struct sensor sensor = { 5, sizes[_i], .finger = 0.04 };
	struct fit fit = plain_fit(800, 480, false);

	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	ck_assert_int_eq(fit.range.size_x, sizes[_i].size_x);
	ck_assert_int_eq(fit.range.size_y, sizes[_i].size_y);
	assert_lands(&fit, sensor);
}

TEST_EACH(a_sensor_larger_than_its_picture_is_stretched_once, 8)
{
	const struct sensor sensor = { _i, { 1024, 600 }, .inset = 0.15 };
	struct fit fit = plain_fit(1024, 600, _i % 2);

	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_lands(&fit, sensor);

	const struct matrix first = fit.axes.calibration;
	const struct sensor again = { _i, { 1024, 600 }, .inset = 0.15, .finger = 0.02 };

	ck_assert_int_eq(solve(&fit, &again, SHAPE_RECTANGLE), 0);
	ck_assert_mem_eq(&first, &fit.axes.calibration, sizeof(first));
}

TEST_EACH(the_check_tells_all_orientations_apart, 2)
{
	const struct target *check = &fit_targets(_i)[FIT_TOUCHES];
	const struct fit fit = plain_fit(480, 480, true);

	for (unsigned int orientation = 0; orientation < 8; orientation++) {
		const struct sensor sensor = { orientation, { 480, 480 } };

		ck_assert_int_eq(fit_hits(&fit, sense(&sensor, check->position), check),
				 !orientation);
	}
}

static const struct point bad_touches[][FIT_TOUCHES] = {
	{ { 10, 10 }, { 790, 470 }, { 790, 10 }, { 10, 470 } },
	{ { 10, 10 }, { 200, 10 }, { 400, 10 }, { 790, 10 } },
	{ { 0, 0 }, { 0, 0 }, { 0, 0 }, { 0, 0 } },
	{ { 400, 10 }, { 790, 240 }, { 400, 470 }, { 10, 240 } },
};

TEST_EACH(touches_that_miss_the_corners_are_refused, ARRAY_SIZE(bad_touches))
{
	struct fit fit = plain_fit(800, 480, false);

	ck_assert_int_eq(fit_solve(&fit, fit_targets(SHAPE_RECTANGLE), bad_touches[_i], &error),
			 -EINVAL);
}

TEST(a_reported_range_is_measured_if_touches_lie_beyond_it)
{
	struct fit fit = plain_fit(480, 480, true);

	ck_assert_int_eq(solve(&fit, &(struct sensor){ 0, { 800, 480 } }, SHAPE_ROUND), 0);
	ck_assert_int_eq(fit.range.size_x, 800);
	ck_assert_int_eq(fit.range.size_y, 480);
}
