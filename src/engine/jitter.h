/*
 * [filter] jitter: keeps a resting finger still. Like the 1 euro filter, it smooths less as the
 * finger gets faster. Unlike a low-pass filter it has a dead zone, so noise makes no event at all.
 */
#pragma once

#include "chips/frame.h"

struct jitter {
	int32_t noise; /* how far a resting finger strays to each side, in chip units; 0 is off */
	struct frame previous; /* the latest result */
};

void jitter_init(struct jitter *jitter, int32_t noise);

/* Changes only positions, and never that of a finger that has just landed. */
void jitter_apply(struct jitter *jitter, struct frame *frame);
