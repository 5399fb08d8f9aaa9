/* Reads the running chip: when to look at what, and what to believe. */
#include "engine/engine-parts.h"
#include "engine/plausibility.h"

/* Asking for the chip's health takes bus time, so it is rare unless a finger could be stuck. */
#define CHECK_PERIOD SEC(1)
#define RESTING_CHECK_PERIOD MSEC(100)

#define LATE_REPORT_RETRY MSEC(1)

/* Shows the fingers that merely moved before spending bus time on the rest of the report. */
static enum chip_result fetch_frame(struct engine *engine, const struct read_context *context,
				    struct frame *frame)
{
	struct chip *chip = &engine->chip;
	enum chip_result r = chip->family->read(chip, frame);

	if (r != CHIP_FRAME_START)
		return r;

	struct frame start = *frame;

	if (frame_validate(&start, &engine->range, &chip->error) == CHIP_FRAME &&
	    filter_allows_preview(&engine->filter, &start, &engine->range, context->now))
		engine_preview(engine, &start, context->event_time);
	return chip->family->read_rest(chip, frame);
}

static enum irq_evidence witness_of(const struct engine *engine, enum int_signal signal)
{
	if (signal == INT_EDGE)
		return IRQ_EVIDENCE_EDGE;
	if (engine->irq_monitor.mode != IRQ_MODE_INTERRUPT ||
	    irq_monitor_is_announced(&engine->irq_monitor, signal))
		return IRQ_EVIDENCE_UNKNOWN;
	return IRQ_EVIDENCE_NONE;
}

static void take_reading(struct engine *engine, const struct read_context *context, bool touched,
			 bool motion)
{
	const struct irq_monitor_reading reading = {
		.signal = context->signal,
		.touched = touched,
		/* A finger that was there before the chip was set up had no edge for us to see. */
		.motion = motion && !engine->first_read,
		.report = &engine->chip.report,
	};

	irq_monitor_handle_reading(&engine->irq_monitor, &reading, context->now);
}

static bool take_frame(struct engine *engine, const struct read_context *context,
		       struct frame *frame)
{
	struct filter *filter = &engine->filter;
	const struct frame before = filter->accepted;
	/* A chip that waits for an acknowledge gives no report twice, unless we hold that back. */
	const bool surely_new = engine->spec->family->acknowledge && !filter_awaits_reread(filter);
	const bool holds_int = frame_is_touched(frame) || (frame->flags & FRAME_NO_FINGER);

	engine_sift(engine, frame, context->now);
	if (engine->int_released)
		filter_mark_stale(filter, frame);
	engine->int_released = false;

	const bool stale = filter_drop_stale(
		filter, frame, irq_monitor_is_announced(&engine->irq_monitor, context->signal));
	const bool accepted = filter_judge(filter, frame, &engine->range,
					   witness_of(engine, context->signal), context->now);

	if (accepted)
		engine_show(engine, frame, context->event_time);
	else if ((frame->flags & FRAME_NO_FINGER) && !(frame->flags & FRAME_ODD) &&
		 (before.count || context->now >= filter->noise_until))
		engine_block(engine, frame, context->event_time);
	else if (engine->first_read && frame_is_touched(frame))
		suppress_note_touch(&engine->suppress, context->now);
	if (!frame_same_contacts(&before, &filter->accepted))
		engine->changed_at = context->now;
	take_reading(engine, context, holds_int && !stale,
		     frame_has_motion(&before, &filter->accepted) || (surely_new && frame->count));
	engine->first_read &= !accepted;
	return accepted;
}

/* This settles few doubts: a report that was lost, or a restart, may have hidden a lift. */
static bool take_nothing_new(struct engine *engine, const struct read_context *context)
{
	const bool touched = frame_is_touched(&engine->filter.accepted);

	if (engine->chip.report.length)
		take_reading(engine, context, touched, false);
	engine->first_read = false;
	if (engine->recovery.unsure_since == NEVER)
		return true;
	if (context->now - engine->sure_at >= engine->spec->family->quickest_restart) {
		if (touched || !recovery_must_lift(&engine->recovery, context->now))
			return false;
		suppress_assume_clear(&engine->suppress, context->now);
	}
	filter_drop_candidate(&engine->filter);
	return true;
}

static void report_report(struct engine *engine, const struct read_context *context,
			  const struct frame *decoded, enum verdict verdict)
{
	if (!engine->listener.report)
		return;

	struct engine_report report = {
		.time = context->now,
		.by_edge = context->signal == INT_EDGE,
		.verdict = verdict,
		.raw = engine->chip.report,
		.decoded = *decoded,
	};

	if (verdict >= VERDICT_REJECTED)
		report.reason = engine->chip.error;
	if (verdict == VERDICT_FAILED)
		report.raw.length = 0;
	if (verdict == VERDICT_ACCEPTED) {
		report.mapped = engine->filter.accepted;
		axes_apply(&engine->axes, &report.mapped);
	}
	engine->listener.report(engine->listener.context, &report);
}

