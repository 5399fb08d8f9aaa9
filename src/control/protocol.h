/*
 * The protocol of the control socket. A client sends one packet, which holds a command's
 * NUL-terminated words. It gets one reply or failure, or after CONTROL_FOLLOW a stream of packets.
 * The protocol is private to this project, and may change with any version.
 */
#pragma once

#include <errno.h>
#include <sys/un.h>

#include "base/reply.h"
#include "engine/status.h"

enum {
	CONTROL_MAX_CLIENTS = 8,
	CONTROL_REQUEST_SIZE = 256,
};

/* How long a client may take to send its request. */
#define CONTROL_TIMEOUT SEC(2)

/* The request for a stream of packets, and its optional arguments. */
#define CONTROL_FOLLOW "follow"
#define FOLLOW_REPORTS "reports"
#define FOLLOW_RECORDING "recording"
#define FOLLOW_MUTED "muted"

/* Asks for config_list() of what the daemon has loaded. */
#define CONTROL_LOADED "loaded"

/*
 * The doctor's test of the reset line, and the key of the reset_effect_name() in its reply. It
 * fails with -ENXIO if the chip does not answer afterwards.
 */
#define CONTROL_TEST_RESET "test-reset"
#define CONTROL_RESET_EFFECT "effect"

enum packet_kind {
	PACKET_REPLY,
	PACKET_FAILURE,
	PACKET_STATUS,
	PACKET_REPORT,
	PACKET_RECORDING,
};

struct packet_head {
	enum packet_kind kind;
	int32_t errnum;	  /* of a failure */
	uint32_t version; /* the sender's control_version() */
};

/* Only the used part of `text` is sent. */
struct packet {
	struct packet_head head;
	size_t length;
	union {
		struct reply reply;
		char text[REPLY_SIZE];
		struct engine_status status;
		struct engine_report report;
	};
};

/* Differs between builds whose packet layouts may be incompatible. */
uint32_t control_version(void);

/*
 * Gives the socket address for a configuration file. `choice` 0 is for a system daemon, and 1 for a
 * daemon that an ordinary user started. Returns false if that choice has no address.
 */
bool control_address(const char *config_path, unsigned int choice, struct sockaddr_un *address);

/* Returns a connected socket, with `timeout` set for sending and receiving. */
int control_connect(const struct sockaddr_un *address, usec_t timeout);

/* Whether a daemon has this socket, even one that is too busy to accept. */
bool control_is_listening(const struct sockaddr_un *address);
