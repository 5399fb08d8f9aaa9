/* For the tests of one family: its model with flags in spec.variant, and common checks. */
#pragma once

#include "support/harness.h"
#include "support/sim.h"

/* Not yet started. The result may be changed until the next call. */
static inline struct panel *panel_variant(enum panel_index index, uint32_t variant)
{
	static struct panel panel;

	panel = panels[index];
	panel.spec.variant |= variant;
	return &panel;
}

/* A copy of the panel whose configuration has no sizes, so that they must come from the chip. */
static inline struct panel *panel_without_sizes(enum panel_index index, uint32_t variant)
{
	struct panel *panel = panel_variant(index, variant);

	panel->config = format("[touch]\nprotocol = %s\n", panel->spec.family);
	return panel;
}

static inline struct sim *start_with_lines(const struct panel *panel, uint32_t quirks,
					   enum sim_lines lines)
{
	struct sim *sim = sim_new(panel, quirks, "");

	sim->port.has_int = lines & LINES_INT;
	sim->port.has_reset = lines & LINES_RESET;
	sim_start(sim);
	return sim;
}

/* Every finger lands and lifts, and the chip has never been harmed or taken for broken. */
static inline void assert_all_fingers_work(struct sim *sim)
{
	sim_touch(sim, hand_of(sim->panel, MODEL_FINGERS));
	assert_shows_hand(sim);
	sim_touch(sim, no_hand);
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
	assert_lacks(sim->log, "recovering");
	assert_lacks(sim->log, "warning");
}

static inline void assert_gestures_work(struct sim *sim)
{
	const unsigned int downs = sim->viewer.downs;
	struct hand hand = { 0 };
	uint64_t seed = 1;
	unsigned int landings = 0;

	for (int step = 0; step < 300; step++) {
		hand_random_step(&hand, sim->panel, &seed);
		for (uint8_t i = 0; i < hand.count; i++)
			landings += !hand_find(&sim->model.hand, hand.fingers[i].id);
		sim_touch(sim, hand);
		assert_shows_hand(sim);
	}
	sim_touch(sim, no_hand);
	ck_assert_uint_eq(sim->viewer.downs - downs, landings);
	assert_all_fingers_work(sim);
}

/* Makes the bytes the report of each scan for that time, and of later scans too. */
static inline void inject_bytes(struct sim *sim, const uint8_t *bytes, size_t length, usec_t time)
{
	sim->model.faults.injected_length = (uint8_t)length;
	memcpy(sim->model.faults.injected, bytes, length);
	sim_run(sim, time);
}

/* The finger that is down now is the first and only one that programs have seen. */
static inline void assert_one_unbroken_touch(const struct sim *sim)
{
	ck_assert_uint_eq(sim->viewer.count, 1);
	ck_assert_uint_eq(sim->viewer.downs, 1);
	assert_lacks(sim->log, "recovering");
}

/* A model without a driver, for tests that talk to it themselves. */
static inline struct model *bare_model(enum panel_index index, uint32_t variant)
{
	return &sim_new(panel_variant(index, variant), 0, "")->model;
}

static inline void write_to_model(struct model *model, const uint8_t *bytes, size_t length)
{
	ck_assert(model_transfer(model, model->address, bytes, length, NULL, 0));
}

/* Pauses the engine, and runs the family's probe. */
static inline enum chip_match probe_again(struct sim *sim)
{
	engine_pause(&sim->engine, "probe", sim->now);

	struct chip *chip = engine_chip(&sim->engine, sim->now);

	memset(chip_state(chip), 0, CHIP_PRIVATE_SIZE);
	return chip->family->probe(chip);
}
