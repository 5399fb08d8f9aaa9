#include "touchctl/calibrate/target-fit.h"

#include <math.h>

/* The tolerance for a touch: about 3 mm on a small panel, and more on a large one. Estimates. */
#define TOLERANCE_MIN_PIXELS 20.0
#define TOLERANCE_OF_DIAGONAL 0.03

/* A first touch is also repeated if it is so many times worse than the others. */
#define OUTLIER_RATIO 5.0

/*
 * The F-test at 5%, for six coefficients and six spare coordinates. Settings whose squared error
 * exceeds that of the best matrix by less than this factor are as right as the touches can show.
 */
#define SIGNIFICANT_RATIO 4.28

/* Nor is a matrix worth saving if it moves the touches by less than this many pixels. */
#define NEGLIGIBLE_PIXELS 0.75

/* Fractions of an axis. */
#define SIZE_TOLERANCE 0.03
#define OVERHANG_MAX 0.05 /* how far the picture may reach beyond a range that is right */
#define TOP_INSET 0.1

enum {
	TOUCHES_PER_MATRIX = 3,
	NO_TOUCH = -1,
};

/* The check is not on an axis of symmetry, so a wrong mirroring or turn cannot pass it. */
static const struct position layouts[][TARGET_TOUCHES] = {
	[SHAPE_RECTANGLE] = { { 0.1, 0.1 },
			      { 0.5, 0.1 },
			      { 0.9, 0.1 },
			      { 0.9, 0.9 },
			      { 0.5, 0.9 },
			      { 0.1, 0.9 },
			      { 0.7, 0.3 } },
	[SHAPE_ROUND] = { { 0.3, 0.154 },
			  { 0.7, 0.154 },
			  { 0.9, 0.5 },
			  { 0.7, 0.846 },
			  { 0.3, 0.846 },
			  { 0.1, 0.5 },
			  { 0.42, 0.7 } },
};

static struct matrix matrix_of_turn(enum rotation turn)
{
	return matrix_of_axes(
		&(struct axes_spec){ .rotate = turn, .calibration = matrix_identity });
}

/* A round panel is taken to be the largest circle in the middle of the framebuffer. */
static struct pixel place(const struct target_samples *samples, enum panel_shape shape,
			  struct position position)
{
	const double right = samples->width - 1;
	const double bottom = samples->height - 1;
	const double across = shape == SHAPE_ROUND ? fmin(right, bottom) : right;
	const double down = shape == SHAPE_ROUND ? fmin(right, bottom) : bottom;

	return (struct pixel){ (int32_t)lround((right - across) / 2 + position.x * across),
			       (int32_t)lround((bottom - down) / 2 + position.y * down) };
}

void target_samples_init(struct target_samples *samples, int32_t width, int32_t height,
			 enum panel_shape shape)
{
	const struct position top = { 0.5, TOP_INSET };

	*samples = (struct target_samples){ .width = width, .height = height };
	for (size_t i = 0; i < TARGET_TOUCHES; i++)
		samples->targets[i] = place(samples, shape, layouts[shape][i]);
	for (enum rotation turn = ROTATE_0; turn <= ROTATE_270; turn++) {
		const struct matrix back = matrix_inverse(matrix_of_turn(turn));

		samples->tops[turn] = place(samples, shape, matrix_apply(&back, top));
	}
}

double target_fit_tolerance(const struct target_samples *samples)
{
	return fmax(TOLERANCE_MIN_PIXELS,
		    TOLERANCE_OF_DIAGONAL * hypot(samples->width, samples->height));
}

/* Finds the matrix from the chip to the framebuffer, without the touch `left_out`. */
static bool best_matrix(const struct target_samples *samples, int left_out, struct matrix *matrix)
{
	struct point from[TARGET_COUNT];
	struct position to[TARGET_COUNT];
	size_t count = 0;

	for (int i = 0; i < TARGET_COUNT; i++) {
		if (i == left_out)
			continue;
		from[count] = samples->touches[i];
		to[count++] = (struct position){ samples->targets[i].x / (samples->width - 1.0),
						 samples->targets[i].y / (samples->height - 1.0) };
	}
	return fit_least_squares(from, to, count, matrix);
}

static double distance(const struct target_samples *samples, const struct matrix *matrix,
		       struct point touch, struct pixel target)
{
	const struct position at = matrix_apply(matrix, (struct position){ touch.x, touch.y });

	return hypot(at.x * (samples->width - 1) - target.x,
		     at.y * (samples->height - 1) - target.y);
}

static double squared_error(const struct target_samples *samples, int left_out,
			    const struct matrix *matrix)
{
	double sum = 0;

	for (int i = 0; i < TARGET_COUNT; i++)
		if (i != left_out)
			sum += pow(
				distance(samples, matrix, samples->touches[i], samples->targets[i]),
				2);
	return sum;
}

static double least_squared_error(const struct target_samples *samples, int left_out)
{
	struct matrix matrix;

	return best_matrix(samples, left_out, &matrix) ? squared_error(samples, left_out, &matrix)
						       : INFINITY;
}

/* The suspect is the touch without which the others fit best. */
int target_fit_find_outlier(const struct target_samples *samples)
{
	const double tolerance = target_fit_tolerance(samples);
	double others = INFINITY;
	int suspect = NO_TOUCH;

	for (int i = 0; i < TARGET_COUNT; i++) {
		const double error = least_squared_error(samples, i);

		if (error < others) {
			others = error;
			suspect = i;
		}
	}
	if (suspect == NO_TOUCH)
		return NO_TOUCH;

	const double miss = sqrt(fmax(least_squared_error(samples, NO_TOUCH) - others, 0));
	const double scatter = sqrt(others / (TARGET_COUNT - 1 - TOUCHES_PER_MATRIX));
	/* If a small miss comes back when the touch is repeated, the sensor is not linear there. */
	const bool stands_out = !samples->repeated[suspect] && miss > tolerance / OUTLIER_RATIO &&
				miss > scatter * OUTLIER_RATIO;

	return miss > tolerance || stands_out ? suspect : NO_TOUCH;
}

