/* The inside of Python's b"...". */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Takes one byte and moves on. Fails at a rare escape, at `quote` and at what is not ASCII. */
bool bytes_literal_parse_byte(const char **at, char quote, uint8_t *byte);
