/* Runs the engine on real hardware, for a poll loop. */
#pragma once

#include <poll.h>

#include "config/config.h"
#include "record/capture.h"

struct session {
	const struct config *config;
	struct engine engine;
	struct wiring wiring;
	struct capture capture;
	bool is_open;
	struct error close_cause; /* why it is not open */
	usec_t stepped_at;
	usec_t suspended;
};

/* `config` must outlive the session. */
void session_init(struct session *session, const struct config *config,
		  const struct engine_listener *listener);

/* Claims the wiring, with the errors of wiring_open(). Nothing is driven until session_start(). */
int session_open(struct session *session, struct error *error);

/* Without `reset`, the chip is reset only if its init fails. */
void session_start(struct session *session, bool reset);

/*
 * Lifts all fingers and releases the wiring. The session can be opened again. `cause`, if not NULL,
 * becomes the status text.
 */
void session_close(struct session *session, const char *cause);

static inline bool session_is_open(const struct session *session)
{
	return session->is_open;
}

/* Fills in the descriptor to poll, and returns the deadline. */
usec_t session_prepare(const struct session *session, struct pollfd *fd);

/* Call it after each wake. Fails if the adapter or a GPIO chip was removed; then close it. */
int session_step(struct session *session, const struct pollfd *fd, struct error *error);
