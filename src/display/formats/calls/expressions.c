/* Handles the calls and assignments in a statement, and follows calls to the file's functions. */
#include <math.h>

#include "display/formats/calls/calls.h"
#include "display/formats/tables/tables.h"

/* 0.12 s is not exact in binary. Subtract this before rounding up, or it could become 121 ms. */
#define ROUNDING_SLACK_MS 1e-6

static size_t bytes_sent(const struct scanner *scanner)
{
	return scanner->source->parser->code->steps.byte_count;
}

static void fail_at(const struct scanner *scanner, struct range code)
{
	const struct token *name = code.begin;
	struct init_parser *parser = source_at(scanner->source, name);
	const char *cause = "and may write to the panel";

	if (name->symbol->traits & TRAIT_DELAY)
		cause = "since its unit of time is not known; write it with delay_ms()";
	else if (name->symbol->traits & TRAIT_WIDE)
		cause = "since it sends more than 8 bits at a time; write each byte with "
			"write_data()";
	else if (name->symbol->traits & TRAIT_RESET)
		cause = "since a reset undoes the writes before it";
	else if (name->is_call && source_is_ok(scanner->source)) {
		parser_add_choice(parser, "--define %s=write_command  # a command, and its data",
				  name->symbol->member->text);
		parser_add_choice(parser, "--define %s=write_data  # data",
				  name->symbol->member->text);
		parser_add_choice(parser, "--define %s=  # nothing", name->symbol->member->text);
	}
	parser_fail(parser, "'%s' is not understood, %s", source_quote(code).text, cause);
}

void scan_leave_out(struct scanner *scanner, struct range code, enum effect effect)
{
	const bool has_written = bytes_sent(scanner) > 0;

	if (effect == EFFECT_SETUP && has_written && (code.begin->symbol->traits & TRAIT_RESET))
		effect = EFFECT_MAY_WRITE;
	/* Before the first write, wr16(REG_GPIO, 0xFF) is more likely for a register of the host.
	 */
	if (effect == EFFECT_WRITES && !has_written && code.begin->is_call &&
	    token_is_name(code.begin + 2) && name_is_in_capitals(code.begin[2].symbol->text) &&
	    !code.begin[2].symbol->definition)
		effect = EFFECT_MAY_WRITE;
	if (effect == EFFECT_WRITES)
		fail_at(scanner, code);
	if (effect == EFFECT_MAY_WRITE || effect == EFFECT_DRAWS)
		effect_warn(scanner->source, code);
	if (has_written && !scanner->left_out.begin &&
	    (effect == EFFECT_SETUP || effect == EFFECT_MAY_WRITE))
		scanner->left_out = code;
}

static void begin_write(struct scanner *scanner, const struct token *at)
{
	const struct token *jump = scanner->possible_return;

	if (scanner->condition || !source_is_decided(scanner->source, at->branch))
		choices_for_condition(scanner->source, at,
				      scanner->condition ? scanner->condition : at);
	if (scanner->left_out.begin)
		fail_at(scanner, scanner->left_out);
	if (jump)
		parser_warn(source_at(scanner->source, jump),
			    "this '%s' depends on an unknown condition, so the steps after it are "
			    "sent; remove them if they are not for your panel",
			    jump->symbol->text);
}

void scan_table(struct scanner *scanner, const struct token *at, struct table *table)
{
	begin_write(scanner, at);
	table_send(scanner->source, table);
}

/*
 * Before the first write, an uncertain wait belongs to the reset, which panelctl does itself.
 * Later, a wait under an undecided "if" is kept, since a longer wait does no harm.
 */
