/* Computes constant expressions, with the names that the file and the options define. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "base/str.h"
#include "display/dcs.h"
#include "display/formats/source/source.h"

#define BYTE_TYPES " uint8_t uint8 u8 U8 uchar UBYTE BYTE byte char "

enum {
	OCTAL = 8,
	HEX = 16,
	BYTE_VALUES = UINT8_MAX + 1,
	NOT_PRECEDENCE = 3, /* Python's "not" takes a whole comparison */
};

static struct value parse_binary(struct source *source, struct range *rest, uint8_t precedence);

static struct value make(double number, const struct token *token)
{
	return (struct value){ number, token, 0 };
}

/* Rejects numbers such as 010: a compiler reads 8, but the author may have meant 0x10. */
static double parse_number(const char *text)
{
	const int prefix = text[0] == '0' ? tolower((unsigned char)text[1]) : 0;
	char *end = NULL;
	double number = NAN;

	if (prefix != 'x' && prefix != 'b')
		number = strtod(text, &end);
	else if (isxdigit((unsigned char)text[2]))
		number = (double)strtoull(text + 2, &end, prefix == 'x' ? HEX : 2);
	return !end || end[strspn(end, "uUlLf")] || (isdigit(prefix) && number >= OCTAL) ? NAN
											 : number;
}

struct binding *value_binding(const struct source *source, struct symbol *name)
{
	const bool is_visible = !name->binding.frame || name->binding.frame == source->frame;

	return name->binding.is_set && is_visible && !name->is_option ? &name->binding : NULL;
}

struct symbol *value_constant(const struct source *source, struct symbol *name)
{
	if (name->definition == DEFINITION_NONE &&
	    (name_is_in_capitals(name->member->text) || str_skip_prefix(name->text, "self.")))
		name = name->member;
	return name->definition == DEFINITION_CONSTANT && !name->is_open &&
			       source_is_decided(source, name->branch)
		       ? name
		       : NULL;
}

static double standard_value(const struct token *name)
{
	uint8_t value = 0;

	if (token_in_list(name, " true True false False "))
		return token_in_list(name, " true True ");
	if (token_in_list(name, " portTICK_PERIOD_MS portTICK_RATE_MS "))
		return 1.0 / TICKS_PER_MS;
	return dcs_find_constant(name->symbol->text, &value) ? (double)value : NAN;
}

/* Only a macro sees the local variables of the function that uses it. */
static struct value value_of_name(struct source *source, const struct token *name)
{
	const struct binding *binding = value_binding(source, name->symbol);
	struct symbol *constant = value_constant(source, name->symbol);
	const uint32_t frame = source->frame;

	if (binding)
		return (struct value){ binding->value.number, name, binding->value.precedence };
	if (name->symbol->definition == DEFINITION_REMOVED &&
	    source_is_decided(source, name->symbol->branch) && !name->symbol->body.begin)
		return make(0, name);
	if (!constant)
		return make(name->symbol->definition ? NAN : standard_value(name), name);
	constant->is_open = true;
	source->frame = constant->is_macro ? frame : 0;

	struct value value = range_length(constant->body) || constant->is_macro
				     ? value_of(source, constant->body)
				     : make(0, name);

	source->frame = frame;
	constant->is_open = false;
	return (struct value){ value.number + constant->offset,
			       isnan(value.number) && token_is_name(value.token) ? value.token
										 : name,
			       constant->is_macro ? value.precedence : 0 };
}

struct binding value_bind(struct source *source, struct range range)
{
	const struct range inner = value_unwrap(range);
	const struct binding *same =
		range_length(inner) == 1 ? value_binding(source, inner.begin->symbol) : NULL;
	const size_t count = source->value_count;
	const bool is_list = !same && range_length(range) > 0 && value_read_list(source, range);

	source->value_count = count;
	if (same)
		return *same;
	return (struct binding){
		.is_set = true,
		.value = is_list ? make(NAN, range.begin) : value_of(source, range),
		.list = is_list ? range : (struct range){ 0 },
		.table = range_length(inner) == 1 ? inner.begin->symbol->table : NULL,
	};
}

