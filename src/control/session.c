#include "control/session.h"

/* Well above the error of clock_suspended(), and well below any real suspend. */
#define SUSPEND_MIN MSEC(10)

#define WAIT_MAX SEC(2)

void session_init(struct session *session, const struct config *config,
		  const struct engine_listener *listener)
{
	*session = (struct session){ .config = config };
	engine_init(&session->engine, &config->engine, listener);
}

int session_open(struct session *session, struct error *error)
{
	const struct wiring_needs *needs = &session->config->engine.family->wiring;
	const int r = wiring_open(&session->wiring, &session->config->wiring, needs, error);

	if (r < 0)
		return r;
	capture_init(&session->capture, &session->wiring.port);
	session->is_open = true;
	return 0;
}

void session_start(struct session *session, bool reset)
{
	/*
	 * clock_suspended() reads two clocks, and is too small if we are preempted between them. So
	 * read it twice, and keep the larger value.
	 */
	session->suspended = clock_suspended();
	session->suspended = usec_max(session->suspended, clock_suspended());
	session->stepped_at = clock_now();
	engine_start(&session->engine, &session->capture.port, reset, session->stepped_at);
}

void session_close(struct session *session, const char *cause)
{
	engine_stop(&session->engine, cause, clock_now());
	error_set(&session->close_cause, "%s", cause ? cause : "the chip is closed");
	if (!session_is_open(session))
		return;
	wiring_close(&session->wiring);
	session->is_open = false;
}

usec_t session_prepare(const struct session *session, struct pollfd *fd)
{
	const bool open = session_is_open(session);
	const bool listens = open && engine_wants_edges(&session->engine);

	*fd = (struct pollfd){ .fd = listens ? wiring_int_fd(&session->wiring) : -1,
			       .events = POLLIN };
	if (!open)
		return NEVER;
	/* Wake even while the chip sleeps: an adapter's removal blocks until we close it. */
	return usec_min(engine_deadline(&session->engine), session->stepped_at + WAIT_MAX);
}

static void handle_suspend(struct session *session, usec_t now)
{
	const usec_t suspended = clock_suspended();

	/* If a script put the chip to sleep before the suspend, that script wakes it again. */
	if (suspended - session->suspended >= SUSPEND_MIN && !engine_is_held(&session->engine))
		engine_restart(&session->engine, "the system was suspended", now);
	session->suspended = usec_max(session->suspended, suspended);
}

/* The check for a removed device costs system calls, so skip it while the chip answers. */
static bool may_be_removed(const struct session *session, const struct pollfd *fd)
{
	const struct engine *engine = &session->engine;

	return state_is_fault(engine_state(engine), engine_irq_mode(engine)) ||
	       engine_is_held(engine) || session->capture.errnum || (fd->revents & ~POLLIN);
}

int session_step(struct session *session, const struct pollfd *fd, struct error *error)
{
	struct engine *engine = &session->engine;
	struct int_edges edges = { 0 };
	const bool maybe_edges = fd->revents || fd->fd < 0;

	if (maybe_edges && wiring_read_edges(&session->wiring, &edges) < 0)
		return FAIL(error, -ENODEV, "the GPIO chip of %s was removed",
			    session->config->wiring.int_gpio);

	const usec_t now = clock_now();

	session->stepped_at = now;
	handle_suspend(session, now);
	capture_begin_step(&session->capture, &edges, now);
	engine_step(engine, &edges, now);
	if (may_be_removed(session, fd) && wiring_is_removed(&session->wiring))
		return FAIL(error, -ENODEV, "%s or a GPIO chip was removed",
			    wiring_bus_path(&session->wiring));
	return 0;
}
