/* C and Python: selects the function or the table that is the init code, and reads it. */
#include "display/formats/program/program.h"

#include <sys/param.h>

#include "base/str.h"

/* The kinds of table that may be the sequence, from the most likely one. */
enum table_kind {
	TABLE_INIT,
	TABLE_INIT_IN_HEADER,
	TABLE_THAT_FITS, /* a layout; only if no function writes */
	TABLE_KINDS
};

static bool is_kind(const struct source *source, const struct table *table, enum table_kind kind)
{
	if (kind == TABLE_INIT_IN_HEADER)
		return table->is_init && table->name->header && !source->parser->options->last_line;
	return (table->is_init || kind == TABLE_THAT_FITS) &&
	       (source_is_selected(source, table->name) ||
		source_is_selected(source, table->items.end - 1));
}

/* Sets is_candidate, and returns one of these tables or NULL. */
static struct table *find_tables(struct source *source, bool has_function, size_t *count)
{
	const enum table_kind end = has_function ? TABLE_THAT_FITS : TABLE_KINDS;
	struct table *found = NULL;

	for (enum table_kind kind = TABLE_INIT; kind < end && !found; kind++) {
		for (struct table *each = source->tables; each; each = each->next) {
			each->is_candidate = is_kind(source, each, kind);
			*count += each->is_candidate;
			found = each->is_candidate ? each : found;
		}
	}
	return found;
}

static void take_table(struct program *program, struct table *table)
{
	program->source.assumed = table->name->branch;
	table_send(&program->source, table);
	report_sequence(program, table->name, true);
}

static void take_function(struct program *program, const struct function *function)
{
	const struct function *whole = function == &program->top ? program->inside : function;

	calls_scan(&program->source, whole, function->body);
	if (!source_is_ok(&program->source))
		return;
	if (whole != function)
		report_left_out(&program->source, whole, function->body, NULL);
	report_sequence(program, whole->name, false);
}

static bool has_name(const struct token *token, const char *name)
{
	return strcmp(sequence_name(token), name) == 0 ||
	       strcmp(token->symbol->member->text, name) == 0;
}

static void take_named(struct program *program, const char *name)
{
	struct source *source = &program->source;
	const struct function *function = NULL;
	struct table *table = NULL;
	size_t count = 0;

	for (struct function *each = &program->top; each; each = each->next) {
		each->is_candidate =
			function_is_sequence(program, each) && has_name(each->name, name);
		function = each->is_candidate ? each : function;
		count += each->is_candidate;
	}
	for (struct table *each = source->tables; each; each = each->next) {
		each->is_candidate = token_is_name(each->name) && has_name(each->name, name) &&
				     (each->name->header || is_kind(source, each, TABLE_THAT_FITS));
		table = each->is_candidate ? each : table;
		count += each->is_candidate;
	}
	if (count == 1 && table) {
		take_table(program, table);
	} else if (count == 1) {
		take_function(program, function);
	} else {
		if (count == 0)
			find_tables(source, functions_find_candidates(program, &count), &count);
		report_choices(program, NULL);
		parser_fail(source_at(source, program->top.name),
			    function || table ? "there are several sequences named '%s'"
					      : "there is no sequence '%s'",
			    name);
	}
}

/* Whether a small function did not get to send a table, for a reason that is not the table's. */
static bool missed_table(const struct source *source, const struct function *function,
			 size_t tables)
{
	if (tables == 0 || function->commands >= SEQUENCE_COMMANDS_MIN || source->is_over_limit)
		return false;
	if (source_is_ok(source))
		return !source->parser->code->layout;
	return tables == 1 && (source->lacks_value || function->commands == 0);
}

/* A function is preferred, because it has what the code sends around a table. */
static void take_best(struct program *program)
{
	struct source *source = &program->source;
	struct init_parser *parser = source->parser;
	size_t functions = 0;
	size_t tables = 0;
	const struct function *function = functions_find_candidates(program, &functions);
	struct table *table = find_tables(source, function, &tables);
	const bool table_will_do =
		tables == 1 && (!function || function->commands < SEQUENCE_COMMANDS_MIN);

	if (!function && !table)
		function = &program->top;
	if (function && functions <= 1)
		take_function(program, function);
	if (function && functions <= 1 && !missed_table(source, function, tables)) {
		if (!parser->options->last_line)
			report_second_sequence(parser);
	} else {
		function = NULL;
		parser_restart(parser);
		if (table && table_will_do)
			take_table(program, table);
		else
			parser_fail(source_at(source, program->top.name),
				    "there are several sequences; select one");
	}
	if (source_is_ok(source))
		report_skipped(program, function);
	else if (function || !table_will_do)
		report_choices(program, function);
}

/* If --lines starts or ends inside a function, that part of its body takes the top level's place.
 */
static void find_top_level(struct program *program)
{
	struct source *source = &program->source;
	struct range range = source->all;

	while (source->parser->options->last_line && range.begin < range.end &&
	       !source_is_selected(source, range.begin))
		range.begin++;
	while (source->parser->options->last_line && range.begin < range.end &&
	       !source_is_selected(source, range.end - 1))
		range.end--;
	program->inside = &program->top;
	for (struct function *each = source->functions; each; each = each->next) {
		const bool overlaps = each->body.begin < range.end && each->body.end > range.begin;
		const bool is_whole =
			each->name >= range.begin && each->body.end < range.end + source->is_python;

		if (!each->macro && overlaps && !is_whole) {
			program->inside = each;
			range.begin = MAX(range.begin, each->body.begin);
		}
	}
	program->top = (struct function){ source->none, range, .next = source->functions };
}

static void parse_program(struct init_parser *parser)
{
	struct program program = { 0 };
	struct source *source = &program.source;
	char names[PATH_MAX];
	char *rest = NULL;

	source_read(source, parser);
	if (source_is_ok(source)) {
		definitions_find(source);
		style_find(source);
		tables_find(source);
		find_top_level(&program);
		functions_summarize(&program);
	}
	str_copy(names, sizeof(names), parser->options->sequence ? parser->options->sequence : "");
	if (source_is_ok(source) && !names[0])
		take_best(&program);
	for (const char *name = strtok_r(names, ", ", &rest); name && source_is_ok(source);
	     name = strtok_r(NULL, ", ", &rest))
		take_named(&program, name);
	parser->header = NULL;
	if (!parser->code->layout)
		report_flags_as_bytes(parser);
	source_free(source);
}

const struct init_format init_format_program = { "C or Python", NULL, parse_program, true };
