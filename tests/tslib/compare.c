/*
 * Prints the table of docs/resistive.md. touchd reads a modelled XPT2046, and tslib is given the
 * sample of each of those bursts at the same time. Fails if touchd is worse than tslib's default.
 */
#include <math.h>
#include <stdio.h>

#include "chain.h"
#include "model/resistive.h"
#include "support/harness.h"
#include "support/sim.h"

#define TS_CONF "/etc/ts.conf"
#define MEDIAN_LINE "# module median"

enum contender {
	TOUCHD,
	TSLIB,
	TSLIB_MEDIAN,
	CONTENDER_COUNT,
};

/* Times are milliseconds, and distances are the converter's units. */
enum {
	STROKES = 100,
	STROKE_TIME_MAX = 2000,
	TIME_AFTER_LIFT = 100,
	HOLD_TIME = 100, /* before a drag */
	REST_TIME = 1000,
	CALM_TIME = 50, /* from a landing or a stop until the pen counts as resting */
	TAP_TIME = 40,
	RAMP_TIME = 40, /* in which a drag gets up to speed */
	RAMP_STEPS = 4,
	START_TIME = 250,
	LEG_TIME = 100, /* of a zigzag */
	LEGS = 8,
	DRAG_TIME_MAX = 1000,
	DRAG_LENGTH_MAX = 2800,
	CENTRE = 2048,
	PLACE_SPREAD = 300,
	SPIKE_MIN = 100,
	SPIKE_MAX = 1200,
	STRAY_MAX = 50,	  /* further than this from the pen's path is a spike */
	PATH_MEMORY = 30, /* an output this late is still on the path */
	BURST_RESULTS = 3,
};

enum shape {
	SHAPE_REST,
	SHAPE_TAP,
	SHAPE_DRAG,
	SHAPE_DRAG_UNDER_WAY, /* its start is not scored */
	SHAPE_DRAG_AND_REST,
	SHAPE_ZIGZAG,
};

enum spike {
	SPIKE_NONE,
	SPIKE_WEAK, /* the pressure halves */
	SPIKE_FIRM,
};

/* What Linux's driver would tell tslib in one millisecond. */
struct sample {
	int32_t x;
	int32_t y;
	int32_t pressure; /* 0 if there is no new sample */
	bool is_lifted;
};

struct velocity {
	double x;
	double y;
};

/* One stroke, by the millisecond. The pen is down for `length`, and is scored from `start`. */
struct trace {
	int start;
	int length;
	struct pen truth[STROKE_TIME_MAX];
	struct velocity velocities[STROKE_TIME_MAX];
	struct sample samples[STROKE_TIME_MAX];
	struct shown_pen shown[CONTENDER_COUNT][STROKE_TIME_MAX];
};

typedef double score_function(const struct trace *trace, const struct shown_pen *shown);

struct row {
	const char *name;
	score_function *score;
	enum shape shape;
	int speed; /* units a second */
	enum spike spike;
	uint32_t flaws; /* beside noise and slow plates */
	uint8_t extra_noise;
	bool only_shown; /* touchd gives this up on purpose */
};

struct stroke {
	size_t count;
	struct stroke_point points[RESISTIVE_STROKE_POINTS];
};

static struct sim *sim;
static struct port_ops sim_ops;
static struct chain chains[CONTENDER_COUNT];
static struct sample latest_sample;

/* The mean of the last results of an XPT2046 command in a transfer, or 0 if there are none. */
static int32_t mean_result(const struct transfer *transfer, uint8_t command)
{
	const uint8_t channel_mask = 0xF0;
	int32_t sum = 0;
	int count = 0;

	for (size_t i = transfer->tx_length - 2; i-- && count < BURST_RESULTS;) {
		if ((transfer->tx[i] & channel_mask) == command) {
			sum += get_be16(transfer->rx + i + 1) >> 3;
			count++;
		}
	}
	return (sum + BURST_RESULTS / 2) / BURST_RESULTS;
}

/* Like a well set-up ads7846.c, this keeps lifts, 4095 and weak samples away from tslib. */
static void keep_burst_for_tslib(const struct transfer *transfer)
{
	static const uint8_t commands[RESISTIVE_CHANNELS] = { 0xD0, 0x90, 0xB0, 0xC0 };
	const int32_t x = mean_result(transfer, commands[RESISTIVE_X]);
	const int32_t y = mean_result(transfer, commands[RESISTIVE_Y]);
	const int32_t z1 = mean_result(transfer, commands[RESISTIVE_Z1]);
	const int32_t z2 = mean_result(transfer, commands[RESISTIVE_Z2]);

	if (model_int_is_high(&sim->model) || !x || !z1 || x == RESISTIVE_MAX || y == RESISTIVE_MAX)
		return;

	const double contact_by_plate = (double)x / (RESISTIVE_MAX + 1) * (z2 - z1) / z1;
	const int32_t pressure = (int32_t)(UINT8_MAX / (1 + contact_by_plate));

	require(!latest_sample.pressure, "two bursts in one look");
	if (pressure >= sim->config.engine.chip.min_pressure)
		latest_sample = (struct sample){ x, y, pressure };
}

