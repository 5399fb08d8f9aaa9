#include "control/direct.h"

#include <stdlib.h>

#include "base/wait.h"
#include "control/client.h"
#include "control/command.h"

/* Long enough to try both polarities of a reset. */
#define START_TIMEOUT SEC(2)

static int step(struct session *session, usec_t deadline, struct error *error)
{
	struct pollfd fd;

	wait_until(&fd, 1, usec_min(deadline, session_prepare(session, &fd)));
	return session_step(session, &fd, error);
}

/*
 * Succeeds even if the init fails, so that registers can still be read. After the timeout, it waits
 * only for a reset in progress to end.
 */
static int start_chip(struct session *session, struct error *error)
{
	const struct engine *engine = &session->engine;
	const usec_t deadline = clock_now() + START_TIMEOUT;
	int r = session_open(session, error);

	if (r >= 0)
		session_start(session, false);
	while (r >= 0 && engine_state(engine) != STATE_RUNNING &&
	       (clock_now() < deadline || engine_is_resetting(engine)))
		r = step(session, NEVER, error);
	return r;
}

static int run(struct command *command, struct reply *reply, struct error *error)
{
	while (!command_step(command, clock_now())) {
		const int r = step(command->host->session, command->due, error);

		if (r < 0)
			return r;
	}
	*reply = command->reply;
	*error = command->error;
	return command->result;
}

int direct_call(struct config *config, const char *const *words, struct reply *reply,
		struct error *error)
{
	struct session session;
	struct command_host host = { .config = config, .session = &session };
	char request[CONTROL_REQUEST_SIZE];
	const int length = client_pack(words, request, error);

	if (length < 0)
		return length;

	struct command *command = command_new(&host, request, (size_t)length);

	if (!command)
		return FAIL(error, -ENOMEM, "out of memory");
	session_init(&session, config, &(struct engine_listener){ 0 });

	int r = start_chip(&session, error);

	if (r >= 0)
		r = run(command, reply, error);
	session_close(&session, NULL);
	free(command);
	return r;
}
