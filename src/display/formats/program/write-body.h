/* Finds where a function that writes does not send each argument as one byte, in order. */
#pragma once

#include "display/formats/program/definition.h"

/* Whether it marks data with a ninth bit. Wide words are then only the framing. */
bool write_body_sets_ninth_bit(const struct function *function);

/* Notes a length argument and any fault in its meaning. Returns whether a fault is news. */
bool write_body_check(const struct function *function, bool has_nine_bits);
