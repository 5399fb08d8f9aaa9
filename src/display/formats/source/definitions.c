/* Finds the functions and the constants of a file. */
#include <math.h>

#include "base/str.h"
#include "display/formats/source/source.h"

/* What speaks for one of several functions with the same name, from the least to the most. */
enum match {
	MATCH_PARAMETERS = BIT(0),
	MATCH_CLASS = BIT(1),
	MATCH_DECIDED = BIT(2),
	MATCH_BODY = BIT(3),
};

static bool ranges_are_equal(struct range a, struct range b)
{
	for (; a.begin < a.end && b.begin < b.end && a.begin->symbol == b.begin->symbol; a.begin++)
		b.begin++;
	return a.begin == a.end && b.begin == b.end;
}

/* A name has one meaning for the whole file. If it gets a second one, it is not a constant. */
void definitions_add_constant(const struct token *name, struct range body)
{
	struct symbol *symbol = name->symbol;
	const bool differs = !body.begin || symbol->definition == DEFINITION_VARIES ||
			     (symbol->body.begin && !ranges_are_equal(symbol->body, body));

	symbol->definition = differs ? DEFINITION_VARIES : DEFINITION_CONSTANT;
	symbol->body = body;
}

static struct range parameters_of(const struct function *function)
{
	struct range list = token_inside(function->name + 1);
	struct range first;

	if (token_is(list.begin, "self") ||
	    (range_length(list) == 1 && token_is(list.begin, "void")))
		syntax_next_item(&list, &first);
	return list;
}

const struct token *function_parameter(const struct source *source, const struct function *function,
				       size_t index)
{
	struct range list = parameters_of(function);
	struct range item;

	for (size_t i = 0; syntax_next_item(&list, &item); i++) {
		const struct token *last = syntax_find(item, " = : [ ") - 1;

		if (i == index)
			return token_is(last, "...") && last > item.begin ? last - 1 : last;
	}
	return source->none;
}

void definitions_add_function(struct source *source, struct function function)
{
	struct symbol *symbol = function.name->symbol->member;
	struct function *copy = source_allocate(source, sizeof(*copy));

	if (!copy)
		return;
	*copy = function;
	copy->parameter_count = syntax_count_items(parameters_of(copy));
	copy->namesake = symbol->function;
	symbol->function = *source->last_function = copy;
	source->last_function = &copy->next;
}

/* time.sleep() and self.spi.write() are not the file's own sleep() and write(). */
static bool is_on_another_object(const struct token *call)
{
	const struct symbol *name = call->symbol;

	return strstr(name->text, "time.") || strchr(name->text, '.') != strrchr(name->text, '.') ||
	       (name->traits & ~name->member->traits & (TRAIT_BUS | TRAIT_GPIO | TRAIT_LINE)) ||
	       token_is(call - 1, ".");
}

struct function *definitions_resolve(struct source *source, const struct token *call,
				     const struct function *caller)
{
	const struct symbol *name = call->symbol;
	struct function *best = NULL;
	uint32_t best_match = 0;

	if (!name->member->function || name->member->is_option || is_on_another_object(call))
		return NULL;

	const size_t count = syntax_count_items(token_inside(call + 1));

	for (struct function *each = name->member->function;
	     each && source_spend(source, call, each->name[1].span); each = each->namesake) {
		const struct symbol *own = each->name->symbol;
		const uint32_t match =
			(range_length(each->body) > 0 ? MATCH_BODY : 0) |
			(source_is_decided(source, each->name->branch) ? MATCH_DECIDED : 0) |
			(caller && each->scope == caller->scope ? MATCH_CLASS : 0) |
			(each->parameter_count == count ? MATCH_PARAMETERS : 0);

		/* Base::init() is not Panel::init(). */
		if ((!best || match > best_match) &&
		    (own == name || !strstr(name->text, "::") || !strstr(own->text, "::"))) {
			best = each;
			best_match = match;
		}
	}
	return best;
}

/* Returns the brace that opens the body, if a function of this name is defined here. */
static const struct token *find_body(const struct source *source, const struct token *name)
{
	const struct token *after = token_skip(name + 1);

	if (source->is_python)
		return token_is(name - 1, "def")
			       ? syntax_find((struct range){ after, source->all.end }, " { def ")
			       : NULL;
	while (token_in_list(after, " const override noexcept final "))
		after++;
	return token_in_list(name, CONTROL_WORDS) || name[2].symbol->kind == TOKEN_NUMBER ? NULL
											  : after;
}

