/* What all resistive panels need, with the default settings. The samples are simulated. */
#include "model/resistive.h"

#include <stdlib.h>
#include <sys/param.h>

#include "support/harness.h"
#include "support/sim.h"

static const enum panel_index chips[] = {
	PANEL_XPT2046, PANEL_TSC2007, PANEL_NS2009, PANEL_STMPE, PANEL_STMPE_SPI,
};

#define TIME_TO_LIFT MSEC(100)
#define PATH_MEMORY MSEC(30)

enum {
	SET_UPS = 2 * ARRAY_SIZE(chips), /* each chip with INT, and then polled */
	FIRM = RESISTIVE_FIRM_OHMS,
	LIGHT = 1500,
	STRAY_MAX = 32, /* two pixels on a panel of 240 */
	NOISY = RESISTIVE_NOISE | RESISTIVE_SLOW_PLATES,
};

/* What a program saw of the latest stroke. */
static struct seen {
	unsigned int frames;
	unsigned int moves;
	usec_t moved_at;
	int32_t stray; /* the largest distance from where the pen had just been */
	struct seen_contact first;
	struct seen_contact last;
} seen;

static int32_t distance(const struct seen_contact *contact, struct pen pen)
{
	return MAX(abs(contact->x - pen.x), abs(contact->y - pen.y));
}

static void watch_frame(struct sim *sim)
{
	const struct seen_contact *contact = &sim->viewer.contacts[0];
	int32_t nearest = INT32_MAX;

	if (!contact->down)
		return;
	/* A simulated burst measures a little into the future. */
	for (usec_t time = sim->now - PATH_MEMORY; time < sim->now + MSEC(2); time += 100)
		nearest = MIN(nearest, distance(contact, resistive_stroke_at(&sim->model, time)));
	seen.stray = MAX(seen.stray, nearest);
	if (!seen.frames++) {
		seen.first = *contact;
	} else if (contact->x != seen.last.x || contact->y != seen.last.y) {
		seen.moves++;
		seen.moved_at = sim->now;
	}
	seen.last = *contact;
}

static bool has_int(int set_up)
{
	return (size_t)set_up < ARRAY_SIZE(chips);
}

/* The configuration has no sizes, so positions are in the converter's units. */
static struct sim *start_with(int set_up, uint32_t flaws, const char *more_config)
{
	static struct panel panel;

	panel = panels[chips[set_up % ARRAY_SIZE(chips)]];
	panel.config = format("[touch]\nprotocol = %s\n", panel.spec.family);
	panel.spec.variant |= flaws;

	struct sim *sim = sim_new(&panel, 0, more_config);

	sim->port.has_int = has_int(set_up);
	sim->on_frame = watch_frame;
	resistive_seed(&sim->model, set_up);
	sim_start(sim);
	return sim;
}

static struct sim *start(int set_up, uint32_t flaws)
{
	return start_with(set_up, flaws, "");
}

static void begin_stroke(struct sim *sim, const struct stroke_point *points, size_t count)
{
	seen = (struct seen){ 0 };
	model_update(&sim->model, sim->now);
	resistive_play(&sim->model, points, count);
}

static void begin_press(struct sim *sim, struct pen pen, usec_t time)
{
	begin_stroke(sim, (const struct stroke_point[]){ { 0, pen }, { time, pen } }, 2);
}

static void play(struct sim *sim, const struct stroke_point *points, size_t count)
{
	begin_stroke(sim, points, count);
	sim_run(sim, points[count - 1].time + TIME_TO_LIFT);
}

static void press(struct sim *sim, struct pen pen, usec_t time)
{
	begin_press(sim, pen, time);
	sim_run(sim, time + TIME_TO_LIFT);
}

static struct pen random_pen(uint64_t *seed)
{
	const int32_t x = 300 + (int32_t)random_below(seed, 3500);
	const int32_t y = 300 + (int32_t)random_below(seed, 3500);

	return (struct pen){ x, y, 100 + (int32_t)random_below(seed, 600) };
}

/* There have been this many touches in all, and the latest kept to the pen's path. */
#define assert_clean_touches(sim, count)                                                           \
	require((sim)->viewer.downs == (count) && (sim)->viewer.ups == (count) &&                  \
			!(sim)->viewer.cancels && seen.stray <= STRAY_MAX,                         \
		"%s: %u downs, %u ups and %u cancels for %u touches; %d units astray; "            \
		"log:\n%.900s",                                                                    \
		(sim)->panel->name, (sim)->viewer.downs, (sim)->viewer.ups, (sim)->viewer.cancels, \
		(unsigned int)(count), seen.stray, (sim)->log)

