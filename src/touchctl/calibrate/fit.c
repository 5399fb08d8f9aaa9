#include "touchctl/calibrate/fit.h"

#include <math.h>
#include <stdlib.h>

/*
 * The middle of a finger never reaches the edge, so a touch that falls short by this much is no
 * reason to stretch an axis. These are estimates, in millimetres and as fractions of an axis.
 */
#define FINGER_MM 6.0
#define MARGIN_MIN 0.05
#define MARGIN_MAX 0.12
#define MARGIN_USUAL 0.08

/* Some chips report a little more than their range at the very edge. */
#define OVERSHOOT 0.02

#define AIM 0.15
#define SPAN_MIN 0.1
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

/* Where the touches at the two ends of an axis are. */
struct span {
	double low;
	double high;
};

struct evidence {
	const struct target *targets;
	const struct point *touches;
};

static const struct matrix identity = { { 1, 0, 0, 0, 1, 0 } };

/* No mirror or turn leaves a last target near its place. */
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

struct spot fit_apply(const struct fit *fit, struct point touch)
{
	struct axes axes;

	axes_init(&axes, &fit->axes, &fit->range, &fit->range);

	const double *m = axes.chip_to_screen.m;

	return (struct spot){
		(m[0] * touch.x + m[1] * touch.y + m[2]) / (axes.x.size - 1),
		(m[3] * touch.x + m[4] * touch.y + m[5]) / (axes.y.size - 1),
	};
}

bool fit_hits(const struct fit *fit, struct point touch, const struct target *target)
{
	const struct spot spot = fit_apply(fit, touch);

	return fabs(spot.x - target->spot.x) <= AIM && fabs(spot.y - target->spot.y) <= AIM;
}

static bool hits_all(const struct fit *fit, const struct evidence *evidence)
{
	for (size_t i = 0; i < FIT_TOUCHES; i++)
		if (!fit_hits(fit, evidence->touches[i], &evidence->targets[i]))
			return false;
	return true;
}

static double along(struct spot spot, enum axis axis)
{
	return axis == AXIS_X ? spot.x : spot.y;
}

/* The mean place of the touches whose targets are at that end of the picture's axis. */
static double end_of(const struct fit *fit, const struct evidence *evidence, enum axis axis,
		     double end)
{
	double sum = 0;
	unsigned int count = 0;

	for (size_t i = 0; i < FIT_TOUCHES; i++) {
		if (fabs(along(evidence->targets[i].spot, axis) - end) > AIM)
			continue;
		sum += along(fit_apply(fit, evidence->touches[i]), axis);
		count++;
	}
	return sum / count;
}

static struct span span_of(const struct fit *fit, const struct evidence *evidence, enum axis axis)
{
	return (struct span){ end_of(fit, evidence, axis, 0), end_of(fit, evidence, axis, 1) };
}

static bool is_swapped(const struct axes_spec *axes)
{
	return axes->swap_xy != (axes->rotate == ROTATE_90 || axes->rotate == ROTATE_270);
}

static double margin_along_chip(const struct fit *fit, enum axis axis)
{
	const double length = axis == AXIS_X ? fit->axes.width_mm : fit->axes.height_mm;

	return length > 0 ? fmin(fmax(FINGER_MM / length, MARGIN_MIN), MARGIN_MAX) : MARGIN_USUAL;
}

static bool reaches_both_ends(struct span span, double margin)
{
	return span.low >= -OVERSHOOT && span.low <= margin && span.high >= 1 - margin &&
	       span.high <= 1 + OVERSHOOT;
}

static bool fills_picture(const struct fit *fit, const struct evidence *evidence, enum axis axis)
{
	const enum axis on_chip = (axis == AXIS_X) != is_swapped(&fit->axes) ? AXIS_X : AXIS_Y;

	return reaches_both_ends(span_of(fit, evidence, axis), margin_along_chip(fit, on_chip));
}

static struct span span_on_chip(const struct evidence *evidence, enum axis axis)
{
	struct span span = { INFINITY, -INFINITY };

	for (size_t i = 0; i < FIT_TOUCHES; i++) {
		const struct point touch = evidence->touches[i];
		const double value = axis == AXIS_X ? touch.x : touch.y;

		span = (struct span){ fmin(span.low, value), fmax(span.high, value) };
	}
	return span;
}