static void scan_delay(struct scanner *scanner, const struct token *call)
{
	struct source *source = scanner->source;
	const char *problem = NULL;
	const struct value time = call_delay_ms(source, call, &problem);
	const bool is_unknown = isnan(time.number);

	if (bytes_sent(scanner) == 0 &&
	    (is_unknown || scanner->condition || !scanner->function->writes))
		return;
	if (scanner->condition && (is_unknown || token_in_list(scanner->condition, LOOP_WORDS)))
		scan_leave_out(scanner, token_call(call), EFFECT_MAY_WRITE);
	else if (problem)
		parser_fail(source_at(source, call), "'%s' %s; write it with delay_ms()",
			    source_quote(token_call(call)).text, problem);
	else if (is_unknown)
		choices_for_value(source, call, time.token);
	else
		parser_add_delay(
			source_at(source, call),
			(uint64_t)fmin(ceil(fmax(time.number - ROUNDING_SLACK_MS, 0)), UINT32_MAX));
}

static bool is_defined_twice(const struct function *function)
{
	const struct function *other = function->namesake;

	return other && range_length(other->body) > 0 && other->scope == function->scope &&
	       other->name->symbol == function->name->symbol &&
	       other->parameter_count == function->parameter_count &&
	       other->name->branch == function->name->branch && !function->macro;
}

static void follow(struct scanner *scanner, const struct token *call, struct function *function)
{
	struct source *source = scanner->source;
	struct scanner callee = *scanner;
	struct saved_bindings saved;

	if (function->writes && is_defined_twice(function))
		parser_fail(source_at(source, call), "%.60s is defined more than once; keep one",
			    call->symbol->text);
	if (function->writes && function->macro && !value_constant(source, call->symbol))
		choices_for_value(source, call, call);
	if (function->is_open && !function->writes)
		return;
	callee.function = function;
	function->is_open = true;
	value_enter_call(source, function, token_inside(call + 1), &saved);
	scan_block(&callee, function->body);
	value_leave_call(source, function, &saved);
	function->is_open = false;
	scanner->left_out = callee.left_out;
}

/* A function may fill an array, or a variable whose address it gets. */
static void forget_arguments(const struct scanner *scanner, struct range arguments)
{
	for (const struct token *at = arguments.begin; at < arguments.end; at++) {
		struct binding *binding = value_binding(scanner->source, at->symbol);

		if (binding && !binding->table &&
		    (binding->list.begin || binding->elements || token_is(at - 1, "&")))
			*binding =
				(struct binding){ true, binding->frame, .value = { NAN, at, 0 } };
	}
}

/* The body of a function without writes can show that it does no harm, and how long it waits. */
static bool is_worth_following(const struct scanner *scanner, const struct function *function,
			       enum effect effect)
{
	if (function->writes)
		return effect != EFFECT_DRAWS || !function->has_loop;
	return effect == EFFECT_MAY_WRITE || (effect == EFFECT_SETUP && bytes_sent(scanner) > 0);
}

/* Handles a call that is not itself a write or a wait. */
static void scan_other_call(struct scanner *scanner, const struct token *call,
			    struct function *function)
{
	const struct range arguments = token_inside(call + 1);
	const size_t bytes_before = bytes_sent(scanner);
	const bool has_body = function && range_length(function->body) > 0;

	scan_expression(scanner, arguments);

	const enum effect effect = effect_of_call(scanner->source, call, arguments);
	const bool may_send = effect != EFFECT_NONE && !(call->symbol->traits & TRAIT_FOREIGN);
	struct table *table = may_send ? table_in(scanner->source, arguments) : NULL;

	/* A macro around a write checks its result. Drawing into the host's memory does no harm. */
	if (has_body && ((function->macro && bytes_sent(scanner) > bytes_before) ||
			 (!function->writes && effect == EFFECT_DRAWS && !function->may_write)))
		return;
	if (has_body && is_worth_following(scanner, function, effect) &&
	    (function->writes || !table)) {
		follow(scanner, call, function);
		if (!function->writes)
			forget_arguments(scanner, arguments);
	} else if (table && table->is_init) {
		scan_table(scanner, call, table);
	} else {
		scan_leave_out(scanner, token_call(call), effect);
		forget_arguments(scanner, arguments);
	}
}

