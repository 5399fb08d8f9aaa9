/* Inside the guest: the installed service, the outputs, and a real program on top of them. */
#pragma once

#include "board/installed.h"

#define CLIENTS BUILD_DIR "/clients/"

/* The output that has the panel, when there are two. It stands for DSI-1 in the recipes. */
#define PANEL_OUTPUT "Virtual-2"

/* Both commands are for the shell. */
struct program {
	const char *name;
	/* The display server, or NULL if the client reads the input device itself. */
	const char *server;
	/* A command that succeeds when the server takes clients. */
	const char *server_is_ready;
	const char *client;  /* the program in CLIENTS, which is linked to ./app; or NULL */
	const char *command; /* starts ./app; NULL if it needs no settings */
	const char *ready;   /* what the client prints when it is ready, if it is not one of ours */
};

enum outputs {
	ONE_OUTPUT,
	TWO_OUTPUTS
};

/* Starts the service, with `keys` added to its configuration, and connects the outputs. */
void desktop_prepare(enum outputs outputs, const char *keys);

/*
 * The code block of docs/programs.md that contains `marker`, with PANEL_OUTPUT in place of the
 * page's example. Fails the test unless there is exactly one.
 */
const char *recipe(const char *marker);

/* Installs a udev rule, and applies it to the input devices. desktop_prepare() removes it. */
void desktop_add_udev_rule(const char *rule);

/* Starts the server, if there is one, and the client. Both are ready on return. */
void program_start(const struct program *program);
void program_stop(void);

/* Ends the client and starts a new one. The server stays. */
void program_replace_client(void);

/* What the current client has printed. */
const char *program_output(void);

/* Waits until the client has printed `line` that many times. Returns false on a timeout. */
bool program_await(const char *line, unsigned int times, usec_t timeout);

/* Sets the hand, and waits until touchd has passed it on. */
void desktop_touch(struct hand hand);

/* Waits until touchd is in the state "running". */
void desktop_await_running(void);
