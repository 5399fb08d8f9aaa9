/* On the board: a person at the console who touches the picture, however the chip is mounted. */
#pragma once

#include "board/rig.h"
#include "touchctl/console.h"
#include "touchctl/term/position.h"

/* From the picture to the chip: mirror, and then exchange. */
enum mounting {
	MIRROR_X = 1,
	MIRROR_Y = 2,
	SWAP_AXES = 4,
	MOUNTING_COUNT = 8,
};

struct hand fake_user_hand(struct position position, enum mounting mounting);
void fake_user_tap(struct position position, enum mounting mounting);

/* Touches the first four places that calibration asks for. */
void fake_user_touch_edges(bool round, enum mounting mounting);

/* And the fifth. */
void fake_user_calibrate(bool round, enum mounting mounting);

/* Slides round the edge when the doctor asks. */
void fake_user_sweep(void);
