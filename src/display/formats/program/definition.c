#include "display/formats/program/definition.h"

#include <math.h>

#include "display/array.h"
#include "display/formats/program/delay-body.h"
#include "display/formats/program/syntax.h"
#include "display/formats/program/write-body.h"

struct functions {
	struct function *list;
	size_t count;
	size_t capacity;
	bool out_of_memory;
};

struct scope function_parameters(const struct function *function)
{
	const struct token *close = function->name[1].closing;
	const struct token *at = function->name + 2;
	struct scope scope = { 0 };

	if (function->source->language == LANGUAGE_PYTHON && token_is(at, "self"))
		at = item_end(at, close) + 1;
	for (; at < close && scope.count < SCOPE_SIZE; at = item_end(at, close) + 1) {
		scope.names[scope.count] = parameter_name(at, item_end(at, close))->symbol;
		scope.values[scope.count++] = NAN;
	}
	return scope;
}

bool call_info_add_error(const struct token *name, size_t position, const char *error)
{
	struct call_info *call_info = &name->symbol->call_info;

	if (call_info->error && call_info->error_position <= position)
		return false;
	call_info->error = error;
	call_info->error_line = name->line;
	call_info->error_position = position;
	return true;
}

static void add(struct functions *functions, struct function function)
{
	struct function *list =
		array_grow(functions->list, sizeof(*list), functions->count, &functions->capacity);

	functions->out_of_memory |= !list;
	if (!list)
		return;
	function.role = name_role(function.name->symbol->text);
	functions->list = list;
	list[functions->count++] = function;
}

static void add_prototypes(struct functions *functions, const struct source *source)
{
	for (const struct token *at = source->tokens + 1; at < source->end; at++)
		if (at->owner && token_is_name(at) && token_is(at + 1, "(") && !is_call(source, at))
			add(functions, (struct function){ source, at, at, at, ROLE_NONE });
}

static bool contradicts(const struct token *name, const struct token *other)
{
	const enum role role = name_role(name->symbol->text);
	const enum role other_role = name_role(other->symbol->text);
	const unsigned int traits = name_traits(other->symbol->text);

	if (role == ROLE_DELAY)
		return name_delay_unit(name->symbol->text) == 0 &&
		       (other->symbol->call_info.error ||
			(traits & (TRAIT_NUMBER | TRAIT_UNSUPPORTED)));
	return other->symbol->call_info.error || (traits & TRAIT_WIDE) ||
	       (other_role != ROLE_NONE && (other_role == ROLE_DATA) != (role == ROLE_DATA));
}

/* Handles a macro that is another name for a function, as in "#define Delay delay_us". */
static void analyse_alias(const struct source *source, const struct token *name)
{
	const struct token *other = name + 1;
	struct call_info *call_info = &name->symbol->call_info;

	if (contradicts(name, other))
		call_info_add_error(name, 0, "is an alias for a function that does something else");
	else if (name_role(other->symbol->text) == ROLE_DELAY)
		call_info->delay_unit = delay_unit_of(source, other);
	else if (other->symbol->call_info.length_position)
		call_info->length_position = other->symbol->call_info.length_position;
}

static const struct token *macro_end(const struct token *at)
{
	while (at->symbol->kind != TOKEN_END)
		at++;
	return at;
}

static void analyse_aliases(const struct source *source)
{
	for (size_t i = 0; i < source->macro_tokens; i++) {
		const struct token *name = &source->macros[i];
		const ptrdiff_t length = macro_end(name) - name;

		if (length == 2 && token_is_name(name + 1))
			analyse_alias(source, name);
		i += (size_t)length;
	}
}

static void add_macros(struct functions *functions, const struct source *source)
{
	for (size_t i = 0; i < source->macro_tokens; i++) {
		const struct token *name = &source->macros[i];
		const struct token *end = macro_end(name);

		if (name < end && token_is(name + 1, "(") && name[1].column == name->column)
			add(functions, (struct function){ source, name, token_skip(name + 1), end,
							  ROLE_NONE });
		i += (size_t)(end - name);
	}
}

static bool is_framed_in_nine_bits(const struct functions *functions)
{
	for (size_t i = 0; i < functions->count; i++)
		if (write_body_sets_ninth_bit(&functions->list[i]))
			return true;
	return false;
}

static void measure_delays(const struct functions *functions)
{
	for (size_t i = 0; i < functions->count; i++)
		if (functions->list[i].role == ROLE_DELAY)
			delay_body_measure(&functions->list[i]);
}

static bool find_errors(const struct functions *functions, bool has_nine_bits)
{
	bool found = false;

	for (size_t i = 0; i < functions->count; i++) {
		const struct function *function = &functions->list[i];

		found |= function->role == ROLE_DELAY ? delay_body_check(function)
						      : write_body_check(function, has_nine_bits);
	}
	return found;
}

/* The result for one function affects its callers, so repeat once for each level of calls. */
static void analyse(const struct source *source, const struct functions *functions)
{
	const bool has_nine_bits = is_framed_in_nine_bits(functions);
	bool found = true;

	for (unsigned int depth = 0; depth < MAX_CALL_DEPTH; depth++) {
		measure_delays(functions);
		analyse_aliases(source);
	}
	for (unsigned int depth = 0; found && depth < MAX_CALL_DEPTH; depth++) {
		found = find_errors(functions, has_nine_bits);
		analyse_aliases(source);
	}
}

int definitions_analyse(const struct source *source, const struct routines *routines,
			struct init_parser *parser)
{
	struct functions functions = { 0 };

	for (size_t i = 0; i < routines->count; i++) {
		const struct routine *routine = &routines->list[i];

		if (routine->has_parameters)
			add(&functions,
			    (struct function){ source, routine->parameters - 1, routine->begin,
					       routine->end, ROLE_NONE });
	}
	add_prototypes(&functions, source);
	add_macros(&functions, source);
	analyse(source, &functions);
	free(functions.list);
	return functions.out_of_memory ? FAIL(parser->error, -ENOMEM, "out of memory") : 0;
}
