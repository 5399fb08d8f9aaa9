#include "record/transfer-log.h"

#include <string.h>

void transfer_log_clear(struct transfer_log *log)
{
	log->count = 0;
	log->bytes_used = 0;
}

static void append_bytes(struct transfer_log *log, const uint8_t *bytes, size_t length)
{
	if (length)
		memcpy(log->bytes + log->bytes_used, bytes, length);
	log->bytes_used += length;
}

bool transfer_log_add(struct transfer_log *log, const struct transfer *transfer, int errnum)
{
	const size_t rx_length = errnum ? 0 : transfer->rx_length;

	if (log->count == TRANSFER_LOG_MAX ||
	    log->bytes_used + transfer->tx_length + rx_length > TRANSFER_LOG_BYTES)
		return false;
	log->transfers[log->count++] = (struct logged_transfer){
		.offset = (uint16_t)log->bytes_used,
		.tx_length = (uint16_t)transfer->tx_length,
		.rx_length = (uint16_t)rx_length,
		.errnum = (uint16_t)errnum,
	};
	append_bytes(log, transfer->tx, transfer->tx_length);
	append_bytes(log, transfer->rx, rx_length);
	return true;
}

static void remove_transfer(struct transfer_log *log, size_t index)
{
	const struct logged_transfer removed = log->transfers[index];
	const size_t length = (size_t)removed.tx_length + removed.rx_length;

	log->count--;
	log->bytes_used -= length;
	memmove(log->bytes + removed.offset, log->bytes + removed.offset + length,
		log->bytes_used - removed.offset);
	for (size_t i = index; i < log->count; i++) {
		log->transfers[i] = log->transfers[i + 1];
		log->transfers[i].offset = (uint16_t)(log->transfers[i].offset - length);
	}
}

void transfer_log_replace(struct transfer_log *log, const struct transfer *transfer)
{
	const size_t earlier = transfer_log_find(log, transfer, 0);

	if (earlier < log->count)
		remove_transfer(log, earlier);
	transfer_log_add(log, transfer, 0);
}

struct transfer transfer_log_get(struct transfer_log *log, size_t index)
{
	const struct logged_transfer *logged = &log->transfers[index];

	return (struct transfer){
		.tx = log->bytes + logged->offset,
		.tx_length = logged->tx_length,
		.rx = log->bytes + logged->offset + logged->tx_length,
		.rx_length = logged->rx_length,
	};
}

size_t transfer_log_find(const struct transfer_log *log, const struct transfer *request,
			 size_t from)
{
	for (size_t i = from; i < log->count; i++) {
		const struct logged_transfer *logged = &log->transfers[i];

		if (logged->tx_length == request->tx_length &&
		    (logged->rx_length == request->rx_length || logged->errnum) &&
		    (!request->tx_length ||
		     memcmp(log->bytes + logged->offset, request->tx, request->tx_length) == 0))
			return i;
	}
	return log->count;
}
