/* The arithmetic of calibration with targets. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "calibrate/sensor.h"
#include "support/harness.h"
#include "touchctl/calibrate/scans.h"

enum {
	ROUNDS = 500,
	WIDTH = 480,
	HEIGHT = 320,
};

static struct target_samples samples;

static struct skewed_sensor straight_sensor(unsigned int orientation, int32_t size_x,
					    int32_t size_y)
{
	return (struct skewed_sensor){
		WIDTH, HEIGHT, { size_x, size_y }, orientation, matrix_identity
	};
}

static struct fit plain_fit(struct chip_geometry range, bool fixed)
{
	return (struct fit){ range, fixed, { .calibration = matrix_identity } };
}

static void touch_targets(struct skewed_sensor *sensor, enum panel_shape shape)
{
	target_samples_init(&samples, sensor->width, sensor->height, shape);
	for (size_t i = 0; i < TARGET_TOUCHES; i++)
		samples.touches[i] =
			sensor_scan(sensor, samples.targets[i].x, samples.targets[i].y);
}

/* Returns the worst error in pixels, through the daemon's own transform. It is at a corner. */
static double worst_tap(const struct fit *fit, struct skewed_sensor sensor, enum rotation turn)
{
	const struct position corners[] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } };
	struct transform transform;
	double worst = 0;

	sensor.noise = 0;
	transform_init(&transform, &fit->axes, &fit->range, &fit->range);
	for (size_t i = 0; i < ARRAY_SIZE(corners); i++) {
		const struct position wanted = corners[(i + turn) % ARRAY_SIZE(corners)];
		const struct point raw = sensor_scan(&sensor, corners[i].x * (sensor.width - 1),
						     corners[i].y * (sensor.height - 1));
		const double *m = transform.chip_to_screen.m;
		const double x = (m[0] * raw.x + m[1] * raw.y + m[2]) / (transform.x.size - 1);
		const double y = (m[3] * raw.x + m[4] * raw.y + m[5]) / (transform.y.size - 1);

		worst = fmax(worst,
			     hypot((x - wanted.x) * (turn % 2 ? sensor.height : sensor.width),
				   (y - wanted.y) * (turn % 2 ? sensor.width : sensor.height)));
	}
	return worst;
}

/* Sixteen scans, and then two strays as the finger lifts. */
static struct point press(struct skewed_sensor *sensor, struct pixel target)
{
	struct scans scans = { 0 };

	for (unsigned int i = 0; i < 16; i++)
		scans_add(&scans, sensor_scan(sensor, target.x, target.y));
	for (unsigned int i = 1; i <= 2; i++)
		scans_add(&scans, sensor_scan(sensor, target.x + 20.0 * i, target.y - 15.0 * i));
	return scans_centre(&scans);
}

TEST(only_the_end_of_a_touch_that_slides_counts)
{
	struct scans scans = { 0 };

	scans_add(&scans, (struct point){ 7, 9 });
	ck_assert(scans_centre(&scans).x == 7 && scans_centre(&scans).y == 9);
	for (int x = 0; x < 100; x++)
		scans_add(&scans, (struct point){ 10 * x, 50 });
	for (int i = 0; i < 16; i++)
		scans_add(&scans, (struct point){ 1000 + i % 2, 50 });
	ck_assert(scans_centre(&scans).x == 1000.5 && scans_centre(&scans).y == 50);
}

TEST_EACH(a_skewed_noisy_sensor_lands_within_three_pixels, ORIENTATIONS)
{
	uint64_t seed = _i;
	double worst = 0;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		struct skewed_sensor sensor = round % 2 ? straight_sensor(_i, 4096, 4096)
							: straight_sensor(_i, WIDTH, HEIGHT);
		struct fit fit = plain_fit(sensor.range, round & 2);

		sensor.skew = random_skew(&seed);
		sensor.noise = 2;
		sensor.seed = seed;
		target_samples_init(&samples, WIDTH, HEIGHT, SHAPE_RECTANGLE);
		for (size_t i = 0; i < TARGET_COUNT; i++)
			samples.touches[i] = press(&sensor, samples.targets[i]);
		require(target_fit_find_outlier(&samples) < 0, "a good touch was refused");
		require(target_fit_solve(&fit, &samples), "no result");
		worst = fmax(worst, worst_tap(&fit, sensor, ROTATE_0));
		require(fit.range.size_x == sensor.range.size_x &&
				fit.range.size_y == sensor.range.size_y,
			"the range changed");
		require(fit.axes.swap_xy == (_i >= 4) && fit.axes.calibration.m[0] > 1 &&
				fit.axes.calibration.m[4] > 1,
			"the orientation is in the matrix");
	}
	if (getenv("TEST_FIGURES"))
		fprintf(stderr, "worst tap: %.2f pixels\n", worst);
	ck_assert_double_le(worst, 3);
}

