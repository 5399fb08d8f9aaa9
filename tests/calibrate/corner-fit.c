/* The arithmetic of calibration by the corners. */
#include "touchctl/calibrate/corner-fit.h"

#include <math.h>

#include "support/harness.h"

enum {
	ORIENTATIONS = 8,
	ROUNDS = 400,
};

/* A simulated sensor. It may be mirrored, have swapped axes, or be larger than the picture. */
struct sensor {
	unsigned int orientation;
	struct chip_geometry size;
	double inset; /* the fraction of the y axis, at each end, that is outside the picture */
	/* The finger's distance from the edges, as a fraction of the chip's x and y. */
	struct position finger;
	uint64_t *seed; /* if set, each touch has its own distance, of 20% to 100% of that */
};

static struct error error;
static struct corner_samples samples;

static double move_inwards(const struct sensor *sensor, double value, double finger)
{
	if (sensor->seed)
		finger *= (20 + random_below(sensor->seed, 81)) / 100.0;
	return finger + (1 - 2 * finger) * value;
}

static struct point sense(const struct sensor *sensor, struct position position)
{
	const double x = sensor->orientation & 1 ? 1 - position.x : position.x;
	const double y = sensor->orientation & 2 ? 1 - position.y : position.y;
	const bool swapped = sensor->orientation & 4;
	const double across = move_inwards(sensor, swapped ? y : x, sensor->finger.x);
	const double down =
		sensor->inset +
		(1 - 2 * sensor->inset) * move_inwards(sensor, swapped ? x : y, sensor->finger.y);

	return (struct point){ lround(across * (sensor->size.size_x - 1)),
			       lround(down * (sensor->size.size_y - 1)) };
}

static struct fit plain_fit(int32_t size_x, int32_t size_y, bool fixed)
{
	return (struct fit){ { size_x, size_y }, fixed, { .calibration = matrix_identity } };
}

static int solve(struct fit *fit, const struct sensor *sensor, enum panel_shape shape)
{
	samples.corners = corners_of_shape(shape);
	for (size_t i = 0; i < CORNER_TOUCHES; i++)
		samples.touches[i] = sense(sensor, samples.corners[i].position);
	return corner_fit_solve(fit, &samples, &error);
}

static void assert_lands(const struct fit *fit, struct sensor sensor, double tolerance)
{
	sensor.finger = (struct position){ 0, 0 };

	const struct position position =
		fit_apply(fit, sense(&sensor, (struct position){ 0.1, 0.2 }));

	require(fabs(position.x - 0.1) < tolerance && fabs(position.y - 0.2) < tolerance,
		"it lands at %g, %g", position.x, position.y);
}

static void assert_only_oriented(const struct fit *fit, const struct sensor *sensor)
{
	require(fit->range.size_x == sensor->size.size_x &&
			fit->range.size_y == sensor->size.size_y,
		"%dx%d became %dx%d", sensor->size.size_x, sensor->size.size_y, fit->range.size_x,
		fit->range.size_y);
	require(matrix_is_identity(&fit->axes.calibration), "a matrix was written");
	assert_lands(fit, *sensor, 0.01);
}

TEST_EACH(each_orientation_is_found_from_any_start, ORIENTATIONS)
{
	const struct sensor sensor = { _i, { 800, 480 }, .finger = { 0.04, 0.04 } };

	for (unsigned int start = 0; start < 64; start++) {
		struct fit fit = plain_fit(800, 480, false);

		fit.axes.invert_x = start & 1;
		fit.axes.invert_y = start & 2;
		fit.axes.swap_xy = start & 4;
		fit.axes.rotate = start / 8 % 4;
		ck_assert_int_eq(solve(&fit, &sensor, start / 32), 0);
		ck_assert_int_eq(fit.axes.rotate, start / 8 % 4);
		assert_only_oriented(&fit, &sensor);
	}
}

/* The glass leaves out 5% at each end of y. For a finger, that gap would be no fault. */
TEST_EACH(a_resistive_sensor_is_stretched_and_then_left_alone, ORIENTATIONS)
{
	const struct position inset = _i % 3 ? (struct position){ 2.0 / 49, 2.0 / 74 }
					     : (struct position){ 0.025, 0.025 };
	const struct sensor sensor = { _i, { 4096, 4096 }, 0.05, inset };
	struct fit fit = plain_fit(4096, 4096, true);

	fit.is_resistive = true;
	fit.axes.width_mm = _i % 3 ? 49 : 0;
	fit.axes.height_mm = _i % 3 ? 74 : 0;
	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	ck_assert(corner_fit_hits(&fit, &samples, CORNER_CHECK));
	assert_lands(&fit, sensor, 0.002);

	const struct matrix first = fit.axes.calibration;
	struct sensor less_careful = sensor;

	less_careful.finger.x += 0.015;
	ck_assert_int_eq(solve(&fit, &less_careful, SHAPE_RECTANGLE), 0);
	ck_assert_mem_eq(&fit.axes.calibration, &first, sizeof(first));
}

