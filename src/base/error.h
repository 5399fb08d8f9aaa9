/* The reason for a failure, in words for the user. The caller decides whether to show it. */
#pragma once

#include "base/util.h"

enum {
	ERROR_SIZE = 384
};

struct error {
	char text[ERROR_SIZE];
};

void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets the reason and gives `errnum`, for "return FAIL(why, -EINVAL, ...)". */
#define FAIL(error, errnum, ...) (error_set(error, __VA_ARGS__), (errnum))
