/* Finds out from all the calls of a file what the name of one function does not say. */
#include <ctype.h>
#include <math.h>

#include "display/formats/calls/calls.h"

#define HANDLES " self sel dev ctx par dbi dsi spi io lcd tft panel handle "

enum style {
	STYLE_CALLED = BIT(0),
	STYLE_COMMAND_SELECTOR = BIT(1), /* put(0x3A, CMD) */
	STYLE_DATA_SELECTOR = BIT(2),
	STYLE_BYTE = BIT(3), /* put(0x3A) and put(0x155) are 9-bit words, if none is wider */
	STYLE_NINTH_BIT = BIT(4),
	STYLE_WIDER = BIT(5),
	STYLE_AFTER_COMMAND = BIT(6), /* "index" is data if no data follows it */
	STYLE_BEFORE_DATA = BIT(7),
	STYLE_HANDLE = BIT(8),	   /* cmd(port, 0x3A); dat(port, 0x55) */
	STYLE_NOT_PORT_0 = BIT(9), /* unlike cmd(0, 0x3A) */
	STYLE_COUNT = BIT(10),	   /* cmd(2, 0x3A); dat(0x55) */
	STYLE_NOT_COUNT = BIT(11),
};

static bool has_style(const struct token *call, uint32_t present, uint32_t absent)
{
	return (call->symbol->style & (present | absent)) == present;
}

/* Looks at the object too: i2c.write_reg() is not for the panel. */
static enum role role_by_name(const struct token *name)
{
	const struct symbol *member = name->symbol->member;

	if (name->symbol->traits & ~member->traits & TRAIT_FOREIGN)
		return ROLE_NONE;
	return name_role(member->text, member->traits);
}

/*
 * After "#define Delay delay_us", returns delay_us for Delay. After "#define WriteData shift_out",
 * it returns WriteData, because only that name shows what is sent.
 */
const struct token *call_alias(const struct source *source, const struct token *call)
{
	for (unsigned int i = 0; i < NESTING_MAX; i++) {
		const struct symbol *macro = value_constant(source, call->symbol->member);
		const struct token *other = macro && macro->is_macro ? macro->body.begin : NULL;

		if (!other || range_length(macro->body) > 1)
			break;
		if (!macro->is_option && role_by_name(call) && !role_by_name(other) &&
		    !(other->symbol->traits & (TRAIT_WIDE | TRAIT_DELAY)))
			break;
		call = other;
	}
	return call;
}

/* Returns CMD in put(0x3A, CMD) or put(CMD, 0x3A). */
static const struct token *selector_of(const struct token *call)
{
	const uint32_t ignored = TRAIT_PREFIX | TRAIT_BUS | TRAIT_SETUP | TRAIT_GPIO | TRAIT_WRITE;
	const struct range arguments = token_inside(call + 1);
	const struct token *const places[] = { arguments.end - 1, arguments.begin,
					       arguments.begin + 2 };

	for (size_t i = 0; range_length(arguments) > 2 && i < ARRAY_SIZE(places); i++) {
		const struct token *at = places[i];
		const uint32_t words = at->symbol->traits & ~ignored;
		const bool is_argument =
			token_in_list(at - 1, " ( , ") && token_in_list(at + 1, " , ) ");

		if ((words == TRAIT_COMMAND || words == TRAIT_DATA) && is_argument &&
		    isupper((unsigned char)at->symbol->member->text[0]) &&
		    role_by_name(call) != ROLE_COMMAND)
			return at;
	}
	return NULL;
}

static const struct token *used_selector(const struct token *call)
{
	return has_style(call, STYLE_COMMAND_SELECTOR | STYLE_DATA_SELECTOR, 0) ? selector_of(call)
										: NULL;
}

/*
 * A function such as write(dev, command, data) says in a parameter what it sends. Returns its index
 * if only handles come before it, and otherwise -1.
 */
static int command_parameter(const struct source *source, const struct function *function)
{
	for (int i = 0; function && i < PARAMETERS_MAX; i++) {
		const struct token *parameter = function_parameter(source, function, (size_t)i);

		if (parameter->symbol->traits == TRAIT_COMMAND && !token_is(parameter - 1, "*"))
			return i;
		if (!token_in_list(parameter, HANDLES) &&
		    (!token_is(parameter - 1, "*") || (parameter->symbol->traits & TRAIT_DATA)))
			break;
	}
	return -1;
}

