/* A fake user on the virtual board, who reads touchctl's prompts and touches the panel. */
#pragma once

#include "board/rig.h"
#include "touchctl/console.h"
#include "touchctl/term/position.h"

/* How picture coordinates map to chip coordinates. Mirroring is applied before the swap. */
enum mounting {
	MIRROR_X = 1,
	MIRROR_Y = 2,
	SWAP_AXES = 4,
	MOUNTING_COUNT = 8,
};

/* The finger stays this much further from each edge, as a fraction of the axis. */
extern double fake_user_inset;

struct hand fake_user_hand(struct position position, enum mounting mounting);
void fake_user_tap(struct position position, enum mounting mounting);

/* Touches the first four calibration targets. */
void fake_user_touch_edges(bool round, enum mounting mounting);

/* Touches all five calibration targets. */
void fake_user_calibrate(bool round, enum mounting mounting);

void fake_user_slide_round_edge(void);

/* Waits for the doctor's prompt, and slides a finger round the edge. */
void fake_user_sweep(void);