/* Here a burst takes time, or both would seem to know where the pen is going to be. */
static int share_transfer(struct port *port, const struct transfer *transfer)
{
	const int r = sim_ops.transfer(port, transfer);

	sim->now = usec_max(sim->now, resistive_of(&sim->model)->bus_time);
	keep_burst_for_tslib(transfer);
	return r;
}

static void start_contenders(void)
{
	static struct panel panel;
	static struct port_ops ops;
	char *config = read_file(TS_CONF);
	char *median = strstr(config, MEDIAN_LINE);

	chain_open(&chains[TSLIB], "default", config);
	require(median, TS_CONF " is not Debian's: it lacks \"" MEDIAN_LINE "\"");
	*median = ' ';
	chain_open(&chains[TSLIB_MEDIAN], "median", config);

	panel = panels[PANEL_XPT2046];
	panel.config = "[touch]\nprotocol = xpt2046\n";
	sim = sim_new(&panel, 0, "");
	ops = sim_ops = *sim->port.ops;
	ops.transfer = share_transfer;
	sim->port.ops = &ops;
	sim_start(sim);
}

static double random_angle(uint64_t *seed)
{
	return random_below(seed, 360) * M_PI / 180;
}

static void add_leg(struct stroke *stroke, int time, double speed, double angle)
{
	struct stroke_point point = stroke->points[stroke->count - 1];

	point.time += (int32_t)MSEC(time);
	point.pen.x += (int32_t)lround(speed * time / 1000 * cos(angle));
	point.pen.y += (int32_t)lround(speed * time / 1000 * sin(angle));
	stroke->points[stroke->count++] = point;
}

static int time_of(const struct stroke *stroke)
{
	return (int)(stroke->points[stroke->count - 1].time / MSEC(1));
}

static void add_drag(struct stroke *stroke, int speed, double angle)
{
	const int time = DRAG_LENGTH_MAX * 1000 / speed - RAMP_TIME / 2;

	stroke->points[0].pen.x -= (int32_t)(DRAG_LENGTH_MAX * cos(angle) / 2);
	stroke->points[0].pen.y -= (int32_t)(DRAG_LENGTH_MAX * sin(angle) / 2);
	add_leg(stroke, HOLD_TIME, 0, 0);
	for (int i = 0; i < RAMP_STEPS; i++)
		add_leg(stroke, RAMP_TIME / RAMP_STEPS, speed * (i + 0.5) / RAMP_STEPS, angle);
	add_leg(stroke, time < DRAG_TIME_MAX ? time : DRAG_TIME_MAX, speed, angle);
}

/* Returns the time from which the stroke is scored. */
static int plan_stroke(struct stroke *stroke, const struct row *row, uint64_t *seed)
{
	const double angle = random_angle(seed);
	struct pen *pen = &stroke->points[0].pen;

	*stroke = (struct stroke){ .count = 1 };
	pen->x = CENTRE - PLACE_SPREAD + (int32_t)random_below(seed, 2 * PLACE_SPREAD);
	pen->y = CENTRE - PLACE_SPREAD + (int32_t)random_below(seed, 2 * PLACE_SPREAD);
	pen->ohms = RESISTIVE_FIRM_OHMS + (int32_t)random_below(seed, RESISTIVE_FIRM_OHMS);
	switch (row->shape) {
	case SHAPE_REST:
		add_leg(stroke, CALM_TIME + REST_TIME, 0, 0);
		return CALM_TIME;
	case SHAPE_TAP:
		add_leg(stroke, TAP_TIME, 0, 0);
		return 0;
	case SHAPE_DRAG:
		add_drag(stroke, row->speed, angle);
		return HOLD_TIME;
	case SHAPE_DRAG_UNDER_WAY:
		add_drag(stroke, row->speed, angle);
		return HOLD_TIME + START_TIME;
	case SHAPE_DRAG_AND_REST:
		add_drag(stroke, row->speed, angle);
		add_leg(stroke, CALM_TIME + REST_TIME / 2, 0, 0);
		return time_of(stroke) - REST_TIME / 2;
	default:
		add_leg(stroke, HOLD_TIME, 0, 0);
		for (int i = 0; i < LEGS; i++)
			add_leg(stroke, LEG_TIME, row->speed, angle + i * 2 * M_PI / 3);
		return HOLD_TIME;
	}
}

