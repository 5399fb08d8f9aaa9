/* Turns a write into the words on the wire. */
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
	PACKING_AUTO,	/* as they are; a sender that cannot do that takes PACKING_NO_OPS */
	PACKING_NO_OPS, /* in bytes, filled up with no-op commands to a whole number of words */
	PACKING_ZEROS,	/* in bytes, the last filled up with zeros */
};

enum {
	BITS_IN_BYTE = 8,
	BITS_IN_9BIT_WORD = 9,
	MAX_BURSTS = 2,
};

/* The words under one chip select. */
struct burst {
	const uint16_t *words;
	size_t count;
	unsigned int bits;
	bool is_data; /* the level of the DC line, for FRAMING_DC */
};

/* What one write becomes. */
struct wire {
	struct burst bursts[MAX_BURSTS];
	size_t count;
	uint16_t *words;
};

/* `write` is the command and its data. After a success, release the result with wire_free(). */
int wire_frame(struct wire *wire, enum framing framing, enum packing packing, const uint8_t *write,
	       size_t length);
void wire_free(struct wire *wire);
