#include "base/setting.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/str.h"
#include "base/utf8.h"

/* Returns the index of `text` in `words`. The error shows `listed` and suggests a similar word. */
static int find_choice(const char *const *words, const char *listed, const char *text,
		       struct error *error)
{
	struct spelling spelling = { .typed = text };

	for (int i = 0; words[i]; i++) {
		if (str_same_word(text, words[i]))
			return i;
		spelling_add_candidate(&spelling, words[i]);
	}
	if (!spelling_is_close(&spelling))
		return FAIL(error, -EINVAL, "'%s' is not one of %s", text, listed);
	return FAIL(error, -EINVAL, "'%s' is not one of %s; did you mean '%s'?", text, listed,
		    spelling.nearest);
}

static int parse_bool(const struct setting *setting, const char *text, void *field,
		      struct error *error)
{
	static const char *const no_then_yes[] = {
		"no", "yes", "off", "on", "false", "true", "0", "1", NULL,
	};
	const int index = find_choice(no_then_yes, "yes, no", text, error);

	if (index < 0)
		return index;
	*(bool *)field = index % 2;
	return 0;
}

static void format_bool(const struct setting *setting, const void *field, char *out, size_t size)
{
	str_copy(out, size, *(const bool *)field ? "yes" : "no");
}

static int out_of_range(const struct setting *setting, const char *text, struct error *error)
{
	return FAIL(error, -ERANGE, "%s is outside the range of %" PRId32 " to %" PRId32, text,
		    setting->min, setting->max);
}

static int parse_integer(const struct setting *setting, const char *text, void *field,
			 struct error *error)
{
	char words[ERROR_SIZE] = "";
	int64_t value = 0;

	for (int32_t i = 0; setting->choices && setting->choices[i]; i++) {
		if (str_same_word(text, setting->choices[i])) {
			*(int32_t *)field = SETTING_WORD(i);
			return 0;
		}
		str_append(words, sizeof(words), ", or %s", setting->choices[i]);
	}
	if (!str_to_integer(text, &value))
		return FAIL(error, -EINVAL,
			    "'%s' is not a whole number from %" PRId32 " to %" PRId32 "%s", text,
			    setting->min, setting->max, words);
	if (value < setting->min || value > setting->max)
		return out_of_range(setting, text, error);
	*(int32_t *)field = (int32_t)value;
	return 0;
}

static void format_integer(const struct setting *setting, const void *field, char *out, size_t size)
{
	const int32_t value = *(const int32_t *)field;

	if (setting->choices && value < 0)
		str_copy(out, size, setting->choices[SETTING_WORD(value)]);
	else
		str_format(out, size, "%" PRId32, value);
}

const char *setting_scan_decimal(const char *text, double *value)
{
	char *end = NULL;

	*value = strtod(text, &end);
	if (end == text || end > text + strspn(text, "0123456789+-.eE") || !isfinite(*value))
		return NULL;
	return end;
}

static int parse_decimal(const struct setting *setting, const char *text, void *field,
			 struct error *error)
{
	double value = 0;
	const char *rest = setting_scan_decimal(text, &value);

	if (rest && *rest == ',')
		return FAIL(error, -EINVAL, "'%s' has a comma; write it with a decimal point",
			    text);
	if (!rest || *rest)
		return FAIL(error, -EINVAL, "'%s' is not a number such as 53.28", text);
	if (value < setting->min || value > setting->max)
		return out_of_range(setting, text, error);
	*(double *)field = value;
	return 0;
}

static void format_decimal(const struct setting *setting, const void *field, char *out, size_t size)
{
	str_format(out, size, "%.15g", *(const double *)field);
}

static int parse_choice(const struct setting *setting, const char *text, void *field,
			struct error *error)
{
	char listed[ERROR_SIZE] = "";

	for (size_t i = 0; setting->choices[i]; i++)
		str_append_item(listed, sizeof(listed), setting->choices[i]);

	const int index = find_choice(setting->choices, listed, text, error);

	if (index < 0)
		return index;
	*(int *)field = index;
	return 0;
}

static void format_choice(const struct setting *setting, const void *field, char *out, size_t size)
{
	str_copy(out, size, setting->choices[*(const int *)field]);
}

static int parse_text(const struct setting *setting, const char *text, void *field,
		      struct error *error)
{
	if (strlen(text) >= setting->size)
		return FAIL(error, -E2BIG, "the value is longer than the limit of %zu bytes",
			    setting->size - 1);
	if (!utf8_is_printable(text))
		return FAIL(error, -EINVAL, "'%s' holds a control character", text);
	str_copy(field, setting->size, text);
	return 0;
}

static void format_text(const struct setting *setting, const void *field, char *out, size_t size)
{
	str_copy(out, size, field);
}

const struct setting_type setting_bool = { parse_bool, format_bool, false };
const struct setting_type setting_integer = { parse_integer, format_integer, false };
const struct setting_type setting_decimal = { parse_decimal, format_decimal, false };
const struct setting_type setting_choice = { parse_choice, format_choice, false };
const struct setting_type setting_text = { parse_text, format_text, true };