static void add_spike(enum spike spike, uint64_t *seed)
{
	const double angle = random_angle(seed);
	const double size = SPIKE_MIN + random_below(seed, SPIKE_MAX - SPIKE_MIN);

	resistive_spike(&sim->model, (int32_t)(size * cos(angle)), (int32_t)(size * sin(angle)),
			spike == SPIKE_WEAK);
}

static struct velocity velocity_at(const struct stroke *stroke, int time)
{
	for (size_t i = 1; i < stroke->count; i++) {
		const struct stroke_point *from = &stroke->points[i - 1];
		const struct stroke_point *to = &stroke->points[i];
		const double duration = (double)(to->time - from->time) / MSEC(1);

		if (MSEC(time) < to->time)
			return (struct velocity){ (to->pen.x - from->pen.x) / duration,
						  (to->pen.y - from->pen.y) / duration };
	}
	return (struct velocity){ 0 };
}

static void play_to_touchd(struct trace *trace, const struct row *row, uint64_t *seed)
{
	const struct seen_contact *contact = &sim->viewer.contacts[0];
	const usec_t start = sim->now;
	struct stroke stroke;

	trace->start = plan_stroke(&stroke, row, seed);
	trace->length = time_of(&stroke);

	const int spike_time =
		trace->start + (int)random_below(seed, (trace->length - trace->start) * 3 / 4);

	model_update(&sim->model, sim->now);
	resistive_play(&sim->model, stroke.points, stroke.count);
	for (int time = 0; time < trace->length + TIME_AFTER_LIFT; time++) {
		if (row->spike && time == spike_time)
			add_spike(row->spike, seed);
		/* Look at a random moment, so that the looks are not in step with the samples. */
		sim_run(sim, start + MSEC(time) + random_below(seed, MSEC(1)) - sim->now);
		trace->truth[time] = resistive_stroke_at(&sim->model, sim->now);
		trace->shown[TOUCHD][time] =
			(struct shown_pen){ contact->down, contact->x, contact->y };
		trace->velocities[time] = velocity_at(&stroke, time);
		trace->samples[time] = latest_sample;
		trace->samples[time].is_lifted = model_int_is_high(&sim->model);
		latest_sample.pressure = 0;
	}
}

/* The module "pthres" has static variables, so two chains must take turns by whole strokes. */
static void play_to_tslib(struct trace *trace, enum contender contender)
{
	struct chain *chain = &chains[contender];

	for (int time = 0; time < trace->length + TIME_AFTER_LIFT; time++) {
		const struct sample *sample = &trace->samples[time];

		if (sample->pressure)
			chain_add_sample(chain, sample->x, sample->y, sample->pressure);
		if (sample->is_lifted)
			chain_lift(chain);
		trace->shown[contender][time] = chain->pen;
	}
}

static double distance(const struct shown_pen *shown, const struct pen *pen)
{
	return hypot(shown->x - pen->x, shown->y - pen->y);
}

static double rms_error(const struct trace *trace, const struct shown_pen *shown)
{
	double sum = 0;

	for (int time = trace->start; time < trace->length; time++) {
		require(shown[time].down, "a touch is missing");
		sum += pow(distance(&shown[time], &trace->truth[time]), 2);
	}
	return sqrt(sum / (trace->length - trace->start));
}

static double movement(const struct trace *trace, const struct shown_pen *shown)
{
	double sum = 0;

	for (int time = trace->start; time < trace->length; time++)
		sum += hypot(shown[time].x - shown[time - 1].x, shown[time].y - shown[time - 1].y);
	return sum * 1000 / (trace->length - trace->start);
}

static double percent_astray(const struct trace *trace, const struct shown_pen *shown)
{
	for (int time = 0; time < trace->length + TIME_AFTER_LIFT; time++) {
		bool is_on_path = !shown[time].down;

		for (int then = time; then >= 0 && then > time - PATH_MEMORY; then--)
			is_on_path |= distance(&shown[time], &trace->truth[then]) <= STRAY_MAX;
		if (!is_on_path)
			return 100;
	}
	return 0;
}

/* How far the output is behind the pen along its way, divided by the pen's speed. */
static double lag(const struct trace *trace, const struct shown_pen *shown)
{
	double behind = 0;
	double squared_speed = 0;

	for (int time = trace->start; time < trace->length; time++) {
		const struct pen *pen = &trace->truth[time];
		const struct velocity *velocity = &trace->velocities[time];

		require(shown[time].down, "a touch is missing");
		behind += (pen->x - shown[time].x) * velocity->x +
			  (pen->y - shown[time].y) * velocity->y;
		squared_speed += velocity->x * velocity->x + velocity->y * velocity->y;
	}
	return behind / squared_speed;
}

