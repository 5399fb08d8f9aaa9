/* The settings that calibration finds, and the arithmetic that both of its methods need. */
#pragma once

#include "config/config.h"
#include "touchctl/term/position.h"

/* Some chips report a little more than their range at the very edge. A fraction of the axis. */
#define FIT_OVERSHOOT 0.02

enum axis {
	AXIS_X,
	AXIS_Y,
	AXIS_COUNT
};

/* In the chip's coordinates. A mean of several scans has a fraction. */
struct point {
	double x;
	double y;
};

struct fit {
	struct chip_geometry range;
	/* The chip or range-x gives the range. It changes only if touches lie beyond it. */
	bool range_is_fixed;
	struct axes_spec axes;
	/* The picture covers only a part of the range, and a stylus reaches its very edge. */
	bool is_resistive;
};

struct position matrix_apply(const struct matrix *matrix, struct position position);

/* Returns all that `axes` does to a position, on axes that run from 0 to 1. */
struct matrix matrix_of_axes(const struct axes_spec *axes);

/* Sets `rotate`, and turns the calibration with it, so that it corrects the same glass. */
void axes_set_rotation(struct axes_spec *axes, enum rotation rotate);

double position_along(struct position position, enum axis axis);

int32_t fit_size(const struct fit *fit, enum axis axis);
void fit_set_size(struct fit *fit, enum axis axis, double size);

/* Returns the matrix from the chip's coordinates to positions on the picture. */
struct matrix fit_matrix(const struct fit *fit);

/* Maps a touch to a position on the picture. The result may be outside 0 to 1. */
struct position fit_apply(const struct fit *fit, struct point touch);

/*
 * Sets invert-x, invert-y and swap-xy to come closest to `wanted`, which is a matrix like that of
 * fit_matrix(). Resets the calibration matrix.
 */
void fit_orient(struct fit *fit, const struct matrix *wanted);

/* Sets the calibration matrix, rounded to as many digits as are worth saving. */
void fit_set_calibration(struct fit *fit, struct matrix calibration);

/*
 * Finds the affine matrix that maps `from` to `to` with the least squared error. Returns false if
 * the points of `from` lie on or near one line.
 */
bool fit_least_squares(const struct point *from, const struct position *to, size_t count,
		       struct matrix *matrix);

/* Returns the common size of a display that is nearest to `size` and at least `minimum`, or 0. */
int32_t fit_common_size(double size, double minimum, double tolerance);
