#include "display/framing.h"

#include <errno.h>
#include <stdlib.h>

#include "base/util.h"

enum {
	DATA_FLAG = BIT(BITS_IN_BYTE),
	/* Eight 9-bit words fill nine bytes. A zero word is the no-op command. */
	BLOCK_WORDS = 8,
	BLOCK_BYTES = 9,
};

static uint16_t nine_bit_word(const uint8_t *write, size_t index)
{
	return (uint16_t)(write[index] | (index > 0 ? DATA_FLAG : 0));
}

static size_t div_round_up(size_t value, size_t divisor)
{
	return (value + divisor - 1) / divisor;
}

static size_t packed_length(enum packing packing, size_t words)
{
	return packing == PACKING_NO_OPS ? div_round_up(words, BLOCK_WORDS) * BLOCK_BYTES
					 : div_round_up(words * BITS_IN_9BIT_WORD, BITS_IN_BYTE);
}

/* Packs 9-bit words into `bytes`, which must be zeroed. Each word spans two bytes. */
static void pack(uint16_t *bytes, const uint8_t *write, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		const size_t first_bit = i * BITS_IN_9BIT_WORD;
		const unsigned int pair = (unsigned int)nine_bit_word(write, i)
					  << (BITS_IN_BYTE - 1 - first_bit % BITS_IN_BYTE);

		bytes[first_bit / BITS_IN_BYTE] |= (uint16_t)(pair >> BITS_IN_BYTE);
		bytes[first_bit / BITS_IN_BYTE + 1] |= (uint16_t)(pair & UINT8_MAX);
	}
}

int wire_frame(struct wire *wire, enum framing framing, enum packing packing, const uint8_t *write,
	       size_t length)
{
	const bool packed = framing == FRAMING_9_BIT && packing != PACKING_AUTO;
	const bool nine_bit_words = framing == FRAMING_9_BIT && !packed;
	const size_t count = packed ? packed_length(packing, length) : length;
	uint16_t *words = calloc(count, sizeof(*words));

	if (!words)
		return -ENOMEM;
	if (packed)
		pack(words, write, length);
	for (size_t i = 0; !packed && i < length; i++)
		words[i] = nine_bit_words ? nine_bit_word(write, i) : write[i];
	*wire = (struct wire){
		.bursts = { { words, count, nine_bit_words ? BITS_IN_9BIT_WORD : BITS_IN_BYTE,
			      false } },
		.count = 1,
		.words = words,
	};
	if (framing == FRAMING_DC && length > 1) {
		wire->bursts[0].count = 1;
		wire->bursts[wire->count++] =
			(struct burst){ words + 1, length - 1, BITS_IN_BYTE, true };
	}
	return 0;
}

void wire_free(struct wire *wire)
{
	free(wire->words);
}
