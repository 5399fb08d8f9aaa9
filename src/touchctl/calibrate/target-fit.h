/* Finds the range, the axes and the full matrix from touches on targets at known pixels. */
#pragma once

#include "touchctl/calibrate/fit.h"

/*
 * Three touches give a matrix. With the usual five, four corners and the centre, a bad touch cannot
 * be told from one in the opposite corner. With six it can.
 */
enum {
	TARGET_COUNT = 6,
	TARGET_CHECK = TARGET_COUNT, /* the index of the target that checks the result */
	TARGET_TOUCHES,
	TURN_COUNT = ROTATE_270 + 1,
};

/* A place on the framebuffer. */
struct pixel {
	int32_t x;
	int32_t y;
};

struct target_samples {
	int32_t width; /* of the framebuffer */
	int32_t height;
	struct pixel targets[TARGET_TOUCHES];
	struct point touches[TARGET_TOUCHES];
	bool repeated[TARGET_COUNT];
	/* What turns a position on the framebuffer into one on the picture that programs show. */
	enum rotation turn;
	struct pixel tops[TURN_COUNT]; /* a target at the top of that picture, for each turn */
};

/* Places the targets. */
void target_samples_init(struct target_samples *samples, int32_t width, int32_t height,
			 enum panel_shape shape);

/* Returns how many pixels a touch may be from its target. */
double target_fit_tolerance(const struct target_samples *samples);

/* Returns the index of the touch that does not fit the others, or -1 if they all fit. */
int target_fit_find_outlier(const struct target_samples *samples);

/*
 * Returns true if the settings suggest that programs turn their picture against the framebuffer:
 * `rotate` is set, or other keys turn touch away from the framebuffer.
 */
bool target_fit_may_be_turned(const struct fit *current, const struct target_samples *samples);

/* Sets samples->turn from a touch on one of samples->tops. Returns false if it is on none. */
bool target_fit_choose_turn(struct target_samples *samples, struct point touch);

/*
 * On entry, `fit` holds the current settings. Changes as few of them as possible, and never
 * `rotate`. Does not use the check. Returns false if the touches lie on one line.
 */
bool target_fit_solve(struct fit *fit, const struct target_samples *samples);

/* Returns the distance in pixels between target `index` and where `fit` puts its touch. */
double target_fit_error(const struct fit *fit, const struct target_samples *samples, size_t index);
