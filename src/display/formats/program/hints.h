/* Hints for the error about a statement that is not understood. */
#pragma once

#include "display/formats/source/source.h"

/* Returns the text that follows "... is not understood": the cause and the fix. */
const char *hint_for_statement(const struct token *at, const struct token *end);
