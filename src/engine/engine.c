#include "engine/engine.h"

#include "base/str.h"

void engine_get_status(const struct engine *engine, struct engine_status *status)
{
	*status = (struct engine_status){
		.time = engine->chip.now,
		.state = engine_state(engine),
		.mode = engine_irq_mode(engine),
		.inhibited = suppress_is_inhibited(&engine->pipeline.suppress),
		.warning = engine->warning.text,
		.identity = engine->chip.identity,
		.range = engine->pipeline.range,
		.screen = engine->pipeline.screen,
		.counts = engine->counts,
	};
	status->counts.resets = engine->recovery.resets;
	str_copy(status->protocol, sizeof(status->protocol), engine->spec->family->name);
	status_describe(status, &engine->chip);
}

static void report_status(struct engine *engine)
{
	struct engine_status status;

	engine->reported_state = engine_state(engine);
	engine->reported_mode = engine_irq_mode(engine);
	engine->has_new_warning = false;
	if (!engine->listener.status)
		return;
	engine_get_status(engine, &status);
	engine->listener.status(engine->listener.context, &status);
}

static void report_read(const struct engine *engine, const struct reading *reading,
			const struct filter_result *result)
{
	struct engine_report report = {
		.time = reading->now,
		.by_edge = reading->irq == IRQ_EDGE,
		.verdict = result->verdict,
		.decoded = reading->frame,
	};

	report.decoded.flags |= result->flags;
	if (result->verdict != VERDICT_FAILED)
		report.raw = engine->chip.report;
	if (result->verdict >= VERDICT_REJECTED)
		report.reason = result->reason.text[0] ? result->reason : engine->chip.error;
	if (result->verdict == VERDICT_ACCEPTED) {
		report.mapped = result->passed.frames[result->passed.count - 1].frame;
		transform_apply(&engine->pipeline.transform, &report.mapped);
	}
	engine->listener.report(engine->listener.context, &report);
}

/* Acquire calls this with each reading. The events go out first, and the accounting follows. */
static struct read_feedback handle_reading(void *context, const struct reading *reading)
{
	struct engine *engine = context;
	struct filter_result result;

	pipeline_handle_reading(&engine->pipeline, reading, &result);
	if (reading->status == READ_PARTIAL)
		return result.feedback;

	const bool has_report = reading->status == READ_FRAME || reading->status == READ_INVALID;
	enum chip_result outcome = reading->status == READ_ERROR ? reading->result : CHIP_OK;

	if (result.feedback.rejected)
		outcome = CHIP_ERR_BAD_DATA;
	if (result.feedback.rejected && result.reason.text[0])
		engine->chip.error = result.reason;
	engine->counts.reports += has_report;
	engine->counts.rejected += result.verdict == VERDICT_REJECTED;
	engine->counts.errors += result.verdict == VERDICT_FAILED;
	if (engine->listener.report && (has_report || reading->status == READ_ERROR))
		report_read(engine, reading, &result);
	engine->has_new_warning |= reject_warning_update(&engine->warning, &result, &engine->chip,
							 engine->chip.error.text);
	recovery_handle_read(&engine->recovery, outcome, result.is_good, reading->now);
	return result.feedback;
}

/* Reads only after an edge, because on SPI any read would wake the chip. */
static void check_wake_gesture(struct engine *engine, enum int_signal signal, usec_t edge_time)
{
	const usec_t now = engine->chip.now;
	const usec_t storm_period = acquire_storm_poll_period(&engine->acquire);
	enum gesture gesture = GESTURE_NONE;

	engine->wake_poll_due = storm_period == NEVER ? NEVER : now + storm_period;
	if (signal != INT_EDGE && storm_period == NEVER)
		return;

	const enum chip_result r = engine->spec->family->read_wake_gesture(&engine->chip, &gesture);

	if (r >= 0 && gesture)
		pipeline_handle_wake_gesture(&engine->pipeline, gesture,
					     signal == INT_EDGE ? usec_min(edge_time, now) : now);
	else if (r == CHIP_ERR_CONFIG_LOST)
		/* The chip has restarted and knows no gesture, so this touch wakes it instead. */
		suppress_next_touch(&engine->pipeline.suppress);
	else
		return;
	engine_resume(engine, false, now);
}

