#include "engine/acquire.h"

#include "engine/confirm.h"
#include "engine/motion.h"

/* The health check takes bus time, so it is rare unless a finger could be stuck. */
#define CHECK_PERIOD SEC(1)
#define RESTING_CHECK_PERIOD MSEC(100)

/*
 * A latched report can become ready up to 20 ms after INT, as on Goodix. Reads in that window are
 * retried, and count as interrupt-driven.
 */
#define LATE_REPORT_WINDOW MSEC(20)
#define LATE_REPORT_RETRY MSEC(1)

#define DRAIN_PAUSE MSEC(1)

/* As the time of the next read. */
#define FORCED_READ ((usec_t)0)

enum {
	/* After this many, INT is pulsing on an idle chip, and retries would only load the bus. */
	EDGES_WITHOUT_REPORT_MAX = 2,
	/* The most messages of a stream in one step, so that the daemon stays responsive. */
	DRAIN_MAX = 16,
};

/* One call of acquire_run(). */
struct read_context {
	struct chip *chip;
	const struct acquire_sink *sink;
	enum int_signal signal;
	usec_t event_time;
	usec_t now;
	bool has_backlog; /* the driver knows of more messages, whatever INT shows */
};

void acquire_init(struct acquire *acquire, enum report_model model, bool has_int, int32_t poll_hz)
{
	/* What was learned about the chip still holds when the wiring is opened again. */
	*acquire = (struct acquire){ .model = model, .doze = acquire->doze, .loss = acquire->loss };
	pen_line_init(&acquire->pen);
	irq_monitor_init(&acquire->irq, has_int, poll_hz);
}

void acquire_restart(struct acquire *acquire, const struct chip *chip, usec_t now)
{
	*acquire = (struct acquire){
		.model = chip->identity.report_model,
		.irq = acquire->irq,
		.doze = acquire->doze,
		.loss = acquire->loss,
		.feedback = { .retry_at = NEVER },
		.read_due = now,
		.check_period = chip->identity.starts_slowly ? CHECK_PERIOD / 2 : CHECK_PERIOD,
		.checked_at = now,
	};
	irq_monitor_restart(&acquire->irq, chip->identity.int_style, now);
	report_loss_restart(&acquire->loss, &chip->identity, now);
	pen_line_init(&acquire->pen);
	doze_restart(&acquire->doze, &chip->identity.doze, now);
}

static bool uses_interrupts(const struct acquire *acquire)
{
	return acquire->irq.mode == IRQ_MODE_INTERRUPT;
}

bool acquire_wants_edges(const struct acquire *acquire)
{
	return acquire->irq.mode != IRQ_MODE_STORM && !pen_line_is_disturbed(&acquire->pen);
}

bool acquire_ignores_repeats(const struct acquire *acquire)
{
	return report_is_repeatable(acquire->model) ||
	       (!acquire->irq.touched && !acquire->feedback.contacts_down &&
		!acquire->feedback.held);
}

enum int_signal acquire_handle_edges(struct acquire *acquire, const struct int_edges *edges,
				     usec_t now)
{
	if (acquire->model == REPORT_SAMPLED)
		return pen_line_handle_edges(&acquire->pen, &acquire->irq, edges->count, now);
	return irq_monitor_handle_edges(&acquire->irq, edges, now);
}

usec_t acquire_storm_poll_period(const struct acquire *acquire)
{
	return acquire->irq.mode == IRQ_MODE_STORM ? irq_monitor_delay(&acquire->irq, 0) : NEVER;
}

void acquire_force_read(struct acquire *acquire)
{
	acquire->read_due = FORCED_READ;
	acquire->feedback.check_health |= !report_is_repeatable(acquire->model);
}

static bool int_is_asserted(const struct read_context *context)
{
	struct port *port = context->chip->port;

	return port->ops->int_asserted(port) > 0;
}

static struct reading new_reading(const struct acquire *acquire, const struct read_context *context)
{
	return (struct reading){
		.now = context->now,
		.event_time = context->event_time,
		.irq = irq_monitor_evidence(&acquire->irq, context->signal),
		.level = acquire->level,
		.repeatable = report_is_repeatable(acquire->model),
		.never_stale = acquire->model != REPORT_SNAPSHOT,
		.healthy_at = acquire->healthy_at,
	};
}

