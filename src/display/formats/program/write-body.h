/* Checks that a write function sends each argument as one byte, in order. */
#pragma once

#include "display/formats/program/definition.h"

/* Whether the function marks data with a ninth bit. If so, wide words are only 9-bit framing. */
bool write_body_sets_ninth_bit(const struct function *function);

/* Records any length parameter and any error in call_info. Returns true if an error is new. */
bool write_body_check(const struct function *function, bool has_nine_bits);
