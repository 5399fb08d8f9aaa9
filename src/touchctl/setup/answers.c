#include "touchctl/setup/answers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/str.h"

#define MULTIPLICATION_SIGN "\xC3\x97"

enum {
	DECIMAL = 10
};

/* Each list of words ends with NULL. */
static bool is_one_of(const char *text, const char *const *words)
{
	while (*words && !str_same_word(text, *words))
		words++;
	return *words != NULL;
}

/* Returns what follows the word that `text` starts with, or all of `text` if there is none. */
static const char *skip_one_of(const char *text, const char *const *words)
{
	for (; *words; words++)
		if (strncasecmp(text, *words, strlen(*words)) == 0)
			return text + strlen(*words);
	return text;
}

static const char *skip_spaces(const char *text)
{
	static const char *const spaces[] = { " ", "\t", NO_BREAK_SPACE, NULL };

	while (skip_one_of(text, spaces) != text)
		text = skip_one_of(text, spaces);
	return text;
}

/* Returns what follows the number and its unit, or NULL if there is no number. */
static const char *parse_length(const char *text, int64_t *length)
{
	static const char *const units[] = { "pixels", "px", NULL };
	const char *digits = skip_spaces(text);
	char *end = NULL;

	if (!isdigit((unsigned char)*digits))
		return NULL;
	*length = strtoll(digits, &end, DECIMAL);
	return skip_spaces(skip_one_of(skip_spaces(end), units));
}

bool answer_parse_size(const char *text, int64_t *width, int64_t *height)
{
	static const char *const separators[] = { "x",	"*", MULTIPLICATION_SIGN, ",", "/",
						  "by", NULL };
	const char *rest = parse_length(text, width);

	if (rest)
		rest = parse_length(skip_one_of(rest, separators), height);
	return rest && !*rest;
}

bool answer_parse_shape(const char *text, enum panel_shape *shape)
{
	static const char *const rectangle[] = { "rectangle", "rectangular", "rect", "square",
						 NULL };
	static const char *const round[] = { "round", "circle", "circular", NULL };

	*shape = is_one_of(text, round) ? SHAPE_ROUND : SHAPE_RECTANGLE;
	return *shape == SHAPE_ROUND || is_one_of(text, rectangle);
}

bool answer_is_no_line(const char *text)
{
	static const char *const words[] = {
		"none", "no", "n", "-", "nc", "n/a", "not wired", "not connected", NULL,
	};

	return is_one_of(text, words);
}
