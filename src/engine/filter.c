#include "engine/filter.h"

#include <string.h>

/* Garbage comes in bursts, and now and then a random report is valid. */
#define NOISE_WINDOW MSEC(500)

/* All ones is the usual idle pattern, so it must only outlast one corrupt scan. */
#define ALL_ONES_TIME (2 * SCAN_PERIOD_MAX)

/* How long a latched chip may say nothing while a frame waits for its next report. */
#define NEXT_REPORT_TIMEOUT SEC(10)

/* When to read again: for the first FILTER_HOLD_TIME of a doubt, and after that. */
#define FAST_RETRY MSEC(5)
#define SLOW_RETRY SCAN_PERIOD_MAX

/* Under a finger, acquire reads a stream or a sampled chip more often than this. */
#define SAMPLE_GAP_MAX MSEC(30)

enum filter_input {
	INPUT_CONFIRMED,    /* a valid frame that needs no confirmation, or now has it */
	INPUT_UNCONFIRMED,  /* a valid frame that waits for one */
	INPUT_INVALID,	    /* a report that cannot be true */
	INPUT_IDLE_PATTERN, /* the same invalid report again, from a healthy chip */
	INPUT_NO_DATA,	    /* the chip has nothing new */
	INPUT_UNUSABLE,	    /* an error, a missing report, or one that may be corrupt */
	INPUT_COUNT,
};

enum filter_action {
	ACTION_PASS,   /* pass the frame on, after those that it confirms */
	ACTION_LIFT,   /* pass an empty frame on, if a finger is down */
	ACTION_KEEP,   /* the accepted frame is still true */
	ACTION_HOLD,   /* keep the accepted frame, but for at most FILTER_HOLD_TIME */
	ACTION_REJECT, /* hold, and start the noise window */
	ACTION_REREAD, /* reject, and read the same report again at once */
};

/* An idle pattern is an invalid report that repeats, so the first two states never get one. */
static const struct transition {
	enum filter_action action;
	enum filter_state next;
} transitions[FILTER_STATE_COUNT][INPUT_COUNT] = {
	[FILTER_TRACKING] = {
		[INPUT_CONFIRMED] = { ACTION_PASS, FILTER_TRACKING },
		[INPUT_UNCONFIRMED] = { ACTION_HOLD, FILTER_CONFIRMING },
		[INPUT_INVALID] = { ACTION_REREAD, FILTER_GARBAGE },
		[INPUT_NO_DATA] = { ACTION_KEEP, FILTER_TRACKING },
		[INPUT_UNUSABLE] = { ACTION_HOLD, FILTER_TRACKING },
	},
	[FILTER_CONFIRMING] = {
		[INPUT_CONFIRMED] = { ACTION_PASS, FILTER_TRACKING },
		[INPUT_UNCONFIRMED] = { ACTION_HOLD, FILTER_CONFIRMING },
		[INPUT_INVALID] = { ACTION_REREAD, FILTER_GARBAGE },
		[INPUT_NO_DATA] = { ACTION_KEEP, FILTER_TRACKING },
		[INPUT_UNUSABLE] = { ACTION_HOLD, FILTER_CONFIRMING },
	},
	[FILTER_GARBAGE] = {
		[INPUT_CONFIRMED] = { ACTION_PASS, FILTER_TRACKING },
		[INPUT_UNCONFIRMED] = { ACTION_HOLD, FILTER_CONFIRMING },
		[INPUT_INVALID] = { ACTION_REJECT, FILTER_GARBAGE },
		[INPUT_IDLE_PATTERN] = { ACTION_LIFT, FILTER_IDLE },
		[INPUT_NO_DATA] = { ACTION_KEEP, FILTER_GARBAGE },
		[INPUT_UNUSABLE] = { ACTION_HOLD, FILTER_GARBAGE },
	},
	[FILTER_IDLE] = {
		[INPUT_CONFIRMED] = { ACTION_PASS, FILTER_TRACKING },
		[INPUT_UNCONFIRMED] = { ACTION_HOLD, FILTER_CONFIRMING },
		[INPUT_INVALID] = { ACTION_REREAD, FILTER_GARBAGE },
		[INPUT_IDLE_PATTERN] = { ACTION_LIFT, FILTER_IDLE },
		[INPUT_NO_DATA] = { ACTION_KEEP, FILTER_IDLE },
		[INPUT_UNUSABLE] = { ACTION_HOLD, FILTER_IDLE },
	},
};

