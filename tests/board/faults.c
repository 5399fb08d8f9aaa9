/* touchd passes every fault scenario on every family. */
#include "board/scenarios.h"
#include "support/harness.h"

/* Finds the pair of scenario and panel with index `wanted`. Returns the number of valid pairs. */
static int find_pair(int wanted, const struct scenario **scenario, const struct panel **panel)
{
	int count = 0;

	for (int i = 0; i < SCENARIO_COUNT * FAMILY_COUNT; i++) {
		if (scenario_applies(&scenarios[i / FAMILY_COUNT], &panels[i % FAMILY_COUNT]) &&
		    count++ == wanted) {
			*scenario = &scenarios[i / FAMILY_COUNT];
			*panel = &panels[i % FAMILY_COUNT];
		}
	}
	return count;
}

TEST_EACH(touchd_recovers, find_pair(-1, NULL, NULL))
{
	const struct scenario *scenario = &scenarios[0];
	const struct panel *panel = &panels[0];

	find_pair(_i, &scenario, &panel);

	const struct outcome outcome = scenario_run(scenario, panel, DRIVER_TOUCHD);

	ck_assert_msg(!outcome.failure, "%s, %s: %s; the log:\n%.1500s", scenario->fault,
		      panel->name, outcome.failure, rig_log());
}

TEST(the_log_is_rate_limited)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_start(DRIVER_TOUCHD);
	/* Under a finger a hang is seen soonest. One that lay still would count as stale. */
	rig_set_hand((struct hand){ 1, { { 0, 100, 100 } }, .drifts = true });
	for (int i = 0; i < 40; i++) {
		RIG_SET(faults.hung, true);
		rig_wait(MSEC(400));
	}
	ck_assert_uint_gt(rig_chip()->counts.resets, 30);
	ck_assert_uint_eq(count_of(rig_log(), "\n"), 21);
	assert_contains(rig_log(), "too many messages");
	rig_stop();
}