static const struct {
	struct chip_geometry size;
	struct position mm;
	enum panel_shape shape;
} correct_panels[] = {
	{ { 240, 320 }, { 43, 58 } },
	{ { 240, 280 }, { 28, 33 } },
	{ { 320, 480 }, { 49, 74 } },
	{ { 800, 480 }, { 95, 54 } },
	{ { 1024, 600 }, { 154, 86 } },
	{ { 4096, 4096 }, { 43, 58 } },
	{ { 2048, 2048 }, { 49, 74 } },
	{ { 240, 240 }, { 32, 32 }, SHAPE_ROUND },
	{ { 480, 480 }, { 53, 53 }, SHAPE_ROUND },
};

/* The touches are 5 mm inside the edges, or each between 1.6 and 8 mm. */
TEST_EACH(a_correct_sensor_is_left_alone, ARRAY_SIZE(correct_panels))
{
	const struct position mm = correct_panels[_i].mm;
	uint64_t seed = _i;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		const bool uneven = round >= ROUNDS / 4;
		const double finger = uneven ? 8 : 5;
		const struct sensor sensor = { random_below(&seed, ORIENTATIONS),
					       correct_panels[_i].size,
					       .finger = { finger / mm.x, finger / mm.y },
					       .seed = uneven ? &seed : NULL };
		struct fit fit = plain_fit(sensor.size.size_x, sensor.size.size_y, round & 1);

		fit.axes.width_mm = round & 2 ? mm.x : 0;
		fit.axes.height_mm = round & 4 ? mm.y : 0;
		require(solve(&fit, &sensor, correct_panels[_i].shape) == 0, "%s", error.text);
		assert_only_oriented(&fit, &sensor);
		require(uneven || corner_fit_hits(&fit, &samples, CORNER_CHECK),
			"the check failed");
	}
}

static const struct chip_geometry sizes[] = { { 1024, 600 },  { 480, 800 },  { 240, 240 },
					      { 4096, 4096 }, { 1500, 900 }, { 600, 480 },
					      { 480, 400 },   { 640, 480 },  { 720, 480 },
					      { 800, 400 },   { 720, 720 },  { 480, 320 } };

TEST_EACH(a_wrong_range_is_measured, ARRAY_SIZE(sizes))
{
	const struct sensor sensor = { 5, sizes[_i], .finger = { 0.04, 0.04 } };
	struct fit fit = plain_fit(800, 480, false);

	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_only_oriented(&fit, &sensor);
}

TEST(a_small_panel_with_a_wrong_range_gets_no_matrix)
{
	const struct sensor sensor = { 0, { 240, 320 }, .finger = { 5.0 / 43, 5.0 / 58 } };
	struct fit fit = plain_fit(800, 480, false);

	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_only_oriented(&fit, &sensor);
}

TEST(a_known_length_shows_a_size_that_is_a_little_too_large)
{
	const struct sensor sensor = { 0, { 720, 480 }, .finger = { 0.03, 0.05 } };
	struct fit fit = plain_fit(800, 480, false);

	fit.axes.width_mm = 150;
	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_only_oriented(&fit, &sensor);
}

TEST_EACH(a_sensor_larger_than_its_picture_is_stretched_once, ORIENTATIONS)
{
	struct sensor sensor = { _i, { 1024, 600 }, 0.15, { 4.0 / 154, 4.0 / 60 } };
	struct fit fit = plain_fit(1024, 600, _i % 2);

	fit.axes.width_mm = 154;
	fit.axes.height_mm = 86;
	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_lands(&fit, sensor, 0.02);
	ck_assert(fit.range.size_x == 1024 && fit.range.size_y == 600);

	const struct matrix first = fit.axes.calibration;

	sensor.finger = (struct position){ 0.01, 0.01 };
	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	ck_assert_mem_eq(&first, &fit.axes.calibration, sizeof(first));
}

