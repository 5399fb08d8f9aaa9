/* Tells the statements that cannot write to the panel from those that might. */
#pragma once

#include "display/formats/source/source.h"

enum effect {
	EFFECT_NONE, /* declarations, messages, set-up, chip select and backlight */
	EFFECT_RESET,
	EFFECT_UNKNOWN,
};

enum effect effect_of(const struct source *source, const struct token *at, const struct token *end);

/* Whether these tokens call nothing but what makes a value or sets up pins. */
bool calls_cannot_write(const struct source *source, const struct token *at,
			const struct token *end);
