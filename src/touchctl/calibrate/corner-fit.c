#include "touchctl/calibrate/corner-fit.h"

#include <math.h>

/*
 * The centre of a finger may be up to FINGER_MM from the edge that it aims at. On a very small
 * panel, or on one of unknown size, the limit is MARGIN_MAX of the axis. Both values are estimates.
 */
#define FINGER_MM 10.0
#define MARGIN_MAX 0.3

/*
 * A stylus on a resistive panel is taken to be STYLUS_MM from the edge, or STYLUS_INSET of an axis
 * of unknown length. It may be up to twice as far. These are estimates too.
 */
#define STYLUS_MM 2.0
#define STYLUS_INSET 0.025

/* FINGER_MM in the units of a chip that counts pixels, on a display of 254 dpi. */
#define FINGER_UNITS 100.0

/* The most by which its distances from two opposite edges differ: 6 mm on such a display. */
#define UNEVEN_UNITS 60.0

/* These are fractions of an axis. */
#define AIM_TOLERANCE 0.15
#define INTERVAL_MIN 0.1
#define SIZE_TOLERANCE 0.03

/* A larger range is a converter's, and says nothing about the size of the panel. */
enum {
	PIXEL_RANGE_MAX = 1920
};

/* The coordinates at the two ends of one axis. */
struct interval {
	double low;
	double high;
};

/*
 * The last place of each shape checks the result. It is not on an axis of symmetry, so any wrong
 * mirroring or rotation moves the touch far away from it.
 */
const struct corner *corners_of_shape(enum panel_shape shape)
{
	static const struct corner corners[][CORNER_TOUCHES] = {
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

	return corners[shape];
}

/* Returns the mean coordinate of the touches whose corners are at `end` (0 or 1) of the axis. */
static double mean_at_end(const struct fit *fit, const struct corner_samples *samples,
			  enum axis axis, double end)
{
	double sum = 0;
	unsigned int count = 0;

	for (size_t i = 0; i < CORNER_COUNT; i++) {
		if (position_along(samples->corners[i].position, axis) != end)
			continue;
		sum += position_along(fit_apply(fit, samples->touches[i]), axis);
		count++;
	}
	return sum / count;
}

static struct interval interval_on_picture(const struct fit *fit,
					   const struct corner_samples *samples, enum axis axis)
{
	return (struct interval){ mean_at_end(fit, samples, axis, 0),
				  mean_at_end(fit, samples, axis, 1) };
}

static struct interval interval_on_chip(const struct corner_samples *samples, enum axis axis)
{
	struct interval interval = { INFINITY, -INFINITY };

	for (size_t i = 0; i < CORNER_COUNT; i++) {
		const double value = axis == AXIS_X ? samples->touches[i].x : samples->touches[i].y;

		interval =
			(struct interval){ fmin(interval.low, value), fmax(interval.high, value) };
	}
	return interval;
}

bool corner_fit_hits(const struct fit *fit, const struct corner_samples *samples, size_t index)
{
	const struct position position = fit_apply(fit, samples->touches[index]);

	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++) {
		const struct interval reach = interval_on_picture(fit, samples, axis);
		const double exact = position_along(samples->corners[index].position, axis);
		/* Where a finger lands that stays as far from the edges as in the other touches. */
		const double inset = reach.low + exact * (reach.high - reach.low);
		const double value = position_along(position, axis);

		if (value < fmin(exact, inset) - AIM_TOLERANCE ||
		    value > fmax(exact, inset) + AIM_TOLERANCE)
			return false;
	}
	return true;
}

double corner_fit_largest_gap(const struct fit *fit, const struct corner_samples *samples)
{
	const struct interval x = interval_on_picture(fit, samples, AXIS_X);
	const struct interval y = interval_on_picture(fit, samples, AXIS_Y);

	return fmax(fmax(x.low, 1 - x.high), fmax(y.low, 1 - y.high));
}