static void assert_healthy(const struct sim *sim)
{
	ck_assert_uint_eq(sim->model.counts.violations, 0);
	assert_lacks(sim->log, "recovering");
	assert_lacks(sim->log, "warning");
}

TEST_EACH(a_tap_of_40_ms_arrives_at_every_phase_without_a_ghost, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS & ~RESISTIVE_SPIKES);
	uint64_t seed = _i;

	for (unsigned int tap = 1; tap <= 300; tap++) {
		sim_run(sim, random_below(&seed, MSEC(tap % 10 ? 50 : 3000)));
		press(sim, random_pen(&seed), MSEC(40));
		assert_clean_touches(sim, tap);
	}
	assert_healthy(sim);
}

/* At 50 kHz, as some makers set it, a sample takes 5 ms and comes only every 10 ms. */
TEST_EACH(a_tap_of_40_ms_whose_pressure_rises_and_falls_arrives_on_a_slow_bus, 3)
{
	struct sim *sim =
		start_with(0, RESISTIVE_NOISE | RESISTIVE_SLOW_PLATES | RESISTIVE_SOFT_EDGES,
			   "spi-hz = 50000\npoll-hz = 100");
	const int32_t ohms = (const int32_t[]){ 600, 900, 1500 }[_i];
	uint64_t seed = _i;

	for (unsigned int tap = 1; tap <= 100; tap++) {
		const struct pen pen = random_pen(&seed);
		const struct stroke_point points[] = {
			{ 0, { pen.x, pen.y, ohms } },
			{ MSEC(20), { pen.x, pen.y, 300 } },
			{ MSEC(40), { pen.x, pen.y, ohms } },
		};

		resistive_play(&sim->model, points, ARRAY_SIZE(points));
		sim_run(sim, MSEC(400) + random_below(&seed, MSEC(20)));
		ck_assert_uint_eq(sim->viewer.ups, tap);
	}
}

TEST_EACH(a_tap_of_50_ms_arrives_with_every_flaw_at_once, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);
	uint64_t seed = _i;

	for (unsigned int tap = 1; tap <= 300; tap++) {
		sim_run(sim, random_below(&seed, MSEC(50)));
		press(sim, random_pen(&seed), MSEC(50));
		assert_clean_touches(sim, tap);
	}
	ck_assert_uint_gt(resistive_of(&sim->model)->spikes, 30);
	assert_healthy(sim);
}

TEST_EACH(two_quick_taps_in_one_place_are_two_touches, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);
	const struct pen pen = { 1000, 3000, FIRM };

	for (unsigned int pair = 1; pair <= 20; pair++) {
		begin_press(sim, pen, MSEC(50));
		sim_run(sim, MSEC(50 + 50) + pair * 300);
		press(sim, pen, MSEC(50));
		assert_clean_touches(sim, 2 * pair);
	}
}

TEST_EACH(a_contact_that_bounces_is_one_touch, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS & ~RESISTIVE_SPIKES);
	const struct pen pen = { 1000, 3000, FIRM };

	for (unsigned int touch = 1; touch <= 20; touch++) {
		begin_press(sim, pen, MSEC(100));
		sim_run(sim, MSEC(100 + 6) + touch * 100);
		press(sim, pen, MSEC(100));
		assert_clean_touches(sim, touch);
	}
}

TEST_EACH(a_resting_pen_moves_at_most_once, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);
	uint64_t seed = _i;

	for (unsigned int touch = 1; touch <= 20; touch++) {
		const struct pen pen = random_pen(&seed);

		press(sim, pen, SEC(2));
		assert_clean_touches(sim, touch);
		ck_assert_uint_le(seen.moves, 1);
		ck_assert_int_le(distance(&seen.last, pen), 5);
	}
	ck_assert_uint_gt(resistive_of(&sim->model)->spikes, 100);
	assert_healthy(sim);
}

TEST_EACH(without_the_jitter_filter_the_same_pen_does_move, SET_UPS)
{
	struct sim *sim = start_with(_i, NOISY, "[filter]\njitter = 0");

	press(sim, (struct pen){ 2000, 2000, FIRM }, SEC(1));
	ck_assert_uint_gt(seen.moves, 100);
}

