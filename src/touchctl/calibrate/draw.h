/* What the panel shows during calibration. */
#pragma once

#include "hw/pixmap.h"
#include "touchctl/calibrate/target-fit.h"

/*
 * Draws white targets on black, and two short lines of text in the middle, for a user who cannot
 * see the terminal. The font has only the characters that the captions in targets.c need.
 */
void draw_targets(const struct pixmap *pixmap, const struct pixel *targets, size_t count,
		  const char *first_line, const char *second_line);
