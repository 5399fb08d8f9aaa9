/* One client of the daemon. Nothing here blocks: a client that reads too slowly is dropped. */
#pragma once

#include "control/command.h"
#include "control/recorder.h"

/* A zeroed struct is an unused peer. */
struct peer {
	bool connected;
	int fd;
	usec_t deadline;	 /* for the request; NEVER once it has arrived */
	struct command *command; /* finishes even if the client disconnects */
	bool follows;
	bool wants_reports;
	bool mutes;
	struct recorder *recorder;
	unsigned int reloads; /* host->reloads when it began to follow */
};

/* Takes ownership of `fd`. */
void peer_open(struct peer *peer, int fd, usec_t now);
void peer_close(struct peer *peer);

static inline bool peer_is_free(const struct peer *peer)
{
	return !peer->connected && !peer->command;
}

/* Sends the error to the client, and closes the connection. */
void peer_refuse(struct peer *peer, int errnum, const char *reason);

usec_t peer_deadline(const struct peer *peer);

/* Call it after each step of the session. `readable` is poll's result for the peer's socket. */
void peer_step(struct peer *peer, struct command_host *host, bool readable, usec_t now);

/* Call it after peer_step() of all peers, so that their commands' transfers are recorded too. */
void peer_record(struct peer *peer, const struct command_host *host);

void peer_handle_status(struct peer *peer, const struct engine_status *status);
void peer_handle_report(struct peer *peer, const struct engine_report *report);
