/* Roles that show only in how a file uses its functions together. */
#pragma once

#include "display/formats/program/names.h"
#include "display/formats/source/source.h"

/* Fills in the meanings that call_role() needs. Each token must have its owner. */
void dialect_find(const struct source *source);

/* `name` is that of a call. */
enum role call_role(const struct token *name);

/* Whether the call is like Write(Command, 0x11), whose first argument gives the role. */
bool call_has_selector(const struct token *name);
