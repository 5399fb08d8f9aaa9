#include "touchctl/catalog-search.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/str.h"
#include "config/values.h"
#include "touchctl/setup/answers.h"
#include "touchctl/term/prompt.h"

#define SEPARATORS " \t"
#define INCH "inch"

static bool is_digit(char character)
{
	return isdigit((unsigned char)character);
}

/* Whether a number goes on at `at`, in the direction `step`. The text has a space at each end. */
static bool number_goes_on(const char *at, int step)
{
	return is_digit(at[0]) || (at[0] == '.' && is_digit(at[step]));
}

/* A word may be part of a longer one, but "3.5" is not in "13.5", nor "7" in "720". */
static bool has_word(const char *text, const char *word)
{
	const size_t length = strlen(word);
	const bool is_number = strspn(word, "0123456789.") == length;

	for (const char *at = text; (at = strcasestr(at + 1, word));)
		if (!(is_digit(word[0]) && number_goes_on(at - 1, -1)) &&
		    !(is_number && number_goes_on(at + length, 1)))
			return true;
	return false;
}

static void describe(const struct catalog_entry *entry, char text[static TERM_LINE_SIZE])
{
	const struct panel_info *panel = &entry->panel;

	str_format(text, TERM_LINE_SIZE, " %s %s %s %s %s ", panel->model, panel->part_number,
		   panel->description, entry->family->name, entry->family->title);
	if (entry->geometry.size_x)
		str_append(text, TERM_LINE_SIZE, "%dx%d ", entry->geometry.size_x,
			   entry->geometry.size_y);
	str_append(text, TERM_LINE_SIZE, "%s %s %s ", entry->wiring.int_gpio[0] ? "HAT" : "",
		   entry->family->is_resistive ? "resistive" : "capacitive",
		   panel->shape == SHAPE_ROUND ? "round" : "");
}

/* Makers give the sides in either order. */
static bool has_size(const char *text, int64_t width, int64_t height)
{
	char size[CONFIG_NAME_SIZE];
	char turned[CONFIG_NAME_SIZE];

	str_format(size, sizeof(size), "%" PRId64 "x%" PRId64, width, height);
	str_format(turned, sizeof(turned), "%" PRId64 "x%" PRId64, height, width);
	return has_word(text, size) || has_word(text, turned);
}

/* Descriptions write "3.5inch" as 3.5". */
static bool has_inches(const char *text, const char *word)
{
	const char *unit = strcasestr(word, INCH);
	char inches[TERM_LINE_SIZE];

	if (!unit)
		return false;
	str_format(inches, sizeof(inches), "%.*s\"", (int)strspn(word, "0123456789."), word);
	return (unit == word || is_digit(word[0])) && has_word(text, inches);
}

static bool matches_word(const struct catalog_entry *entry, const char *word)
{
	char text[TERM_LINE_SIZE];
	int64_t width = 0;
	int64_t height = 0;

	describe(entry, text);
	return has_word(text, word) || has_inches(text, word) ||
	       (answer_parse_size(word, &width, &height) && has_size(text, width, height)) ||
	       entry->family == chip_family_find(word) || entry->family == family_of_chip(word);
}

static bool is_named(const struct catalog_entry *entry, const void *name)
{
	return str_same_word(entry->panel.model, name);
}

static bool matches_all(const struct catalog_entry *entry, const void *text)
{
	char words[TERM_LINE_SIZE];
	char *rest = words;

	str_copy(words, sizeof(words), text);
	for (const char *word; (word = strtok_r(rest, SEPARATORS, &rest));)
		if (!matches_word(entry, word))
			return false;
	return true;
}

static size_t count_matches(const struct catalog *catalog, const char *word)
{
	size_t count = 0;

	for (size_t i = 0; i < catalog->count; i++)
		count += matches_word(&catalog->entries[i], word);
	return count;
}

static int explain_no_match(const struct catalog *catalog, const char *text, struct error *error)
{
	char words[TERM_LINE_SIZE];
	char *rest = words;

	str_copy(words, sizeof(words), text);
	for (const char *word; (word = strtok_r(rest, SEPARATORS, &rest));) {
		const struct chip_family *family =
			chip_family_find(word) ? chip_family_find(word) : family_of_chip(word);

		if (count_matches(catalog, word))
			continue;
		if (family)
			return FAIL(
				error, -ENOENT,
				"no profile matches '%s', but such a panel needs none: name the "
				"protocol '%s' in 'touchctl setup'",
				word, family->name);
		return FAIL(
			error, -ENOENT,
			"no profile matches '%s'; try a maker, a chip, or a size such as 3.5 or "
			"480x320. 'touchctl setup' also takes a panel that has no profile",
			word);
	}
	return FAIL(error, -ENOENT, "no profile matches all of '%s'; leave a word out", text);
}

int catalog_search(const struct catalog *catalog, const char *text, struct catalog *found,
		   struct error *error)
{
	int r = catalog_select(catalog, is_named, text, found);

	if (r >= 0 && !found->count) {
		catalog_free(found);
		r = catalog_select(catalog, matches_all, text, found);
	}
	if (r < 0)
		return FAIL(error, r, "out of memory");
	return found->count ? 0 : explain_no_match(catalog, text, error);
}