TEST_EACH(the_picture_may_be_turned_with_any_rotate, ORIENTATIONS)
{
	struct skewed_sensor sensor = straight_sensor(_i, 4096, 4096);
	uint64_t seed = _i;

	sensor.skew = random_skew(&seed);
	for (unsigned int start = 0; start < TURN_COUNT * TURN_COUNT; start++) {
		/* The top of the picture is at the framebuffer's top, left, bottom or right. */
		const struct pixel tops[] = {
			{ 240, 32 }, { 48, 160 }, { 240, 288 }, { 432, 160 }
		};
		const enum rotation turn = start % TURN_COUNT;
		struct fit fit = plain_fit(sensor.range, true);

		fit.axes.rotate = start / TURN_COUNT;
		touch_targets(&sensor, SHAPE_RECTANGLE);
		ck_assert_int_eq(target_fit_may_be_turned(&fit, &samples), start >= TURN_COUNT);
		ck_assert(!target_fit_choose_turn(&samples, sensor_scan(&sensor, 240, 160)));
		ck_assert(target_fit_choose_turn(&samples,
						 sensor_scan(&sensor, tops[turn].x, tops[turn].y)));
		ck_assert(target_fit_solve(&fit, &samples));
		ck_assert_int_eq(fit.axes.rotate, start / TURN_COUNT);
		ck_assert_double_lt(worst_tap(&fit, sensor, turn), 0.5);
		ck_assert_double_lt(target_fit_error(&fit, &samples, TARGET_CHECK), 0.5);
		ck_assert_int_eq(target_fit_may_be_turned(&fit, &samples),
				 fit.axes.rotate ||
					 (turn && (fit.axes.invert_x || fit.axes.invert_y ||
						   fit.axes.swap_xy)));
	}
}

/* A finger misses by up to 6 pixels. The test of significance lets about one in twenty through. */
TEST(the_scatter_of_a_finger_rarely_gives_a_matrix_or_a_repeat)
{
	unsigned int matrices = 0;
	unsigned int repeats = 0;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		struct skewed_sensor sensor = straight_sensor(round % 4, WIDTH, HEIGHT);
		struct fit fit = plain_fit(sensor.range, false);

		sensor.noise = 6;
		sensor.seed = round;
		touch_targets(&sensor, SHAPE_RECTANGLE);
		require(target_fit_solve(&fit, &samples), "no result");
		require(fit.range.size_x == WIDTH && fit.range.size_y == HEIGHT,
			"the range changed");
		matrices += !matrix_is_identity(&fit.axes.calibration);
		repeats += target_fit_find_outlier(&samples) >= 0;
	}
	ck_assert_uint_lt(matrices, ROUNDS / 10);
	ck_assert_uint_lt(repeats, ROUNDS / 10);
}

TEST_EACH(a_matrix_that_is_right_is_kept, ORIENTATIONS)
{
	struct skewed_sensor sensor = straight_sensor(_i, 4096, 4096);
	struct fit fit = plain_fit(sensor.range, false);
	uint64_t seed = _i;

	sensor.skew = random_skew(&seed);
	touch_targets(&sensor, SHAPE_RECTANGLE);
	ck_assert(target_fit_solve(&fit, &samples));

	const struct matrix first = fit.axes.calibration;

	sensor.noise = 0.5;
	touch_targets(&sensor, SHAPE_RECTANGLE);
	ck_assert(target_fit_solve(&fit, &samples));
	ck_assert_mem_eq(&first, &fit.axes.calibration, sizeof(first));
}

