/* Finds the layout of a table by trying each, and adds its steps. */
#include <math.h>

#include "base/str.h"
#include "display/formats/tables/tables.h"

static struct table_reader try_layout(struct source *source, const struct table *table,
				      const struct layout *layout)
{
	struct table_reader reader = { source, table, layout, .last = { 0, table->name, 0 } };
	const bool has_rows = strchr(layout->fields, 'c');

	source->value_count = 0;
	if (!has_rows && !token_in_list(table->items.begin, " { [ "))
		value_read_list(source, table->items);
	reader.end = source->value_count;
	if (source_is_ok(source))
		layout->read(&reader);
	reader.has_failed |= reader.at != reader.end || reader.steps.writes == 0;
	return reader;
}

static bool reads_better(const struct table_reader *a, const struct table_reader *b)
{
	if (!b->layout || a->has_failed != b->has_failed)
		return !b->layout || b->has_failed;
	/* Where some commands are in hex, one in decimal is rather a count or a time. */
	if (!a->has_failed)
		return a->decimal_commands == 0 && b->decimal_commands > 0;
	if (a->steps.writes != b->steps.writes)
		return a->steps.writes > b->steps.writes;
	return isnan(a->last.number) && !isnan(b->last.number);
}

struct table_reader table_read(struct source *source, const struct table *table, const char *wanted)
{
	struct table_reader best = { .has_failed = true, .last = { 0, table->name, 0 } };

	for (const struct layout *layout = layouts; layout->name; layout++) {
		if (wanted && wanted[0] && strcmp(wanted, layout->name) != 0)
			continue;

		struct table_reader next = try_layout(source, table, layout);

		if (reads_better(&next, &best)) {
			steps_free(&best.steps);
			best = next;
			continue;
		}
		best.is_ambiguous |= !next.has_failed && !reads_better(&best, &next) &&
				     !steps_are_equal(&best.steps, &next.steps);
		steps_free(&next.steps);
	}
	return best;
}

static void offer_layouts(struct source *source, const struct table *table, bool only_fitting)
{
	for (const struct layout *layout = layouts; layout->name; layout++) {
		struct table_reader reader = try_layout(source, table, layout);

		if (!reader.has_failed || !only_fitting)
			parser_add_choice(source_at(source, table->name), "--layout %s",
					  layout->name);
		steps_free(&reader.steps);
	}
}

static void explain(struct source *source, const struct table_reader *reader, const char *name)
{
	const struct token *last = reader->last.token;

	if (reader->is_ambiguous || !reader->layout)
		offer_layouts(source, reader->table, reader->is_ambiguous);
	if (!reader->layout)
		parser_fail(source->parser, "there is no layout '%.60s'",
			    source->parser->options->layout);
	else if (reader->is_ambiguous)
		parser_fail(source->parser,
			    "%.60s fits several layouts, which give different steps", name);
	else if (reader->has_failed && isnan(reader->last.number))
		choices_for_value(source, last, last);
	else if (reader->has_failed)
		parser_fail(source_at(source, last),
			    "%.60s fits no known layout; as %s, it can be read up to '%.40s'", name,
			    reader->layout->name, last->symbol->text);
	else if (reader->assumes_wait)
		parser_warn(source_at(source, reader->table->name),
			    "the loop that sets the waits of %.60s is not in the file, so each is "
			    "%u ms",
			    name, reader->layout->wait_ms);
}

void table_send(struct source *source, struct table *table)
{
	struct init_code *code = source->parser->code;
	const bool has_name = token_is_name(table->name);
	struct table_reader reader = table_read(source, table, source->parser->options->layout);

	reader.table = table;
	explain(source, &reader, has_name ? table->name->symbol->text : "the table");
	if (source_is_ok(source) && has_name) {
		table_check_changes(source, table);
		table_check_last_row(source, table, &reader.steps);
	}
	table->is_candidate &= source_is_ok(source);
	parser_add_steps(source_at(source, table->name), &reader.steps);
	if (!code->layout && reader.layout) {
		code->layout = reader.layout->name;
		str_copy(code->table, sizeof(code->table),
			 has_name ? table->name->symbol->text : "");
	}
	table->is_sent = true;
	steps_free(&reader.steps);
}