static void scan_call(struct scanner *scanner, const struct token *call)
{
	struct function *function = definitions_resolve(scanner->source, call, scanner->function);

	if (call->role == ROLE_DELAY) {
		scan_delay(scanner, call);
	} else if (call->role == ROLE_NONE) {
		scan_other_call(scanner, call, function);
	} else if (function && function->is_wrapper) {
		follow(scanner, call, function);
	} else {
		begin_write(scanner, call);
		call_add_write(scanner->source, call, function);
	}
}

static bool is_local(const struct scanner *scanner, const struct token *name)
{
	const struct binding *old = value_binding(scanner->source, name->symbol);

	if (scanner->source->is_python)
		return name->symbol->member == name->symbol &&
		       token_is_name(scanner->function->name);
	return syntax_is_declared(name) || (old && old->frame);
}

static bool has_other_size(struct source *source, const struct token *name, struct range value)
{
	const bool has_count = token_is(name + 1, "[") && name[1].span > 1;

	return syntax_is_wide(name) ||
	       (has_count && value_of(source, token_inside(name + 1)).number !=
				     (double)syntax_count_items(token_inside(value.begin)));
}

/* Returns the token after the value. After "p = table; p++", p still refers to the table. */
static const struct token *scan_assignment(struct scanner *scanner, const struct token *name,
					   const struct token *limit)
{
	struct source *source = scanner->source;
	const struct token *operation = syntax_assignment(name);
	const struct range value = syntax_assigned_value(operation, limit);
	const bool is_plain = token_is(operation, "=");
	const bool is_whole = operation == name + 1 || syntax_is_declared(name);
	struct table *table = table_of(source, name);
	struct binding binding = { true, 0, .value = { NAN, name, 0 },
				   .condition = scanner->condition };

	if (!table || table->name != name)
		scan_expression(scanner, value);
	if (!is_whole && is_plain && !scanner->condition && !table &&
	    operation == token_skip(name + 1) && value_set_element(source, name, value))
		return value.end;
	if (is_whole && !scanner->condition && is_plain)
		binding = value_bind(source, value);
	else if (is_whole && !scanner->condition)
		binding.value =
			operator_apply(source, operation, value_of(source, token_alone(name)),
				       value_of(source, value));
	if (table &&
	    ((table->name == name && !scanner->condition) || (!is_plain && !source->is_python)))
		binding.table = table;
	binding.value.precedence = 0;
	binding.has_other_size = syntax_is_declared(name) ? has_other_size(source, name, value)
							  : name->symbol->binding.has_other_size;
	binding.frame = is_local(scanner, name) ? source->frame : 0;
	name->symbol->binding = binding;
	scan_leave_out(scanner, (struct range){ name, value.end },
		       effect_of_assignment(source, name, value));
	return value.end > name ? value.end : name + 1;
}

/* What follows "&&", "||" or '?' may not be reached. In Python, what comes before "if" may not. */
void scan_expression(struct scanner *scanner, struct range range)
{
	struct source *source = scanner->source;
	const struct token *outer = scanner->condition;
	const struct token *inner_if = syntax_find(range, " if for ");
	const bool has_keywords = source->is_python && token_is(range.begin - 1, "(");

	if (!outer && inner_if < range.end)
		scanner->condition = inner_if;
	source_enter(source, range.begin, range.begin < range.end ? range_length(range) : 0);
	for (const struct token *at = range.begin; at < range.end && source_is_ok(source);) {
		if (!scanner->condition && (token_in_list(at, " && || ? and or" CONTROL_WORDS) ||
					    !source_is_decided(source, at->branch)))
			scanner->condition = at;
		if (at->is_call) {
			scan_call(scanner, at);
			at = token_skip(at + 1);
		} else if (syntax_assignment(at) && !has_keywords) {
			at = scan_assignment(scanner, at, range.end);
		} else {
			at = token_next(at);
		}
	}
	scanner->condition = outer;
	source->depth--;
}