static double landing_delay(const struct trace *trace, const struct shown_pen *shown)
{
	int time = 0;

	while (!shown[time].down)
		require(++time < trace->length, "a tap is missing");
	return time;
}

static double lift_delay(const struct trace *trace, const struct shown_pen *shown)
{
	int time = trace->length;

	while (shown[time].down)
		require(++time < trace->length + TIME_AFTER_LIFT, "a lift is missing");
	return time - trace->length;
}

static const struct row rows[] = {
	{ "At rest: error, RMS", rms_error, SHAPE_REST },
	{ "... after a drag", rms_error, SHAPE_DRAG_AND_REST, 4000 },
	{ "... with three times the noise", rms_error, SHAPE_REST, .extra_noise = 2 },
	{ "At rest: movement in a second", movement, SHAPE_REST },
	{ "... after a drag", movement, SHAPE_DRAG_AND_REST, 4000 },
	{ "... with three times the noise", movement, SHAPE_REST, .extra_noise = 2 },
	{ "Spikes let through, %: at rest, as pressure halves", percent_astray, SHAPE_REST, 0,
	  SPIKE_WEAK },
	{ "... at rest, at full pressure", percent_astray, SHAPE_REST, 0, SPIKE_FIRM },
	{ "... in a drag, as pressure halves", percent_astray, SHAPE_DRAG, 4000, SPIKE_WEAK },
	{ "... in a drag, at full pressure", percent_astray, SHAPE_DRAG, 4000, SPIKE_FIRM },
	{ "... taps with a wrong landing or lift", percent_astray, SHAPE_TAP,
	  .flaws = RESISTIVE_SOFT_EDGES | RESISTIVE_GHOSTS },
	{ "Lag, ms: at 100 units a second, once under way", lag, SHAPE_DRAG_UNDER_WAY, 100 },
	{ "... at 100, from rest (not judged)", lag, SHAPE_DRAG, 100, .only_shown = true },
	{ "... at 250, from rest, as are those below", lag, SHAPE_DRAG, 250 },
	{ "... at 500", lag, SHAPE_DRAG, 500 },
	{ "... at 2000", lag, SHAPE_DRAG, 2000 },
	{ "... at 10000", lag, SHAPE_DRAG, 10000 },
	{ "... at 30000", lag, SHAPE_DRAG, 30000 },
	{ "... in sharp turns at 1000", lag, SHAPE_ZIGZAG, 1000 },
	{ "... in sharp turns at 8000", lag, SHAPE_ZIGZAG, 8000 },
	{ "Error in a drag at 500, RMS", rms_error, SHAPE_DRAG, 500 },
	{ "... in sharp turns at 1000", rms_error, SHAPE_ZIGZAG, 1000 },
	{ "Delay of the landing, ms (not judged)", landing_delay, SHAPE_TAP, .only_shown = true },
	{ "Delay of the lift, ms (not judged)", lift_delay, SHAPE_TAP, .only_shown = true },
};

TEST_EACH(touchd_is_at_least_as_good, ARRAY_SIZE(rows))
{
	static struct trace trace;
	const struct row *row = &rows[_i];
	double scores[CONTENDER_COUNT] = { 0 };
	uint64_t seed = _i + 1;

	start_contenders();
	sim->model.spec.variant = RESISTIVE_NOISE | RESISTIVE_SLOW_PLATES | row->flaws;
	resistive_seed(&sim->model, (uint32_t)seed);
	resistive_of(&sim->model)->extra_noise = row->extra_noise;
	for (int stroke = 0; stroke < STROKES; stroke++) {
		play_to_touchd(&trace, row, &seed);
		play_to_tslib(&trace, TSLIB);
		play_to_tslib(&trace, TSLIB_MEDIAN);
		for (int i = 0; i < CONTENDER_COUNT; i++)
			scores[i] += row->score(&trace, trace.shown[i]) / STROKES;
	}
	if (_i == 0)
		printf("\n| | touchd | tslib | tslib with median |\n|---|---|---|---|\n");
	printf("| %s | %.1f | %.1f | %.1f |\n", row->name, scores[TOUCHD], scores[TSLIB],
	       scores[TSLIB_MEDIAN]);
	fflush(stdout);
	require(row->only_shown || scores[TOUCHD] <= scores[TSLIB], "tslib is better: %s",
		row->name);
}
