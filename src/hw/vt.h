/* The kernel's virtual terminals, which draw the text console. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

struct vt_state {
	unsigned int number; /* 0 if the kernel has no virtual terminals */
	bool graphics;	     /* a program has told the kernel not to draw text on it */
	bool blanked;
};

/* Gets the state of the terminal that is in front. */
int vt_get_active(struct vt_state *state, struct error *error);

/* On the way back to text mode, the kernel draws the text again. */
int vt_set_graphics(unsigned int number, bool graphics, struct error *error);
