/* The daemon's end of the control socket, for its poll loop. */
#pragma once

#include "control/peer.h"

enum {
	SERVER_POLL_COUNT = 1 + CONTROL_MAX_CLIENTS
};

struct server {
	struct command_host host;
	int fd; /* negative if there is no socket */
	struct sockaddr_un address;
	usec_t accept_at;
	bool inhibits_for_command; /* so it must wake at host.inhibited_until */
	bool is_muted;		   /* a client has asked for the touches for itself */
	struct peer peers[CONTROL_MAX_CLIENTS];
};

void server_init(struct server *server, const struct command_host *host);

/*
 * Creates the socket, which root and the daemon's user and group may use. If this fails, the other
 * server functions are still safe to call.
 */
int server_listen(struct server *server, struct error *error);
void server_close(struct server *server);

/* Fills in the descriptors to poll, and returns the deadline. */
usec_t server_prepare(const struct server *server, struct pollfd fds[static SERVER_POLL_COUNT],
		      usec_t now);

/* Call it on each wake, after session_step(), so that clients do not delay touch events. */
void server_step(struct server *server, const struct pollfd fds[static SERVER_POLL_COUNT]);

/* Call these from the engine's listener. */
void server_handle_status(struct server *server, const struct engine_status *status);
void server_handle_report(struct server *server, const struct engine_report *report);
