/* The client side of the daemon's control socket. */
#pragma once

#include "base/reply.h"
#include "control/protocol.h"

enum {
	CLIENT_NO_DAEMON = -ESRCH
};

/*
 * Runs a command of control/commands.c in the daemon, such as { "reload", NULL }. Fails with
 * CLIENT_NO_DAEMON if no daemon uses the file at `config_path`, with -EACCES if the user may not
 * open the socket, or with the command's own error.
 */
int client_call(const char *config_path, const char *const *words, struct reply *reply,
		struct error *error);

/* Builds a request from `words`, and returns its length. */
int client_pack(const char *const *words, char request[static CONTROL_REQUEST_SIZE],
		struct error *error);

/* Connects, sends the request, and returns the descriptor. */
int client_request(const char *config_path, const char *const *words, struct error *error);

/* Waits for the next packet. For a PACKET_FAILURE, returns the error that it holds. */
int client_receive(int fd, struct packet *packet, struct error *error);
