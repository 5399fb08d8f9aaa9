/* Checks how a function passes its parameters to the calls that send single values. */
#pragma once

#include "display/formats/program/definition.h"

#define ERROR_TOO_WIDE "sends more than 8 bits for one argument"

/*
 * `first` is the index of the first parameter after any device handle. Returns true if it recorded
 * a new error.
 */
bool sends_check(const struct function *function, size_t first, bool has_nine_bits);