TEST_EACH(a_much_noisier_panel_comes_to_rest_too, SET_UPS)
{
	struct sim *sim = start(_i, NOISY);

	resistive_of(&sim->model)->extra_noise = 2;
	begin_press(sim, (struct pen){ 2000, 2000, FIRM }, SEC(4));
	sim_run(sim, SEC(1));
	seen.moves = 0;
	sim_run(sim, SEC(3) + TIME_TO_LIFT);
	ck_assert_uint_eq(seen.moves, 0);
	ck_assert_uint_eq(sim->viewer.downs, 1);
}

TEST_EACH(a_pen_comes_to_rest_after_a_drag, SET_UPS)
{
	static const struct stroke_point drag[] = {
		{ 0, { 500, 3000, FIRM } },
		{ MSEC(100), { 500, 3000, FIRM } },
		{ MSEC(500), { 3000, 1000, FIRM } },
		{ MSEC(2000), { 3000, 1000, FIRM } },
	};
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);
	const usec_t stop = sim->now + drag[2].time;

	play(sim, drag, ARRAY_SIZE(drag));
	assert_clean_touches(sim, 1);
	ck_assert_uint_gt(seen.moves, 80);
	ck_assert_int_le(seen.moved_at - stop, MSEC(200));
	ck_assert_int_le(distance(&seen.last, drag[2].pen), 4);
}

/* 100 units a second are about 2 mm. */
TEST_EACH(a_very_slow_drag_goes_in_small_steps, SET_UPS)
{
	static const struct stroke_point drag[] = {
		{ 0, { 2000, 2000, FIRM } },
		{ SEC(3), { 2300, 2000, FIRM } },
	};
	struct sim *sim = start(_i, NOISY);

	play(sim, drag, ARRAY_SIZE(drag));
	assert_clean_touches(sim, 1);
	ck_assert_uint_gt(seen.moves, 300);
	ck_assert_int_le(distance(&seen.last, drag[1].pen), 2 * sim->config.engine.jitter);
}

TEST_EACH(no_spike_gets_through_in_a_drag_with_turns, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);
	struct stroke_point points[RESISTIVE_STROKE_POINTS];
	uint64_t seed = _i;

	for (unsigned int touch = 1; touch <= 10; touch++) {
		for (size_t i = 0; i < ARRAY_SIZE(points); i++)
			points[i] = (struct stroke_point){ i * MSEC(300), random_pen(&seed) };
		play(sim, points, ARRAY_SIZE(points));
		assert_clean_touches(sim, touch);
	}
	ck_assert_uint_gt(resistive_of(&sim->model)->spikes, 200);
	assert_healthy(sim);
}

TEST_EACH(a_spike_at_full_pressure_is_dropped_too, SET_UPS)
{
	struct sim *sim = start(_i, NOISY);

	begin_press(sim, (struct pen){ 2000, 2000, FIRM }, SEC(1));
	for (int32_t size = 64; size <= 1024; size *= 2) {
		sim_run(sim, MSEC(100));
		resistive_spike(&sim->model, size, -size / 2, false);
	}
	sim_run(sim, SEC(1));
	ck_assert_uint_eq(resistive_of(&sim->model)->spikes, 5);
	assert_clean_touches(sim, 1);
	ck_assert_uint_le(seen.moves, 1);
}

TEST_EACH(a_drop_in_pressure_may_spoil_two_samples_alike, SET_UPS)
{
	struct sim *sim = start(_i, NOISY);

	begin_press(sim, (struct pen){ 2000, 2000, FIRM }, SEC(1));
	sim_run(sim, MSEC(200));
	for (uint32_t spikes = 1; spikes <= 2; spikes++) {
		resistive_spike(&sim->model, 400, 400, true);
		while (resistive_of(&sim->model)->spikes < spikes)
			sim_run(sim, 100);
	}
	sim_run(sim, SEC(1));
	assert_clean_touches(sim, 1);
}

/* Samples come this seldom beside a display that keeps the SPI bus busy. */
TEST_EACH(one_sample_of_4095_does_not_end_a_touch_that_is_sampled_slowly, 2)
{
	struct sim *sim = start_with(_i, 0, "poll-hz = 40");
	const struct pen pen = { 2000, 2000, FIRM };

	begin_press(sim, pen, SEC(1));
	sim_run(sim, MSEC(210));
	resistive_spike(&sim->model, 0, RESISTIVE_MAX, false);
	sim_run(sim, SEC(1));
	ck_assert_uint_eq(resistive_of(&sim->model)->spikes, 1);
	assert_clean_touches(sim, 1);
}

