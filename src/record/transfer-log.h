/* A list of completed transfers with their bytes, in a fixed amount of memory. */
#pragma once

#include "hw/port.h"

enum {
	/*
	 * An SMBus adapter that reads single bytes needs about 200 for one report of ten fingers.
	 */
	TRANSFER_LOG_MAX = 256,
	TRANSFER_LOG_BYTES = 3200,
};

struct logged_transfer {
	uint16_t offset; /* into `bytes`, where the received bytes follow the sent ones */
	uint16_t tx_length;
	uint16_t rx_length; /* 0 if it failed */
	uint16_t errnum;    /* 0, or a positive errno */
};

/* Starts as all zeros. The oldest transfer is first. */
struct transfer_log {
	size_t count;
	size_t bytes_used;
	struct logged_transfer transfers[TRANSFER_LOG_MAX];
	uint8_t bytes[TRANSFER_LOG_BYTES];
};

void transfer_log_clear(struct transfer_log *log);

/* `errnum` is 0 or a positive errno. Returns false if the log is full. */
bool transfer_log_add(struct transfer_log *log, const struct transfer *transfer, int errnum);

/* Adds a successful transfer, and removes the earlier one that made the same request. */
void transfer_log_replace(struct transfer_log *log, const struct transfer *transfer);

/* The result points into the log. */
struct transfer transfer_log_get(struct transfer_log *log, size_t index);

/*
 * Finds the first transfer from index `from` on that made the same request: it sent the same bytes,
 * and received as many or failed. Returns log->count if there is none.
 */
size_t transfer_log_find(const struct transfer_log *log, const struct transfer *request,
			 size_t from);
