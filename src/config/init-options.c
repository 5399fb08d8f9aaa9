#include "config/init-options.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/str.h"
#include "base/utf8.h"

#define NAME_EXAMPLES "LANDSCAPE, self.flip or 'ctx->mode'"

enum {
	DECIMAL = 10
};

/* Returns the text after a name such as A, self.flip or ctx->mode, or NULL if there is none. */
static const char *skip_name(const char *text)
{
	static const char *const separators[] = { ".", "->", "::" };

	for (;;) {
		const char *member = NULL;

		if (!isalpha((unsigned char)*text) && *text != '_')
			return NULL;
		while (isalnum((unsigned char)*text) || *text == '_')
			text++;
		for (size_t i = 0; !member && i < ARRAY_SIZE(separators); i++)
			member = str_skip_prefix(text, separators[i]);
		if (!member)
			return text;
		text = member;
	}
}

/* Both `item` and the list's items are NAME or NAME=VALUE. */
static void remove_name(struct init_list *list, const char *item)
{
	const size_t length = strcspn(item, "=");
	size_t kept = 0;

	for (size_t i = 0; i < list->count; i++) {
		const char *other = list->items[i];

		if (strcspn(other, "=") != length || strncmp(other, item, length) != 0)
			list->items[kept++] = other;
	}
	list->count = kept;
}

static int append(struct init_list *list, const char *item, struct error *error)
{
	if (list->count == INIT_LIST_MAX)
		return FAIL(error, -E2BIG, "'%.60s' is one too many; the limit is %d", item,
			    INIT_LIST_MAX);
	list->items[list->count++] = item;
	return 0;
}

static int replace_name(struct init_options *options, struct init_list *list, const char *item,
			struct error *error)
{
	remove_name(&options->defines, item);
	remove_name(&options->undefines, item);
	return append(list, item, error);
}

int init_options_define(struct init_options *options, const char *item, struct error *error)
{
	const char *rest = skip_name(item);

	if (!rest || (rest[0] && rest[0] != '='))
		return FAIL(error, -EINVAL,
			    "'%.60s' is not NAME=VALUE or NAME; a name looks like " NAME_EXAMPLES,
			    item);
	/* This is most likely two definitions without a comma between them. */
	if (rest[0] && strchr(rest + 1, '='))
		return FAIL(error, -EINVAL,
			    "'%.60s' has a second '='; for several names, repeat the option, or "
			    "put commas between them in the key",
			    item);
	if (!utf8_is_printable(rest))
		return FAIL(error, -EINVAL, "'%.60s' holds a control character", item);
	return replace_name(options, &options->defines, item, error);
}

int init_options_undefine(struct init_options *options, const char *item, struct error *error)
{
	const char *rest = skip_name(item);

	if (!rest || rest[0])
		return FAIL(error, -EINVAL, "'%.60s' is not a name such as " NAME_EXAMPLES, item);
	return replace_name(options, &options->undefines, item, error);
}

int init_options_include(struct init_options *options, const char *item, struct error *error)
{
	if (!item[0])
		return FAIL(error, -EINVAL, "the file's name is empty");
	return append(&options->includes, item, error);
}

int init_options_add_list(struct init_options *options, init_option_adder add, char *list,
			  struct error *error)
{
	int r = 0;

	for (char *rest = list[0] ? list : NULL; r >= 0 && rest;) {
		const char *item = str_trim(strsep(&rest, ","));

		if (!item[0])
			return FAIL(error, -EINVAL, "the list has an empty item; remove a comma");
		r = add(options, item, error);
	}
	return r;
}

static int add_all(struct init_options *options, init_option_adder add,
		   const struct init_list *list, struct error *error)
{
	int r = 0;

	for (size_t i = 0; r >= 0 && i < list->count; i++)
		r = add(options, list->items[i], error);
	return r;
}

int init_options_merge(struct init_options *options, const struct init_options *later,
		       struct error *error)
{
	if (later->sequence)
		options->sequence = later->sequence;
	if (later->layout)
		options->layout = later->layout;
	if (later->last_line) {
		options->first_line = later->first_line;
		options->last_line = later->last_line;
	}

	int r = add_all(options, init_options_undefine, &later->undefines, error);

	if (r >= 0)
		r = add_all(options, init_options_define, &later->defines, error);
	if (r >= 0)
		r = add_all(options, init_options_include, &later->includes, error);
	return r;
}

/* Returns the text after a line number, or NULL if there is none. */
static const char *scan_line_number(const char *text, unsigned int *line)
{
	char *end = NULL;

	if (!isdigit((unsigned char)*text))
		return NULL;

	const unsigned long long value = strtoull(text, &end, DECIMAL);

	*line = (unsigned int)value;
	return value <= UINT_MAX ? end : NULL;
}

int line_range_parse(struct line_range *range, const char *text, struct error *error)
{
	struct line_range parsed = { 0 };
	const char *rest = scan_line_number(text, &parsed.first);

	rest = rest && *rest == '-' ? scan_line_number(rest + 1, &parsed.last) : NULL;
	if (!rest || *rest)
		return FAIL(error, -EINVAL, "'%.60s' is not a range of lines such as 40-95", text);
	if (parsed.first == 0)
		return FAIL(error, -ERANGE, "'%.60s' starts at 0, but the first line is 1", text);
	if (parsed.last < parsed.first)
		return FAIL(error, -ERANGE, "'%.60s' ends before it starts", text);
	*range = parsed;
	return 0;
}

static int parse_list(const struct setting *setting, init_option_adder add, const char *text,
		      void *field, struct error *error)
{
	struct init_options unused = { 0 };
	char list[SETTING_TEXT_SIZE];
	int r = setting_text.parse(&(struct setting){ .size = sizeof(list) }, text, list, error);

	if (r >= 0)
		r = init_options_add_list(&unused, add, list, error);
	return r < 0 ? r : setting_text.parse(setting, text, field, error);
}

static int parse_defines(const struct setting *setting, const char *text, void *field,
			 struct error *error)
{
	return parse_list(setting, init_options_define, text, field, error);
}

static int parse_undefines(const struct setting *setting, const char *text, void *field,
			   struct error *error)
{
	return parse_list(setting, init_options_undefine, text, field, error);
}

static int parse_includes(const struct setting *setting, const char *text, void *field,
			  struct error *error)
{
	return parse_list(setting, init_options_include, text, field, error);
}

static void format_list(const struct setting *setting, const void *field, char *out, size_t size)
{
	str_copy(out, size, field);
}

static int parse_lines(const struct setting *setting, const char *text, void *field,
		       struct error *error)
{
	return line_range_parse(field, text, error);
}

static void format_lines(const struct setting *setting, const void *field, char *out, size_t size)
{
	const struct line_range *range = field;

	str_format(out, size, "%u-%u", range->first, range->last);
}

const struct setting_type setting_defines = { parse_defines, format_list, true };
const struct setting_type setting_undefines = { parse_undefines, format_list, true };
const struct setting_type setting_includes = { parse_includes, format_list, true };
const struct setting_type setting_line_range = { parse_lines, format_lines, false };
