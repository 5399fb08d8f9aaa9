/* Measures how many reports a second a chip gives while it is touched. */
#pragma once

#include "engine/status.h"

/* Starts as all zeros. */
struct report_rate {
	usec_t last_time;
	uint32_t last_hash;
	double period; /* smoothed, in microseconds */
};

void rate_handle_report(struct report_rate *rate, const struct engine_report *report);

/* The rate during the latest touch, rounded; 0 if there was no touch yet. */
unsigned int rate_per_second(const struct report_rate *rate);
