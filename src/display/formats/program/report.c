/* Says which sequence was taken, what was left out, and what else can be selected. */
#include <sys/param.h>

#include "base/str.h"
#include "display/dcs.h"
#include "display/formats/program/program.h"

static bool may_write(struct source *source, const struct function *caller,
		      const struct token *call)
{
	const struct function *callee = function_called(source, caller, call);
	const enum effect effect = effect_of_call(source, call, token_inside(call + 1));

	if (call->role != ROLE_NONE)
		return call->role == ROLE_COMMAND || call->role == ROLE_WORD;
	return (callee && callee->writes) || effect == EFFECT_WRITES ||
	       (effect == EFFECT_MAY_WRITE &&
		(call->symbol->member->traits & (TRAIT_COMMAND | TRAIT_WRITE)));
}

static bool sends_selected_table(struct source *source, const struct token *call,
				 const struct table *taken)
{
	const struct table *table = table_in(source, token_call(call));
	const char *selected = source->parser->options->sequence;

	return table == taken || (table && selected && strstr(selected, table->name->symbol->text));
}

/*
 * Warns of the writes in `function` other than `taken` and the calls to `name`. If `name` is a
 * table, the loops and the calls that have it as an argument are what sends it.
 */
void report_left_out(struct source *source, const struct function *function, struct range taken,
		     const struct symbol *name)
{
	const struct table *table = name ? name->table : NULL;

	for (const struct token *at = function->body.begin; at < function->body.end;
	     at = token_next(at)) {
		const bool is_taken =
			(at >= taken.begin && at < taken.end) || at->symbol->member == name;

		if (table && token_in_list(at, LOOP_WORDS)) {
			const struct range loop = { at,
						    syntax_statement_end(at, function->body.end) };

			table_check_loop(source, table, loop);
			at = loop.end - 1;
		} else if (at->is_call && !is_taken && may_write(source, function, at) &&
			   !(table && sends_selected_table(source, at, table))) {
			effect_warn(source, token_call(at));
		}
	}
}

static bool uses(const struct function *function, const struct token *name)
{
	for (const struct token *at = function->body.begin; at < function->body.end;
	     at = token_next(at))
		if (at->symbol->member == name->symbol->member && at != name && !at->is_definition)
			return true;
	return false;
}

void report_sequence(struct program *program, const struct token *name, bool is_table)
{
	struct init_code *code = program->source.parser->code;

	str_append(code->sequence, sizeof(code->sequence), "%s%s", code->sequence[0] ? "," : "",
		   token_is_name(name) ? name->symbol->text : "");
	if (code->sequence_line == 0) {
		code->sequence_line = name->line;
		code->sequence_is_table = is_table;
	}
	for (const struct function *each = &program->top; token_is_name(name) && each;
	     each = each->next)
		if (each->name != name && uses(each, name))
			report_left_out(&program->source, each, (struct range){ name, name },
					name->symbol->member);
}

/* A small function with several parameters draws or sets a window, and is not worth a warning. */
void report_skipped(struct program *program, const struct function *taken)
{
	struct init_parser *parser = source_at(&program->source, program->top.name);
	char skipped[ERROR_SIZE / 2] = "";

	for (const struct function *each = &program->top; each; each = each->next) {
		const bool is_sent = each == taken || (taken && each->is_reached);

		if (function_is_sequence(program, each) && each->writes_itself &&
		    each->commands > 0 && !is_sent &&
		    (each->parameter_count <= 1 || each->commands >= SEQUENCE_COMMANDS_MIN ||
		     each->is_candidate))
			str_append(skipped, sizeof(skipped), ", %s (line %u)",
				   sequence_name(each->name), MAX(each->name->line, 1U));
	}
	for (const struct table *each = program->source.tables; each; each = each->next)
		if (each->is_candidate && !each->is_sent)
			str_append(skipped, sizeof(skipped), ", %s (line %u)",
				   sequence_name(each->name), each->name->line);
	if (skipped[0])
		parser_warn(parser, "using %s, and skipping %s",
			    parser->code->sequence[0] ? parser->code->sequence : "the top level",
			    skipped + strlen(", "));
}

