/* Parses the content of a Python bytes literal, b"...". */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/*
 * Parses one byte and advances `at`. Fails at `quote`, at an unsupported escape, and at a character
 * that is not printable ASCII.
 */
bool bytes_literal_parse_byte(const char **at, char quote, uint8_t *byte);
