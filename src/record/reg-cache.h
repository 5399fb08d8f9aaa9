/* The last known value of each register. It is large, but unused pages take no memory. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Starts as all zeros, so a register that was never stored reads as 0. */
struct reg_cache {
	uint8_t value[UINT16_MAX + 1];
};

/* In both, addresses wrap around. */
static inline void reg_cache_store(struct reg_cache *cache, uint16_t reg, const uint8_t *data,
				   size_t length)
{
	for (size_t i = 0; i < length; i++)
		cache->value[reg++] = data[i];
}

static inline void reg_cache_load(const struct reg_cache *cache, uint16_t reg, uint8_t *data,
				  size_t length)
{
	for (size_t i = 0; i < length; i++)
		data[i] = cache->value[reg++];
}