static void step(struct engine *engine, const struct int_edges *edges, bool skip_waits, usec_t now)
{
	const struct acquire_sink sink = { handle_reading, engine };
	enum int_signal signal = acquire_handle_edges(&engine->acquire, edges, now);

	engine->chip.now = now;
	if (recovery_run(&engine->recovery, &engine->chip, skip_waits)) {
		acquire_restart(&engine->acquire, &engine->chip, now);
		pipeline_restart(&engine->pipeline, &engine->chip);
		report_status(engine);
		/* Edges from before the init were caused by the reset, not by a finger. */
		signal = INT_QUIET;
	}
	if (skip_waits)
		acquire_force_read(&engine->acquire);
	if (engine->recovery.task == TASK_WAKE_GESTURE) {
		check_wake_gesture(engine, signal, edges->time);
	} else if (engine->recovery.task == TASK_READ) {
		acquire_run(&engine->acquire, &engine->chip, signal, edges->time, &sink);
		if (engine_state(engine) != STATE_RUNNING)
			pipeline_end_touch(&engine->pipeline, now);
	}
	pipeline_run_timers(&engine->pipeline, now);
	/* Writing the log can block, so do not do it between a read and its acknowledge. */
	if (engine->has_new_warning || engine_state(engine) != engine->reported_state ||
	    (engine_state(engine) == STATE_RUNNING &&
	     engine_irq_mode(engine) != engine->reported_mode))
		report_status(engine);
}

void engine_step(struct engine *engine, const struct int_edges *edges, usec_t now)
{
	step(engine, edges, false, now);
}

void engine_step_without_waiting(struct engine *engine, const struct int_edges *edges, usec_t now)
{
	step(engine, edges, true, now);
}

usec_t engine_deadline(const struct engine *engine)
{
	if (engine->recovery.task == TASK_READ)
		return usec_min(acquire_deadline(&engine->acquire),
				pipeline_deadline(&engine->pipeline));
	return engine->recovery.task == TASK_WAKE_GESTURE ? engine->wake_poll_due
							  : engine->recovery.due;
}

bool engine_wants_edges(const struct engine *engine)
{
	return (engine->recovery.task == TASK_READ || engine->recovery.task == TASK_WAKE_GESTURE) &&
	       acquire_wants_edges(&engine->acquire);
}

enum report_model engine_report_model(const struct engine *engine)
{
	return engine->acquire.model;
}

enum driver_call engine_driver_call(const struct engine *engine)
{
	return engine->acquire.call;
}

bool engine_ignores_repeats(const struct engine *engine)
{
	return acquire_ignores_repeats(&engine->acquire);
}

void engine_init(struct engine *engine, const struct engine_spec *spec,
		 const struct engine_listener *listener)
{
	*engine = (struct engine){
		.spec = spec,
		.listener = *listener,
		.chip = { .family = spec->family, .settings = &spec->chip },
	};
	recovery_hold(&engine->recovery, STATE_WAITING, TASK_NONE);
	pipeline_init(&engine->pipeline, spec, listener, &engine->chip);
}

unsigned int engine_wake_sources(const struct engine *engine)
{
	const struct port *port = engine->chip.port;

	return WAKE_BY_BUS | (port->has_int && engine->spec->family->wake ? WAKE_BY_INT : 0U) |
	       (port->has_reset ? WAKE_BY_RESET : 0U);
}

/* Driving INT can fight the chip's own output, so do it only if nothing else could wake it. */
static bool only_int_wakes(const struct engine *engine)
{
	return (engine_wake_sources(engine) & ~(unsigned int)WAKE_BY_BUS) == WAKE_BY_INT;
}

