/* Arrays that grow at their end. */
#pragma once

#include <stdlib.h>

/* Returns the array with room for one item after `count`, or NULL and leaves it as it was. */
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
