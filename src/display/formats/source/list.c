/* Reads arrays, lists, tuples and strings as a flat series of numbers. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "base/str.h"
#include "display/array.h"
#include "display/formats/source/source.h"

enum {
	HEX = 16
};

static void add(struct source *source, struct value value)
{
	struct value *values = source->value_count < TOKENS_MAX
				       ? array_grow(source->values, sizeof(*values),
						    source->value_count, &source->value_capacity)
				       : NULL;

	if (!values) {
		parser_fail(source_at(source, value.token), "a list is longer than the limit");
		return;
	}
	source->values = values;
	values[source->value_count++] = value;
}

/* Returns the next byte of a string and moves past it. Returns NAN for an unknown escape. */
static double next_byte(const char **at)
{
	static const char names[] = "0abfnrtv\\'\"";
	static const char bytes[] = "\0\a\b\f\n\r\t\v\\'\"";
	const char *text = (*at)++;

	if (text[0] != '\\')
		return isascii(text[0]) ? (double)text[0] : NAN;
	if (text[1] == 'x' && isxdigit((unsigned char)text[2]) &&
	    isxdigit((unsigned char)text[3])) {
		*at = text + strlen("\\x00");
		return (double)strtoul((const char[]){ text[2], text[3], '\0' }, NULL, HEX);
	}
	*at = text + strlen("\\n");
	if (!strchr(names, text[1]) || (text[1] == '0' && isdigit((unsigned char)text[2])))
		return NAN;
	return bytes[strchr(names, text[1]) - names];
}

/* Python's strings are bytes only with the prefix b. */
static void add_string(struct source *source, const struct token *string)
{
	const char *text = string->symbol->text;
	const char *quote = text + strspn(text, "bB");
	const char *end = text + strlen(text) - 1;

	if (string->symbol->kind != TOKEN_STRING || end == quote || *end != *quote ||
	    source->is_python != (quote > text) || !source_is_decided(source, string->branch)) {
		add(source, (struct value){ NAN, string, 0 });
		return;
	}
	for (const char *at = quote + 1; at < end && source_spend(source, string, 1);)
		if (str_skip_prefix(at, "\\\n"))
			at += strlen("\\\n");
		else
			add(source, (struct value){ next_byte(&at), string, 0 });
}

struct range value_unwrap(struct range range)
{
	while (range_length(range) > 1) {
		const struct token *at = range.begin;

		if (token_is(at, "&"))
			range.begin++;
		else if (token_is(at, "(") && at->span && syntax_is_type(at + 1) &&
			 (token_in_list(at + at->span - 1, " * ] ") ||
			  token_is(token_skip(at), "{")))
			range.begin = token_skip(at);
		else if (token_in_list(at, " bytes bytearray const ") && token_is(at + 1, "(") &&
			 token_skip(at + 1) == range.end)
			range = token_inside(at + 1);
		else
			break;
	}
	return range;
}

static bool read_name(struct source *source, const struct token *name)
{
	const struct binding *binding = value_binding(source, name->symbol);
	struct symbol *constant = binding ? NULL : value_constant(source, name->symbol);
	const size_t count = source->value_count;
	bool is_list = token_in_list(name, " None NULL nullptr ");

	for (size_t i = 0; binding && i < binding->element_count; i++)
		add(source, (struct value){ binding->elements[i], name, 0 });
	if (binding && binding->elements)
		return true;
	if (binding && binding->list.begin)
		return value_read_list(source, binding->list);
	if (constant) {
		constant->is_open = true;
		is_list = value_read_list(source, constant->body);
		constant->is_open = false;
	}
	if (!is_list) {
		source->value_count = count;
		add(source, value_of(source, token_alone(name)));
	}
	return is_list;
}

static bool read_item(struct source *source, struct range whole)
{
	const struct range item = value_unwrap(whole);
	const struct token *at = item.begin;
	const bool is_decided = source_is_decided(source, at->branch);
	const bool is_string = at->symbol->kind == TOKEN_STRING && at < item.end;
	bool is_list = is_string;

	if (is_decided && range_length(item) == 1 && token_is_name(at))
		is_list = read_name(source, at) || token_is(whole.begin, "&");
	else if (is_decided && at->span && token_skip(at) == item.end)
		is_list = value_read_list(source, token_inside(at)) || !token_is(at, "(");
	else if (!is_string)
		add(source, value_of(source, item));
	for (; is_string && at < item.end; at++)
		if (!token_is(at, "+"))
			add_string(source, at);
	if (is_list || !token_in_list(whole.begin, " bytes bytearray ") || !source_is_ok(source))
		return is_list;

	/* bytes(3) is three zeros. A large one holds pixels. */
	const double count = source->values[--source->value_count].number;

	for (size_t i = 0; i < (count >= 0 && count <= ELEMENTS_MAX ? (size_t)count : 1); i++)
		add(source, (struct value){ count <= ELEMENTS_MAX ? 0 : NAN, whole.begin, 0 });
	return true;
}

bool value_read_list(struct source *source, struct range range)
{
	bool is_list = syntax_find(range, " , ") < range.end || range_length(range) == 0;

	source_enter(source, range.begin, 1);
	for (struct range item; source_is_ok(source) && syntax_next_item(&range, &item);)
		is_list |= read_item(source, item);
	source->depth--;
	return is_list;
}

/* In C, the array need not be known, because each call says how much of it is sent. */
bool value_set_element(struct source *source, const struct token *name, struct range value)
{
	struct binding *binding = &name->symbol->binding;
	const double index = value_of(source, token_inside(name + 1)).number;
	const double number = value_of(source, value).number;

	source->value_count = 0;

	const bool is_known = value_read_list(source, token_alone(name));
	const size_t count = is_known ? source->value_count : 0;

	if (count > ELEMENTS_MAX ||
	    !(index >= 0 && index < (source->is_python ? (double)count : ELEMENTS_MAX)))
		return false;
	if (!value_binding(source, name->symbol))
		*binding = (struct binding){
			true, source->frame, { NAN, name, 0 }, .has_other_size = true
		};
	if (!binding->elements &&
	    source_spend(source, name, (ptrdiff_t)sizeof(double[ELEMENTS_MAX])))
		binding->elements = source_allocate(source, sizeof(double[ELEMENTS_MAX]));
	for (size_t i = 0; binding->elements && i < ELEMENTS_MAX; i++)
		binding->elements[i] = i == (size_t)index ? number
				       : i < count	  ? source->values[i].number
							  : NAN;
	binding->element_count = binding->elements ? MAX(count, (size_t)index + 1) : 0;
	return true;
}
