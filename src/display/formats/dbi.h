/*
 * Writes the two formats of Linux's panel-mipi-dbi driver: the firmware file and its text source.
 */
#pragma once

#include "display/formats/init-code.h"

enum {
	DBI_DELAY_COMMAND = 0x00, /* means a delay if it has exactly one byte of data */
	DBI_MAX_DELAY_MS = UINT8_MAX,
	DBI_MAX_DATA = UINT8_MAX,
};

static inline bool dbi_is_delay(const uint8_t *write, size_t length)
{
	return length == 2 && write[0] == DBI_DELAY_COMMAND;
}

/* Fails if the driver could not send these steps. */
int dbi_check(const struct steps *steps, struct init_message *message);

/* The steps must have passed dbi_check(). */
void dbi_write_firmware(const struct steps *steps, FILE *out);
void dbi_write_text(const struct steps *steps, FILE *out);
