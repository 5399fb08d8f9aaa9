/* Converts a write (a command and its data) into SPI words. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum framing {
	FRAMING_REG_VALUE,
	FRAMING_9_BIT,
	FRAMING_DC
};

/* How 9-bit words are sent. */
enum packing {
	PACKING_AUTO,	/* as 9-bit words if the controller can, else PACKING_NO_OPS */
	PACKING_NO_OPS, /* as bytes, padded with no-op commands to a multiple of 8 words */
	PACKING_ZEROS,	/* as bytes, with the last byte padded with zero bits */
};

enum {
	BITS_IN_BYTE = 8,
	BITS_IN_9BIT_WORD = 9,
	MAX_BURSTS = 2,
};

/* The words that are sent during one assertion of the chip select. */
struct burst {
	const uint16_t *words;
	size_t count;
	unsigned int bits;
	bool is_data; /* the level of the DC line, for FRAMING_DC */
};

/* The SPI transfers for one write. */
struct wire {
	struct burst bursts[MAX_BURSTS];
	size_t count;
	uint16_t *words;
};

/* `write` is the command and its data. After a success, release the result with wire_free(). */
int wire_frame(struct wire *wire, enum framing framing, enum packing packing, const uint8_t *write,
	       size_t length);
void wire_free(struct wire *wire);
