/* Drivers read only the bytes that they need, and neither miss a scan nor mix two. */
#include "support/harness.h"
#include "support/sim.h"

/* Bytes on the wire for one steady frame, and transfers. */
static const struct {
	enum panel_index panel;
	unsigned int fingers;
	const char *keys;
	unsigned int bytes;
	unsigned int transfers;
} costs[] = {
	{ PANEL_FOCALTECH, 1, "", 8, 1 },
	{ PANEL_FOCALTECH, 2, "", 14, 1 },
	{ PANEL_FOCALTECH, 10, "", 62, 1 },
	{ PANEL_FOCALTECH, 1, "full-read = yes", 66, 1 },
	{ PANEL_SITRONIX, 1, "", 8 + 19, 2 },
	{ PANEL_SITRONIX, 5, "", 24, 1 },
	{ PANEL_SITRONIX, 1, "full-read = yes", 24, 1 },
	{ PANEL_MSI, 1, "", 10, 1 },
	{ PANEL_MSI, 1, "full-read = yes", 30, 1 },
	{ PANEL_MSI, 1, "pressure = yes", 35, 1 },
	{ PANEL_GOODIX, 1, "", 10 + 4, 2 },
	{ PANEL_GOODIX, 5, "", 42 + 4, 2 },
	{ PANEL_HYNITRON, 1, "", 9, 1 },
	{ PANEL_FT6X36, 1, "full-read = yes", 18, 1 },
	{ PANEL_ILITEK, 1, "", 34, 1 },
	{ PANEL_ILITEK_V6, 1, "", 65, 1 },
	{ PANEL_EETI, 1, "", 70, 2 },
	{ PANEL_MAXTOUCH, 1, "", 11, 1 },
	{ PANEL_MAXTOUCH, 2, "", 11 + 10, 2 },
	{ PANEL_CST328, 1, "", 12 + 4, 2 },
};

static struct sim *start_drag(enum panel_index panel, unsigned int fingers, const char *keys)
{
	struct sim *sim = sim_new(&panels[panel], 0, keys);
	struct hand hand = hand_of(sim->panel, fingers);

	hand.drifts = true;
	sim_start(sim);
	sim_touch(sim, hand);
	return sim;
}

TEST_EACH(a_steady_frame_reads_only_what_it_needs, ARRAY_SIZE(costs))
{
	struct sim *sim = start_drag(costs[_i].panel, costs[_i].fingers, costs[_i].keys);
	const struct model_counts before = sim->model.counts;

	sim->steps = sim->writes = 0;
	sim_run(sim, MSEC(200));
	ck_assert_uint_eq(sim->model.counts.bytes - before.bytes, sim->steps * costs[_i].bytes);
	ck_assert_uint_eq(sim->model.counts.transfers - before.transfers,
			  sim->steps * costs[_i].transfers);
	ck_assert_double_eq_tol(sim->writes, sim->model.counts.scans - before.scans, 1.5);
}

/* All fingers drift by the same step, so in one scan they all have the same offset. */
static void require_one_scan(struct sim *sim)
{
	struct hand start = hand_of(sim->panel, sim->viewer.count);

	start.drifts = true;
	require(viewer_shows(&sim->viewer, &start), "%s: a frame mixes two scans",
		sim->panel->name);
}

/* A stream that scans between all transfers could never be drained. */
TEST_EACH(no_frame_mixes_two_scans, FAMILIES_WITHOUT(PANEL_STREAM))
{
	struct sim *sim = start_drag(nth_panel_without(PANEL_STREAM, _i), 1, "");
	uint64_t seed = 1;

	sim->on_frame = require_one_scan;
	sim->model.faults.scan_between_transfers = true;
	for (int i = 0; i < 300; i++) {
		struct hand hand =
			hand_of(sim->panel, random_below(&seed, sim->panel->spec.contacts + 1));

		hand.drifts = true;
		sim_touch(sim, hand);
		assert_shows_hand(sim);
	}
}

/* Proves that the test above could fail. */
TEST(two_separate_reads_of_the_model_mix_two_scans)
{
	struct sim *sim = start_drag(PANEL_MSI, 2, "");
	uint8_t first[2];
	uint8_t second[2];

	sim->model.faults.scan_between_transfers = true;
	regmap_read(&sim->config.engine.family->regmap, &sim->port, 2, first, sizeof(first));
	regmap_read(&sim->config.engine.family->regmap, &sim->port, 7, second, sizeof(second));
	ck_assert_int_ne(get_le16(first) - sim->model.hand.fingers[0].x,
			 get_le16(second) - sim->model.hand.fingers[1].x);
}

