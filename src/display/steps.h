/* Parsed init code: a list of writes and delays. Every format is parsed into this. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

enum {
	STEPS_MAX_BYTES = 1 << 20,
	STEPS_MAX_DELAY_MS = 60000, /* in total, because the boot waits for them */
};

enum step_kind {
	STEP_WRITE,
	STEP_DELAY
};

struct step {
	enum step_kind kind;
	unsigned int line; /* 0 if the source has no lines */
	uint32_t delay_ms;
	uint32_t offset; /* of the command in steps.bytes; the data follows it */
	uint32_t length; /* including the command */
};

/* Initialise to zero. Consecutive delays are merged, and a delay of 0 is dropped. */
struct steps {
	struct step *list;
	size_t count;
	size_t capacity;
	uint8_t *bytes;
	size_t byte_count;
	size_t byte_capacity;
	size_t writes;
	uint32_t delay_ms;
};

int steps_add_command(struct steps *steps, uint8_t command, unsigned int line, struct error *error);

/* Fails unless the last step is a write. */
int steps_add_data(struct steps *steps, uint8_t data, struct error *error);
int steps_add_delay(struct steps *steps, uint64_t delay_ms, unsigned int line, struct error *error);

bool steps_are_equal(const struct steps *a, const struct steps *b);
void steps_free(struct steps *steps);

static inline const uint8_t *step_bytes(const struct steps *steps, const struct step *step)
{
	return steps->bytes + step->offset;
}
