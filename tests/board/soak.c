/* Random gestures and faults, for TEST_SOAK_FRAMES frames; scripts/soak asks for a million. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "board/rig.h"
#include "support/harness.h"
#include "support/random-faults.h"

enum {
	DEFAULT_FRAMES = 9000,
	FULL_FRAMES = 1000000,
	ROUND_STEPS = 1000,
	TRACKING_IDS = 65536
};

struct footprint {
	long private_kib;
	unsigned int descriptors;
};

static void run_round(uint64_t *seed)
{
	struct hand hand = { 0 };

	for (int step = 0; step < ROUND_STEPS; step++) {
		if (random_below(seed, 200) == 0)
			RIG_SET(faults, random_faults(seed));
		else if (random_below(seed, 20) == 0)
			RIG_SET(faults, { 0 });
		hand_random_step(&hand, rig.panel, seed);
		/* Fingers come and go quickly, to use up tracking ids. */
		if (hand.count > 2)
			hand_remove(&hand, 0);
		rig_set_hand(hand);
		rig_wait(MSEC(10));
	}
}

/* Closing and opening the wiring is where descriptors and memory would leak. */
static void replug_adapter(void)
{
	rig_set_bus(false);
	rig_wait(MSEC(600));
	rig_set_bus(true);
}

/*
 * glibc caches up to seven freed blocks of each size. The cache fills slowly as faults occur, and
 * until it is full it looks like a leak.
 */
static void start_without_malloc_cache(void)
{
	setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0", true);
	rig_start(DRIVER_TOUCHD);
	unsetenv("GLIBC_TUNABLES");
}

static struct footprint settle(void)
{
	RIG_SET(faults, { 0 });
	rig_set_hand(no_hand);
	rig_wait(SEC(2));
	require(rig.viewer.count == 0, "a finger is stuck");
	require(rig_touch(hand_of(rig.panel, 1)) && rig_touch(no_hand), "touch is dead");
	require(!rig.viewer.violation && !rig.device_removed, "%s", rig.viewer.violation);
	return (struct footprint){ process_read_number(rig.daemon, "smaps_rollup", "Anonymous:"),
				   process_descriptors(rig.daemon) };
}

TEST_EACH(nothing_grows, FAMILY_COUNT)
{
	const char *asked = getenv("TEST_SOAK_FRAMES");
	const unsigned long frames =
		(asked ? strtoul(asked, NULL, 10) : DEFAULT_FRAMES) / FAMILY_COUNT + 1;
	/* The full run must wrap the tracking id. A ten-finger panel uses ids the fastest. */
	const unsigned int contacts =
		_i == PANEL_FOCALTECH && frames > FULL_FRAMES / FAMILY_COUNT ? TRACKING_IDS + 1 : 0;
	struct footprint first = { 0 };
	struct footprint last = { 0 };
	uint64_t seed = _i;

	rig_plug(&panels[_i], 0);
	/* Instant transfers make the emulation much faster. */
	rig.parts.bus_hz = 0;
	rig_apply_parts();
	start_without_malloc_cache();
	for (int round = 0; round < 3 || rig.viewer.frames < frames || rig.viewer.downs < contacts;
	     round++) {
		run_round(&seed);
		replug_adapter();
		last = settle();
		if (round < 2)
			first = last;
		ck_assert_int_le(last.private_kib, first.private_kib);
		ck_assert_uint_eq(last.descriptors, first.descriptors);
	}
	ck_assert_uint_eq(rig.viewer.id_wraps, (rig.viewer.downs - 1) / TRACKING_IDS);
	printf("%s: %u frames, %u contacts, %u wraps of the tracking id, %u resets; "
	       "%ld KiB and %u descriptors at first, %ld and %u at last\n",
	       rig_family_name(rig.panel), rig.viewer.frames, rig.viewer.downs, rig.viewer.id_wraps,
	       rig_chip()->counts.resets, first.private_kib, first.descriptors, last.private_kib,
	       last.descriptors);
	fflush(stdout);
	rig_stop();
	/* Do not return: Check would store the run time in an int that overflows at 36 minutes. */
	_exit(EXIT_SUCCESS);
}
