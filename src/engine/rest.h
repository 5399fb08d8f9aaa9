/*
 * [filter] jitter on a resistive panel, which gives a noisy sample every few milliseconds. A moving
 * pen is passed on without lag. A resting one is moved once, to the mean of its samples.
 */
#pragma once

#include "chips/frame.h"

struct rest {
	int32_t noise; /* how far a resting pen strays to each side, in chip units; 0 is off */
	bool is_moving;
	struct contact anchor; /* where the pen has been for `count` samples */
	int32_t count;	       /* 0 while the pen is up */
	int32_t sum_x;
	int32_t sum_y;
};

void rest_init(struct rest *rest, int32_t noise);

/* Changes only the position of the first contact, and never as it lands. */
void rest_apply(struct rest *rest, struct frame *frame);
