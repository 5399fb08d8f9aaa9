/* The engine's life: starting, stepping through the tasks of recovery, pausing and sleeping. */
#include "engine/engine-parts.h"

static void report_status(struct engine *engine)
{
	struct engine_status status;

	engine->told_state = engine->recovery.state;
	engine->told_mode = engine->irq_monitor.mode;
	if (!engine->listener.status)
		return;
	engine_get_status(engine, &status);
	engine->listener.status(engine->listener.context, &status);
}

static void rouse_chip(struct engine *engine, usec_t now)
{
	const struct chip_family *family = engine->spec->family;
	struct recovery *recovery = &engine->recovery;
	const bool resets = recovery->task == TASK_RESET;

	engine->counts.resets +=
		resets && recovery->step == 0 && recovery->state == STATE_RECOVERING;
	recovery_after_step(recovery,
			    (resets ? family->reset : family->wake)(&engine->chip, recovery->step),
			    now);
}

static void set_up_chip(struct engine *engine, usec_t now)
{
	const enum chip_result r = engine_set_up_chip(engine, now);

	recovery_after_set_up(&engine->recovery, r, now);
	if (r >= 0)
		report_status(engine);
}

/* Never on a timer of its own: on SPI, a read would wake the chip. */
static void watch_sleeping_chip(struct engine *engine, const struct read_context *context)
{
	const bool storm = engine->irq_monitor.mode == IRQ_MODE_STORM;
	enum gesture gesture = GESTURE_NONE;

	engine->recovery.due =
		storm ? context->now + irq_monitor_delay(&engine->irq_monitor, 0) : NEVER;
	if (context->signal != INT_EDGE && !storm)
		return;

	const enum chip_result r = engine->spec->family->read_wake_gesture(&engine->chip, &gesture);

	if (r >= 0 && gesture)
		engine_show_wake_gesture(engine, gesture, context->event_time);
	else if (r == CHIP_ERR_CONFIG_LOST)
		/* It knows no gesture now, so any touch must wake it, and click nothing. */
		engine->suppress.active = true;
	else
		return;
	engine_resume(engine, false, context->now);
}

static bool expects_edges(const struct engine *engine)
{
	return engine->recovery.task == TASK_READ || engine->recovery.task == TASK_WATCH;
}

void engine_step(struct engine *engine, const struct int_edges *edges, usec_t now)
{
	struct recovery *recovery = &engine->recovery;
	const enum int_signal signal = irq_monitor_handle_edges(&engine->irq_monitor, edges, now);
	/* Edges from before the chip was set up are the reset's, not a finger's. */
	const bool signalled = signal != INT_QUIET && expects_edges(engine);
	struct read_context context = {
		.signal = signalled ? signal : INT_QUIET,
		.now = now,
		.event_time = signalled ? usec_min(edges->time, now) : now,
	};

	engine->chip.now = now;
	recovery_begin_wait(recovery, now);
	if ((recovery->task == TASK_RESET || recovery->task == TASK_WAKE) && now >= recovery->due)
		rouse_chip(engine, now);
	if (recovery->task == TASK_INIT && now >= recovery->due)
		set_up_chip(engine, now);
	if (recovery->task == TASK_WATCH)
		watch_sleeping_chip(engine, &context);
	else if (recovery->task == TASK_READ && (signalled || now >= engine_deadline(engine)))
		engine_serve_chip(engine, &context);
	else if (engine->irq_monitor.mode == IRQ_MODE_STORM)
		engine->read_due = usec_min(engine->read_due,
					    now + irq_monitor_delay(&engine->irq_monitor, 0));
	if (recovery->state != engine->told_state ||
	    (recovery->state == STATE_RUNNING && engine->irq_monitor.mode != engine->told_mode))
		report_status(engine);
}

usec_t engine_deadline(const struct engine *engine)
{
	if (engine->recovery.task != TASK_READ)
		return engine->recovery.due;
	return usec_min(engine->recovery.due, engine->read_due);
}

bool engine_listens(const struct engine *engine)
{
	return expects_edges(engine) && engine->irq_monitor.mode != IRQ_MODE_STORM;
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
	engine_fit_screen(engine);
}

unsigned int engine_wake_sources(const struct engine *engine)
{
	const struct port *port = engine->chip.port;

	return WAKE_BY_BUS | (port->has_int && engine->spec->family->wake ? WAKE_BY_INT : 0U) |
	       (port->has_reset ? WAKE_BY_RESET : 0U);
}

/* INT is driven against a silent chip only if nothing else could wake it. */
static bool only_int_wakes(const struct engine *engine)
{
	return (engine_wake_sources(engine) & ~(unsigned int)WAKE_BY_BUS) == WAKE_BY_INT;
}

void engine_start(struct engine *engine, struct port *port, bool reset, usec_t now)
{
	engine->chip.port = port;
	engine->chip.now = now;
	engine->sleep_mode = NULL;
	/* Another process may have left it asleep. */
	recovery_start(&engine->recovery, reset && port->has_reset ? TASK_RESET : TASK_INIT,
		       only_int_wakes(engine), now);
	irq_monitor_init(&engine->irq_monitor, port->has_int, engine->spec->poll_hz);
	engine_listen(engine, engine->spec->family->wiring.int_style);
	filter_init(&engine->filter);
	report_status(engine);
}

static void hold(struct engine *engine, enum touch_state state, enum recovery_task task,
		 const char *cause, usec_t now)
{
	engine_lift_all(engine, now);
	engine->chip.now = now;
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

void engine_step_without_waiting(struct engine *engine, const struct int_edges *edges, usec_t now)
{
	recovery_hurry(&engine->recovery, now);
	engine_step(engine, edges, now);
}

void engine_inhibit(struct engine *engine, bool on, usec_t now)
{
	if (on == engine->suppress.inhibited)
		return;
	engine->suppress.inhibited = on;
	engine->chip.now = now;
	engine_cancel_all(engine, now);
	if (engine->recovery.state == STATE_RUNNING)
		report_status(engine);
}

struct suppress engine_hand_over(struct engine *engine, usec_t now)
{
	engine_cancel_all(engine, now);
	return engine->suppress;
}

void engine_pause(struct engine *engine, const char *cause, usec_t now)
{
	engine_cancel_all(engine, now);
	hold(engine, STATE_PAUSED, TASK_NONE, cause, now);
}

void engine_sleep(struct engine *engine, const struct sleep_mode *mode, usec_t now)
{
	engine->sleep_mode = mode;
	hold(engine, STATE_ASLEEP, mode->wakes_on_gesture ? TASK_WATCH : TASK_NONE, mode->name,
	     now);
}

void engine_resume(struct engine *engine, bool reset, usec_t now)
{
	const struct sleep_mode *mode = engine->sleep_mode;
	const unsigned int ways =
		mode ? mode->wake_sources & engine_wake_sources(engine) : WAKE_BY_BUS;
	enum recovery_task task = TASK_RESET;

	if (!reset && (ways & (WAKE_BY_BUS | WAKE_BY_INT)))
		task = ways & WAKE_BY_BUS ? TASK_INIT : TASK_WAKE;
	engine->sleep_mode = NULL;
	recovery_start(&engine->recovery, task, only_int_wakes(engine), now);
}
