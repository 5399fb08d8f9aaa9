/* Touches, faults and commands in any order. */
#include "support/harness.h"
#include "support/sim.h"

enum event {
	REST,
	DRAG,
	LIFT,
	PALM,
	RESTART,
	REPLUG,
	FAIL_TRANSFERS,
	LOSE_LIFT,
	FLIP_BIT,
	INHIBIT,
	RELOAD,
	SET_OR_WAKE,
	SLEEP,
	EVENTS
};

static bool can_sleep(const struct sim *sim)
{
	const struct sleep_mode *mode = sim->config.engine.family->sleep_modes;
	const struct model *chip = &sim->model;

	return mode && (mode->wake_sources & engine_wake_sources(&sim->engine)) &&
	       engine_state(&sim->engine) == STATE_RUNNING && !chip->faults.unplugged &&
	       !chip->faults.restart && !chip->faults.failing_transfers && chip->powered &&
	       chip->address == sim->port.address && sim->now >= chip->ready_at;
}

static void command(struct sim *sim, enum event event)
{
	struct engine *engine = &sim->engine;

	if (event == INHIBIT)
		engine_inhibit(engine, !engine->pipeline.suppress.inhibited, sim->now);
	if (event == RELOAD)
		engine_cancel_and_save(engine, sim->now);
	if (event == SLEEP && can_sleep(sim))
		sim_sleep(sim, NULL);
	if (event == SET_OR_WAKE && engine_state(engine) == STATE_RUNNING)
		engine_pause(engine, "set", sim->now);
	if (event == SET_OR_WAKE && engine_is_held(engine))
		engine_resume(engine, false, sim->now);
}

static void run_random_event(struct sim *sim, uint64_t *seed)
{
	const enum event event = random_below(seed, EVENTS);
	struct model *chip = &sim->model;

	if (event == REST || event == DRAG || event == LIFT)
		chip->hand = hand_of(sim->panel, event == LIFT ? 0 : 1 + random_below(seed, 2));
	chip->hand.drifts |= event == DRAG;
	chip->hand.palm |= event == PALM;
	chip->faults.restart |= event == RESTART;
	chip->faults.unplugged ^= event == REPLUG;
	chip->faults.lose_lift_edge |= event == LOSE_LIFT;
	if (event == FAIL_TRANSFERS)
		chip->faults.failing_transfers = 1 + random_below(seed, 3);
	if (event == FLIP_BIT)
		sim->flip = 1 + random_below(seed, 48);
	command(sim, event);
	sim_run(sim, random_below(seed, random_below(seed, 2) ? MSEC(30) : MSEC(600)));
}

static void run_rounds(struct sim *sim, uint64_t seed, usec_t time_to_lift)
{
	for (int round = 0; round < 100; round++) {
		for (int i = 0; i < 6; i++)
			run_random_event(sim, &seed);
		sim->model.hand = no_hand;
		sim->model.faults.unplugged = false;
		sim->flip = 0;
		sim_run(sim, time_to_lift);

		const unsigned int downs = sim->viewer.downs;

		engine_inhibit(&sim->engine, false, sim->now);
		if (engine_is_held(&sim->engine))
			engine_resume(&sim->engine, false, sim->now);
		sim_run(sim, SEC(3));
		require(!sim->viewer.count && sim->viewer.downs == downs, "%s, round %d: a %s",
			sim->panel->name, round, sim->viewer.count ? "stuck finger" : "ghost");
		sim->model.faults = (struct model_faults){ 0 };
		sim_touch(sim, hand_of(sim->panel, 1));
		sim->model.hand = no_hand;
		sim_run(sim, 2 * time_to_lift);
		require(sim->viewer.downs == downs + 1 && !sim->keys.down, "%s, round %d: dead",
			sim->panel->name, round);
	}
}

/* With each wiring, on chips that report every scan and on those that report only changes. */
TEST_EACH(no_ghost_or_stuck_finger_remains_and_touch_recovers, PANEL_COUNT * 8)
{
	run_rounds(sim_wired(_i / 8, _i % 8 / 4 ? QUIRK_INT_ON_CHANGE : 0, _i % 4), _i, MSEC(60));
}

TEST_EACH(the_same_holds_with_the_filters_and_gestures, FAMILY_COUNT * 4)
{
	struct sim *sim = sim_new(&panels[_i / 4], 0,
				  format("[filter]\njitter = 2\ndebounce-ms = 40\n[keys]\n"
					 "swipe-right = KEY_A\nlong-press = %s",
					 _i & 2 ? "BTN_RIGHT" : "KEY_B"));

	sim->port.has_int = _i & 1;
	sim_start(sim);
	/* A touch that is held back for a right click shows at its lift, which a fault can delay.
	 */
	run_rounds(sim, _i, _i & 2 ? MSEC(250) : MSEC(100));
}