/*
 * The positions and pressures are those that EricZaluzec logged in libts/tslib, issue 38. Each is
 * played for one sample. The pixels are taken as 4 units, and the pressure 255 as 255 ohms.
 */
TEST(the_logged_spikes_of_a_real_panel_are_dropped)
{
	static const int32_t log[][3] = {
		{ 161, 181, 254 }, { 159, 187, 256 }, { 158, 194, 258 }, { 591, 297, 112 },
		{ 153, 214, 261 }, { 151, 216, 262 }, { 151, 220, 263 }, { 150, 223, 265 },
		{ 150, 228, 266 }, { 149, 233, 267 }, { 148, 238, 269 }, { 147, 243, 269 },
		{ 147, 248, 271 }, { 146, 254, 272 }, { 145, 259, 272 }, { 447, 351, 151 },
		{ 140, 277, 275 }, { 139, 281, 277 },
	};
	struct sim *sim = start(0, 0);

	for (size_t i = 0; i < ARRAY_SIZE(log); i++) {
		const int32_t ohms = (255 + RESISTIVE_X_OHMS) * 255 / log[i][2] - RESISTIVE_X_OHMS;

		begin_press(sim, (struct pen){ 4 * log[i][0], 4 * log[i][1], ohms }, MSEC(10));
		sim_run(sim, MSEC(4));
		ck_assert_int_le(sim->viewer.contacts[0].x, 4 * log[0][0]);
	}
	ck_assert_uint_eq(sim->viewer.downs, 1);
	ck_assert_int_le(distance(&sim->viewer.contacts[0], (struct pen){ 4 * 139, 4 * 281 }), 16);
}

/* The pen moves as it lands and as it lifts, and crosses most of the panel in 80 ms. */
TEST_EACH(a_flick_arrives_with_most_of_its_length, SET_UPS)
{
	static const struct stroke_point flick[] = {
		{ 0, { 400, 1000, FIRM } },
		{ MSEC(20), { 800, 1100, FIRM } },
		{ MSEC(40), { 1500, 1250, FIRM } },
		{ MSEC(80), { 3600, 1700, FIRM } },
	};
	struct sim *sim = start(_i, NOISY | RESISTIVE_SOFT_EDGES);

	for (unsigned int touch = 1; touch <= 40; touch++) {
		sim_run(sim, touch * 500);
		play(sim, flick, ARRAY_SIZE(flick));
		assert_clean_touches(sim, touch);
		ck_assert_int_le(seen.first.x, has_int(_i) ? 800 : 1500);
		ck_assert_int_ge(seen.last.x, 3300);
		ck_assert_uint_ge(seen.moves, 8);
	}
}

TEST_EACH(a_light_touch_arrives_in_each_corner, SET_UPS)
{
	static const struct pen corners[] = {
		{ 200, 200, LIGHT },
		{ 3900, 200, LIGHT },
		{ 200, 3900, LIGHT },
		{ 3900, 3900, LIGHT },
	};
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS & ~RESISTIVE_SPIKES);

	for (unsigned int touch = 1; touch <= 40; touch++) {
		press(sim, corners[touch % ARRAY_SIZE(corners)], MSEC(300));
		assert_clean_touches(sim, touch);
	}
	assert_healthy(sim);
}

/* Pressure is 255 * Rx / (Rx + R): 127 for 400 ohms, and 102 for 600. */
TEST_EACH(min_pressure_is_the_same_all_over_the_panel, SET_UPS)
{
	struct sim *sim = start_with(_i, NOISY, "[filter]\nmin-pressure = 115");
	uint64_t seed = _i;

	for (unsigned int touch = 1; touch <= 20; touch++) {
		struct pen pen = random_pen(&seed);

		pen.ohms = 600;
		press(sim, pen, MSEC(200));
		pen.ohms = 400;
		press(sim, pen, MSEC(200));
		assert_clean_touches(sim, touch);
	}
	assert_healthy(sim);
}