static int32_t size_on_chip(const struct fit *fit, enum axis axis)
{
	return axis == AXIS_X ? fit->range.size_x : fit->range.size_y;
}

static bool is_beyond_range(const struct fit *fit, const struct evidence *evidence, enum axis axis)
{
	return span_on_chip(evidence, axis).high > size_on_chip(fit, axis) * (1 + OVERSHOOT);
}

static bool is_right(const struct fit *fit, const struct evidence *evidence)
{
	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++)
		if (is_beyond_range(fit, evidence, axis) || !fills_picture(fit, evidence, axis))
			return false;
	return hits_all(fit, evidence);
}

static int32_t usual_size_near(double size)
{
	static const int32_t usual[] = { 240, 272, 280,	 320,  360,  400,  480,	 600,  720,
					 768, 800, 1024, 1080, 1200, 1280, 1920, 2048, 4096 };
	int32_t nearest = usual[0];

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (fabs(usual[i] - size) < fabs(nearest - size))
			nearest = usual[i];
	if (fabs(nearest - size) <= size * SIZE_TOLERANCE)
		return nearest;
	return clamp_i32((int32_t)lround(size), 2, AXIS_SIZE_MAX);
}

/* A finger falls as short of one end as of the other, and the chip counts from 0. */
static int32_t measure_size(const struct fit *fit, const struct evidence *evidence, enum axis axis)
{
	const int32_t size = size_on_chip(fit, axis);
	const struct span span = span_on_chip(evidence, axis);
	const struct span share = { span.low / (size - 1), span.high / (size - 1) };
	const double measured = span.low + span.high + 1;

	if (fabs(measured - size) <= size * SIZE_TOLERANCE ||
	    reaches_both_ends(share, margin_along_chip(fit, axis)))
		return size;
	return usual_size_near(measured);
}

static void orient(struct fit *fit, const struct evidence *evidence)
{
	struct fit trial = *fit;
	double best = -INFINITY;

	trial.axes.calibration = identity;
	for (unsigned int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
		trial.axes.invert_x = orientation & INVERT_X;
		trial.axes.invert_y = orientation & INVERT_Y;
		trial.axes.swap_xy = orientation & SWAP_XY;

		const struct span x = span_of(&trial, evidence, AXIS_X);
		const struct span y = span_of(&trial, evidence, AXIS_Y);
		const double reach = x.high - x.low + y.high - y.low;

		if (reach > best) {
			best = reach;
			*fit = trial;
		}
	}
}

static double tidy(double value)
{
	/* Adding 0 turns a negative zero into a plain one. */
	return round(value * MATRIX_STEPS) / MATRIX_STEPS + 0.0;
}

/* For a sensor that is larger than its picture. */
static bool stretch(struct fit *fit, const struct evidence *evidence, enum axis axis)
{
	const struct span span = span_of(fit, evidence, axis);
	const double length = span.high - span.low;
	double *row = fit->axes.calibration.m + (axis == AXIS_X ? 0 : MATRIX_SIZE / 2);

	if (length < SPAN_MIN)
		return false;
	if (fills_picture(fit, evidence, axis))
		return true;
	row[axis] = tidy(1 / length);
	row[AXIS_COUNT] = tidy(-span.low / length);
	return true;
}

int fit_solve(struct fit *fit, const struct target *targets,
	      const struct point touches[static FIT_TOUCHES], struct error *error)
{
	const struct evidence evidence = { targets, touches };

	if (is_right(fit, &evidence))
		return 0;
	if (!fit->range_is_fixed) {
		fit->range.size_x = measure_size(fit, &evidence, AXIS_X);
		fit->range.size_y = measure_size(fit, &evidence, AXIS_Y);
	} else if (is_beyond_range(fit, &evidence, AXIS_X) ||
		   is_beyond_range(fit, &evidence, AXIS_Y)) {
		return FAIL(error, -ERANGE,
			    "the chip gives points outside its own range of %dx%d; check protocol "
			    "and its options",
			    fit->range.size_x, fit->range.size_y);
	}
	orient(fit, &evidence);
	if (!stretch(fit, &evidence, AXIS_X) || !stretch(fit, &evidence, AXIS_Y) ||
	    !hits_all(fit, &evidence))
		return FAIL(error, -EINVAL,
			    "those touches do not go round the picture; check shape under [panel], "
			    "and try again");
	return 0;
}