/* The chip scans once, between the two transfers that an SMBus adapter needs for ten fingers. */
TEST(a_torn_smbus_read_is_retried)
{
	struct sim *sim = sim_new(&panels[PANEL_FOCALTECH], 0, "");
	struct hand hand = hand_of(sim->panel, 10);

	hand.drifts = true;
	sim->port.smbus_max_read = 32;
	sim_start(sim);
	sim_touch(sim, hand);
	sim->on_frame = require_one_scan;
	sim->stall_at = 2;
	sim->stall_time = MSEC(11);
	sim_run(sim, MSEC(50));
	ck_assert(sim->stall_at == 0 && sim->viewer.downs == 10);
}

/* The chip scans during the very read that finds the limit, before each of its transfers in turn.
 */
TEST_EACH(the_read_that_finds_an_adapters_limit_is_not_torn, 6)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, "");
	struct hand hand = hand_of(sim->panel, 10);

	hand.drifts = true;
	sim_touch(sim, hand);
	sim->adapter_max_read = 31;
	sim->on_frame = require_one_scan;
	sim->stall_at = 1 + _i;
	sim->stall_time = MSEC(11);
	sim_run(sim, MSEC(50));
	ck_assert(sim->stall_at == 0 && sim->viewer.downs == 10 && sim->viewer.ups == 0);
}

TEST_EACH(a_landing_finger_shows_with_its_own_scan, FAMILIES_WITHOUT(PANEL_RESISTIVE))
{
	struct sim *sim = start_drag(nth_panel_without(PANEL_RESISTIVE, _i), 0, "");
	struct hand hand = { 0 };
	uint64_t seed = 2;

	for (int i = 0; i < 2000; i++) {
		const uint32_t scans = sim->model.counts.scans;

		hand_random_step(&hand, sim->panel, &seed);
		sim->model.hand = hand;
		while (sim->model.counts.scans == scans)
			sim_run(sim, 100);
		/* A level INT is read on a timer, but before the next scan. */
		sim_run(sim, sim->model.next_scan - sim->now - 1);
		assert_shows_hand(sim);
	}
}

TEST(events_carry_the_time_of_the_edge)
{
	struct sim *sim = start_drag(PANEL_FOCALTECH, 1, "");
	const struct int_edges edge = { .count = 1,
					.asserted = true,
					.time = sim->model.next_scan };

	model_update(&sim->model, edge.time);
	sim->now = edge.time + 700;
	engine_step(&sim->engine, &edge, sim->now);
	ck_assert_int_eq(sim->event_time, edge.time);
}

TEST_EACH(an_idle_panel_wakes_us_about_once_a_second, FAMILY_COUNT)
{
	struct sim *sim = start_drag(_i, 1, "");

	sim_touch(sim, no_hand);
	sim->steps = 0;
	sim_run(sim, SEC(100));
	ck_assert_uint_le(sim->steps, 100 * sim_idle_steps(sim));
}

TEST_EACH(polling_is_slow_when_idle_and_catches_every_short_tap, FAMILY_COUNT)
{
	struct sim *sim = sim_new(&panels[_i], 0, "");

	sim->port.has_int = false;
	sim_start(sim);
	sim->steps = 0;
	sim_run(sim, SEC(10));
	/* A converter is polled 50 times a second, and the end of each burst is a step too. */
	ck_assert_uint_le(sim->steps, panel_has(sim->panel, PANEL_SAMPLED) ? 1000 : 350);
	for (unsigned int tap = 1; tap <= 200; tap++) {
		sim->model.hand = hand_of(sim->panel, 1);
		sim_run(sim, MSEC(50));
		sim->model.hand.count = 0;
		sim_run(sim, MSEC(100) + (usec_t)tap * 317);
		ck_assert_uint_eq(sim->viewer.ups, tap);
	}
	sim_touch(sim, hand_of(sim->panel, 1));
	sim->steps = 0;
	sim_run(sim, SEC(1));
	ck_assert_uint_ge(sim->steps, 120);
}
