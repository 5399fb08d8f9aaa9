/* Reads the answers to setup's questions in the forms that people type. Case never matters. */
#pragma once

#include "config/config.h"

/* Two whole numbers, such as "320x480", "320 * 480", "320,480" or "320 by 480 px". */
bool answer_parse_size(const char *text, int64_t *width, int64_t *height);

/* A square is a rectangle, and a circle is round. */
bool answer_parse_shape(const char *text, enum panel_shape *shape);

/* Whether the answer says that a signal is not wired, as "none", "no" and "-" do. */
bool answer_is_no_line(const char *text);