static const struct fit wrong_starts[] = {
	{ { 800, 480 }, true, { .calibration = { { 1.306, 0, -0.1585, 0, 1.2, -0.1 } } } },
	{ { 1280, 800 }, false, { .calibration = { { 1, 0, 0, 0, 1, 0 } } } },
	{ { 320, 240 }, false, { .calibration = { { 1, 0, 0, 0, 1, 0 } } } },
	{ { 480, 800 }, false, { .swap_xy = true, .calibration = { { 0, 1, 0, 1, 0, 0 } } } },
	{ { 768, 480 }, true, { .calibration = { { 1, 0, 0, 0, 1, 0 } } } },
};

TEST_EACH(a_straight_sensor_gets_its_range_and_no_matrix, ARRAY_SIZE(wrong_starts))
{
	for (unsigned int orientation = 0; orientation < ORIENTATIONS; orientation++) {
		struct skewed_sensor sensor = straight_sensor(orientation, 800, 480);
		struct fit fit = wrong_starts[_i];

		touch_targets(&sensor, SHAPE_RECTANGLE);
		ck_assert(target_fit_solve(&fit, &samples));
		ck_assert(fit.range.size_x == 800 && fit.range.size_y == 480);
		ck_assert(matrix_is_identity(&fit.axes.calibration));
		ck_assert_double_lt(worst_tap(&fit, sensor, ROTATE_0), 1);
	}
}

TEST_EACH(a_range_that_cuts_a_skewed_sensor_off_is_widened, ORIENTATIONS)
{
	for (uint64_t round = 0; round < ROUNDS; round++) {
		struct skewed_sensor sensor = straight_sensor(_i, 4096, 4096);
		struct fit fit = plain_fit((struct chip_geometry){ WIDTH, HEIGHT }, false);
		uint64_t seed = round;

		sensor.skew = random_skew(&seed);
		touch_targets(&sensor, SHAPE_RECTANGLE);
		require(target_fit_solve(&fit, &samples), "no result");
		require(worst_tap(&fit, sensor, ROTATE_0) < 1, "it is off");
		for (int corner = 0; corner < 4; corner++) {
			const struct point raw = sensor_scan(&sensor, corner % 2 ? WIDTH - 1 : 0,
							     corner / 2 ? HEIGHT - 1 : 0);

			require(raw.x <= fit.range.size_x && raw.y <= fit.range.size_y,
				"%g,%g is outside %dx%d", raw.x, raw.y, fit.range.size_x,
				fit.range.size_y);
		}
	}
}

TEST_EACH(the_touch_that_missed_is_the_one_to_repeat, 2 * TARGET_COUNT)
{
	const int bad = _i % TARGET_COUNT;
	uint64_t seed = _i;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		struct skewed_sensor sensor = straight_sensor(round % ORIENTATIONS, 4096, 4096);
		const double angle = random_within(&seed, M_PI);
		const double miss = 15 + random_below(&seed, 300);

		sensor.skew = random_skew(&seed);
		sensor.noise = 1;
		sensor.seed = seed;
		touch_targets(&sensor, _i / TARGET_COUNT);
		samples.touches[bad] =
			sensor_scan(&sensor, samples.targets[bad].x + miss * cos(angle),
				    samples.targets[bad].y + miss * sin(angle));
		require(target_fit_find_outlier(&samples) == bad, "a miss of %g pixels gave %d",
			miss, target_fit_find_outlier(&samples));
	}
}

TEST(a_small_miss_is_accepted_the_second_time_and_a_large_one_never)
{
	struct skewed_sensor sensor = straight_sensor(0, WIDTH, HEIGHT);

	touch_targets(&sensor, SHAPE_RECTANGLE);
	samples.touches[2].x += 12;
	ck_assert_int_eq(target_fit_find_outlier(&samples), 2);
	samples.repeated[2] = true;
	ck_assert_int_eq(target_fit_find_outlier(&samples), -1);
	samples.touches[2].y += 50;
	ck_assert_int_eq(target_fit_find_outlier(&samples), 2);
}

TEST(a_dead_axis_gives_no_result)
{
	struct skewed_sensor sensor = straight_sensor(0, 4096, 4096);
	struct fit fit = plain_fit(sensor.range, true);

	sensor.skew.m[4] = 0;
	touch_targets(&sensor, SHAPE_RECTANGLE);
	ck_assert_int_eq(target_fit_find_outlier(&samples), -1);
	ck_assert(!target_fit_solve(&fit, &samples));
}
