/* Reads the running chip: when to look at what, and what to believe. */
#include "engine/engine-parts.h"
#include "engine/plausibility.h"

/* Asking for the chip's health takes bus time, so it is rare unless a finger could be stuck. */
#define CHECK_PERIOD SEC(1)
#define RESTING_CHECK_PERIOD MSEC(100)

#define LATE_REPORT_RETRY MSEC(1)

/* Shows the fingers that merely moved before spending bus time on the rest of the report. */
static enum chip_result fetch_frame(struct engine *engine, const struct occasion *occasion,
				    struct frame *frame)
{
	struct chip *chip = &engine->chip;
	enum chip_result r = chip->family->read(chip, frame);

	if (r != CHIP_FRAME_START)
		return r;

	struct frame start = *frame;

	if (frame_validate(&start, &engine->range, &chip->why) == CHIP_FRAME &&
	    trust_allows_preview(&engine->trust, &start, &engine->range, occasion->now))
		engine_preview(engine, &start, occasion->event_time);
	return chip->family->read_rest(chip, frame);
}

static enum witness witness_of(const struct engine *engine, enum int_signal signal)
{
	if (signal == INT_EDGE)
		return WITNESS_EDGE;
	if (engine->pace.mode != PACE_INTERRUPT || pace_is_announced(&engine->pace, signal))
		return WITNESS_UNKNOWN;
	return WITNESS_NONE;
}

static void take_reading(struct engine *engine, const struct occasion *occasion, bool touched,
			 bool motion)
{
	const struct pace_reading reading = {
		.signal = occasion->signal,
		.touched = touched,
		/* A finger that was there before the chip was set up had no edge for us to see. */
		.motion = motion && !engine->first_read,
		.report = &engine->chip.report,
	};

	pace_take_reading(&engine->pace, &reading, occasion->now);
}

static bool take_frame(struct engine *engine, const struct occasion *occasion, struct frame *frame)
{
	struct trust *trust = &engine->trust;
	const struct frame before = trust->believed;
	/* A chip that waits for an acknowledge gives no report twice, unless we hold that back. */
	const bool surely_new = engine->spec->family->acknowledge && !trust_awaits_reread(trust);
	const bool holds_int = frame_is_touched(frame) || (frame->flags & FRAME_NO_FINGER);

	engine_sift(engine, frame, occasion->now);
	if (engine->int_released)
		trust_mark_stale(trust, frame);
	engine->int_released = false;

	const bool stale =
		trust_drop_stale(trust, frame, pace_is_announced(&engine->pace, occasion->signal));
	const bool believed = trust_judge(trust, frame, &engine->range,
					  witness_of(engine, occasion->signal), occasion->now);

	if (believed)
		engine_show(engine, frame, occasion->event_time);
	else if ((frame->flags & FRAME_NO_FINGER) && !(frame->flags & FRAME_ODD) &&
		 (before.count || occasion->now >= trust->wary_until))
		engine_block(engine, frame, occasion->event_time);
	else if (engine->first_read && frame_is_touched(frame))
		gate_note_touch(&engine->gate, occasion->now);
	if (!frame_same_contacts(&before, &trust->believed))
		engine->changed_at = occasion->now;
	take_reading(engine, occasion, holds_int && !stale,
		     frame_has_motion(&before, &trust->believed) || (surely_new && frame->count));
	engine->first_read &= !believed;
	return believed;
}

/* This settles few doubts: a report that was lost, or a restart, may have hidden a lift. */
static bool take_nothing_new(struct engine *engine, const struct occasion *occasion)
{
	const bool touched = frame_is_touched(&engine->trust.believed);

	if (engine->chip.report.length)
		take_reading(engine, occasion, touched, false);
	engine->first_read = false;
	if (engine->recovery.unsure_since == NEVER)
		return true;
	if (occasion->now - engine->sure_at >= engine->spec->family->quickest_restart) {
		if (touched || !recovery_must_lift(&engine->recovery, occasion->now))
			return false;
		gate_assume_clear(&engine->gate, occasion->now);
	}
	trust_drop_candidate(&engine->trust);
	return true;
}

static void tell_report(struct engine *engine, const struct occasion *occasion,
			const struct frame *decoded, enum verdict verdict)
{
	if (!engine->listener.report)
		return;

	struct engine_report report = {
		.time = occasion->now,
		.by_edge = occasion->signal == INT_EDGE,
		.verdict = verdict,
		.raw = engine->chip.report,
		.decoded = *decoded,
	};

	if (verdict >= VERDICT_REJECTED)
		report.reason = engine->chip.why;
	if (verdict == VERDICT_FAILED)
		report.raw.length = 0;
	if (verdict == VERDICT_ACCEPTED) {
		report.mapped = engine->trust.believed;
		axes_apply(&engine->axes, &report.mapped);
	}
	engine->listener.report(engine->listener.context, &report);
}

