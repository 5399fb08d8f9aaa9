/* Decides whether a statement can be skipped, or might write to the panel. */
#pragma once

#include "display/formats/source/source.h"

enum effect {
	EFFECT_NONE, /* declarations, messages, set-up, chip select and backlight */
	EFFECT_RESET,
	EFFECT_UNKNOWN,
};

enum effect effect_of(const struct source *source, const struct token *at, const struct token *end);

/* Whether every call in these tokens only computes a value or sets up pins. */
bool calls_cannot_write(const struct source *source, const struct token *at,
			const struct token *end);