static enum chip_result read_report(struct engine *engine, const struct read_context *context,
				    bool *accepted)
{
	struct chip *chip = &engine->chip;
	struct frame decoded = { 0 };
	enum chip_result r = fetch_frame(engine, context, &decoded);
	struct frame frame = decoded;
	enum verdict verdict = VERDICT_FAILED;

	if (r == CHIP_NO_DATA) {
		*accepted = take_nothing_new(engine, context);
		return r;
	}
	engine->edge_good_until = 0;
	if (r == CHIP_FRAME)
		r = frame_validate(&frame, &engine->range, &chip->error);
	if (r == CHIP_FRAME)
		verdict = take_frame(engine, context, &frame) ? VERDICT_ACCEPTED : VERDICT_HELD;
	if (r == CHIP_ERR_BAD_DATA) {
		filter_note_garbage(&engine->filter, context->now);
		verdict = VERDICT_REJECTED;
	}
	engine->counts.reports += verdict != VERDICT_FAILED;
	report_report(engine, context, &decoded, verdict);
	*accepted = verdict == VERDICT_ACCEPTED;
	if (!chip->family->acknowledge || verdict == VERDICT_FAILED ||
	    filter_awaits_reread(&engine->filter))
		return r;
	if (!*accepted)
		engine->sure_at = 0;
	return chip->family->acknowledge(chip) < 0 ? CHIP_ERR_IO : r;
}

static bool check_is_due(const struct engine *engine, usec_t now)
{
	const usec_t unchecked = now - engine->checked_at;
	const bool resting = frame_is_touched(&engine->filter.accepted) &&
			     now - engine->changed_at >= RESTING_CHECK_PERIOD;

	/* INT also misbehaves on a chip that has lost its settings, with a sound wire. */
	if (resting || irq_monitor_is_suspicious(&engine->irq_monitor))
		return unchecked >= RESTING_CHECK_PERIOD;
	return unchecked >= CHECK_PERIOD;
}

static enum chip_result check_chip(struct engine *engine, usec_t now)
{
	const enum chip_result r = engine->spec->family->health_check(&engine->chip);

	/* After a failure the check stays due, even once the fingers have been lifted. */
	engine->checked_at = r < 0 ? now - CHECK_PERIOD : now;
	return r;
}

static enum int_signal look_at_line(struct engine *engine)
{
	struct port *port = engine->chip.port;
	const int asserted = port->ops->int_asserted(port);

	return asserted < 0 ? INT_QUIET : irq_monitor_handle_level(&engine->irq_monitor, asserted);
}

/* A check gets a wake of its own only when idle. In a drag that could get in a frame's way. */
static usec_t next_read(const struct engine *engine, usec_t now)
{
	const struct frame *down = &engine->filter.accepted;
	const usec_t delay = irq_monitor_delay(&engine->irq_monitor,
					       down->count ? down->count : down->buttons != 0);
	const usec_t restart = engine->spec->family->quickest_restart;
	const usec_t next_check = engine->checked_at + CHECK_PERIOD;

	if (now < engine->edge_good_until)
		return now + LATE_REPORT_RETRY;
	/* Often enough that no restart can fall between two reads. */
	if (restart && frame_is_touched(down))
		return now + usec_min(delay, restart / 2);
	if (delay != NEVER)
		return now + delay;
	return next_check > now ? next_check : now + CHECK_PERIOD;
}

/* An edge goes on speaking for the reads that follow it, until its report has come. */
static void remember_edge(struct engine *engine, struct read_context *context)
{
	if (context->signal == INT_EDGE) {
		engine->edge_time = context->event_time;
		engine->edge_good_until = context->now + engine->spec->family->report_lag;
	} else if (context->now < engine->edge_good_until) {
		context->signal = INT_EDGE;
		context->event_time = engine->edge_time;
	}
	engine->chip.by_edge = context->signal == INT_EDGE;
}

void engine_serve_chip(struct engine *engine, struct read_context *context)
{
	remember_edge(engine, context);

	const usec_t now = context->now;
	const bool health_check = check_is_due(engine, now);
	/* A finger that waits goes first. Otherwise a sick chip's report is not even looked at. */
	const bool check_last =
		context->signal == INT_EDGE && engine->recovery.failing_since == NEVER;
	enum chip_result r = CHIP_OK;
	bool accepted = false;

	if (context->signal == INT_QUIET && engine->irq_monitor.mode == IRQ_MODE_INTERRUPT &&
	    (health_check || !engine->filter.accepted.count))
		context->signal = look_at_line(engine);
	if (context->signal != INT_QUIET)
		engine->int_released = context->signal == INT_RELEASE;
	if (health_check && !check_last)
		r = check_chip(engine, now);
	if (r >= 0)
		r = read_report(engine, context, &accepted);
	/* A touch that is under way should not stall for its second read. */
	if (r == CHIP_FRAME && engine->filter.accepted.count &&
	    filter_awaits_reread(&engine->filter))
		r = read_report(engine, context, &accepted);
	if (r >= 0 && health_check && check_last)
		r = check_chip(engine, now);
	engine->counts.rejected += r == CHIP_ERR_BAD_DATA;
	engine->counts.errors += r < 0 && r != CHIP_ERR_BAD_DATA;
	if (accepted)
		engine->sure_at = now;
	recovery_after_read(&engine->recovery, r, accepted, now);
	if (recovery_must_lift(&engine->recovery, now))
		engine_lift_all(engine, now);
	engine->read_due = next_read(engine, now);
}
