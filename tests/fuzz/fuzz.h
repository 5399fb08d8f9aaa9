/* What the libFuzzer targets share. */
#pragma once

#include <stdio.h>

#include "config/config.h"
#include "support/viewer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void fuzz_require(bool condition, const char *failure);

/* Opens the bytes as a read-only stream. */
FILE *fuzz_open(const void *data, size_t size);

/* An engine whose events must be valid protocol B. */
struct checked_engine {
	struct engine engine;
	struct viewer viewer;
	struct keys_seen keys;
};

void checked_engine_init(struct checked_engine *checked, const struct engine_spec *spec);
