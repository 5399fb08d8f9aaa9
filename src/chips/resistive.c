#include "chips/resistive.h"

#include <stdlib.h>
#include <sys/param.h>

enum {
	VALUE_MAX = RESISTIVE_RANGE - 1,
	/* Untouched, z1 is near 0 and z2 near VALUE_MAX. */
	Z1_IDLE_MAX = 16,
	Z1_LEAK_MAX = 150, /* the most that an NS2009 driver allows for an untouched panel */
	/* The tests for a touch in the NS2009 drivers, and in the XPT2046_Touchscreen library. */
	Z1_TOUCHED_MIN = 80,
	Z_SUM_TOUCHED_MIN = 400,
	/* A guess: the visible glass starts this far from the ends of the range. */
	GLASS_MARGIN = 100,
	/* Guesses: how far conversions of a burst differ by noise, and when they are useless. */
	CONVERSION_NOISE = 16,
	CONVERSION_SPREAD_MAX = 128,
	/* Guesses: how far a sample may be from where it was expected, and its pressure change. */
	POSITION_TOLERANCE = 32,
	PRESSURE_CHANGE_DIVISOR = 4,
};

const struct sleep_mode resistive_sleep_modes[] = {
	{ "sleep", "stop sampling", WAKE_BY_BUS, 0, false },
	{ 0 },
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

/* How far `sample` is from `from` plus `steps` times `step`. */
static int32_t miss(const struct resistive_sample *sample, const struct resistive_sample *from,
		    const struct resistive_sample *step, int32_t steps)
{
	return MAX(abs(sample->x - from->x - steps * step->x),
		   abs(sample->y - from->y - steps * step->y));
}

/* A fast pen is less exact. */
static int32_t tolerance(const struct resistive_sample *step)
{
	return POSITION_TOLERANCE + (abs(step->x) + abs(step->y)) / 2;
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
	       miss(sample, &panel->accepted, &panel->step, (int32_t)panel->accepted_age) <=
		       tolerance(&panel->step);
}

/*
 * The pressure is steady, and the pen rests or moves as in the previous samples. Two wrong
 * samples and a right one are now and then roughly in line, so a rough line needs a fourth.
 */
static bool agrees_with_previous(struct resistive *panel, const struct resistive_sample *sample)
{
	const struct resistive_sample *previous = &panel->previous;
	const struct resistive_sample step = step_between(&panel->before_previous, previous, 1);
	const int32_t off_line = panel->count > 1 ? miss(sample, previous, &step, 1) : INT32_MAX;
	const bool was_in_line = panel->is_in_line;

	panel->is_in_line = off_line <= tolerance(&step);
	if (!panel->count)
		return false;
	/* A tap's pressure is never steady, and a slow bus gives only two or three samples of it.
	 */
	if (pressure_drops(previous, sample) || pressure_drops(sample, previous))
		return !panel->accepted_age &&
		       miss(sample, previous, &step, 0) <= POSITION_TOLERANCE / 2;
	return MIN(miss(sample, previous, &step, 0), off_line) <= POSITION_TOLERANCE ||
	       (was_in_line && panel->is_in_line);
}

/* Returns false if the sample must be held back. After a drop in pressure, three must agree. */
static bool track(struct resistive *panel, const struct resistive_sample *sample)
{
	const bool continues = continues_accepted(panel, sample);
	const bool agrees = agrees_with_previous(panel, sample);
	const bool accepted =
		continues ||
		(agrees && (panel->has_agreed || !pressure_drops(&panel->accepted, sample)));

	panel->has_agreed = agrees;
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
		/* One alone is no lift: on a busy bus, the next sample may be too late. */
		if (panel->accepted_age == 1) {
			panel->accepted_age++;
			panel->count = 1;
			frame->flags |= FRAME_NOISE;
		} else {
			resistive_lift(panel);
		}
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

/*
 * The mean of the two that are closest, and of the third if it is near them. Raises `spread` to the
 * distance of the two.
 */
static int32_t combine(const uint16_t values[static RESISTIVE_CONVERSIONS], int32_t *spread)
{
	const int32_t sum = values[0] + values[1] + values[2];
	const int32_t low = MIN(MIN(values[0], values[1]), values[2]);
	const int32_t high = MAX(MAX(values[0], values[1]), values[2]);
	const int32_t middle = sum - low - high;
	const int32_t closest = MIN(middle - low, high - middle);

	*spread = MAX(*spread, closest);
	if (high - low <= 2 * (CONVERSION_NOISE + closest))
		return (sum + 1) / RESISTIVE_CONVERSIONS;
	return (middle + (middle - low == closest ? low : high) + 1) / 2;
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

/* On some boards z1 is well above 0 without a touch. Then y and z2 still lie at their rail. */
static bool plates_are_apart(int32_t y, int32_t z1, int32_t z2)
{
	return z1 <= (VALUE_MAX - MIN(y, z2) <= Z1_IDLE_MAX ? Z1_LEAK_MAX : Z1_IDLE_MAX);
}

/*
 * Each of the usual two tests misses light touches at one edge of the glass, and both miss them in
 * the corner between. There z1 and z2 leave their rails only a little, but x and y do so clearly.
 */
static bool plates_touch(int32_t x, int32_t y, int32_t z1, int32_t z2)
{
	if (plates_are_apart(y, z1, z2))
		return false;
	return z1 >= Z1_TOUCHED_MIN || z1 + VALUE_MAX - z2 >= Z_SUM_TOUCHED_MIN ||
	       (VALUE_MAX - z2 > Z1_IDLE_MAX && MIN(x, VALUE_MAX - y) >= GLASS_MARGIN);
}

void resistive_add_burst(struct resistive *panel, struct chip *chip,
			 const struct resistive_burst *burst, struct frame *frame)
{
	int32_t spread = 0;
	const int32_t x = combine(burst->values[CHANNEL_X], &spread);
	const int32_t y = combine(burst->values[CHANNEL_Y], &spread);
	const int32_t z1 = combine(burst->values[CHANNEL_Z1], &spread);
	const int32_t z2 = combine(burst->values[CHANNEL_Z2], &spread);
	const bool touched = plates_touch(x, y, z1, z2);

	store_report(&chip->report, burst);
	if (chip->by_edge || !touched)
		resistive_lift(panel);
	if (!touched) {
		frame_flag_if(frame, FRAME_PROXIMITY, !plates_are_apart(y, z1, z2));
	} else if (spread > CONVERSION_SPREAD_MAX) {
		frame->flags |= FRAME_NOISE | FRAME_PROXIMITY;
	} else {
		/* The contact's resistance is the X plate's times x / 4096 * (z2 - z1) / z1. */
		const int32_t pressure =
			resistive_pressure((int64_t)x * (z2 - z1), (int64_t)RESISTIVE_RANGE * z1);

		resistive_add_sample(panel, &(struct resistive_sample){ x, y, pressure }, frame);
	}
}
