/* From the chip's coordinates to the screen's: scale, invert, swap, rotate, calibrate. */
#pragma once

#include "chips/chip.h"
#include "engine/matrix.h"
#include "hw/uinput.h"

enum rotation {
	ROTATE_0,
	ROTATE_90,
	ROTATE_180,
	ROTATE_270
};

struct axes_spec {
	/* Along the chip's own axes; 0 if unknown. */
	double width_mm;
	double height_mm;
	bool invert_x;
	bool invert_y;
	bool swap_xy;
	enum rotation rotate;
	struct matrix calibration; /* on axes that run from 0 to 1 */
};

struct transform {
	struct matrix chip_to_screen; /* in units, not from 0 to 1 */
	struct screen_axis x;
	struct screen_axis y;
};

/* `reported` is the range of the chip's coordinates, and `declared` the size to scale them to. */
void transform_init(struct transform *transform, const struct axes_spec *spec,
		    const struct chip_geometry *reported, const struct chip_geometry *declared);

/* Every point ends up inside the screen. The direction of a gesture turns with the points. */
void transform_apply(const struct transform *transform, struct frame *frame);
