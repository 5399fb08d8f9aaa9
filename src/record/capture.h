/* A port that passes everything on to another, and notes what a recording would have to say. */
#pragma once

#include "hw/port.h"
#include "record/entry.h"
#include "record/reg-cache.h"

struct capture {
	struct port port;
	struct port *inner;
	unsigned int int_style;
	bool asserted;
	int errnum;		   /* of the latest transfer */
	struct record_entry entry; /* the changes of the current step */
	struct reg_cache reg_cache;
};

/* NULL if out of memory. */
struct capture *capture_new(struct port *inner);
void capture_free(struct capture *capture);

/* Starts a new moment. Call it before each step of the engine. */
void capture_begin_step(struct capture *capture, const struct int_edges *edges, usec_t now);
