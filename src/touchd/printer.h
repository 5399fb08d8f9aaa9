/* Prints the engine's states, reports and events to stdout, as text or JSON. */
#pragma once

#include "engine/engine.h"

/* Starts as { .json = ..., .origin = ... }. */
struct printer {
	bool json;
	usec_t origin;
	uint32_t last_report; /* a hash, so that polling does not print one report over and over */
};

void print_state(const struct printer *printer, const struct engine_status *status);
void print_report(struct printer *printer, const struct engine_report *report);
void print_screen(const struct printer *printer, const struct screen *screen);
void print_events(const struct printer *printer, const struct event_batch *batch);

/* Logs status->warning, unless it is empty or is the one in `last`. Returns whether it did. */
bool log_new_warning(struct error *last, const struct engine_status *status);
