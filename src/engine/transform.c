#include "engine/transform.h"

#include <math.h>

static const struct matrix invert_x = { { -1, 0, 1, 0, 1, 0 } };
static const struct matrix invert_y = { { 1, 0, 0, 0, -1, 1 } };
static const struct matrix swap_xy = { { 0, 1, 0, 1, 0, 0 } };

/* Clockwise, as in libinput's manual. */
static const struct matrix rotations[] = {
	[ROTATE_0] = { { 1, 0, 0, 0, 1, 0 } },
	[ROTATE_90] = { { 0, -1, 1, 1, 0, 0 } },
	[ROTATE_180] = { { -1, 0, 1, 0, -1, 1 } },
	[ROTATE_270] = { { 0, 1, 0, -1, 0, 1 } },
};

static struct matrix scaling(double x, double y)
{
	return (struct matrix){ { x, 0, 0, 0, y, 0 } };
}

static int32_t round_within(double value, int32_t low, int32_t high)
{
	if (value <= low)
		return low;
	return value >= high ? high : (int32_t)(value + 0.5);
}

static struct screen_axis measure_axis(int32_t size, double millimetres)
{
	/* 0 means unknown. libinput refuses a device that has a resolution on only one axis. */
	return (struct screen_axis){
		.size = size,
		.resolution = millimetres > 0 ? round_within(size / millimetres, 1, INT16_MAX) : 0,
	};
}

static void size_screen(struct transform *transform, const struct axes_spec *spec,
			const struct chip_geometry *declared)
{
	struct screen_axis x = measure_axis(declared->size_x, spec->width_mm);
	struct screen_axis y = measure_axis(declared->size_y, spec->height_mm);
	const bool sideways = spec->rotate == ROTATE_90 || spec->rotate == ROTATE_270;
	const bool swapped = spec->swap_xy != sideways;

	/* If only one length is known, assume that both axes have the same resolution. */
	if (!x.resolution)
		x.resolution = y.resolution;
	if (!y.resolution)
		y.resolution = x.resolution;
	transform->x = swapped ? y : x;
	transform->y = swapped ? x : y;
}

void transform_init(struct transform *transform, const struct axes_spec *spec,
		    const struct chip_geometry *reported, const struct chip_geometry *declared)
{
	size_screen(transform, spec, declared);

	const struct matrix to_units = scaling(transform->x.size - 1, transform->y.size - 1);
	struct matrix matrix = scaling(1.0 / (reported->size_x - 1), 1.0 / (reported->size_y - 1));

	if (spec->invert_x)
		matrix = matrix_then(matrix, invert_x);
	if (spec->invert_y)
		matrix = matrix_then(matrix, invert_y);
	if (spec->swap_xy)
		matrix = matrix_then(matrix, swap_xy);
	matrix = matrix_then(matrix, rotations[spec->rotate]);
	matrix = matrix_then(matrix, spec->calibration);
	transform->chip_to_screen = matrix_then(matrix, to_units);
}

/* `rightward` is the first of the four swipes that `swipe` belongs to. */
static enum gesture turn_swipe(const double *m, enum gesture swipe, enum gesture rightward)
{
	const unsigned int direction = swipe - rightward + GESTURE_SWIPE_RIGHT;
	const size_t column = direction >= GESTURE_SWIPE_DOWN;
	const double sign =
		direction == GESTURE_SWIPE_LEFT || direction == GESTURE_SWIPE_UP ? -1 : 1;
	const double x = sign * m[column];
	const double y = sign * m[MATRIX_SIZE / 2 + column];
	const enum gesture across = x > 0 ? GESTURE_SWIPE_RIGHT : GESTURE_SWIPE_LEFT;
	const enum gesture along = y > 0 ? GESTURE_SWIPE_DOWN : GESTURE_SWIPE_UP;

	return (fabs(x) > fabs(y) ? across : along) - GESTURE_SWIPE_RIGHT + rightward;
}

static enum gesture turn_gesture(const double *m, enum gesture gesture)
{
	const bool mirrored = m[0] * m[4] < m[1] * m[3];

	if (gesture >= GESTURE_SWIPE_RIGHT && gesture <= GESTURE_SWIPE_UP)
		return turn_swipe(m, gesture, GESTURE_SWIPE_RIGHT);
	if (gesture >= GESTURE_WAKE_SWIPE_RIGHT && gesture <= GESTURE_WAKE_SWIPE_UP)
		return turn_swipe(m, gesture, GESTURE_WAKE_SWIPE_RIGHT);
	if (mirrored && gesture == GESTURE_CLOCKWISE)
		return GESTURE_ANTICLOCKWISE;
	return mirrored && gesture == GESTURE_ANTICLOCKWISE ? GESTURE_CLOCKWISE : gesture;
}

void transform_apply(const struct transform *transform, struct frame *frame)
{
	const double *m = transform->chip_to_screen.m;

	frame->gesture = turn_gesture(m, frame->gesture);
	for (uint8_t i = 0; i < frame->count; i++) {
		struct contact *contact = &frame->contacts[i];
		const double x = contact->x;
		const double y = contact->y;

		contact->x = round_within(m[0] * x + m[1] * y + m[2], 0, transform->x.size - 1);
		contact->y = round_within(m[3] * x + m[4] * y + m[5], 0, transform->y.size - 1);
	}
}
