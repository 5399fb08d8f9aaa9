/* What is known of a chip's registers. It is large, but pages that are never used cost nothing. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	IMAGE_SIZE = 0x10000
};

/* Starts as all zeros, which is also what unknown registers read as. */
struct image {
	uint8_t value[IMAGE_SIZE];
	uint8_t known[IMAGE_SIZE / CHAR_BIT];
};

/* Returns whether any of it was news. Addresses wrap around. */
bool image_store(struct image *image, uint16_t reg, const uint8_t *data, size_t length);
void image_forget(struct image *image, uint16_t reg, size_t length);
void image_load(const struct image *image, uint16_t reg, uint8_t *data, size_t length);
bool image_knows(const struct image *image, uint16_t reg);