static enum chip_result read_report(struct engine *engine, const struct occasion *occasion,
				    bool *believed)
{
	struct chip *chip = &engine->chip;
	struct frame decoded = { 0 };
	enum chip_result r = fetch_frame(engine, occasion, &decoded);
	struct frame frame = decoded;
	enum verdict verdict = VERDICT_FAILED;

	if (r == CHIP_NOTHING_NEW) {
		*believed = take_nothing_new(engine, occasion);
		return r;
	}
	engine->edge_good_until = 0;
	if (r == CHIP_FRAME)
		r = frame_validate(&frame, &engine->range, &chip->why);
	if (r == CHIP_FRAME)
		verdict = take_frame(engine, occasion, &frame) ? VERDICT_ACCEPTED : VERDICT_HELD;
	if (r == CHIP_GARBLED) {
		trust_note_garbage(&engine->trust, occasion->now);
		verdict = VERDICT_REJECTED;
	}
	engine->counts.reports += verdict != VERDICT_FAILED;
	tell_report(engine, occasion, &decoded, verdict);
	*believed = verdict == VERDICT_ACCEPTED;
	if (!chip->family->acknowledge || verdict == VERDICT_FAILED ||
	    trust_awaits_reread(&engine->trust))
		return r;
	if (!*believed)
		engine->sure_at = 0;
	return chip->family->acknowledge(chip) < 0 ? CHIP_SILENT : r;
}

static bool check_is_due(const struct engine *engine, usec_t now)
{
	const usec_t unchecked = now - engine->checked_at;
	const bool resting = frame_is_touched(&engine->trust.believed) &&
			     now - engine->changed_at >= RESTING_CHECK_PERIOD;

	/* INT also misbehaves on a chip that has lost its settings, with a sound wire. */
	if (resting || pace_is_suspicious(&engine->pace))
		return unchecked >= RESTING_CHECK_PERIOD;
	return unchecked >= CHECK_PERIOD;
}

static enum chip_result check_chip(struct engine *engine, usec_t now)
{
	const enum chip_result r = engine->spec->family->check(&engine->chip);

	/* After a failure the check stays due, even once the fingers have been lifted. */
	engine->checked_at = r < 0 ? now - CHECK_PERIOD : now;
	return r;
}

static enum int_signal look_at_line(struct engine *engine)
{
	struct port *port = engine->chip.port;
	const int asserted = port->ops->int_asserted(port);

	return asserted < 0 ? INT_QUIET : pace_take_level(&engine->pace, asserted);
}

/* A check gets a wake of its own only when idle. In a drag that could get in a frame's way. */
static usec_t next_read(const struct engine *engine, usec_t now)
{
	const struct frame *down = &engine->trust.believed;
	const usec_t delay =
		pace_delay(&engine->pace, down->count ? down->count : down->buttons != 0);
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
static void remember_edge(struct engine *engine, struct occasion *occasion)
{
	if (occasion->signal == INT_EDGE) {
		engine->edge_time = occasion->event_time;
		engine->edge_good_until = occasion->now + engine->spec->family->report_lag;
	} else if (occasion->now < engine->edge_good_until) {
		occasion->signal = INT_EDGE;
		occasion->event_time = engine->edge_time;
	}
	engine->chip.by_edge = occasion->signal == INT_EDGE;
}

void engine_serve_chip(struct engine *engine, struct occasion *occasion)
{
	remember_edge(engine, occasion);

	const usec_t now = occasion->now;
	const bool check = check_is_due(engine, now);
	/* A finger that waits goes first. Otherwise a sick chip's report is not even looked at. */
	const bool check_last =
		occasion->signal == INT_EDGE && engine->recovery.failing_since == NEVER;
	enum chip_result r = CHIP_OK;
	bool believed = false;

	if (occasion->signal == INT_QUIET && engine->pace.mode == PACE_INTERRUPT &&
	    (check || !engine->trust.believed.count))
		occasion->signal = look_at_line(engine);
	if (occasion->signal != INT_QUIET)
		engine->int_released = occasion->signal == INT_RELEASE;
	if (check && !check_last)
		r = check_chip(engine, now);
	if (r >= 0)
		r = read_report(engine, occasion, &believed);
	/* A touch that is under way should not stall for its second read. */
	if (r == CHIP_FRAME && engine->trust.believed.count && trust_awaits_reread(&engine->trust))
		r = read_report(engine, occasion, &believed);
	if (r >= 0 && check && check_last)
		r = check_chip(engine, now);
	engine->counts.rejected += r == CHIP_GARBLED;
	engine->counts.errors += r < 0 && r != CHIP_GARBLED;
	if (believed)
		engine->sure_at = now;
	recovery_after_read(&engine->recovery, r, believed, now);
	if (recovery_must_lift(&engine->recovery, now))
		engine_lift_all(engine, now);
	engine->read_due = next_read(engine, now);
}
