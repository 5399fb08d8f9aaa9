/*
 * The control socket. A client sends one packet: a command's words, each ended by a NUL. It gets
 * one answer or failure, or after CONTROL_FOLLOW a stream of packets. Only the project's own
 * programs speak this, so it may change with any version.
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

/* For a client to send its request. */
#define CONTROL_TIMEOUT SEC(2)

/* The first word, and what may come after it. */
#define CONTROL_FOLLOW "follow"
#define FOLLOW_REPORTS "reports"
#define FOLLOW_RECORDING "recording"
#define FOLLOW_MUTED "muted"

/* Asks for config_list() of what the daemon has loaded. */
#define CONTROL_LOADED "loaded"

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

/* Text is sent only as far as it goes. */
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

/* Differs between builds that may not understand each other's structs. */
uint32_t control_version(void);

/*
 * Where the daemon of a configuration file may listen: `choice` 0 is for the system, and 1 for a
 * daemon that an ordinary user started. Returns false if there is no such place.
 */
bool control_address(const char *config_path, unsigned int choice, struct sockaddr_un *address);

/* Returns a descriptor that blocks for `timeout` at most. */
int control_connect(const struct sockaddr_un *address, usec_t timeout);