static void deliver(struct acquire *acquire, const struct read_context *context,
		    const struct reading *reading)
{
	const bool was_rejected = acquire->feedback.rejected;

	acquire->feedback = context->sink->handle(context->sink->context, reading);
	acquire->failing = reading->status == READ_ERROR;
	acquire->feedback.rejected |= acquire->failing && was_rejected;
}

/* Handles a failed read, acknowledge or health check. Returns false if the chip only dozes. */
static bool handle_error(struct acquire *acquire, const struct read_context *context,
			 enum chip_result result)
{
	struct reading reading = new_reading(acquire, context);
	const bool dozing =
		result == CHIP_ERR_IO &&
		doze_explains_silence(&acquire->doze, context->chip->port->has_reset, context->now);

	if (!dozing)
		report_loss_note_error(&acquire->loss,
				       context->signal == INT_EDGE || !uses_interrupts(acquire));
	reading.status = dozing ? READ_NO_DATA : READ_ERROR;
	reading.result = dozing ? CHIP_NO_DATA : result;
	deliver(acquire, context, &reading);
	return !dozing;
}

static void describe_raw_report(const struct chip_report *report, struct reading *reading)
{
	const bool has_bad_status = reading->result == CHIP_ERR_BAD_DATA;
	const uint8_t *pattern = has_bad_status ? &report->bad_status : report->data;
	const size_t length = has_bad_status ? 1 : report->length;

	reading->raw_hash = hash_bytes(report->data, report->length);
	reading->pattern_hash = has_bad_status ? hash_bytes(pattern, length) : reading->raw_hash;
	reading->raw_all_ones = chip_all_ones(pattern, length);
}

/* Whether the chip has scanned since the previous frame, so that INT should have fired. */
static bool is_new_scan(const struct acquire *acquire, const struct frame *frame)
{
	/* Any other chip gives each report only once, and interrupts for a resting finger too. */
	if (acquire->model != REPORT_SNAPSHOT)
		return frame->count ||
		       (acquire->model == REPORT_STREAM && !acquire->previous.count);
	return frame->count > acquire->previous.count || motion_any(&acquire->previous, frame);
}

/* Tells the INT monitor and the doze detection what a successful read showed. */
static void observe(struct acquire *acquire, const struct read_context *context,
		    const struct reading *reading)
{
	const struct read_feedback *feedback = &acquire->feedback;
	const struct frame none = { 0 };
	const bool has_report = reading->status == READ_FRAME || reading->status == READ_INVALID;
	const struct frame *reported = feedback->untouched ? &none : &reading->frame;
	const struct frame *frame = has_report ? reported : &acquire->previous;
	const uint32_t touch_flags =
		FRAME_NOT_FINGER |
		(pen_line_is_held(&acquire->pen, &acquire->irq) ? FRAME_PROXIMITY : 0U);
	const bool is_repeat = frame->count && frame_same_contacts(&acquire->previous, frame);
	const struct irq_observation seen = {
		.signal = context->signal,
		.touched = frame_is_touched(frame) || (frame->flags & touch_flags),
		.confirmed = !feedback->held,
		.new_scan = has_report && is_new_scan(acquire, frame),
		/* An empty queue or an idle sample holds no trace of a tap that INT has missed. */
		.raw_hash = reading->repeatable ? reading->raw_hash : 0,
	};

	report_loss_note_reply(&acquire->loss, context->now);
	if (has_report)
		report_loss_note_report(&acquire->loss, is_repeat,
					feedback->unsure && !feedback->reread, context->now);
	if (!has_report && acquire->model != REPORT_SNAPSHOT)
		doze_forget_interrupt(&acquire->doze);
	doze_note_reply(&acquire->doze, seen.touched, context->now);
	if (feedback->rejected)
		return;
	irq_monitor_handle_read(&acquire->irq, &seen, context->now);
	if (feedback->held)
		return;
	if (!frame_same_contacts(&acquire->previous, frame))
		acquire->changed_at = context->now;
	acquire->previous = *frame;
}

