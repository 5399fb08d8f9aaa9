/* On the board: a person at the console who touches the picture, however the chip is mounted. */
#pragma once

#include "board/rig.h"
#include "touchctl/console.h"
#include "touchctl/term/position.h"

/* From the picture to the chip: mirror, and then exchange. */
enum mounting {
	MIRROR_X = 1,
	MIRROR_Y = 2,
	EXCHANGE = 4,
	MOUNTINGS = 8,
};

struct hand glass_hand(struct spot spot, enum mounting mounting);
void glass_tap(struct spot spot, enum mounting mounting);

/* Touches the first four places that calibration asks for. */
void glass_touch_edges(bool round, enum mounting mounting);

/* And the fifth. */
void glass_calibrate(bool round, enum mounting mounting);

/* Slides round the edge when the doctor asks. */
void glass_sweep(void);
