/* One client, as the daemon sees it. Nothing here blocks: a client that lags is dropped. */
#pragma once

#include "control/command.h"
#include "control/recorder.h"

/* All zeros is a free one. */
struct peer {
	bool connected;
	int fd;
	usec_t give_up_at;	 /* NEVER once its request has come */
	struct command *command; /* runs to its end even if the client goes */
	bool follows;
	bool wants_reports;
	bool mutes;
	struct recorder *recorder;
	unsigned int reloads; /* when it began to follow */
};

/* Takes over `fd`. */
void peer_open(struct peer *peer, int fd, usec_t now);
void peer_close(struct peer *peer);

static inline bool peer_is_free(const struct peer *peer)
{
	return !peer->connected && !peer->command;
}

/* Tells the reason, and hangs up. */
void peer_refuse(struct peer *peer, int errnum, const char *reason);

usec_t peer_deadline(const struct peer *peer);

/* Call it after each step of the session. `readable` is whether its descriptor woke us. */
void peer_step(struct peer *peer, struct command_host *host, bool readable, usec_t now);

/* Call it once all peers have had their steps, since a command reads the chip too. */
void peer_record(struct peer *peer, const struct command_host *host);

void peer_handle_status(struct peer *peer, const struct engine_status *status);
void peer_handle_report(struct peer *peer, const struct engine_report *report);