/* If an enum starts here, adds its names and returns its last token. Otherwise returns `word`. */
static struct token *add_enum(struct token *word)
{
	struct token *open = word + 1;

	if (!token_is(word, "enum"))
		return word;
	while ((token_is_name(open) || token_is(open, ":")) && !token_is(open, "enum"))
		open++;
	if (!token_is(open, "{"))
		return word;

	struct range list = token_inside(open);
	struct range base = { open, open };
	double offset = -1;

	for (struct range item; syntax_next_item(&list, &item);) {
		struct symbol *symbol = item.begin->symbol;
		const bool has_value = token_is(item.begin + 1, "=");

		base = has_value ? (struct range){ item.begin + 2, item.end } : base;
		offset = item.begin->branch != open->branch ? NAN : has_value ? 0 : offset + 1;
		if (symbol->is_macro || symbol->kind != TOKEN_NAME)
			continue;
		if (symbol->body.begin && symbol->offset != offset)
			symbol->definition = DEFINITION_VARIES;
		definitions_add_constant(item.begin, base);
		symbol->offset = offset;
	}
	return open + open->span;
}

struct finder {
	const struct token *scope;
	const struct function *function;
	const struct token *conditional_end; /* of the last "if" or loop */
	const struct token *arguments_end;   /* in Python, "a=1" in parentheses is no assignment */
};

/* Inside a function, only a declaration, a name in capitals or a constructor makes a constant. */
static void add_assignment(struct source *source, const struct finder *finder,
			   const struct token *name)
{
	const struct token *operation = syntax_assignment(name);
	const struct function *function = finder->function;
	const bool is_declared = syntax_is_declared(name);
	const bool gives_address = token_is(name - 1, "&") && token_in_list(name - 2, " ( , = ");

	if (name->symbol->is_macro || (!operation && !gives_address) ||
	    name < finder->arguments_end)
		return;

	const bool is_constant =
		operation && token_is(operation, "=") && (is_declared || operation == name + 1) &&
		(is_declared || name >= finder->conditional_end) &&
		(!function || is_declared || name_is_in_capitals(name->symbol->text) ||
		 (token_is(function->name, "__init__") && name->symbol->member != name->symbol));
	const struct range value = is_constant ? syntax_assigned_value(operation, source->all.end)
					       : (struct range){ 0 };

	source_spend(source, name, range_length(value));
	definitions_add_constant(name, value);
}

static void add_function(struct source *source, struct finder *finder, struct token *name)
{
	const struct token *body = find_body(source, name);
	struct function **added = source->last_function;

	if (body && token_is(body, "{") && body->span) {
		name->is_definition = true;
		name->span = (uint32_t)(body + body->span - name) & TOKENS_MAX;
		definitions_add_function(source, (struct function){ name, token_inside(body),
								    .scope = finder->scope });
		finder->function = *added;
	} else if (!source->is_python && syntax_is_declared(name)) {
		definitions_add_function(
			source, (struct function){ name, { name, name }, .scope = finder->scope });
	}
}

void definitions_find(struct source *source)
{
	struct finder finder = { NULL, NULL, source->tokens, source->tokens };

	for (struct token *at = source->tokens + (source->all.begin - source->tokens);
	     at < source->all.end && source_is_ok(source); at++) {
		if (finder.function && at >= finder.function->body.end)
			finder.function = NULL;
		if (token_in_list(at, " class struct ") && !finder.function)
			finder.scope = at;
		if (token_in_list(at, CONTROL_WORDS) && at >= finder.conditional_end)
			finder.conditional_end = syntax_statement_end(at, source->all.end);
		if (token_is(at, "(") && (source->is_python || at[-1].is_definition) &&
		    at >= finder.arguments_end)
			finder.arguments_end = token_skip(at);
		if (token_is_name(at) && token_is(at + 1, "(") && !finder.function)
			add_function(source, &finder, at);
		at = add_enum(at);
		add_assignment(source, &finder, at);
	}
}
