/* Says why a statement is not understood, and what to do about it. */
#pragma once

#include "display/formats/source/source.h"

/* The rest of a sentence that starts "... is not understood". */
const char *hint_for_statement(const struct token *at, const struct token *end);