static void offer(struct source *source, const struct token *name, const struct token *last,
		  bool is_unique)
{
	if (is_unique || name->header)
		parser_add_choice(source_at(source, name), "--sequence %s", sequence_name(name));
	else
		parser_add_choice(source_at(source, name), "--lines %u-%u", name->line, last->line);
}

static bool has_namesake(const struct function *function)
{
	for (const struct function *each = function->name->symbol->member->function; each;
	     each = each->namesake)
		if (each != function && each->name->symbol == function->name->symbol &&
		    each->writes)
			return true;
	return false;
}

/* Offers the candidates, and the large functions that they call. */
void report_choices(struct program *program, const struct function *failed)
{
	struct source *source = &program->source;

	for (const struct table *each = source->tables; each; each = each->next)
		if (each->is_candidate)
			offer(source, each->name, each->items.end - 1,
			      token_is_name(each->name) && !each->name->symbol->table->namesake);
	for (const struct function *each = &program->top; each; each = each->next) {
		const bool is_part = each->writes_itself && each->commands >= SEQUENCE_COMMANDS_MIN;

		if (each != failed && function_is_sequence(program, each) &&
		    (is_part || (each->is_candidate && each->commands > 0)))
			offer(source, each->name, each->body.end - source->is_python,
			      !has_namesake(each));
	}
}

/* Vendors often put the code for several panels one after the other. Each wakes the display. */
void report_second_sequence(struct init_parser *parser)
{
	static const uint8_t pattern[] = { DCS_SLEEP_OUT, DCS_DISPLAY_ON, DCS_SLEEP_OUT,
					   DCS_DISPLAY_ON };
	const struct steps *steps = &parser->code->steps;
	unsigned int lines[ARRAY_SIZE(pattern)];
	size_t seen = 0;

	for (size_t i = 0; i < steps->count && seen < ARRAY_SIZE(pattern); i++)
		if (steps->list[i].length == 1 &&
		    *step_bytes(steps, &steps->list[i]) == pattern[seen])
			lines[seen++] = steps->list[i].line;
	if (seen < ARRAY_SIZE(pattern) || parser->status < 0)
		return;
	parser->header = NULL;
	parser->line = steps->list[0].line;
	parser_add_choice(parser, "--sequence %s  # both",
			  parser->code->sequence[0] ? parser->code->sequence : TOP_LEVEL);
	parser_add_choice(parser, "--lines %u-%u", parser->line, lines[1]);
	parser->line = lines[1] + 1;
	parser_add_choice(parser, "--lines %u-%u", parser->line,
			  steps->list[steps->count - 1].line);
	parser->line = lines[2];
	parser_fail(
		parser,
		"a second sequence seems to follow the one that turns the display on at line %u",
		lines[1]);
}

/* In write(0, 0x3A) and write(1, 0x55), the first number may be the level of the D/C line. */
void report_flags_as_bytes(struct init_parser *parser)
{
	const struct steps *steps = &parser->code->steps;

	for (size_t place = 0; place < 2 && steps->byte_count == 2 * steps->writes; place++) {
		uint8_t all_bits = 0;
		uint8_t common_bits = UINT8_MAX;

		for (size_t i = place; i < steps->byte_count; i += 2) {
			all_bits |= steps->bytes[i];
			common_bits &= steps->bytes[i];
		}
		if (all_bits != 1 || common_bits != 0)
			continue;
		parser->line = steps->list[0].line;
		(steps->writes < SEQUENCE_COMMANDS_MIN ? parser_warn : parser_fail)(
			parser, "each write has a 0 or a 1 in the same place; if that selects "
				"command or data, write CMD and DATA instead");
	}
}