void filter_restart(struct filter *filter, const struct filter_config *config)
{
	*filter = (struct filter){
		.noise_until = filter->noise_until,
		.idle_report = filter->idle_report,
		.idle_hash = filter->idle_hash,
		.unsure_since = NEVER,
	};
	sanitizer_restart(&filter->sanitizer);
	tracker_init(&filter->tracker, config);
}

/* Under a finger, an invalid report is a fault, unless that is how this chip reports a lift. */
static bool may_be_idle_pattern(const struct filter *filter, const struct reading *reading)
{
	return !frame_is_touched(&filter->tracker.accepted) ||
	       filter->idle_report == IDLE_REPORT_INVALID ||
	       (filter->idle_report == IDLE_REPORT_UNKNOWN && reading->raw_all_ones);
}

/*
 * Some healthy chips show an invalid report whenever they are untouched, such as all 0xFF on a
 * CST816T. It stands still, and unlike on a dead bus the health check passes.
 */
static enum filter_input classify_invalid(struct filter *filter, const struct reading *reading,
					  struct filter_result *result)
{
	const uint32_t hash = reading->pattern_hash;
	const bool unchanged = filter->state >= FILTER_GARBAGE && hash == filter->garbage_hash;
	const bool is_new = !unchanged || reading->raw_hash != filter->garbage_raw_hash ||
			    reading->irq == IRQ_EDGE;

	/* The init has just shown that the bus works, so the first report is the chip's own. */
	if (filter->sanitizer.starting)
		filter->start_hash = hash;
	sanitizer_note_fresh(&filter->sanitizer);
	if (!unchanged) {
		filter->garbage_hash = hash;
		filter->garbage_unchanged_since = reading->now;
		filter->garbage_event_time = reading->event_time;
	}
	filter->garbage_raw_hash = reading->raw_hash;
	if (!result->rejection && is_new && hash != filter->start_hash)
		result->rejection = REJECTION_INVALID;
	if (!may_be_idle_pattern(filter, reading))
		return INPUT_INVALID;

	/* A pattern that is not known yet must outlast a burst of garbage in a drag. */
	const usec_t time_needed = reading->raw_all_ones ? ALL_ONES_TIME : FILTER_HOLD_TIME;
	const bool stands_still = hash == filter->idle_hash ||
				  reading->now - filter->garbage_unchanged_since >= time_needed;

	if (stands_still && reading->healthy_at > filter->garbage_unchanged_since)
		return INPUT_IDLE_PATTERN;
	result->feedback.check_health = stands_still;
	return INPUT_INVALID;
}

/* Each new scan that is held counts towards the warning, until a touch gets through. */
static void count_unconfirmed(const struct filter *filter, const struct reading *reading,
			      const struct sanitized *input, struct filter_result *result)
{
	const bool is_new_scan =
		reading->irq == IRQ_EDGE || filter->tracker.queue.scan_seen_at == reading->now;

	if (result->rejection || !is_new_scan)
		return;
	result->unknown_buttons = input->unknown_buttons;
	result->rejection =
		input->unknown_buttons ? REJECTION_UNKNOWN_BUTTONS : REJECTION_UNCONFIRMED;
}

static enum filter_input classify_frame(struct filter *filter, const struct reading *reading,
					struct filter_result *result)
{
	struct sanitized input;

