/* A port that passes everything on to another, and notes what a recording would have to say. */
#pragma once

#include "hw/port.h"
#include "record/entry.h"
#include "record/reg-cache.h"

struct tap {
	struct port port;
	struct port *inner;
	unsigned int int_style;
	bool asserted;
	int error;	      /* of the latest transfer */
	struct moment moment; /* the changes of the current step */
	struct image image;
};

/* NULL if out of memory. */
struct tap *tap_new(struct port *inner);
void tap_free(struct tap *tap);

/* Starts a new moment. Call it before each step of the engine. */
void tap_begin_step(struct tap *tap, const struct int_edges *edges, usec_t now);
