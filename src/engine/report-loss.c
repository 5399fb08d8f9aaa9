#include "engine/report-loss.h"

#include "engine/confirm.h"

enum {
	/* A stream that repeats a resting finger so often reports every scan. */
	REPEATS_FOR_EVERY_SCAN = 4
};

void report_loss_restart(struct report_loss *loss, const struct chip_identity *identity, usec_t now)
{
	const bool has_learned = loss->repeats == REPEATS_FOR_EVERY_SCAN;

	*loss = (struct report_loss){
		.model = identity->report_model,
		.reports_every_scan = identity->reports_every_scan || has_learned,
		.may_learn =
			identity->report_model == REPORT_STREAM && !identity->reports_only_changes,
		.replied_at = now,
		.repeats = has_learned ? loss->repeats : 0,
	};
}

void report_loss_note_retry(struct report_loss *loss, usec_t now)
{
	loss->is_lost |= now - loss->replied_at >= RESTART_TIME_MIN;
}

/* A read that fails half way takes its message too, and a corrupt one looks like an empty queue. */
void report_loss_note_error(struct report_loss *loss, bool may_have_message)
{
	loss->is_lost |= loss->model == REPORT_STREAM && may_have_message;
}

void report_loss_note_report(struct report_loss *loss, bool is_repeat, bool is_unsure, usec_t now)
{
	const bool is_next_scan = now - loss->reported_at <= 2 * SCAN_PERIOD_MAX;

	if (loss->may_learn && !loss->reports_every_scan) {
		loss->repeats = is_repeat && is_next_scan ? loss->repeats + 1 : 0;
		loss->reports_every_scan = loss->repeats == REPEATS_FOR_EVERY_SCAN;
	}
	loss->is_lost = is_unsure;
	loss->reported_at = now;
}

/* Each drain of a stream may end with an empty read, so that alone is no missing report. */
bool report_loss_is_missing(const struct report_loss *loss, usec_t now)
{
	const bool is_overdue =
		loss->model != REPORT_STREAM || now - loss->reported_at >= SCAN_PERIOD_MAX;

	return loss->is_lost || (loss->reports_every_scan && is_overdue);
}
