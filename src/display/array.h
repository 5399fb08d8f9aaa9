/* Dynamic arrays. */
#pragma once

#include <stdlib.h>

/*
 * Makes space for one more item after `count` and returns the array, which may have moved. Returns
 * NULL if out of memory; the old array is then still valid.
 */
static inline void *array_grow(void *items, size_t item_size, size_t count, size_t *capacity)
{
	if (count < *capacity)
		return items;

	const size_t larger = 2 * count + 1;
	void *grown = reallocarray(items, larger, item_size);

	if (grown)
		*capacity = larger;
	return grown;
}