/* A driver may give the start of a report early, so that moves are not delayed by the rest. */
static enum chip_result call_driver(struct acquire *acquire, const struct read_context *context,
				    struct reading *reading)
{
	struct chip *chip = context->chip;

	if (acquire->failing)
		report_loss_note_retry(&acquire->loss, context->now);
	chip->report_lost = acquire->loss.is_lost;
	acquire->call = CALL_READ;

	const enum chip_result r = chip->family->read(chip, &reading->frame);

	acquire->call = CALL_OTHER;
	if (r != CHIP_FRAME_START)
		return r == CHIP_ERR_NOT_RECORDED ? CHIP_NO_DATA : r;
	reading->status = READ_PARTIAL;
	context->sink->handle(context->sink->context, reading);
	return chip->family->read_rest(chip, &reading->frame);
}

static enum read_status status_of(const struct acquire *acquire, enum chip_result result,
				  usec_t now)
{
	if (result == CHIP_FRAME)
		return READ_FRAME;
	if (result == CHIP_ERR_BAD_DATA)
		return READ_INVALID;
	return acquire->feedback.contacts_down && report_loss_is_missing(&acquire->loss, now)
		       ? READ_MISSING
		       : READ_NO_DATA;
}

/* INT says something about these two report models only after the read. */
static void check_int_after_read(struct acquire *acquire, const struct read_context *context,
				 struct reading *reading)
{
	if (acquire->model == REPORT_SAMPLED && reading->status == READ_FRAME)
		pen_line_check_frame(&acquire->pen, &acquire->irq, context->chip->port,
				     &reading->frame, context->now);
	if (acquire->model == REPORT_STREAM && reading->result == CHIP_NO_DATA &&
	    uses_interrupts(acquire))
		irq_monitor_handle_level(&acquire->irq, int_is_asserted(context));
}

/* Returns true if the chip gave a report or another message, valid or not. */
static bool read_report(struct acquire *acquire, struct read_context *context)
{
	struct chip *chip = context->chip;
	struct reading reading = new_reading(acquire, context);
	const enum chip_result r = call_driver(acquire, context, &reading);

	if (r < 0 && r != CHIP_ERR_BAD_DATA) {
		handle_error(acquire, context, r);
		return false;
	}
	reading.result = r;
	reading.status = status_of(acquire, r, context->now);
	describe_raw_report(&chip->report, &reading);
	if (r == CHIP_FRAME)
		acquire->level = LEVEL_UNCHANGED;
	context->has_backlog = reading.frame.flags & FRAME_BACKLOG;
	check_int_after_read(acquire, context, &reading);
	deliver(acquire, context, &reading);
	observe(acquire, context, &reading);
	/* If that has ended the touch, the next read shows this chip's glass to be clear. */
	if (reading.status == READ_MISSING && acquire->loss.reports_every_scan)
		acquire->feedback.retry_at =
			usec_min(acquire->feedback.retry_at, context->now + SCAN_PERIOD_MAX);
	if (r == CHIP_NO_DATA)
		return false;
	acquire->edge_valid_until = 0;
	acquire->edges_without_report = 0;
	if (acquire->model != REPORT_LATCHED || acquire->feedback.reread)
		return true;

	const enum chip_result acknowledged = chip->family->acknowledge(chip);

	return acknowledged >= 0 || !handle_error(acquire, context, acknowledged);
}

/*
 * INT stays asserted while messages are queued, and makes no edge until all are read. Without an
 * edge its wire may be broken, so then only an empty read ends the drain. Returns true if there may
 * be more messages.
 */
static bool drain_stream(struct acquire *acquire, struct read_context *context)
{
	const bool follows_int = context->signal == INT_EDGE && uses_interrupts(acquire);
	const bool watches_for_loss =
		acquire->feedback.contacts_down && !acquire->loss.reports_every_scan;
	bool is_announced = follows_int && watches_for_loss && int_is_asserted(context);

	for (unsigned int i = 0; i < DRAIN_MAX; i++) {
		if (!read_report(acquire, context)) {
			report_loss_note_error(&acquire->loss, is_announced && watches_for_loss);
			return false;
		}
		is_announced = follows_int && int_is_asserted(context);
		if (acquire->feedback.rejected ||
		    (follows_int && !is_announced && !context->has_backlog))
			return false;
	}
	return true;
}