TEST_EACH(by_default_plates_that_barely_touch_are_ignored, SET_UPS)
{
	struct sim *sim = start(_i, NOISY);

	press(sim, (struct pen){ 3500, 3500, 6000 }, SEC(3));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	assert_healthy(sim);
}

TEST_EACH(a_drag_goes_on_while_its_pressure_fades, SET_UPS)
{
	static const struct stroke_point drag[] = {
		{ 0, { 1000, 1000, FIRM } },
		{ MSEC(200), { 1500, 1000, FIRM } },
		{ MSEC(220), { 1550, 1000, LIGHT } },
		{ MSEC(600), { 2500, 1000, LIGHT } },
	};
	struct sim *sim = start(_i, NOISY);

	play(sim, drag, ARRAY_SIZE(drag));
	assert_clean_touches(sim, 1);
	ck_assert_int_le(distance(&seen.last, drag[3].pen), STRAY_MAX);
}

TEST_EACH(ghosts_on_an_idle_panel_are_no_touch_and_no_fault, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);

	sim_run(sim, SEC(60));
	ck_assert_int_gt(resistive_of(&sim->model)->ghost_end, sim->now - SEC(1));
	press(sim, (struct pen){ 2000, 2000, FIRM }, MSEC(40));
	assert_clean_touches(sim, 1);
	assert_healthy(sim);
}

/* The values are those that OstroMa logged on an NS2009 in bigtreetech/TFT35-SPI, issue 15. */
TEST_EACH(the_logged_ghosts_of_a_real_panel_are_dropped, SET_UPS)
{
	const struct pen real = { 3416, 474, 2090 };
	struct sim *sim = start(_i, 0);

	press(sim, (struct pen){ 15, 4095, 702 }, SEC(1));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	begin_press(sim, (struct pen){ 3419, 4095, 2090 }, MSEC(30));
	sim_run(sim, MSEC(24));
	press(sim, real, MSEC(100));
	assert_clean_touches(sim, 1);
	assert_healthy(sim);
}

TEST_EACH(with_int_only_the_health_check_wakes_an_idle_daemon, ARRAY_SIZE(chips))
{
	struct sim *sim = start(_i, NOISY | RESISTIVE_SOFT_EDGES);

	press(sim, (struct pen){ 2000, 2000, FIRM }, SEC(1));
	sim_run(sim, SEC(5));
	sim->steps = 0;
	sim_run(sim, SEC(10));
	ck_assert_uint_le(sim->steps, 3 * 10);
	press(sim, (struct pen){ 2000, 2000, FIRM }, MSEC(40));
	assert_clean_touches(sim, 2);
	assert_contains(sim->log, "on interrupts");
	assert_healthy(sim);
}

TEST_EACH(a_long_press_wakes_the_daemon_at_most_twice_for_each_sample, SET_UPS)
{
	struct sim *sim = start(_i, RESISTIVE_ALL_FLAWS);

	sim->steps = 0;
	press(sim, (struct pen){ 2000, 2000, FIRM }, SEC(10));
	ck_assert_uint_le(sim->steps, 2 * 250 * 10 + 50);
	assert_clean_touches(sim, 1);
	assert_healthy(sim);
}

TEST_EACH(an_idle_panel_is_polled_slowly, ARRAY_SIZE(chips))
{
	struct sim *sim = start(ARRAY_SIZE(chips) + _i, NOISY);

	sim_run(sim, SEC(10));
	sim->steps = 0;
	sim_run(sim, SEC(10));
	ck_assert_uint_le(sim->steps, 2 * 50 * 10 + 50);
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

/* Both are reported for the XPT2046: Bodmer/TFT_eSPI, issue 292, and lvgl/lv_esp_idf, issue 206. */
TEST_EACH(taps_arrive_once_int_is_found_to_be_always_high_or_low, SET_UPS)
{
	struct sim *sim = start(_i % ARRAY_SIZE(chips), NOISY | RESISTIVE_SOFT_EDGES);
	uint64_t seed = _i;

	sim->model.faults.wire = has_int(_i) ? WIRE_BROKEN : WIRE_STUCK_LOW;
	press(sim, random_pen(&seed), SEC(3));
	assert_clean_touches(sim, 1);
	for (unsigned int tap = 2; tap <= 30; tap++) {
		sim_run(sim, random_below(&seed, SEC(1)));
		press(sim, random_pen(&seed), MSEC(40));
		assert_clean_touches(sim, tap);
	}
}
