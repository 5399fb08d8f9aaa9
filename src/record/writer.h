/* Writes a recording. The caller flushes the stream and looks for errors on it. */
#pragma once

#include "config/config.h"
#include "record/capture.h"

struct recording_writer {
	FILE *out;
	const struct engine *engine;
	usec_t origin;
	uint32_t last_hash; /* of the transfers in the previous line */
};

/* Writes the header, with the chip's replies up to the end of the capture's current step. */
void recording_begin(struct recording_writer *writer, FILE *out, const struct config *config,
		     const struct engine *engine, const struct capture *capture);

/* Writes the capture's current step, unless it only repeats the reads of the previous line. */
void recording_add_step(struct recording_writer *writer, const struct capture *capture);

/* A comment for whoever reads the file. */
void recording_add_state(const struct recording_writer *writer, const struct engine_status *status);

void recording_end(FILE *out);