/* Returns the mirroring and the turn in `matrix`, which is like that of fit_matrix(). */
static struct matrix orientation_of(const struct fit *fit, const struct matrix *matrix)
{
	struct fit nearest = *fit;

	fit_orient(&nearest, matrix);
	return matrix_of_axes(&nearest.axes);
}

bool target_fit_may_be_turned(const struct fit *current, const struct target_samples *samples)
{
	const struct matrix present = fit_matrix(current);
	struct matrix best;

	if (current->axes.rotate != ROTATE_0)
		return true;
	if (!best_matrix(samples, NO_TOUCH, &best))
		return false;

	const struct matrix configured = orientation_of(current, &present);
	const struct matrix change =
		matrix_then(matrix_inverse(orientation_of(current, &best)), configured);
	const bool mirrors = change.m[0] * change.m[4] < change.m[1] * change.m[3];

	return !matrix_is_identity(&configured) && !matrix_is_identity(&change) && !mirrors;
}

bool target_fit_choose_turn(struct target_samples *samples, struct point touch)
{
	/* This touch only chooses, so it need not be exact. */
	double nearest = 2 * target_fit_tolerance(samples);
	bool found = false;
	struct matrix best;

	if (!best_matrix(samples, NO_TOUCH, &best))
		return false;
	for (enum rotation turn = ROTATE_0; turn <= ROTATE_270; turn++) {
		const double away = distance(samples, &best, touch, samples->tops[turn]);

		if (away <= nearest) {
			nearest = away;
			samples->turn = turn;
			found = true;
		}
	}
	return found;
}

static struct matrix chip_to_framebuffer(const struct fit *fit,
					 const struct target_samples *samples)
{
	return matrix_then(fit_matrix(fit), matrix_inverse(matrix_of_turn(samples->turn)));
}

double target_fit_error(const struct fit *fit, const struct target_samples *samples, size_t index)
{
	const struct matrix matrix = chip_to_framebuffer(fit, samples);

	return distance(samples, &matrix, samples->touches[index], samples->targets[index]);
}

/* Returns the size that an axis of the chip needs to reach all corners of the picture. */
static double needed_size(const struct matrix *wanted, enum axis axis)
{
	static const struct position corners[] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } };
	const struct matrix to_chip = matrix_inverse(*wanted);
	double highest = 0;

	for (size_t i = 0; i < ARRAY_SIZE(corners); i++)
		highest = fmax(highest, position_along(matrix_apply(&to_chip, corners[i]), axis));
	return highest + 1;
}

/* The engine clamps or rejects a point beyond the range, and no matrix brings it back. */
static bool is_cut_off(const struct fit *fit, const struct matrix *wanted, enum axis axis)
{
	return needed_size(wanted, axis) > fit_size(fit, axis) * (1 + OVERHANG_MAX);
}

/* Returns `fit` with the range of a sensor that matches the picture exactly. */
static struct fit with_range_of_picture(struct fit fit, const struct matrix *wanted)
{
	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++) {
		const double size = fit_size(&fit, axis);
		const double needed = needed_size(wanted, axis);
		const double tolerance = needed * SIZE_TOLERANCE;
		const int32_t common = fit_common_size(needed, 0, tolerance);

		if (fabs(needed - size) > tolerance && (!fit.range_is_fixed || needed > size))
			fit_set_size(&fit, axis, common ? common : needed);
	}
	return fit;
}

static bool is_right(const struct fit *fit, const struct target_samples *samples,
		     const struct matrix *wanted)
{
	const struct matrix matrix = chip_to_framebuffer(fit, samples);
	const double least = least_squared_error(samples, NO_TOUCH);
	const double excess = squared_error(samples, NO_TOUCH, &matrix) - least;
	const double negligible = TARGET_COUNT * NEGLIGIBLE_PIXELS * NEGLIGIBLE_PIXELS;

	for (size_t i = 0; i < TARGET_COUNT; i++)
		if (target_fit_error(fit, samples, i) > target_fit_tolerance(samples))
			return false;
	return !is_cut_off(fit, wanted, AXIS_X) && !is_cut_off(fit, wanted, AXIS_Y) &&
	       excess <= fmax(least * SIGNIFICANT_RATIO, negligible);
}

/* Tries the current settings, then the orientation alone, then the range too, and then a matrix. */
bool target_fit_solve(struct fit *fit, const struct target_samples *samples)
{
	struct matrix wanted;

	if (!best_matrix(samples, NO_TOUCH, &wanted))
		return false;
	wanted = matrix_then(wanted, matrix_of_turn(samples->turn));
	if (is_right(fit, samples, &wanted))
		return true;
	fit_orient(fit, &wanted);
	if (is_right(fit, samples, &wanted))
		return true;

	const struct fit resized = with_range_of_picture(*fit, &wanted);

	if (is_right(&resized, samples, &wanted)) {
		*fit = resized;
		return true;
	}
	for (enum axis axis = AXIS_X; axis < AXIS_COUNT; axis++)
		if (is_cut_off(fit, &wanted, axis))
			fit_set_size(fit, axis, needed_size(&wanted, axis) * (1 + FIT_OVERSHOOT));
	fit_set_calibration(fit, matrix_then(matrix_inverse(fit_matrix(fit)), wanted));
	return true;
}
