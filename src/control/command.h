/*
 * Runs one command on a session, in steps that never block. The daemon runs the steps between
 * frames; touchctl runs them itself when there is no daemon. A command is either common to all
 * families, or one of a family's chip_functions.
 */
#pragma once

#include "chips/reset-test.h"
#include "control/protocol.h"
#include "control/session.h"
#include "engine/rate.h"

/* What commands act on. */
struct command_host {
	struct config *config;
	struct session *session;
	struct report_rate rate;
	usec_t inhibited_until; /* NEVER after "inhibit on" */
	unsigned int reloads;
	/* NULL unless this is the daemon. */
	int (*reload)(struct command_host *host, struct error *error);
};

enum command_need {
	NEED_RUNNING, /* every chip_function needs this */
	NEED_BUS,
	NEED_DAEMON,
	NEED_NOTHING,
};

struct command;

/* `about.run` is not used. A table ends with an entry that has no name. */
struct common_command {
	struct chip_function about;
	enum command_need need;
	/* Runs one step and returns as chip_function.run does. Errors go to command->error. */
	usec_t (*run)(struct command *command);
};

extern const struct common_command common_commands[];

/* Those that only touchctl itself sends. They are not in its help. */
extern const struct common_command internal_commands[];

struct command {
	struct command_host *host;
	struct common_command kind;
	struct chip_call call;
	struct reset_test reset_test;
	struct reply reply;
	struct error error;
	usec_t now;
	usec_t due;
	usec_t deadline; /* for the chip to run again after a resume, else NEVER */
	bool has_paused;
	int result;
	unsigned int reloads;
	char request[CONTROL_REQUEST_SIZE];
	const char *words[CONTROL_REQUEST_SIZE + 1];
};

/*
 * Looks up the command in words[0], and checks the number of arguments. Fails with -EOPNOTSUPP if
 * the family has no such command, and with -EINVAL for wrong arguments.
 */
int command_find(const struct chip_family *family, const char *const *words,
		 struct common_command *kind, struct error *error);

/* `request` holds NUL-terminated words. Returns NULL if out of memory. The caller frees it. */
struct command *command_new(struct command_host *host, const char *request, size_t length);

/* Call it on every wake, and at command->due. Returns true once command->result is final. */
bool command_step(struct command *command, usec_t now);

/* Helpers for the common commands. */

static inline struct engine *command_engine(const struct command *command)
{
	return &command->host->session->engine;
}

static inline struct chip *command_chip(const struct command *command)
{
	return engine_chip(command_engine(command), command->now);
}

/* Stops touch until the command's last step, after which the chip gets an init. */
void command_pause(struct command *command);

/* Restarts the chip. The command ends once the chip is running. */
void command_resume(struct command *command, bool reset);

/* Fails with the reason why the chip is not running. */
int command_fail_with_state(struct command *command);
