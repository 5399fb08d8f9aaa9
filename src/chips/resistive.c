#include "chips/resistive.h"

#include <stdlib.h>
#include <sys/param.h>

enum {
	VALUE_MAX = RESISTIVE_RANGE - 1,
	/* Untouched, z1 is near 0 and z2 near VALUE_MAX. */
	Z1_IDLE_MAX = 16,
	/* The tests for a touch in the NS2009 drivers, and in the XPT2046_Touchscreen library. */
	Z1_TOUCHED_MIN = 80,
	Z_SUM_TOUCHED_MIN = 400,
	/* Guesses: how far two conversions of a burst differ by noise, and when they are useless.
	 */
	CONVERSION_NOISE = 16,
	CONVERSION_SPREAD_MAX = 128,
	/* Guesses: how far a sample may be from where it was expected, and its pressure change. */
	POSITION_TOLERANCE = 32,
	PRESSURE_CHANGE_DIVISOR = 4,
};

void resistive_init(struct resistive *panel, struct chip *chip)
{
	resistive_lift(panel);
	chip->identity.geometry = (struct chip_geometry){ RESISTIVE_RANGE, RESISTIVE_RANGE, 1 };
}

void resistive_lift(struct resistive *panel)
{
	*panel = (struct resistive){ 0 };
}

bool resistive_expects_touch(const struct resistive *panel, const struct chip *chip)
{
	return panel->count || chip->by_edge;
}

bool resistive_z1_is_idle(uint16_t z1)
{
	return z1 <= Z1_IDLE_MAX;
}

bool resistive_conversions_agree(uint16_t a, uint16_t b)
{
	return abs(a - b) <= CONVERSION_NOISE;
}

int32_t resistive_pressure(int64_t contact_resistance, int64_t plate_resistance)
{
	return (int32_t)(UINT8_MAX * plate_resistance /
			 (plate_resistance + MAX(contact_resistance, 0)));
}

/* Whether `sample` is about `steps` times `step` away from `from`. A fast pen is less exact. */
static bool is_near(const struct resistive_sample *sample, const struct resistive_sample *from,
		    const struct resistive_sample *step, int32_t steps)
{
	const int32_t tolerance = POSITION_TOLERANCE + (abs(step->x) + abs(step->y)) / 2;

	return abs(sample->x - from->x - steps * step->x) <= tolerance &&
	       abs(sample->y - from->y - steps * step->y) <= tolerance;
}

static struct resistive_sample step_between(const struct resistive_sample *from,
					    const struct resistive_sample *to, int32_t steps)
{
	return (struct resistive_sample){ .x = (to->x - from->x) / steps,
					  .y = (to->y - from->y) / steps };
}

static bool pressure_drops(const struct resistive_sample *from, const struct resistive_sample *to)
{
	return to->pressure < from->pressure - from->pressure / PRESSURE_CHANGE_DIVISOR;
}

/* The pen goes on as it did before, with at most one wrong sample in between. */
static bool continues_accepted(const struct resistive *panel, const struct resistive_sample *sample)
{
	return panel->accepted_age && panel->accepted_age <= 2 &&
	       !pressure_drops(&panel->accepted, sample) &&
	       is_near(sample, &panel->accepted, &panel->step, (int32_t)panel->accepted_age);
}

/* The pressure is steady, and the pen rests or moves as in the previous samples. */
static bool agrees_with_previous(const struct resistive *panel,
				 const struct resistive_sample *sample)
{
	const struct resistive_sample *previous = &panel->previous;
	const struct resistive_sample step = step_between(&panel->before_previous, previous, 1);

	if (!panel->count || pressure_drops(previous, sample) || pressure_drops(sample, previous))
		return false;
	return is_near(sample, previous, &(struct resistive_sample){ 0 }, 0) ||
	       (panel->count > 1 && is_near(sample, previous, &step, 1));
}

