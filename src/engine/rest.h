/*
 * [filter] jitter on a resistive panel, which gives a noisy sample every few milliseconds. A moving
 * pen is smoothed without lag. A resting one is moved once, to the mean of its samples.
 */
#pragma once

#include "chips/frame.h"

/* Positions are in fractions of a chip unit. */
struct rest_axis {
	int32_t previous[2]; /* samples, the latest first */
	int32_t fitted;	     /* the end of a straight line through the latest samples */
	int32_t speed;	     /* the slope of that line */
	int32_t mean;	     /* of the latest samples of a resting pen */
	int32_t anchor;	     /* where it rests, or where a moving pen last made progress */
};

struct rest {
	int32_t noise; /* how far a resting pen strays to each side, in chip units; 0 is off */
	int32_t measured_noise;
	bool is_down;
	bool is_moving;
	uint8_t id;
	int32_t fit_count;    /* the samples in the line */
	int32_t anchor_age;   /* in samples */
	int32_t progress_age; /* how old the previous anchor of a moving pen became */
	struct rest_axis axes[2];
};

void rest_init(struct rest *rest, int32_t noise);

/* Changes only the position of the first contact, and never as it lands. */
void rest_apply(struct rest *rest, struct frame *frame);