/* Some vendors write "void data(char cmd)". With no further parameter, that still sends data. */
static bool has_command_parameter(struct source *source, const struct token *call)
{
	const bool writes = (call->symbol->member->traits &
			     (TRAIT_WRITE | TRAIT_FOREIGN | TRAIT_WIDE)) == TRAIT_WRITE;
	const struct function *function = writes ? definitions_resolve(source, call, NULL) : NULL;
	const int index = command_parameter(source, function);

	return function && index >= 0 &&
	       (role_by_name(call) != ROLE_DATA || (size_t)index + 1 < function->parameter_count);
}

static enum role find_role(struct source *source, const struct token *call)
{
	const struct token *name = call_alias(source, call);
	const uint32_t traits = name->symbol->member->traits;
	const struct token *selector = used_selector(call);

	/* ST's libraries switch parts of the host with SPI_Cmd(SPI1, ENABLE). */
	if (token_is(call + 2, ")") || token_in_list(call + call[1].span, " ENABLE DISABLE "))
		return ROLE_NONE;
	if (selector)
		return selector->symbol->traits & TRAIT_COMMAND ? ROLE_COMMAND : ROLE_DATA;
	if (has_style(call, STYLE_BYTE | STYLE_NINTH_BIT, STYLE_WIDER))
		return ROLE_WORD;
	if ((traits & TRAIT_INDEX) && has_style(call, STYLE_AFTER_COMMAND, STYLE_BEFORE_DATA))
		return call->symbol->is_repeated ? ROLE_DATA : ROLE_NONE;
	/* SSD_CMD() has a prefix, but in one call to load_data() that word may be the verb. */
	if ((traits & (TRAIT_PREFIX | TRAIT_WRITE | TRAIT_DELAY | TRAIT_SLEEP)) == TRAIT_PREFIX &&
	    !call->symbol->is_repeated && !name_is_in_capitals(name->symbol->member->text))
		return ROLE_NONE;
	if (has_command_parameter(source, call))
		return ROLE_COMMAND;
	return role_by_name(name);
}

static int count_handles(struct source *source, const struct token *call,
			 const struct symbol *first)
{
	const struct function *function = definitions_resolve(source, call, NULL);

	if (command_parameter(source, function) > 0)
		return command_parameter(source, function);
	if (first->binding.list.begin || first->binding.elements)
		return 0;
	if (word_in_list(first->text, strlen(first->text), HANDLES) ||
	    has_style(call, STYLE_HANDLE, 0) || has_style(call, STYLE_COUNT, STYLE_NOT_COUNT))
		return 1;
	return function ? token_in_list(function_parameter(source, function, 0), HANDLES)
			: has_style(call, STYLE_CALLED, STYLE_NOT_PORT_0);
}

struct range call_arguments(struct source *source, const struct token *call)
{
	const struct token *selector = used_selector(call);
	struct range all = token_inside(call + 1);

	if (selector && selector + 1 < all.end)
		return (struct range){ selector + 2, all.end };
	if (selector)
		all.end = selector - 1;
	for (int left = count_handles(source, call, syntax_find(all, " , ")[-1].symbol->member);
	     left > 0 && syntax_find(all, " , ") + 1 < all.end; left--)
		all.begin = syntax_find(all, " , ") + 1;
	return all;
}

static bool is_byte_or_name(const struct token *argument)
{
	return token_is_hex(argument) ||
	       (token_is_name(argument) && !token_is(argument, "sizeof") &&
		!(argument->symbol->traits & TRAIT_LENGTH));
}