/* Returns false if the sample must be held back. */
static bool track(struct resistive *panel, const struct resistive_sample *sample)
{
	const bool continues = continues_accepted(panel, sample);
	const bool accepted = continues || agrees_with_previous(panel, sample);

	if (accepted) {
		panel->step = continues ? step_between(&panel->accepted, sample,
						       (int32_t)panel->accepted_age)
					: step_between(&panel->previous, sample, 1);
		panel->accepted = *sample;
		panel->accepted_age = 0;
	}
	panel->accepted_age += accepted || panel->accepted_age;
	panel->before_previous = panel->previous;
	panel->previous = *sample;
	panel->count = MIN(panel->count + 1, 2);
	return accepted;
}

void resistive_add_sample(struct resistive *panel, const struct resistive_sample *sample,
			  struct frame *frame)
{
	/* An open plate reads like this, even with the pen line low and a sane pressure. */
	if (sample->x == 0 || sample->x == VALUE_MAX || sample->y == VALUE_MAX) {
		resistive_lift(panel);
		frame->flags |= FRAME_PROXIMITY;
		return;
	}
	frame_flag_if(frame, FRAME_NOISE, !track(panel, sample));
	frame_add(frame, (struct contact){
				 .x = sample->x,
				 .y = sample->y,
				 .pressure = (uint8_t)sample->pressure,
			 });
}

/* The mean of the two that are closest. Raises `spread` to their distance. */
static int32_t closest_pair(const uint16_t values[static RESISTIVE_CONVERSIONS], int32_t *spread)
{
	int32_t closest = INT32_MAX;
	int32_t mean = 0;

	for (size_t i = 0; i < RESISTIVE_CONVERSIONS; i++) {
		const int32_t a = values[i];
		const int32_t b = values[(i + 1) % RESISTIVE_CONVERSIONS];

		if (abs(a - b) < closest) {
			closest = abs(a - b);
			mean = (a + b + 1) / 2;
		}
	}
	*spread = MAX(*spread, closest);
	return mean;
}

/* For --dump: the results of x, y, z1 and z2, as 16 bits each with the high byte first. */
static void store_report(struct chip_report *report, const struct resistive_burst *burst)
{
	report->length = 0;
	for (size_t channel = 0; channel < CHANNEL_COUNT; channel++) {
		for (size_t i = 0; i < RESISTIVE_CONVERSIONS; i++) {
			report->data[report->length++] = (uint8_t)(burst->values[channel][i] >> 8);
			report->data[report->length++] = (uint8_t)burst->values[channel][i];
		}
	}
}

void resistive_add_burst(struct resistive *panel, struct chip *chip,
			 const struct resistive_burst *burst, struct frame *frame)
{
	int32_t spread = 0;
	const int32_t x = closest_pair(burst->values[CHANNEL_X], &spread);
	const int32_t y = closest_pair(burst->values[CHANNEL_Y], &spread);
	const int32_t z1 = closest_pair(burst->values[CHANNEL_Z1], &spread);
	const int32_t z2 = closest_pair(burst->values[CHANNEL_Z2], &spread);
	/* Each test alone misses light touches at one edge of the glass. */
	const bool touched = z1 >= Z1_TOUCHED_MIN ||
			     (z1 > Z1_IDLE_MAX && z1 + VALUE_MAX - z2 >= Z_SUM_TOUCHED_MIN);

	store_report(&chip->report, burst);
	if (chip->by_edge || !touched)
		resistive_lift(panel);
	if (!touched) {
		frame_flag_if(frame, FRAME_PROXIMITY, z1 > Z1_IDLE_MAX);
	} else if (spread > CONVERSION_SPREAD_MAX) {
		frame->flags |= FRAME_NOISE | FRAME_PROXIMITY;
	} else {
		/* The contact's resistance is the X plate's times x / 4096 * (z2 - z1) / z1. */
		const int32_t pressure =
			resistive_pressure((int64_t)x * (z2 - z1), (int64_t)RESISTIVE_RANGE * z1);

		resistive_add_sample(panel, &(struct resistive_sample){ x, y, pressure }, frame);
	}
}
