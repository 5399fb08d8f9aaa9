/* Talking to the daemon that runs a configuration, through its control socket. */
#pragma once

#include "base/reply.h"
#include "control/protocol.h"

enum {
	CLIENT_NO_DAEMON = -ESRCH
};

/*
 * Has the daemon carry out a command of control/commands.c, such as { "reload", NULL }. Fails with
 * CLIENT_NO_DAEMON if none runs the file at `config_path`, with -EACCES for a user who may not,
 * or with the command's own error.
 */
int client_call(const char *config_path, const char *const *words, struct reply *reply,
		struct error *error);

/* The rest are the parts of that. This one returns the request's length. */
int client_pack(const char *const *words, char request[static CONTROL_REQUEST_SIZE],
		struct error *error);

/* Connects, sends the request, and returns the descriptor. */
int client_request(const char *config_path, const char *const *words, struct error *error);

/* Waits for the next packet. A PACKET_FAILURE comes back as that failure. */
int client_receive(int fd, struct packet *packet, struct error *error);
