#include "support/random-faults.h"

#include "support/harness.h"

enum fault_kind {
	UNPLUG,
	HANG,
	FREEZE,
	ERROR,
	RESTART,
	LOSE_EDGE,
	FAIL,
	WIRE,
	GARBAGE,
	INJECT,
	KINDS
};

static void inject(struct model_faults *faults, uint64_t *seed)
{
	faults->injected_length = 1 + random_below(seed, 40);
	/* Small values are more likely to look like a valid report. */
	for (size_t i = 0; i < faults->injected_length; i++)
		faults->injected[i] = random_below(seed, random_below(seed, 2) ? 256 : 3);
}

struct model_faults random_faults(uint64_t *seed)
{
	struct model_faults faults = { 0 };

	do {
		const enum fault_kind kind = random_below(seed, KINDS);

		faults.unplugged |= kind == UNPLUG;
		faults.hung |= kind == HANG;
		faults.frozen |= kind == FREEZE;
		faults.error_code |= kind == ERROR;
		faults.restart |= kind == RESTART;
		faults.lose_lift_edge |= kind == LOSE_EDGE;
		if (kind == FAIL)
			faults.failing_transfers = 1 + random_below(seed, 5);
		if (kind == WIRE)
			faults.wire = WIRE_BROKEN + random_below(seed, WIRE_STORM);
		if (kind == GARBAGE)
			faults.garbage = GARBAGE_ONES + random_below(seed, GARBAGE_RANDOM);
		if (kind == INJECT)
			inject(&faults, seed);
	} while (random_below(seed, 4) == 0);
	return faults;
}
