/* Writes a recording. The caller flushes the stream and looks for errors on it. */
#pragma once

#include "config/config.h"
#include "record/capture.h"

struct recording_writer {
	FILE *out;
	usec_t origin;
};

/* Writes the header, with all that is known of the chip by the end of the tap's current step. */
void recording_begin(struct recording_writer *writer, FILE *out, const struct config *config,
		     const struct engine *engine, const struct capture *capture);

/* Writes what changed in the tap's current step, if anything did. */
void recording_add_step(const struct recording_writer *writer, const struct capture *capture);

/* A comment for whoever reads the file. */
void recording_add_state(const struct recording_writer *writer, const struct engine_status *status);

void recording_end(FILE *out);
