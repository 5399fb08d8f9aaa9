#include "touchctl/calibrate/fit.h"

#include <math.h>

/* A measured matrix gets four decimals. A turned one keeps nine, so that it can be turned back. */
#define MEASURED_STEPS 1e4
#define TURNED_STEPS 1e9

/* Points count as one line if the square of their correlation is above this. */
#define CORRELATION_MAX 0.9

enum {
	AXIS_SIZE_MIN = 2,
	AXIS_SIZE_MAX = 0x10000,
	ROW_SIZE = MATRIX_SIZE / AXIS_COUNT,
};

enum orientation {
	INVERT_X = BIT(0),
	INVERT_Y = BIT(1),
	SWAP_XY = BIT(2),
	ORIENTATION_COUNT = BIT(3),
};

struct position matrix_apply(const struct matrix *matrix, struct position position)
{
	const double *m = matrix->m;

	return (struct position){ m[0] * position.x + m[1] * position.y + m[2],
				  m[3] * position.x + m[4] * position.y + m[5] };
}

struct matrix matrix_of_axes(const struct axes_spec *axes)
{
	/* An axis of size 2 runs from 0 to 1. */
	static const struct chip_geometry unit = { .size_x = 2, .size_y = 2 };
	struct transform transform;

	transform_init(&transform, axes, &unit, &unit);
	return transform.chip_to_screen;
}

static struct matrix matrix_round(struct matrix matrix, double steps)
{
	/* Adding 0.0 turns -0.0 into 0.0, so that "-0" is never printed. */
	for (size_t i = 0; i < MATRIX_SIZE; i++)
		matrix.m[i] = round(matrix.m[i] * steps) / steps + 0.0;
	return matrix;
}

static struct matrix matrix_of_rotation(enum rotation rotate)
{
	return matrix_of_axes(
		&(struct axes_spec){ .rotate = rotate, .calibration = matrix_identity });
}

/* The calibration applies after the rotation: turn back, calibrate as before, and turn again. */
void axes_set_rotation(struct axes_spec *axes, enum rotation rotate)
{
	const struct matrix turn = matrix_then(matrix_inverse(matrix_of_rotation(axes->rotate)),
					       matrix_of_rotation(rotate));
	const struct matrix calibrated = matrix_then(matrix_inverse(turn), axes->calibration);

	axes->calibration = matrix_round(matrix_then(calibrated, turn), TURNED_STEPS);
	axes->rotate = rotate;
}

double position_along(struct position position, enum axis axis)
{
	return axis == AXIS_X ? position.x : position.y;
}

int32_t fit_size(const struct fit *fit, enum axis axis)
{
	return axis == AXIS_X ? fit->range.size_x : fit->range.size_y;
}

void fit_set_size(struct fit *fit, enum axis axis, double size)
{
	int32_t *field = axis == AXIS_X ? &fit->range.size_x : &fit->range.size_y;

	*field = (int32_t)lround(fmin(fmax(size, AXIS_SIZE_MIN), AXIS_SIZE_MAX));
}

struct matrix fit_matrix(const struct fit *fit)
{
	const struct matrix scale = { { 1.0 / (fit->range.size_x - 1), 0, 0, 0,
					1.0 / (fit->range.size_y - 1), 0 } };

	return matrix_then(scale, matrix_of_axes(&fit->axes));
}

struct position fit_apply(const struct fit *fit, struct point touch)
{
	const struct matrix matrix = fit_matrix(fit);

	return matrix_apply(&matrix, (struct position){ touch.x, touch.y });
}

void fit_orient(struct fit *fit, const struct matrix *wanted)
{
	struct fit trial = *fit;
	double best = -INFINITY;

	trial.axes.calibration = matrix_identity;
	for (unsigned int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
		trial.axes.invert_x = orientation & INVERT_X;
		trial.axes.invert_y = orientation & INVERT_Y;
		trial.axes.swap_xy = orientation & SWAP_XY;

		/* The rest turns and mirrors least when the sum of its diagonal is largest. */
		const struct matrix rest = matrix_then(matrix_inverse(fit_matrix(&trial)), *wanted);
		const double trace = rest.m[0] + rest.m[4];

		if (trace > best) {
			best = trace;
			*fit = trial;
		}
	}
}

void fit_set_calibration(struct fit *fit, struct matrix calibration)
{
	fit->axes.calibration = matrix_round(calibration, MEASURED_STEPS);
}

bool fit_least_squares(const struct point *from, const struct position *to, size_t count,
		       struct matrix *matrix)
{
	struct position mean = { 0, 0 };

	for (size_t i = 0; i < count; i++) {
		mean.x += from[i].x;
		mean.y += from[i].y;
	}
	mean = (struct position){ mean.x / (double)count, mean.y / (double)count };
	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++) {
		/* Sums of products. x and y are taken from their means, and t is the target. */
		struct {
			double xx, xy, yy, xt, yt, t;
		} sum = { 0 };
		double *row = &matrix->m[(size_t)axis * ROW_SIZE];

		for (size_t i = 0; i < count; i++) {
			const double x = from[i].x - mean.x;
			const double y = from[i].y - mean.y;
			const double t = position_along(to[i], axis);

			sum.xx += x * x;
			sum.xy += x * y;
			sum.yy += y * y;
			sum.xt += x * t;
			sum.yt += y * t;
			sum.t += t;
		}
		if (sum.xy * sum.xy >= CORRELATION_MAX * sum.xx * sum.yy)
			return false;

		const double determinant = sum.xx * sum.yy - sum.xy * sum.xy;

		row[0] = (sum.xt * sum.yy - sum.yt * sum.xy) / determinant;
		row[1] = (sum.yt * sum.xx - sum.xt * sum.xy) / determinant;
		row[2] = sum.t / (double)count - row[0] * mean.x - row[1] * mean.y;
	}
	return true;
}

int32_t fit_common_size(double size, double minimum, double tolerance)
{
	static const int32_t common[] = { 240, 272, 280,  320,	360,  400,  480,  600,	640, 720,
					  768, 800, 1024, 1080, 1200, 1280, 1920, 2048, 4096 };
	int32_t nearest = 0;

	for (size_t i = 0; i < ARRAY_SIZE(common); i++) {
		if (common[i] >= minimum && fabs(common[i] - size) <= tolerance) {
			nearest = common[i];
			tolerance = fabs(nearest - size);
		}
	}
	return nearest;
}
