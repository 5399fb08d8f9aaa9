/* The flags of spec.variant for the EETI model. Without them it is an EXC3000. */
#pragma once

enum {
	EETI_EXC80H = 1 << 0,	    /* frames of kind 0x18; give it a size of 16384, not 4096 */
	EETI_OTHER_FRAMES = 1 << 1, /* a frame of an unknown kind comes before each report */
	EETI_SLOW_ANSWER = 1 << 2,  /* an answer takes nearly the second that Linux allows */
	EETI_LOSES_QUERY = 1 << 3,  /* the first query after a start gets no answer */
};
