#include "display/formats/program/dialect.h"

#include <ctype.h>

#include "display/formats/program/definition.h"
#include "display/formats/program/syntax.h"

/* Counts which writes come before and after calls that have INDEX in their name. */
struct index_use {
	size_t before_data;
	size_t after_command;
	bool after_sibling;
	bool has_other_command;
};

/*
 * For a call like Write(Command, 0x11), returns TRAIT_COMMAND or TRAIT_DATA, otherwise 0. A first
 * argument that is defined as more than 1 is a register address, not a selector.
 */
static unsigned int selector_of(const struct token *name)
{
	const struct token *first = name + 2;

	if (!token_is_name(first) || !token_is(first + 1, ",") ||
	    item_end(first + 2, name[1].closing) != name[1].closing ||
	    !isupper((unsigned char)first->symbol->text[0]) || first->symbol->value > 1 ||
	    name_traits(name->symbol->text) != TRAIT_WRITE)
		return 0;

	const unsigned int traits = name_traits(first->symbol->text);

	return traits == TRAIT_COMMAND || traits == TRAIT_DATA ? traits : 0;
}

bool call_has_selector(const struct token *name)
{
	const struct call_info *call_info = &name->symbol->call_info;

	return call_info->takes_command_selector && call_info->takes_data_selector &&
	       selector_of(name);
}

enum role call_role(const struct token *name)
{
	if (call_has_selector(name))
		return selector_of(name) == TRAIT_COMMAND ? ROLE_COMMAND : ROLE_DATA;
	return name->symbol->call_info.sends_data ? ROLE_DATA : name_role(name->symbol->text);
}

static bool is_command_without_data(const struct token *name)
{
	return has_one_argument(name) && name_role(name->symbol->text) == ROLE_COMMAND;
}

static bool is_index(const struct token *name)
{
	return strcasestr(name->symbol->text, "index") && is_command_without_data(name) &&
	       (name_traits(name->symbol->text) & TRAIT_INDEX);
}

/* Whether the names have the same prefix, like LCD_ILI9488_CMD and LCD_ILI9488_INDEX. */
static bool is_sibling(const char *command, const char *index)
{
	return strncmp(command, index, (size_t)(strcasestr(index, "index") - index)) == 0;
}

static void count_adjacent_calls(struct index_use *use, const struct token *before,
				 const struct token *name)
{
	if (is_index(before)) {
		use->before_data += name_role(name->symbol->text) == ROLE_DATA;
	} else if (is_index(name) && is_command_without_data(before)) {
		use->after_command++;
		use->after_sibling |= is_sibling(before->symbol->text, name->symbol->text);
	}
}

static struct index_use count_index_uses(const struct source *source)
{
	struct index_use use = { 0 };
	const struct token *before = NULL;

	for (const struct token *at = source->tokens; at < source->end; at++) {
		const enum role role = at->owner && is_call(source, at) ? call_role(at) : ROLE_NONE;

		if (role == ROLE_NONE || role == ROLE_DELAY)
			continue;
		use.has_other_command |=
			!at->owner->is_primitive && is_command_without_data(at) && !is_index(at);
		if (before && before->owner == at->owner)
			count_adjacent_calls(&use, before, at);
		before = at;
	}
	return use;
}

/*
 * An INDEX function sends a command if data writes follow it. It sends data if it follows a CMD
 * function with the same prefix and no data write ever follows it. Other cases are ambiguous.
 */
static void resolve_index_role(const struct source *source)
{
	const struct index_use use = count_index_uses(source);

	if (!use.has_other_command || (use.before_data > 0 && use.before_data >= use.after_command))
		return;
	for (const struct token *at = source->tokens; at < source->end; at++) {
		if (!is_call(source, at) || !is_index(at))
			continue;
		if (use.before_data == 0 && use.after_sibling)
			at->symbol->call_info.sends_data = true;
		else
			call_info_add_error(at, 0,
					    "may send a command or data, because the file also "
					    "uses another function for commands");
	}
}

void dialect_find(const struct source *source)
{
	bool has_index = false;

	for (const struct token *at = source->tokens; at < source->end; at++) {
		if (!is_call(source, at))
			continue;

		const unsigned int selector = selector_of(at);

		at->symbol->call_info.takes_command_selector |= selector == TRAIT_COMMAND;
		at->symbol->call_info.takes_data_selector |= selector == TRAIT_DATA;
		has_index |= is_index(at);
	}
	if (has_index)
		resolve_index_role(source);
}
