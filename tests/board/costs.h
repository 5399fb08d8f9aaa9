/* Measures the running daemon's system calls, wake-ups and memory, with strace and /proc. */
#pragma once

#include "board/rig.h"

struct frame_cost {
	unsigned int max_calls;	 /* in any frame without a health check */
	unsigned int max_writes; /* in any frame */
	unsigned int steady_frames;
	unsigned int frames;
};

/* Traces a drag with that number of fingers. */
struct frame_cost cost_of_frames(unsigned int fingers, usec_t time);

/* Counts wake-ups during `time`, while nothing touches the panel. */
long count_idle_wakeups(usec_t time);

/* In KiB. Private memory is what no other process could share. */
long resident_memory(void);
long private_memory(void);
