/* What is known of a chip's registers. It is large, but pages that are never used cost nothing. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	REG_CACHE_SIZE = 0x10000
};

/* Starts as all zeros, which is also what unknown registers read as. */
struct reg_cache {
	uint8_t value[REG_CACHE_SIZE];
	uint8_t known[REG_CACHE_SIZE / CHAR_BIT];
};

/* Returns whether any of it was news. Addresses wrap around. */
bool reg_cache_store(struct reg_cache *reg_cache, uint16_t reg, const uint8_t *data, size_t length);
void reg_cache_forget(struct reg_cache *reg_cache, uint16_t reg, size_t length);
void reg_cache_load(const struct reg_cache *reg_cache, uint16_t reg, uint8_t *data, size_t length);
bool reg_cache_knows(const struct reg_cache *reg_cache, uint16_t reg);