TEST(a_finger_just_beyond_the_margin_changes_little)
{
	const struct sensor sensor = { 0, { 800, 480 }, .finger = { 11.0 / 154, 11.0 / 86 } };
	struct fit fit = plain_fit(800, 480, false);

	fit.axes.width_mm = 154;
	fit.axes.height_mm = 86;
	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_lands(&fit, sensor, 1.0 / 86);
}

/* The finger is from 3 mm outside the picture to 8 mm inside. Later the picture is turned. */
TEST_EACH(a_matrix_from_targets_is_kept, 12)
{
	const struct matrix measured = { { 1.1, 0.02, -0.07, -0.015, 1.14, -0.05 } };
	const double finger = _i - 3;
	const struct position low = { finger / 74, finger / 49 };
	struct fit good = plain_fit(4096, 4096, _i & 1);

	good.axes.calibration = measured;
	good.axes.width_mm = _i & 2 ? 80 : 0;
	good.axes.height_mm = _i & 2 ? 55 : 0;

	const struct matrix to_chip = matrix_inverse(fit_matrix(&good));

	samples.corners = corners_of_shape(SHAPE_RECTANGLE);
	for (size_t turns = 0; turns < CORNER_COUNT; turns++) {
		struct fit fit = good;

		for (size_t i = 0; i < CORNER_COUNT; i++) {
			const struct position at =
				samples.corners[(i + turns) % CORNER_COUNT].position;
			const struct position raw = matrix_apply(
				&to_chip, (struct position){ at.x ? 1 - low.x : low.x,
							     at.y ? 1 - low.y : low.y });

			samples.touches[i] = (struct point){ lround(raw.x), lround(raw.y) };
		}
		ck_assert_int_eq(corner_fit_solve(&fit, &samples, &error), 0);

		const struct position top_left = fit_apply(&fit, samples.touches[0]);

		ck_assert_double_eq_tol(top_left.x, turns % 2 ? low.y : low.x, 0.001);
		ck_assert_double_eq_tol(top_left.y, turns % 2 ? low.x : low.y, 0.001);
		if (!turns)
			ck_assert_mem_eq(&fit.axes.calibration, &measured, sizeof(measured));
	}
}

TEST(a_matrix_that_is_far_off_is_removed)
{
	const struct sensor sensor = { 0, { 800, 480 }, .finger = { 0.04, 0.04 } };
	struct fit fit = plain_fit(800, 480, false);

	fit.axes.calibration = (struct matrix){ { 2, 0, 0, 0, 1, 0 } };
	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_RECTANGLE), 0);
	assert_only_oriented(&fit, &sensor);
}

TEST_EACH(the_check_tells_all_orientations_apart, 2)
{
	struct fit fit = plain_fit(480, 480, true);

	ck_assert_int_eq(solve(&fit, &(struct sensor){ 0, { 480, 480 } }, _i), 0);
	for (unsigned int orientation = 0; orientation < ORIENTATIONS; orientation++) {
		const struct sensor sensor = { orientation, { 480, 480 } };

		samples.touches[CORNER_CHECK] =
			sense(&sensor, samples.corners[CORNER_CHECK].position);
		ck_assert_int_eq(corner_fit_hits(&fit, &samples, CORNER_CHECK), !orientation);
	}
}

static const struct point bad_touches[][CORNER_COUNT] = {
	{ { 10, 10 }, { 790, 470 }, { 790, 10 }, { 10, 470 } },
	{ { 10, 10 }, { 200, 10 }, { 400, 10 }, { 790, 10 } },
	{ { 0, 0 }, { 0, 0 }, { 0, 0 }, { 0, 0 } },
	{ { 400, 10 }, { 790, 240 }, { 400, 470 }, { 10, 240 } },
	{ { 10, 10 }, { 790, 10 }, { 400, 240 }, { 10, 470 } },
};

TEST_EACH(touches_that_miss_the_corners_are_refused, ARRAY_SIZE(bad_touches))
{
	struct fit fit = plain_fit(800, 480, false);

	samples.corners = corners_of_shape(SHAPE_RECTANGLE);
	memcpy(samples.touches, bad_touches[_i], sizeof(bad_touches[_i]));
	ck_assert_int_eq(corner_fit_solve(&fit, &samples, &error), -EINVAL);
}

TEST(a_reported_range_is_measured_if_touches_lie_beyond_it)
{
	const struct sensor sensor = { 0, { 800, 480 } };
	struct fit fit = plain_fit(480, 480, true);

	ck_assert_int_eq(solve(&fit, &sensor, SHAPE_ROUND), 0);
	assert_only_oriented(&fit, &sensor);
}
