/* A port that passes everything on to another port, and keeps what a recording needs. */
#pragma once

#include "record/entry.h"

struct capture {
	struct port port;
	struct port *inner;
	unsigned int int_style;
	bool int_asserted;
	int errnum;		   /* of the latest transfer: 0, or a positive errno */
	struct record_entry entry; /* the current step */
	/* The latest reply to each request. A recording can start long after the chip's init. */
	struct transfer_log replies;
};

void capture_init(struct capture *capture, struct port *inner);

/* Starts a new entry. Call it before each step of the engine. */
void capture_begin_step(struct capture *capture, const struct int_edges *edges, usec_t now);
