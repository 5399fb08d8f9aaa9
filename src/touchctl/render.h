/* Shows a command's answer on stdout. */
#pragma once

#include "base/reply.h"

/* Lines for people. With `heat_map`, tables are shades in place of numbers. */
void render_text(const struct reply *reply, bool heat_map);

/* One object. */
void render_json(const struct reply *reply);