	if (reading->never_stale)
		sanitizer_note_fresh(&filter->sanitizer);
	/* The gesture that is in the register at the start is an old one. */
	if (filter->sanitizer.starting)
		tracker_ignore_gesture(&filter->tracker, &reading->frame);
	sanitize_frame(&filter->sanitizer, &filter->tracker.config, reading,
		       &filter->tracker.accepted, &input, &result->reason);
	result->flags =
		(input.removed_stale ? FRAME_STALE : 0U) | (input.has_outside ? FRAME_OUTSIDE : 0U);
	result->feedback.untouched =
		input.removed_stale && !frame_is_touched(&input.frame) && !input.has_outside;
	result->maybe_touched = input.removed_stale && filter->sanitizer.stale_may_be_real;
	result->feedback.check_health = input.check_health;
	if (input.outside_is_touch) {
		result->rejection = REJECTION_OUTSIDE;
		result->outside = input.outside;
	}
	if (input.is_invalid)
		return classify_invalid(filter, reading, result);
	if ((input.frame.flags & (FRAME_NOISE | FRAME_NOT_FINGER)) == FRAME_NOISE) {
		result->rejection = input.frame.count ? REJECTION_UNRELIABLE : REJECTION_NONE;
		return INPUT_UNUSABLE;
	}
	/* One flipped bit can throw a finger out of the range. That must not lift it. */
	if (input.has_new_odd_contact &&
	    tracker_misses_finger(&filter->tracker, &input.frame, &filter->sanitizer.outside))
		return INPUT_UNUSABLE;

	const bool was_touched = frame_is_touched(&filter->tracker.accepted);
	const enum track_result tracked =
		tracker_update(&filter->tracker, reading, &input,
			       reading->now < filter->noise_until, &result->passed);

	if (tracked == TRACK_HELD)
		filter->unsure_since = NEVER;
	if (tracked == TRACK_HELD_UNSURE)
		filter->unsure_since = usec_min(filter->unsure_since, reading->now);
	if (tracked != TRACK_ACCEPTED) {
		count_unconfirmed(filter, reading, &input, result);
		return INPUT_UNCONFIRMED;
	}
	if (!was_touched && input.frame.count && (input.frame.flags & FRAME_NOT_FINGER))
		result->rejection = REJECTION_NOT_FINGER;
	if (was_touched && !frame_is_touched(&input.frame))
		filter->idle_report = IDLE_REPORT_VALID;
	result->is_good = !input.anomalies || input.frame.count;
	return INPUT_CONFIRMED;
}

static bool waits_for_scan(const struct filter *filter, usec_t now, usec_t timeout)
{
	return filter->state == FILTER_CONFIRMING &&
	       filter->tracker.queue.needed.by != CONFIRM_BY_READ &&
	       now - filter->tracker.queue.scan_seen_at < timeout;
}

static enum filter_input classify(struct filter *filter, const struct reading *reading,
				  struct filter_result *result)
{
	if (reading->status == READ_NO_DATA) {
		confirm_note_unchanged(&filter->tracker.queue, reading->now);
		return waits_for_scan(filter, reading->now, NEXT_REPORT_TIMEOUT) ? INPUT_UNCONFIRMED
										 : INPUT_NO_DATA;
	}
	if (reading->status == READ_MISSING || reading->status == READ_ERROR)
		return INPUT_UNUSABLE;
	if (reading->raw_all_ones && reading->status == READ_FRAME)
		error_set(&result->reason, "the report is all ones");
	if (reading->raw_all_ones || reading->status == READ_INVALID)
		return classify_invalid(filter, reading, result);
	return classify_frame(filter, reading, result);
}

static void run_action(struct filter *filter, enum filter_action action,
		       const struct reading *reading, struct filter_result *result)
{
	if (action == ACTION_LIFT) {
		/* After a touch was ended, the pattern is no proof that the glass is clear. */
		if (frame_is_touched(&filter->tracker.accepted))
			tracker_lift_all(&filter->tracker, filter->garbage_event_time,
					 &result->passed);
		filter->idle_report = IDLE_REPORT_INVALID;
		filter->idle_hash = reading->pattern_hash;
		filter->noise_until = 0;
		sanitizer_note_idle(&filter->sanitizer);
		result->is_good = true;
		result->feedback.untouched = true;
	}
	if (action == ACTION_KEEP)
		sanitizer_note_fresh(&filter->sanitizer);
	if (action != ACTION_HOLD)
		confirm_clear(&filter->tracker.queue);
	if (action < ACTION_HOLD)
		filter->unsure_since = NEVER;
	if (action > ACTION_HOLD) {
		if (reading->pattern_hash != filter->start_hash)
			filter->noise_until = reading->now + NOISE_WINDOW;
		result->feedback.rejected = true;
		result->feedback.reread = action == ACTION_REREAD && reading->repeatable;
	}
}

