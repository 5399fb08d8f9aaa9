/* The real libts with all the modules of a ts.conf. A FIFO stands in for its input device. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What a program has been told about the pen. */
struct shown_pen {
	bool down;
	int32_t x;
	int32_t y;
};

struct chain {
	struct tsdev *device;
	int fifo;
	bool is_touched;
	struct shown_pen pen;
};

/* Makes files called `name` and `name`.conf. `config` is the text of a ts.conf. */
void chain_open(struct chain *chain, const char *name, const char *config);

/* These send what Linux's driver would, and update chain->pen. */
void chain_add_sample(struct chain *chain, int32_t x, int32_t y, int32_t pressure);
void chain_lift(struct chain *chain);