/* Returns 0 if the length is unknown. */
static double length_on_chip(const struct fit *fit, enum axis axis)
{
	return axis == AXIS_X ? fit->axes.width_mm : fit->axes.height_mm;
}

/* Returns how much of the axis the finger's distance from the edge can explain, at each end. */
static double margin_on_chip(const struct fit *fit, enum axis axis)
{
	const double length = length_on_chip(fit, axis);

	if (fit->is_resistive)
		return 2 * (length > 0 ? fmin(STYLUS_MM / length, 2 * STYLUS_INSET) : STYLUS_INSET);
	return length > 0 ? fmin(FINGER_MM / length, MARGIN_MAX) : MARGIN_MAX;
}

static double margin_on_picture(const struct fit *fit, enum axis axis)
{
	const struct matrix matrix = matrix_of_axes(&fit->axes);
	const bool swapped = fabs(matrix.m[1]) > fabs(matrix.m[0]);

	return margin_on_chip(fit, (axis == AXIS_X) != swapped ? AXIS_X : AXIS_Y);
}

static bool is_beyond_range(const struct fit *fit, const struct corner_samples *samples,
			    enum axis axis)
{
	return interval_on_chip(samples, axis).high > fit_size(fit, axis) * (1 + FIT_OVERSHOOT);
}

static bool hits_all(const struct fit *fit, const struct corner_samples *samples)
{
	for (size_t i = 0; i < CORNER_COUNT; i++)
		if (!corner_fit_hits(fit, samples, i))
			return false;
	return true;
}

/* A finger may also be outside the picture, if the sensor is larger and has been calibrated. */
static bool is_explained(const struct fit *fit, const struct corner_samples *samples)
{
	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++) {
		const struct interval reach = interval_on_picture(fit, samples, axis);
		const double margin = margin_on_picture(fit, axis);

		if (is_beyond_range(fit, samples, axis) || fabs(reach.low) > margin ||
		    fabs(1 - reach.high) > margin)
			return false;
	}
	return hits_all(fit, samples);
}

/* The chip counts from 0. This assumes that the finger stops equally far from both edges. */
static double symmetric_size(struct interval touched)
{
	return touched.low + touched.high + 1;
}

static bool size_is_wrong(const struct fit *fit, const struct corner_samples *samples,
			  enum axis axis)
{
	const struct interval touched = interval_on_chip(samples, axis);
	const double size = fit_size(fit, axis);
	const double measured = symmetric_size(touched);
	const double margin = margin_on_chip(fit, axis);

	if (is_beyond_range(fit, samples, axis))
		return true;
	/* A wrong size leaves a gap at the far end only. Two gaps are a matter for the matrix. */
	if (fit->range_is_fixed || touched.low > margin * measured)
		return false;
	if (size - 1 - touched.high > margin * size)
		return true;
	/* Without a length the margin is wide, and would hide most wrong guesses. */
	return length_on_chip(fit, axis) <= 0 && size <= PIXEL_RANGE_MAX &&
	       size - measured > UNEVEN_UNITS &&
	       fit_common_size(measured, touched.high, measured * SIZE_TOLERANCE);
}

static void measure_size(struct fit *fit, const struct corner_samples *samples, enum axis axis)
{
	const struct interval touched = interval_on_chip(samples, axis);
	const double measured = symmetric_size(touched);
	const double finger = fmin(measured * MARGIN_MAX, FINGER_UNITS);
	const double tolerance = fmax(measured * SIZE_TOLERANCE, finger / 2);
	const int32_t common =
		fit_common_size(measured, touched.high / (1 + FIT_OVERSHOOT), tolerance);

	if (is_beyond_range(fit, samples, axis) || fabs(measured - fit_size(fit, axis)) > tolerance)
		fit_set_size(fit, axis, common ? common : measured);
}

