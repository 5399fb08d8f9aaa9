/* The reason for a failure, in words for the user. The caller decides whether to show it. */
#pragma once

#include "base/util.h"

enum {
	WHY_SIZE = 384
};

struct why {
	char text[WHY_SIZE];
};

void why_set(struct why *why, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets the reason and gives `error`, for "return FAIL(why, -EINVAL, ...)". */
#define FAIL(why, error, ...) (why_set(why, __VA_ARGS__), (error))
