#include "touchctl/calibrate/fit.h"

#include <math.h>
#include <stdlib.h>

/*
 * The centre of a finger cannot reach the edge of the panel. A touch within this margin of the edge
 * counts as a touch at the edge. The values are estimates: FINGER_MM is in millimetres, and the
 * others are fractions of an axis.
 */
#define FINGER_MM 6.0
#define MARGIN_MIN 0.05
#define MARGIN_MAX 0.12
#define MARGIN_DEFAULT 0.08

/* Some chips report a little more than their range at the very edge. */
#define OVERSHOOT 0.02

#define AIM_TOLERANCE 0.15
#define INTERVAL_MIN 0.1
#define SIZE_TOLERANCE 0.03
#define MATRIX_STEPS 10000.0

enum axis {
	AXIS_X,
	AXIS_Y,
	AXIS_COUNT
};

enum orientation {
	INVERT_X = BIT(0),
	INVERT_Y = BIT(1),
	SWAP_XY = BIT(2),
	ORIENTATION_COUNT = BIT(3),
};

enum {
	AXIS_SIZE_MAX = 0x10000
};

/* The coordinates of the touches at the two ends of one axis. */
struct interval {
	double low;
	double high;
};

struct fit_samples {
	const struct target *targets;
	const struct point *touches;
};

static const struct matrix identity = { { 1, 0, 0, 0, 1, 0 } };

/*
 * The last target of each shape verifies the result. It is not on an axis of symmetry, so any wrong
 * mirroring or rotation moves the touch far away from it.
 */
const struct target *fit_targets(enum panel_shape shape)
{
	static const struct target targets[][FIT_TOUCHES + 1] = {
		[SHAPE_RECTANGLE] = {
			{ "the top left corner", { 0, 0 } },
			{ "the top right corner", { 1, 0 } },
			{ "the bottom right corner", { 1, 1 } },
			{ "the bottom left corner", { 0, 1 } },
			{ "the top edge, a quarter of the way from the left", { 0.25, 0 } },
		},
		[SHAPE_ROUND] = {
			{ "the top of the rim", { 0.5, 0 } },
			{ "the right of the rim", { 1, 0.5 } },
			{ "the bottom of the rim", { 0.5, 1 } },
			{ "the left of the rim", { 0, 0.5 } },
			{ "the rim at one o'clock", { 0.75, 0.067 } },
		},
	};

	return targets[shape];
}

struct position fit_apply(const struct fit *fit, struct point touch)
{
	struct transform axes;

	transform_init(&axes, &fit->axes, &fit->range, &fit->range);

	const double *m = axes.chip_to_screen.m;

	return (struct position){
		(m[0] * touch.x + m[1] * touch.y + m[2]) / (axes.x.size - 1),
		(m[3] * touch.x + m[4] * touch.y + m[5]) / (axes.y.size - 1),
	};
}

bool fit_hits(const struct fit *fit, struct point touch, const struct target *target)
{
	const struct position position = fit_apply(fit, touch);

	return fabs(position.x - target->position.x) <= AIM_TOLERANCE &&
	       fabs(position.y - target->position.y) <= AIM_TOLERANCE;
}

static bool hits_all(const struct fit *fit, const struct fit_samples *samples)
{
	for (size_t i = 0; i < FIT_TOUCHES; i++)
		if (!fit_hits(fit, samples->touches[i], &samples->targets[i]))
			return false;
	return true;
}

static double coordinate(struct position position, enum axis axis)
{
	return axis == AXIS_X ? position.x : position.y;
}

/* Returns the mean coordinate of the touches whose targets are at `end` (0 or 1) of the axis. */
static double mean_at_end(const struct fit *fit, const struct fit_samples *samples, enum axis axis,
			  double end)
{
	double sum = 0;
	unsigned int count = 0;

	for (size_t i = 0; i < FIT_TOUCHES; i++) {
		if (fabs(coordinate(samples->targets[i].position, axis) - end) > AIM_TOLERANCE)
			continue;
		sum += coordinate(fit_apply(fit, samples->touches[i]), axis);
		count++;
	}
	return sum / count;
}

static struct interval interval_on_picture(const struct fit *fit, const struct fit_samples *samples,
					   enum axis axis)
{
	return (struct interval){ mean_at_end(fit, samples, axis, 0),
				  mean_at_end(fit, samples, axis, 1) };
}

static bool is_swapped(const struct axes_spec *axes)
{
	return axes->swap_xy != (axes->rotate == ROTATE_90 || axes->rotate == ROTATE_270);
}

static double margin_along_chip(const struct fit *fit, enum axis axis)
{
	const double length = axis == AXIS_X ? fit->axes.width_mm : fit->axes.height_mm;

	return length > 0 ? fmin(fmax(FINGER_MM / length, MARGIN_MIN), MARGIN_MAX) : MARGIN_DEFAULT;
}

static bool reaches_both_ends(struct interval interval, double margin)
{
	return interval.low >= -OVERSHOOT && interval.low <= margin &&
	       interval.high >= 1 - margin && interval.high <= 1 + OVERSHOOT;
}

