#include "engine/rate.h"

/* A longer gap is the time between two touches, or a finger that rests. */
#define PERIOD_MAX MSEC(45)

enum {
	SMOOTHING = 32
};

void rate_handle_report(struct report_rate *rate, const struct engine_report *report)
{
	if (report->verdict != VERDICT_ACCEPTED || !report->decoded.count)
		return;

	const uint32_t hash = hash_bytes(report->raw.data, report->raw.length);
	const usec_t gap = report->time - rate->last_time;

	/* A timer may read one scan several times. */
	if (!report->by_edge && hash == rate->last_hash)
		return;
	if (gap > 0 && gap <= PERIOD_MAX)
		rate->period += ((double)gap - rate->period) / (rate->period > 0 ? SMOOTHING : 1);
	rate->last_time = report->time;
	rate->last_hash = hash;
}

unsigned int rate_per_second(const struct report_rate *rate)
{
	return rate->period > 0 ? (unsigned int)((double)SEC(1) / rate->period + 0.5) : 0;
}