/*
 * Returns the finger's distance from the edges, as a fraction of the margin. The edges that need no
 * correction show it. If there is none, it is the whole margin, which corrects the least.
 */
static double estimate_finger(const struct fit *fit, const struct corner_samples *samples)
{
	double largest = -1;

	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++) {
		const struct interval reach = interval_on_picture(fit, samples, axis);
		const double margin = margin_on_picture(fit, axis);
		const double gaps[] = { reach.low, 1 - reach.high };

		for (size_t i = 0; i < ARRAY_SIZE(gaps); i++)
			if (gaps[i] <= margin)
				largest = fmax(largest, fmax(gaps[i], 0) / margin);
	}
	return largest < 0 ? 1 : largest;
}

/*
 * Sets the matrix for a sensor that is larger than the picture. An end of an axis moves only if the
 * finger cannot explain its gap, or if the sensor is resistive. Returns false if the touches are
 * too close together.
 */
static bool stretch(struct fit *fit, const struct corner_samples *samples)
{
	const double finger = fit->is_resistive ? 1.0 / 2 : estimate_finger(fit, samples);
	double scale[AXIS_COUNT];
	double offset[AXIS_COUNT];

	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++) {
		const struct interval reach = interval_on_picture(fit, samples, axis);
		const double margin = margin_on_picture(fit, axis);
		const double allowed = fit->is_resistive ? -INFINITY : margin;
		const double low = reach.low > allowed ? finger * margin : reach.low;
		const double high = 1 - reach.high > allowed ? 1 - finger * margin : reach.high;

		if (reach.high - reach.low < INTERVAL_MIN)
			return false;
		scale[axis] = (high - low) / (reach.high - reach.low);
		offset[axis] = low - scale[axis] * reach.low;
	}
	fit_set_calibration(fit, (struct matrix){ { scale[AXIS_X], 0, offset[AXIS_X], 0,
						    scale[AXIS_Y], offset[AXIS_Y] } });
	return true;
}

/* Returns `current` with the orientation of `wanted`. Its matrix turns with the axes. */
static struct fit reorient(const struct fit *current, const struct matrix *wanted)
{
	const struct matrix present = fit_matrix(current);
	struct fit before = *current;
	struct fit after = *current;

	fit_orient(&before, &present);
	fit_orient(&after, wanted);

	const struct matrix change = matrix_then(matrix_inverse(matrix_of_axes(&before.axes)),
						 matrix_of_axes(&after.axes));

	if (matrix_is_identity(&change))
		return *current;
	fit_set_calibration(&after, matrix_then(matrix_inverse(fit_matrix(&after)),
						matrix_then(present, change)));
	return after;
}

static bool solve(struct fit *fit, const struct corner_samples *samples)
{
	struct position corners[CORNER_COUNT];
	struct matrix wanted;

	for (size_t i = 0; i < CORNER_COUNT; i++)
		corners[i] = samples->corners[i].position;
	if (!fit_least_squares(samples->touches, corners, CORNER_COUNT, &wanted))
		return false;

	const struct fit kept = reorient(fit, &wanted);

	/* A matrix that was measured with targets is better than any that the corners give. */
	if (!matrix_is_identity(&kept.axes.calibration) && is_explained(&kept, samples)) {
		*fit = kept;
		return true;
	}
	/* If one size is wrong, the other is only a guess too. */
	if (size_is_wrong(fit, samples, AXIS_X) || size_is_wrong(fit, samples, AXIS_Y)) {
		measure_size(fit, samples, AXIS_X);
		measure_size(fit, samples, AXIS_Y);
	}
	fit_orient(fit, &wanted);
	return stretch(fit, samples) && hits_all(fit, samples);
}

int corner_fit_solve(struct fit *fit, const struct corner_samples *samples, struct error *error)
{
	if (solve(fit, samples))
		return 0;
	return FAIL(error, -EINVAL,
		    "those touches do not go round the picture; check shape under [panel], and try "
		    "again");
}
