/* Finds function roles that the name alone does not show, from how the file uses the functions. */
#pragma once

#include "display/formats/program/names.h"
#include "display/formats/source/source.h"

/* Fills in the call_info that call_role() needs. The owner of each token must already be set. */
void dialect_find(const struct source *source);

/* `name` is the function name in a call. */
enum role call_role(const struct token *name);

/* Whether the call is like Write(Command, 0x11), whose first argument gives the role. */
bool call_has_selector(const struct token *name);