/* Returns true if a stream may still have messages. */
static bool read_reports(struct acquire *acquire, struct read_context *context)
{
	if (acquire->model == REPORT_STREAM)
		return drain_stream(acquire, context);
	/* Under a finger, the second read does not wait for the timer. */
	if (read_report(acquire, context) && acquire->feedback.reread &&
	    acquire->feedback.contacts_down)
		read_report(acquire, context);
	return false;
}

static bool check_is_due(const struct acquire *acquire, usec_t now)
{
	const usec_t unchecked = now - acquire->checked_at;
	const bool resting = acquire->feedback.contacts_down &&
			     now - acquire->changed_at >= RESTING_CHECK_PERIOD;

	if (acquire->feedback.check_health)
		return true;
	/* INT also misbehaves when the chip has lost its settings, although the wire is good. */
	if (resting || irq_monitor_is_suspicious(&acquire->irq))
		return unchecked >= RESTING_CHECK_PERIOD;
	return unchecked >= acquire->check_period;
}

/* Returns true if the chip is healthy or dozes. */
static bool check_health(struct acquire *acquire, const struct read_context *context)
{
	acquire->call = CALL_HEALTH_CHECK;

	enum chip_result r = context->chip->family->health_check(context->chip);

	acquire->call = CALL_OTHER;
	acquire->checked_at = context->now;
	if (r >= 0 || r == CHIP_ERR_NOT_RECORDED) {
		acquire->healthy_at = context->now;
		return true;
	}
	/* If the reports are garbage too, the bus is at fault, and the chip's state is unknown. */
	if (!chip_transfer_failed(r) && acquire->feedback.rejected)
		r = CHIP_ERR_BAD_DATA;
	if (!handle_error(acquire, context, r))
		return true;
	/* The check stays due until it passes. */
	acquire->checked_at -= CHECK_PERIOD;
	return false;
}

static void wait_for_late_report(struct acquire *acquire, struct read_context *context)
{
	if (context->signal == INT_EDGE) {
		acquire->edge_time = context->event_time;
		acquire->edge_valid_until = context->now + LATE_REPORT_WINDOW;
		if (acquire->edges_without_report <= EDGES_WITHOUT_REPORT_MAX)
			acquire->edges_without_report++;
	} else if (context->now <= acquire->edge_valid_until) {
		context->signal = INT_EDGE;
		context->event_time = acquire->edge_time;
	}
}

/* A queue that never gets empty makes no edge, and that is no fault of the wire. */
static void continue_drain(struct acquire *acquire, struct read_context *context)
{
	const bool began_with_edge = context->chip->by_edge;

	if (context->signal == INT_QUIET && uses_interrupts(acquire) &&
	    (began_with_edge || int_is_asserted(context))) {
		context->signal = INT_EDGE;
		irq_monitor_note_edge(&acquire->irq, true);
	}
}

/* Reading the line costs a system call, so skip it in a drag while INT is known to be held. */
static void read_int_level(struct acquire *acquire, struct read_context *context, bool check)
{
	if (report_is_repeatable(acquire->model) && context->signal == INT_QUIET &&
	    uses_interrupts(acquire) &&
	    (check || !acquire->feedback.contacts_down || !acquire->irq.asserted))
		context->signal = irq_monitor_handle_level(&acquire->irq, int_is_asserted(context));
}

/*
 * A finger holds a level INT until the next read, and noise on the line does not. When polling,
 * that read is too far away to wait for.
 */
static void note_level_change(struct acquire *acquire, enum int_signal signal)
{
	if (!acquire->irq.level_style)
		return;

	const bool is_held = acquire->level_unconfirmed &&
			     irq_monitor_evidence(&acquire->irq, signal) == IRQ_LEVEL;

	acquire->level_unconfirmed = signal == INT_EDGE;
	if (signal == INT_RELEASE)
		acquire->level = LEVEL_RELEASED;
	else if (is_held || (signal == INT_EDGE && !uses_interrupts(acquire)))
		acquire->level = LEVEL_ASSERTED;
	else if (signal == INT_EDGE)
		acquire->level = LEVEL_UNCHANGED;
}

