/* An error message for the user. The caller decides whether to show it. */
#pragma once

#include "base/util.h"

enum {
	ERROR_SIZE = 384
};

struct error {
	char text[ERROR_SIZE];
};

void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets the message and evaluates to `errnum`. Use as "return FAIL(error, -EINVAL, ...)". */
#define FAIL(error, errnum, ...) (error_set(error, __VA_ARGS__), (errnum))