static bool fills_picture(const struct fit *fit, const struct fit_samples *samples, enum axis axis)
{
	const enum axis on_chip = (axis == AXIS_X) != is_swapped(&fit->axes) ? AXIS_X : AXIS_Y;

	return reaches_both_ends(interval_on_picture(fit, samples, axis),
				 margin_along_chip(fit, on_chip));
}

static struct interval interval_on_chip(const struct fit_samples *samples, enum axis axis)
{
	struct interval interval = { INFINITY, -INFINITY };

	for (size_t i = 0; i < FIT_TOUCHES; i++) {
		const struct point touch = samples->touches[i];
		const double value = axis == AXIS_X ? touch.x : touch.y;

		interval =
			(struct interval){ fmin(interval.low, value), fmax(interval.high, value) };
	}
	return interval;
}

static int32_t size_on_chip(const struct fit *fit, enum axis axis)
{
	return axis == AXIS_X ? fit->range.size_x : fit->range.size_y;
}

static bool is_beyond_range(const struct fit *fit, const struct fit_samples *samples,
			    enum axis axis)
{
	return interval_on_chip(samples, axis).high > size_on_chip(fit, axis) * (1 + OVERSHOOT);
}

static bool is_calibrated(const struct fit *fit, const struct fit_samples *samples)
{
	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++)
		if (is_beyond_range(fit, samples, axis) || !fills_picture(fit, samples, axis))
			return false;
	return hits_all(fit, samples);
}

static int32_t nearest_common_size(double size)
{
	static const int32_t common[] = { 240, 272, 280,  320,	360,  400,  480,  600,	720,
					  768, 800, 1024, 1080, 1200, 1280, 1920, 2048, 4096 };
	int32_t nearest = common[0];

	for (size_t i = 0; i < ARRAY_SIZE(common); i++)
		if (fabs(common[i] - size) < fabs(nearest - size))
			nearest = common[i];
	if (fabs(nearest - size) <= size * SIZE_TOLERANCE)
		return nearest;
	return clamp_i32((int32_t)lround(size), 2, AXIS_SIZE_MAX);
}

/*
 * Estimates the size of an axis. The chip counts from 0, and we assume that the finger stops
 * equally far from both edges, so the size is low + high + 1.
 */
static int32_t measure_size(const struct fit *fit, const struct fit_samples *samples,
			    enum axis axis)
{
	const int32_t size = size_on_chip(fit, axis);
	const struct interval interval = interval_on_chip(samples, axis);
	const struct interval fraction = { interval.low / (size - 1), interval.high / (size - 1) };
	const double measured = interval.low + interval.high + 1;

	if (fabs(measured - size) <= size * SIZE_TOLERANCE ||
	    reaches_both_ends(fraction, margin_along_chip(fit, axis)))
		return size;
	return nearest_common_size(measured);
}

static void find_orientation(struct fit *fit, const struct fit_samples *samples)
{
	struct fit trial = *fit;
	double best = -INFINITY;

	trial.axes.calibration = identity;
	for (unsigned int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
		trial.axes.invert_x = orientation & INVERT_X;
		trial.axes.invert_y = orientation & INVERT_Y;
		trial.axes.swap_xy = orientation & SWAP_XY;

		const struct interval x = interval_on_picture(&trial, samples, AXIS_X);
		const struct interval y = interval_on_picture(&trial, samples, AXIS_Y);
		const double reach = x.high - x.low + y.high - y.low;

		if (reach > best) {
			best = reach;
			*fit = trial;
		}
	}
}

static double round_coefficient(double value)
{
	/* Adding 0.0 turns -0.0 into 0.0, so that "-0" is never printed. */
	return round(value * MATRIX_STEPS) / MATRIX_STEPS + 0.0;
}

/*
 * Scales one axis with the calibration matrix, for a sensor that is larger than the picture.
 * Returns false if the touches are too close together.
 */
static bool stretch(struct fit *fit, const struct fit_samples *samples, enum axis axis)
{
	const struct interval interval = interval_on_picture(fit, samples, axis);
	const double length = interval.high - interval.low;
	double *row = fit->axes.calibration.m + (axis == AXIS_X ? 0 : MATRIX_SIZE / 2);

	if (length < INTERVAL_MIN)
		return false;
	if (fills_picture(fit, samples, axis))
		return true;
	row[axis] = round_coefficient(1 / length);
	row[AXIS_COUNT] = round_coefficient(-interval.low / length);
	return true;
}

int fit_solve(struct fit *fit, const struct target *targets,
	      const struct point touches[static FIT_TOUCHES], struct error *error)
{
	const struct fit_samples samples = { targets, touches };

	if (is_calibrated(fit, &samples))
		return 0;
	if (!fit->range_is_fixed || is_beyond_range(fit, &samples, AXIS_X) ||
	    is_beyond_range(fit, &samples, AXIS_Y)) {
		fit->range.size_x = measure_size(fit, &samples, AXIS_X);
		fit->range.size_y = measure_size(fit, &samples, AXIS_Y);
	}
	find_orientation(fit, &samples);
	if (!stretch(fit, &samples, AXIS_X) || !stretch(fit, &samples, AXIS_Y) ||
	    !hits_all(fit, &samples))
		return FAIL(error, -EINVAL,
			    "those touches do not go round the picture; check shape under [panel], "
			    "and try again");
	return 0;
}
