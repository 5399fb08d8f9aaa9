/* Prints the table of docs/faults.md: every scenario, on touchd and on Linux's drivers. */
#include <stdio.h>

#include "board/scenarios.h"
#include "support/harness.h"

/* Adds a name to a list, which starts as "". */
static const char *add_name(const char *list, const struct panel *panel)
{
	return format("%s%s%s", list, list[0] ? ", " : "", rig_family_name(panel));
}

static void print_families(const struct scenario *scenario)
{
	const char *with = "";
	const char *without = "";

	for (int i = 0; i < FAMILY_COUNT; i++) {
		const char **list = scenario_applies(scenario, &panels[i]) ? &with : &without;

		*list = add_name(*list, &panels[i]);
	}
	if (!without[0])
		printf(" all |");
	else if (scenario->families)
		printf(" %s |", with);
	else
		printf(" all but %s |", without);
}

static void print_touchd_cell(const struct scenario *scenario)
{
	usec_t slowest = 0;

	for (int i = 0; i < FAMILY_COUNT; i++) {
		if (!scenario_applies(scenario, &panels[i]))
			continue;

		const struct outcome outcome = scenario_run(scenario, &panels[i], DRIVER_TOUCHD);

		require(!outcome.failure, "%s, %s: %s", scenario->fault, panels[i].name,
			outcome.failure);
		slowest = usec_max(slowest, outcome.time);
	}
	if (slowest)
		printf(" yes, %d ms |", (int)(slowest / MSEC(1)));
	else
		printf(" yes |");
}

/* Names the drivers that have the same result as that of panel `first`, and forgets them. */
static void print_group(const char **results, int first, int drivers)
{
	const char *result = results[first];
	const char *names = "";
	int count = 0;

	for (int i = first; i < FAMILY_COUNT; i++) {
		if (!results[i] || strcmp(results[i], result) != 0)
			continue;
		names = add_name(names, &panels[i]);
		results[i] = NULL;
		count++;
	}
	printf("**%s:** %s", result,
	       count == drivers && count > 1 ? format("all %d", count) : names);
}

static void print_linux_cell(const struct scenario *scenario)
{
	const char *results[FAMILY_COUNT] = { 0 };
	const char *separator = " ";
	int drivers = 0;

	for (int i = 0; i < FAMILY_COUNT; i++) {
		if (scenario->touchd_only || !panels[i].linux_id ||
		    !scenario_applies(scenario, &panels[i]))
			continue;

		const char *failure = scenario_run(scenario, &panels[i], DRIVER_LINUX).failure;

		results[i] = failure ? failure : "yes";
		drivers++;
	}
	for (int i = 0; i < FAMILY_COUNT; i++) {
		if (!results[i])
			continue;
		printf("%s", separator);
		print_group(results, i, drivers);
		separator = "<br>";
	}
	printf("%s |", drivers ? "" : " -");
}

TEST_EACH(print_row, SCENARIO_COUNT)
{
	if (_i == 0)
		printf("| Fault | Families | Expected | touchd | Linux's drivers "
		       "|\n|---|---|---|---|---|\n");
	printf("| %s |", scenarios[_i].fault);
	print_families(&scenarios[_i]);
	printf(" %s |", scenarios[_i].expected);
	fflush(stdout);
	print_touchd_cell(&scenarios[_i]);
	print_linux_cell(&scenarios[_i]);
	putchar('\n');
	fflush(stdout);
}
