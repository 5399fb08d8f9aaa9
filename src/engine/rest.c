#include "engine/rest.h"

#include <stdlib.h>
#include <sys/param.h>

#include "chips/resistive.h"

enum {
	AXES = 2,
	UNIT = 256, /* fractions in a chip unit */
	FIT_SAMPLES = 8,
	REST_SAMPLES = 16,
	MEAN_SAMPLES = 8,
	MEAN_SAMPLES_MIN = 3,
	/* A pen has stopped when progress takes this many times as long as before. */
	STOP_FACTOR = 3,
	STOP_SAMPLES_MIN = 8,
	STOP_SAMPLES_MAX = 48,
	NOISE_SAMPLES = 32,
	NOISE_FACTOR_MAX = 4,
};

void rest_init(struct rest *rest, int32_t noise)
{
	*rest = (struct rest){ .noise = noise, .measured_noise = noise * UNIT };
}

/* A panel that is noisier than the setting says gets more room. */
static int32_t noise_of(const struct rest *rest)
{
	const int32_t set = rest->noise * UNIT;

	return MIN(MAX(rest->measured_noise, set), NOISE_FACTOR_MAX * set);
}

/*
 * The change of speed between samples is nearly all noise while the pen is slow. Noise shows on
 * both axes, so take the smaller. Its mean is about 2/5 of how far a resting pen strays.
 */
static void measure_noise(struct rest *rest, const int32_t sample[static AXES])
{
	const int32_t noise = noise_of(rest);
	int32_t change = 2 * noise;

	for (size_t i = 0; i < AXES; i++) {
		const int32_t *previous = rest->axes[i].previous;

		if (abs(sample[i] - previous[1]) > NOISE_FACTOR_MAX * noise)
			return;
		change = MIN(change, abs(sample[i] - 2 * previous[0] + previous[1]));
	}
	rest->measured_noise += (5 * change / 2 - rest->measured_noise) / NOISE_SAMPLES;
}

/*
 * Least squares, updated sample by sample (an alpha-beta filter). Unlike a mean, a line does not
 * lag behind a steady pen. A sample that is far from it starts a new line, and is passed on.
 */
static void fit_line(struct rest *rest, const int32_t sample[static AXES])
{
	int32_t n = MIN(rest->fit_count + 1, FIT_SAMPLES);

	for (size_t i = 0; i < AXES; i++)
		if (abs(sample[i] - rest->axes[i].fitted - rest->axes[i].speed) >
		    2 * noise_of(rest))
			n = 2;
	for (size_t i = 0; i < AXES; i++) {
		struct rest_axis *axis = &rest->axes[i];
		const int32_t error = sample[i] - axis->fitted - axis->speed;

		axis->fitted += axis->speed + error * 2 * (2 * n - 1) / (n * (n + 1));
		axis->speed += error * 6 / (n * (n + 1));
		axis->previous[1] = axis->previous[0];
		axis->previous[0] = sample[i];
	}
	rest->fit_count = n;
}

static void set_anchor(struct rest *rest, bool is_moving)
{
	for (size_t i = 0; i < AXES; i++)
		rest->axes[i].anchor = rest->axes[i].fitted;
	rest->is_moving = is_moving;
	rest->progress_age = rest->anchor_age;
	rest->anchor_age = 0;
}

static void follow_moving_pen(struct rest *rest)
{
	const int32_t timeout =
		MIN(MAX(STOP_FACTOR * rest->progress_age, STOP_SAMPLES_MIN), STOP_SAMPLES_MAX);

	if (abs(rest->axes[0].fitted - rest->axes[0].anchor) > noise_of(rest) ||
	    abs(rest->axes[1].fitted - rest->axes[1].anchor) > noise_of(rest))
		set_anchor(rest, true);
	else if (rest->anchor_age >= timeout)
		set_anchor(rest, false);
}

/*
 * The first anchor is a single position, which may be far off. A mean is more exact, so a step
 * shows against it. Once the anchor is a mean too, a slow start shows between the two.
 */
static bool starts_to_move(const struct rest *rest, const struct rest_axis *axis)
{
	const int32_t noise = noise_of(rest);

	return abs(axis->fitted - axis->anchor) > 3 * noise ||
	       (rest->anchor_age > MEAN_SAMPLES_MIN &&
		abs(axis->fitted - axis->mean) > 2 * noise) ||
	       (rest->anchor_age > REST_SAMPLES && abs(axis->mean - axis->anchor) > noise);
}

static void follow_resting_pen(struct rest *rest)
{
	const int32_t age = rest->anchor_age;

	if (starts_to_move(rest, &rest->axes[0]) || starts_to_move(rest, &rest->axes[1])) {
		set_anchor(rest, true);
		return;
	}
	for (size_t i = 0; i < AXES; i++) {
		struct rest_axis *axis = &rest->axes[i];

		axis->mean += (axis->previous[0] - axis->mean) /
			      (age > REST_SAMPLES ? MEAN_SAMPLES : age);
		if (age == REST_SAMPLES)
			axis->anchor = axis->mean;
	}
}

static void land(struct rest *rest, const int32_t sample[static AXES])
{
	for (size_t i = 0; i < AXES; i++)
		rest->axes[i] = (struct rest_axis){ .previous = { sample[i], sample[i] },
						    .fitted = sample[i] };
	rest->fit_count = 1;
	set_anchor(rest, false);
}

/* A line can overshoot the edge of the panel. */
static int32_t position_of(const struct rest *rest, const struct rest_axis *axis)
{
	const int32_t position = rest->is_moving ? axis->fitted : axis->anchor;

	return MIN(MAX((position + UNIT / 2) / UNIT, 0), RESISTIVE_RANGE - 1);
}

void rest_apply(struct rest *rest, struct frame *frame)
{
	struct contact *pen = &frame->contacts[0];
	const bool was_down = rest->is_down;

	rest->is_down = rest->noise && frame->count;
	if (!rest->is_down)
		return;

	const int32_t sample[AXES] = { pen->x * UNIT, pen->y * UNIT };

	if (!was_down || pen->id != rest->id) {
		rest->id = pen->id;
		land(rest, sample);
		return;
	}
	measure_noise(rest, sample);
	fit_line(rest, sample);
	rest->anchor_age = MIN(rest->anchor_age + 1, STOP_SAMPLES_MAX);
	if (rest->is_moving)
		follow_moving_pen(rest);
	else
		follow_resting_pen(rest);
	pen->x = position_of(rest, &rest->axes[0]);
	pen->y = position_of(rest, &rest->axes[1]);
}
