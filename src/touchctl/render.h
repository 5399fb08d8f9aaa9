/* Prints a command's reply on stdout. */
#pragma once

#include "base/reply.h"

/* Prints plain text. With `heat_map`, a table is drawn as shaded cells instead of numbers. */
void render_text(const struct reply *reply, bool heat_map);

/* Prints one JSON object. */
void render_json(const struct reply *reply);
