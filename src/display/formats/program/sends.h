/* Follows a function's parameters into the calls by which it sends single values. */
#pragma once

#include "display/formats/program/definition.h"

#define ERROR_TOO_WIDE "sends more than 8 bits for one argument"

/* `first` is the index of the first parameter that is a value. Returns whether a fault is news. */
bool sends_check(const struct function *function, size_t first, bool has_nine_bits);