/* A sampled chip's signal comes from the level of its pen line, once that can be trusted. */
static void look_at_pen_line(struct acquire *acquire, struct read_context *context)
{
	struct pen_line *pen = &acquire->pen;
	const bool has_edge = context->signal == INT_EDGE && !pen_line_is_disturbed(pen);
	const bool is_armed = !acquire->failing && !acquire->feedback.rejected;

	if (pen->is_converting && acquire->read_due != FORCED_READ)
		acquire->read_due = usec_max(acquire->read_due,
					     pen_line_end_burst(pen, &acquire->irq, context->now));
	context->signal = has_edge || context->now >= acquire_deadline(acquire)
				  ? pen_line_look(pen, &acquire->irq, context->chip->port, is_armed,
						  context->now)
				  : INT_QUIET;
	if (!has_edge)
		context->event_time = context->now;
}

/* The health check gets a wake-up of its own only when idle. In a drag it could delay a frame. */
static usec_t next_read(const struct acquire *acquire, usec_t now)
{
	const unsigned int contacts = acquire->feedback.contacts_down;
	const usec_t next_check = acquire->checked_at + acquire->check_period;
	usec_t delay = irq_monitor_delay(&acquire->irq, contacts);

	if (acquire->model == REPORT_SAMPLED)
		delay = pen_line_delay(&acquire->pen, &acquire->irq, now);
	/* Read so often that a restart cannot fall between two reads. */
	if ((acquire->model == REPORT_LATCHED || acquire->model == REPORT_STREAM) && contacts)
		delay = usec_min(delay, RESTART_TIME_MIN / 2);
	if (now < acquire->edge_valid_until)
		delay = acquire->edges_without_report > EDGES_WITHOUT_REPORT_MAX
				? usec_min(delay, acquire->edge_valid_until - now)
				: LATE_REPORT_RETRY;
	if (delay != NEVER)
		return now + delay;
	return next_check > now ? next_check : now + acquire->check_period;
}

void acquire_run(struct acquire *acquire, struct chip *chip, enum int_signal signal,
		 usec_t edge_time, const struct acquire_sink *sink)
{
	const usec_t now = chip->now;
	struct read_context context = {
		.chip = chip,
		.sink = sink,
		.signal = signal,
		.event_time = usec_min(edge_time, now),
		.now = now,
	};

	if (acquire->model == REPORT_SAMPLED)
		look_at_pen_line(acquire, &context);
	if (context.signal == INT_QUIET && now < acquire->read_due) {
		/* If a storm has just begun, edges no longer wake us. */
		acquire->read_due =
			usec_min(acquire->read_due, now + acquire_storm_poll_period(acquire));
		return;
	}
	if (context.signal == INT_QUIET)
		context.event_time = now;
	if (context.signal == INT_EDGE)
		doze_note_interrupt(&acquire->doze);
	if (acquire->model == REPORT_LATCHED)
		wait_for_late_report(acquire, &context);
	if (acquire->is_draining)
		continue_drain(acquire, &context);

	const bool check = check_is_due(acquire, now);
	/* A new touch goes first. Otherwise the report of an unhealthy chip is not even read. */
	const bool check_first = check && (context.signal != INT_EDGE || acquire->failing);

	acquire->is_draining = false;
	read_int_level(acquire, &context, check);
	note_level_change(acquire, context.signal);
	chip->by_edge = context.signal == INT_EDGE;
	if (!check_first || check_health(acquire, &context))
		acquire->is_draining = read_reports(acquire, &context);
	if (check && !check_first && !acquire->failing)
		check_health(acquire, &context);
	if (acquire->model == REPORT_SAMPLED)
		pen_line_start_burst(&acquire->pen, now);
	acquire->read_due = acquire->is_draining
				    ? now + DRAIN_PAUSE
				    : usec_min(next_read(acquire, now), acquire->feedback.retry_at);
}