static struct symbol *parameter_symbol(struct source *source, const struct function *function,
				       size_t index)
{
	const struct token *name = function_parameter(source, function, index);

	return token_is(name, "...")
		       ? source_intern(source, TOKEN_NAME, "__VA_ARGS__", strlen("__VA_ARGS__"))
		       : name->symbol;
}

/* The last parameter takes all further arguments. A missing argument is unknown. */
void value_enter_call(struct source *source, const struct function *function,
		      struct range arguments, struct saved_bindings *saved)
{
	const size_t count = function->parameter_count;

	saved->frame = source->frame;
	source_spend(source, function->name, (ptrdiff_t)(function->name[1].span * count) + 1);
	for (size_t i = 0; i < count && i < PARAMETERS_MAX; i++) {
		struct range argument = arguments;

		if (i + 1 < count)
			syntax_next_item(&arguments, &argument);
		saved->bindings[i] = value_bind(source, argument);
	}
	/* The count of work only grows, so it is different for each call. */
	if (!function->macro)
		source->frame = (uint32_t)source->work;
	for (size_t i = 0; i < count && i < PARAMETERS_MAX; i++) {
		struct symbol *parameter = parameter_symbol(source, function, i);
		const struct binding old = parameter->binding;

		parameter->binding = saved->bindings[i];
		parameter->binding.frame = source->frame;
		parameter->binding.has_other_size =
			syntax_is_wide(function_parameter(source, function, i));
		if (!function->macro)
			parameter->binding.value.precedence = 0;
		saved->bindings[i] = old;
	}
}

void value_leave_call(struct source *source, const struct function *function,
		      const struct saved_bindings *saved)
{
	for (size_t i = 0; i < function->parameter_count && i < PARAMETERS_MAX; i++)
		parameter_symbol(source, function, i)->binding = saved->bindings[i];
	source->frame = saved->frame;
}

static struct value length_of(struct source *source, const struct token *word, struct range list)
{
	const struct binding *binding = value_binding(source, list.begin->symbol);
	const size_t count = source->value_count;
	const bool is_list = value_read_list(source, list);
	const size_t length = source->value_count - count;

	source->value_count = count;
	if (binding && token_is(word, "sizeof"))
		return make(binding->has_other_size ? NAN : (double)length, word);
	return make(is_list ? (double)length : NAN, word);
}

static struct value value_of_call(struct source *source, const struct token *name)
{
	const struct range arguments = token_inside(name + 1);
	const struct function *macro = name->symbol->function;
	struct saved_bindings saved;

	if (macro && macro->macro && source->none && value_constant(source, name->symbol)) {
		value_enter_call(source, macro, arguments, &saved);

		const struct value value = value_of(source, macro->body);

		value_leave_call(source, macro, &saved);
		return (struct value){ value.number, name, value.precedence };
	}
	if (token_in_list(name, " sizeof ARRAY_SIZE len "))
		return length_of(source, name, arguments);
	if (!token_in_list(name, " const micropython.const BIT _BV pdMS_TO_TICKS "))
		return make(NAN, name);

	const struct value value = value_of(source, arguments);

	if (token_in_list(name, " BIT _BV "))
		return make(exp2(value.number), value.token);
	return make(value.number * (token_is(name, "pdMS_TO_TICKS") ? TICKS_PER_MS : 1),
		    value.token);
}

static struct value is_defined(const struct source *source, const struct token *name)
{
	if (!name->symbol->is_macro || !source_is_decided(source, name->symbol->branch))
		return make(NAN, name);
	return make(name->symbol->definition != DEFINITION_REMOVED, name);
}

/* `prefix` is a unary operator, or the parenthesis of a cast. */
static struct value apply_prefix(const struct token *prefix, struct value value)
{
	const double number =
		value.precedence && !token_in_list(prefix, " not ( ") ? NAN : value.number;

	if (token_in_list(prefix, " ! not "))
		return make(isnan(number) ? NAN : (double)(number == 0), value.token);
	if (token_in_list(prefix, " - ~ "))
		return make(-number - token_is(prefix, "~"), value.token);
	if (token_in_list(prefix + prefix->span - 1, BYTE_TYPES))
		value.number -= floor(number / BYTE_VALUES) * BYTE_VALUES;
	return value;
}

