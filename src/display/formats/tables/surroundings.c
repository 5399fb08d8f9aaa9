/* Warns where the code does more with a table than its layout says. */
#include <math.h>

#include "base/str.h"
#include "display/formats/calls/calls.h"
#include "display/formats/tables/tables.h"

static bool is_extra_wait(struct source *source, const struct table *table,
			  const struct token *call)
{
	const struct range argument = token_inside(call + 1);
	const char *problem = NULL;
	const double wait_ms = call_delay_ms(source, call, &problem).number;

	/* A wait from the table is in milliseconds, so a factor may only convert its unit. */
	if (isnan(wait_ms))
		return syntax_find(argument, " * ") < argument.end &&
		       !token_is(argument.begin, "*") &&
		       syntax_find(argument, " 1000 ") == argument.end;
	return wait_ms != table->loop.flag_wait_ms && wait_ms != table->loop.marker_wait_ms &&
	       wait_ms != LONG_WAIT_MS;
}

void table_check_loop(struct source *source, const struct table *table, struct range loop)
{
	for (const struct token *at = loop.begin; at < loop.end; at++) {
		const struct token *first =
			at->role == ROLE_COMMAND ? call_arguments(source, at).begin : NULL;
		const bool is_extra_command =
			first && token_in_list(first + 1, " , ) ") &&
			(!token_is_name(first) || name_is_in_capitals(first->symbol->member->text));

		if (is_extra_command ||
		    (at->role == ROLE_DELAY && is_extra_wait(source, table, at)))
			parser_warn(source_at(source, at),
				    "'%s' in the loop over the table is left out",
				    source_quote(token_call(at)).text);
	}
}

/* In C, "+=" moves a pointer. In Python, it appends, and the table may have a second name. */
void table_check_changes(struct source *source, const struct table *table)
{
	const struct symbol *name = table->name->symbol;
	const struct symbol *alias = name;

	source_spend(source, table->name, range_length(source->all) / NESTING_MAX);
	for (const struct token *at = table->items.end; at < source->all.end; at++) {
		const char *method = str_skip_prefix(at->symbol->text, name->text);
		const struct token *operation =
			at->symbol == name || at->symbol == alias ? syntax_assignment(at) : NULL;
		const bool is_changed =
			operation && !syntax_is_declared(at) &&
			(operation > at + 1 || (source->is_python && token_is(operation, "+=")));

		if (source->is_python && at->symbol == name && token_is(at - 1, "="))
			alias = at[-2].symbol;
		if (is_changed ||
		    (method && word_in_list(method, strlen(method), " .append .extend .insert ")))
			parser_warn(source_at(source, at),
				    "this changes the table %.60s, which is sent as it is first "
				    "written",
				    name->text);
	}
}

/*
 * A last row of only 00 or FF may end the loop, or be a write. It is a write if the code counts the
 * rows, or if there is no code.
 */
void table_check_last_row(struct source *source, const struct table *table, struct steps *steps)
{
	const struct step *last = &steps->list[steps->count - 1];
	const uint8_t *bytes = step_bytes(steps, last);
	bool is_used = false;

	if (steps->writes == 1 || last->length == 0 || last->length > 2 ||
	    bytes[0] != bytes[last->length - 1] || (bytes[0] != 0 && bytes[0] != UINT8_MAX))
		return;
	for (const struct token *at = table->items.end; at < source->all.end; at++) {
		if (at->symbol == table->name->symbol &&
		    (source->is_python || token_in_list(at - 2, " sizeof ARRAY_SIZE ")))
			return;
		is_used |= at->symbol == table->name->symbol;
	}
	parser_warn(source_at(source, table->items.end - 1),
		    "the table's last row may be a write or an end mark; it is %s",
		    is_used ? "not sent" : "sent");
	if (is_used) {
		steps->byte_count -= last->length;
		steps->writes--;
		steps->count--;
	}
}
