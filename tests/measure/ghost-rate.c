/* How often random bytes become a touch, on modelled chips. Prints the table of docs/faults.md. */
#include <stdio.h>

#include "support/harness.h"
#include "support/sim.h"

enum {
	LONE_REPORTS = 200000,
	BURSTS = 20000,
	REPORT_LENGTH = 40,
};

static void inject_random_report(struct sim *sim, uint64_t *seed)
{
	const uint32_t scans = sim->model.counts.scans;

	sim->model.faults.injected_length = REPORT_LENGTH;
	for (size_t i = 0; i < REPORT_LENGTH; i++)
		sim->model.faults.injected[i] = random_below(seed, 256);
	while (sim->model.counts.scans == scans)
		sim_run(sim, MSEC(1));
	sim->model.faults.injected_length = 0;
}

/* Each has its own interrupt, and then stays in the registers for 70 ms. */
static unsigned int count_lone_ghosts(enum panel_index panel, enum sim_lines lines)
{
	struct sim *sim = sim_wired(panel, 0, lines);
	uint64_t seed = panel;

	for (int i = 0; i < LONE_REPORTS; i++) {
		inject_random_report(sim, &seed);
		sim->model.next_scan += MSEC(60);
		sim_run(sim, MSEC(700));
	}
	return sim->viewer.downs;
}

/* Every byte on the bus is random for 300 ms. */
static unsigned int count_burst_ghosts(enum panel_index panel, enum sim_lines lines)
{
	struct sim *sim = sim_wired(panel, 0, lines);

	for (int i = 0; i < BURSTS; i++) {
		sim->model.faults.garbage = GARBAGE_RANDOM;
		sim_run(sim, MSEC(300));
		sim->model.faults.garbage = GARBAGE_NONE;
		sim_run(sim, SEC(1));
	}
	return sim->viewer.downs;
}

TEST_EACH(ghosts, FAMILY_COUNT)
{
	if (_i == 0)
		printf("\n| Chip | %d lone reports, INT / polled | %d bursts, INT / polled "
		       "|\n|---|---|---|\n",
		       LONE_REPORTS, BURSTS);
	printf("| %s |", panels[_i].name);
	/* A bare converter keeps no report, so the same result again is a real press. */
	if (panel_has(&panels[_i], PANEL_SAMPLED))
		printf(" -");
	else
		printf(" %u / %u", count_lone_ghosts(_i, LINES_BOTH),
		       count_lone_ghosts(_i, LINES_RESET));
	printf(" | %u", count_burst_ghosts(_i, LINES_BOTH));
	printf(" / %u |\n", count_burst_ghosts(_i, LINES_RESET));
	fflush(stdout);
}