void engine_start(struct engine *engine, struct port *port, bool reset, usec_t now)
{
	const struct chip_family *family = engine->spec->family;

	engine->chip.port = port;
	engine->chip.now = now;
	engine->sleep_mode = NULL;
	recovery_start(&engine->recovery, reset && port->has_reset ? TASK_RESET : TASK_INIT,
		       only_int_wakes(engine), now);
	acquire_init(&engine->acquire, family->report_model, port->has_int, engine->spec->poll_hz);
	chip_listen(&engine->chip, family->wiring.int_style);
	report_status(engine);
}

static void hold(struct engine *engine, enum touch_state state, enum recovery_task task,
		 const char *cause, usec_t now)
{
	pipeline_end_touch(&engine->pipeline, now);
	engine->chip.now = now;
	engine->wake_poll_due = NEVER;
	recovery_hold(&engine->recovery, state, task);
	if (!cause)
		return;
	error_set(&engine->chip.error, "%s", cause);
	report_status(engine);
}

void engine_stop(struct engine *engine, const char *cause, usec_t now)
{
	engine->chip.port = NULL;
	hold(engine, STATE_WAITING, TASK_NONE, cause, now);
}

void engine_restart(struct engine *engine, const char *cause, usec_t now)
{
	hold(engine, STATE_RECOVERING, TASK_NONE, cause, now);
	recovery_restart(&engine->recovery, now);
}

void engine_inhibit(struct engine *engine, bool on, usec_t now)
{
	if (on == suppress_is_inhibited(&engine->pipeline.suppress))
		return;
	engine->chip.now = now;
	pipeline_cancel_touch(&engine->pipeline, now);
	suppress_inhibit(&engine->pipeline.suppress, on);
	if (engine_state(engine) == STATE_RUNNING)
		report_status(engine);
}

struct suppress engine_cancel_and_save(struct engine *engine, usec_t now)
{
	pipeline_cancel_touch(&engine->pipeline, now);
	return engine->pipeline.suppress;
}

void engine_restore(struct engine *engine, const struct suppress *saved)
{
	engine->pipeline.suppress = *saved;
}

void engine_pause(struct engine *engine, const char *cause, usec_t now)
{
	pipeline_cancel_touch(&engine->pipeline, now);
	hold(engine, STATE_PAUSED, TASK_NONE, cause, now);
}

void engine_sleep(struct engine *engine, const struct sleep_mode *mode, usec_t now)
{
	engine->sleep_mode = mode;
	hold(engine, STATE_ASLEEP, mode->wakes_on_gesture ? TASK_WAKE_GESTURE : TASK_NONE,
	     mode->name, now);
}

void engine_resume(struct engine *engine, bool reset, usec_t now)
{
	const struct sleep_mode *mode = engine->sleep_mode;
	const unsigned int sources =
		mode ? mode->wake_sources & engine_wake_sources(engine) : WAKE_BY_BUS;
	enum recovery_task task = TASK_RESET;

	if (!reset && (sources & (WAKE_BY_BUS | WAKE_BY_INT)))
		task = sources & WAKE_BY_BUS ? TASK_INIT : TASK_WAKE;
	engine->sleep_mode = NULL;
	recovery_start(&engine->recovery, task, only_int_wakes(engine), now);
}

struct chip *engine_chip(struct engine *engine, usec_t now)
{
	engine->chip.now = now;
	return &engine->chip;
}

enum touch_state engine_state(const struct engine *engine)
{
	return engine->recovery.state;
}

enum irq_mode engine_irq_mode(const struct engine *engine)
{
	return acquire_irq_mode(&engine->acquire);
}

const struct sleep_mode *engine_sleep_mode(const struct engine *engine)
{
	return engine->sleep_mode;
}

const struct screen *engine_screen(const struct engine *engine)
{
	return engine->pipeline.screen.slots ? &engine->pipeline.screen : NULL;
}

bool engine_is_touched(const struct engine *engine)
{
	return suppress_passes_touch(&engine->pipeline.suppress);
}

bool engine_is_held(const struct engine *engine)
{
	return engine_state(engine) == STATE_PAUSED || engine_state(engine) == STATE_ASLEEP;
}

bool engine_is_resetting(const struct engine *engine)
{
	return engine->recovery.task == TASK_RESET || engine->recovery.task == TASK_WAKE;
}