static void note_call(struct source *source, const struct token *call, bool has_commands)
{
	const struct token *selector = selector_of(call);
	const uint32_t others = TRAIT_GPIO | TRAIT_FOREIGN | TRAIT_LINE;
	struct symbol *symbol = call->symbol;

	symbol->is_repeated = has_style(call, STYLE_CALLED, 0);
	symbol->style |= STYLE_CALLED;
	if (selector)
		symbol->style |= selector->symbol->traits & TRAIT_COMMAND ? STYLE_COMMAND_SELECTOR
									  : STYLE_DATA_SELECTOR;
	if (!token_is(call + 2, "0") || !token_is(call + 3, ",") || !is_byte_or_name(call + 4))
		symbol->style |= STYLE_NOT_PORT_0;
	if (role_by_name(call) == ROLE_COMMAND ||
	    (role_by_name(call) == ROLE_DATA && has_commands) ||
	    (symbol->traits & (TRAIT_WRITE | others)) != TRAIT_WRITE)
		return;

	const double word = value_of(source, call_arguments(source, call)).number;

	if (!isnan(word))
		symbol->style |= word < NINTH_BIT	? STYLE_BYTE
				 : word < 2 * NINTH_BIT ? STYLE_NINTH_BIT
							: STYLE_WIDER;
}

static void note_neighbours(const struct token *before, const struct token *call)
{
	const size_t first = 2 + token_is(call + 2, "&");
	const struct symbol *argument = call[first].symbol;
	const bool roles_differ = role_by_name(before) != role_by_name(call);
	const bool is_shared = before[first].symbol == argument &&
			       token_is(call + first + 1, ",") && token_is(before + first + 1, ",");
	const bool is_plain_name = argument->kind == TOKEN_NAME &&
				   !name_is_in_capitals(argument->member->text) &&
				   !(argument->traits & (TRAIT_COMMAND | TRAIT_DATA));

	if (role_by_name(call) == ROLE_DATA)
		before->symbol->style |= STYLE_BEFORE_DATA;
	else if (!roles_differ && !(before->symbol->traits & TRAIT_INDEX) && before[1].span == 2)
		call->symbol->style |= STYLE_AFTER_COMMAND;
	/* In send(buffer, 2), the shared argument is no handle. */
	if (is_shared && !token_is_hex(call + first) && is_byte_or_name(call + first + 2) &&
	    is_byte_or_name(before + first + 2) &&
	    (roles_differ || (role_by_name(call) == ROLE_COMMAND && is_plain_name &&
			      argument->definition != DEFINITION_CONSTANT))) {
		before->symbol->style |= STYLE_HANDLE;
		call->symbol->style |= STYLE_HANDLE;
	}
}

static void note_count(struct source *source, const struct token *command, size_t data_calls)
{
	if (!command)
		return;
	if (syntax_count_items(token_inside(command + 1)) != 2 ||
	    value_of(source, token_alone(command + 2)).number != (double)data_calls + 1)
		command->symbol->style |= STYLE_NOT_COUNT;
	else if (data_calls > 0)
		command->symbol->style |= STYLE_COUNT;
}

/* Skips the bodies of functions such as write_command(), whose calls are not init code. */
static void note_calls(struct source *source)
{
	const struct token *before = NULL;
	const struct token *command = NULL;
	size_t data_calls = 0;

	for (const struct token *at = source->all.begin; at < source->all.end; at++) {
		if (at->is_definition && role_by_name(at) != ROLE_NONE && at[1].span > 2)
			at += at->span;
		if (!at->is_call)
			continue;

		const enum role role = role_by_name(at);

		note_call(source, at, command);
		if (role != ROLE_COMMAND && role != ROLE_DATA)
			continue;
		if (before)
			note_neighbours(before, at);
		if (role == ROLE_COMMAND)
			note_count(source, command, data_calls);
		before = at;
		command = role == ROLE_COMMAND ? at : command;
		data_calls = role == ROLE_COMMAND ? 0 : data_calls + 1;
	}
	note_count(source, command, data_calls);
}

static void mark_calls(struct source *source, struct token *at, const struct token *end)
{
	for (; at < end; at++) {
		at->is_call = syntax_is_call(source, at);
		at->role = at->is_call ? (uint8_t)find_role(source, at) : ROLE_NONE;
	}
}

void style_find(struct source *source)
{
	mark_calls(source, source->tokens, source->all.end);
	note_calls(source);
	mark_calls(source, source->tokens, source->all.end);
	for (const struct function *each = source->functions; each; each = each->next)
		if (each->macro)
			mark_calls(source, each->macro, each->body.end);
}