/* In info[port].format, only --define can give the last name a value. */
static struct value parse_element(struct source *source, const struct token *name,
				  struct range *rest)
{
	const struct token *after = token_skip(name + 1);
	const struct value index = value_of(source, token_inside(name + 1));
	const size_t first = source->value_count;

	rest->begin = after;
	if (after + 1 < rest->end && token_in_list(after, " . -> ")) {
		rest->begin += 2;
		return after[1].symbol->is_macro ? value_of_name(source, after + 1)
						 : make(NAN, after + 1);
	}

	const bool is_list = value_read_list(source, token_alone(name));
	const size_t count = source->value_count - first;

	source->value_count = first;
	if (is_list && index.number >= 0 && index.number < (double)count)
		return make(source->values[first + (size_t)index.number].number, name);
	return make(NAN, isnan(index.number) ? index.token : name);
}

static struct value parse_operand(struct source *source, struct range *rest)
{
	const struct token *at = rest->begin;
	const bool is_cast = token_is(at, "(") && !source->is_python && syntax_is_type(at + 1);
	const bool is_call = token_is_name(at) && token_is(at + 1, "(") && at + 1 < rest->end;

	if (at >= rest->end)
		return make(NAN, at - 1);
	rest->begin = token_skip(at);
	if (is_cast || token_in_list(at, " - ~ ! not "))
		return apply_prefix(at,
				    parse_binary(source, rest,
						 token_is(at, "not") ? NOT_PRECEDENCE : UINT8_MAX));
	if (is_call || (token_in_list(at, " defined sizeof ") && at + 1 < rest->end))
		rest->begin = token_skip(at + 1);
	if (token_is(at, "defined"))
		return is_defined(source, at + 1 + is_call);
	if (token_is(at, "sizeof") && !is_call)
		return length_of(source, at, token_alone(at + 1));
	if (token_is_name(at) && token_is(at + 1, "[") && at + 1 < rest->end)
		return parse_element(source, at, rest);
	if (token_is_name(at))
		return is_call ? value_of_call(source, at) : value_of_name(source, at);
	if (at->symbol->kind == TOKEN_NUMBER)
		return make(parse_number(at->symbol->text), at);

	const struct value inner =
		token_is(at, "(") ? value_of(source, token_inside(at)) : make(NAN, at);

	return make(inner.number, inner.token);
}

static struct value parse_binary(struct source *source, struct range *rest, uint8_t precedence)
{
	struct value value = source_enter(source, rest->begin, 1) ? parse_operand(source, rest)
								  : make(NAN, rest->begin);

	while (rest->begin < rest->end && source_is_ok(source) &&
	       operator_precedence(source, rest->begin) >= precedence) {
		const struct token *operation = rest->begin++;
		const uint8_t next = operator_precedence(source, operation) + 1;

		value = operator_apply(source, operation, value, parse_binary(source, rest, next));
	}
	source->depth--;
	return value;
}

struct value value_of(struct source *source, struct range range)
{
	struct range rest = range;

	for (const struct token *at = range.begin; at < range.end; at++)
		if (!source_spend(source, at, 1) || !source_is_decided(source, at->branch))
			return make(NAN, at);

	const struct value value = parse_binary(source, &rest, 1);

	if (rest.begin >= rest.end)
		return value;

	/* What is left may be "? b : c", or Python's "if a else c". */
	const struct token *word = rest.begin;
	const struct token *other = syntax_find(rest, " : else ");

	if (!token_in_list(word, " ? if ") || other == rest.end)
		return make(NAN, isnan(value.number) ? value.token : word);

	const struct range middle = { word + 1, other };
	struct value chosen = token_is(word, "?") ? value : value_of(source, middle);

	if (source_enter(source, word, 1) && chosen.number == 0)
		chosen = value_of(source, (struct range){ other + 1, rest.end });
	else if (!isnan(chosen.number))
		chosen = token_is(word, "?") ? value_of(source, middle) : value;
	source->depth--;
	return make(chosen.number, chosen.token);
}

struct value value_of_directive(struct source *source, struct range directive)
{
	const struct token *word = directive.begin++;

	if (token_is(word, "else"))
		return make(1, word);
	if (token_in_list(word, " if elif "))
		return value_of(source, directive);

	const double defined = is_defined(source, word + 1).number;

	return make(token_is(word, "ifdef") ? defined : 1 - defined, word + 1);
}