static void check_hold_time(struct filter *filter, enum filter_input input,
			    const struct reading *reading, struct filter_result *result)
{
	const usec_t now = reading->now;
	const usec_t delay = now - filter->read_at - SAMPLE_GAP_MAX;

	/* While the daemon is stalled or a display has the bus, no sample could end the doubt. */
	if (input != INPUT_INVALID && reading->status != READ_ERROR && !reading->repeatable &&
	    delay > 0 && filter->unsure_since != NEVER)
		filter->unsure_since += delay;
	filter->read_at = now;
	if (input == INPUT_INVALID || input == INPUT_UNUSABLE)
		filter->unsure_since = usec_min(filter->unsure_since, now);
	if (now - filter->unsure_since >= FILTER_HOLD_TIME &&
	    frame_is_touched(&filter->tracker.accepted)) {
		tracker_end_touch(&filter->tracker);
		result->end_touch = true;
	}
}

static usec_t retry_time(const struct filter *filter, enum filter_input input,
			 const struct reading *reading, const struct read_feedback *feedback)
{
	const usec_t now = reading->now;
	const bool has_edges = reading->irq == IRQ_EDGE || reading->irq == IRQ_QUIET;

	if (input == INPUT_INVALID || reading->status == READ_ERROR)
		return now +
		       (now - filter->unsure_since < FILTER_HOLD_TIME ? FAST_RETRY : SLOW_RETRY);
	if (waits_for_scan(filter, now, FILTER_HOLD_TIME))
		return now + (has_edges ? SLOW_RETRY : FAST_RETRY);
	if (feedback->reread || feedback->check_health)
		return now + FAST_RETRY;
	/* The next scan usually replaces a stale report, without an interrupt. */
	if (frame_is_touched(&filter->sanitizer.stale) &&
	    now - filter->sanitizer.stale_since < FILTER_HOLD_TIME)
		return now + SLOW_RETRY;
	return NEVER;
}

static enum verdict verdict_of(enum filter_input input, const struct reading *reading,
			       const struct filter_result *result)
{
	if (reading->status == READ_ERROR)
		return VERDICT_FAILED;
	if (input == INPUT_UNCONFIRMED || input == INPUT_UNUSABLE)
		return VERDICT_HELD;
	if (input == INPUT_INVALID)
		return VERDICT_REJECTED;
	/* A report with nothing but points outside passes as a lift. Show why it has no contact. */
	return (result->flags & FRAME_OUTSIDE) && !result->feedback.contacts_down
		       ? VERDICT_REJECTED
		       : VERDICT_ACCEPTED;
}

void filter_apply(struct filter *filter, const struct reading *reading,
		  struct filter_result *result)
{
	struct read_feedback *feedback = &result->feedback;

	/* The frames and the reason are large, and are left uninitialised. */
	memset(result, 0, offsetof(struct filter_result, passed.frames));
	result->reason.text[0] = '\0';
	if (reading->status == READ_PARTIAL) {
		if (filter->state == FILTER_TRACKING && reading->now >= filter->noise_until)
			tracker_update_partial(&filter->tracker, reading, &result->passed);
		return;
	}

	const enum filter_input input = classify(filter, reading, result);
	const struct transition *transition = &transitions[filter->state][input];

	run_action(filter, transition->action, reading, result);
	filter->state = transition->next;
	check_hold_time(filter, input, reading, result);
	result->maybe_touched |=
		filter->state == FILTER_CONFIRMING &&
		reading->now - filter->tracker.queue.scan_seen_at < FILTER_HOLD_TIME;
	feedback->reread |=
		input == INPUT_UNCONFIRMED && filter->tracker.queue.needed.by == CONFIRM_BY_READ;
	feedback->contacts_down = filter->tracker.accepted.count
					  ? filter->tracker.accepted.count
					  : filter->tracker.accepted.buttons != 0;
	result->verdict = verdict_of(input, reading, result);
	feedback->held = result->verdict == VERDICT_HELD;
	feedback->unsure = filter->unsure_since != NEVER;
	feedback->retry_at = retry_time(filter, input, reading, feedback);
}
