/* Finds the tables of a file, and what the file's loop says about them. */
#include <math.h>
#include <sys/param.h>

#include "display/dcs.h"
#include "display/formats/calls/calls.h"
#include "display/formats/tables/tables.h"

enum {
	NAMESAKES_MAX = 64,
	LOOP_BODY_MAX = 64,   /* tokens between a loop's test for a wait and the wait */
	UNFIT_TOKENS_MIN = 8, /* a shorter table that fits no layout is not init code */
};

/* Looks at "if (length & 0x80) delay(150)" or "if (command == MARKER) delay(time)". */
static void study_test(struct source *source, const struct token *word, struct table_loop *loop)
{
	const struct range test = token_inside(word + 1);
	const struct token *operation = syntax_find(test, " & == ");
	const struct token *end =
		syntax_statement_end(test.end + 1, MIN(test.end + LOOP_BODY_MAX, source->all.end));
	const struct token *call = test.end;
	const char *problem = NULL;

	while (call < end && call->role != ROLE_DELAY)
		call++;
	if (operation == test.end || call >= end)
		return;

	const double operand = value_of(source, (struct range){ operation + 1, test.end }).number;
	const double wait_ms = call_delay_ms(source, call, &problem).number;

	if (token_is(operation, "&") && operand == WAIT_FLAG && wait_ms > 0)
		loop->flag_wait_ms = wait_ms;
	else if (token_is(operation, "==") && isnan(wait_ms) && isnan(loop->marker))
		loop->marker = operand;
	else if (token_is(operation, "==") && operand == -1 && wait_ms > 0)
		loop->marker_wait_ms = wait_ms;
}

static bool turns_display_on(const struct steps *steps)
{
	for (size_t i = 0; i < steps->count; i++) {
		const struct step *step = &steps->list[i];

		if (step->kind == STEP_WRITE && step->length <= 2 &&
		    (*step_bytes(steps, step) == DCS_SLEEP_OUT ||
		     *step_bytes(steps, step) == DCS_DISPLAY_ON))
			return true;
	}
	return false;
}

static bool names_display_on(struct range items)
{
	for (const struct token *at = items.begin; at < items.end; at++)
		if (token_is(at, "0x29") || token_is(at, "BEGIN_WRITE") ||
		    (token_is_name(at) && (strcasestr(at->symbol->text, "slpout") ||
					   strcasestr(at->symbol->text, "dispon"))))
			return true;
	return false;
}

/* A table that cannot be read counts too, so that no small function is sent in its place. */
static bool is_init(const struct table *table, const struct table_reader *reader)
{
	const uint32_t traits = table->name->symbol->traits;

	if (!reader->has_failed)
		return reader->steps.writes > 1 &&
		       ((traits & TRAIT_INIT) || turns_display_on(&reader->steps));
	if (range_length(table->items) < UNFIT_TOKENS_MIN || token_is(table->items.begin, ".") ||
	    (traits & (TRAIT_GPIO | TRAIT_DATA)))
		return false;
	return (traits & TRAIT_INIT) ||
	       ((isnan(reader->last.number) || token_is(table->name, "{")) &&
		names_display_on(table->items));
}

static struct table *new_table(struct source *source, struct table table)
{
	const char *wanted = source->parser->options->sequence;
	struct symbol *name = table.name->symbol;
	const bool is_wanted = wanted && strstr(wanted, name->member->text);

	if ((name->traits & (TRAIT_PICTURE | TRAIT_INIT)) == TRAIT_PICTURE && !is_wanted)
		return NULL;
	source->assumed = table.name->branch;

	struct table_reader reader = table_read(source, &table, NULL);
	const bool fits =
		!reader.has_failed && (reader.steps.writes > 1 || (name->traits & TRAIT_INIT));

	table.is_init = is_init(&table, &reader);
	table.layout = fits ? reader.layout : NULL;
	table.namesake = name->table;
	steps_free(&reader.steps);
	source->assumed = NULL;

	struct table *copy =
		fits || table.is_init || is_wanted ? source_allocate(source, sizeof(*copy)) : NULL;

	if (copy) {
		*copy = table;
		name->table = copy;
	}
	return copy;
}

static bool is_row(const struct token *open)
{
	return token_is(open, "{") && open->span && token_is(open + 2, ",");
}

/* Rows may also stand alone, without a declaration. */
static struct range find_bare_rows(const struct source *source, const struct token *first)
{
	const struct token *end = first;

	if (!source->is_python && is_row(first) && !token_in_list(first - 1, " = , ) ( { enum ") &&
	    !token_is(first - 2, "enum"))
		while (is_row(end) || token_in_list(end, " , ; "))
			end = token_skip(end);
	return (struct range){ first, end };
}

/* Returns the items of a table that follows "name[] =", or in Python "name =" or "in". */
static struct range find_items(struct source *source, const struct token *at)
{
	const struct token *operation =
		source->is_python && token_is(at - 1, "in") ? at - 1 : syntax_assignment(at);

	if (!operation || !token_in_list(operation, " = in ") ||
	    (!source->is_python && !(token_is(at + 1, "[") && token_is(operation + 1, "{"))))
		return find_bare_rows(source, at);

	const struct range items = value_unwrap(syntax_assigned_value(operation, source->all.end));

	source_spend(source, at, range_length(items));
	if (items.begin->span && token_skip(items.begin) == items.end)
		return token_inside(items.begin);
	if (items.begin->symbol->kind == TOKEN_STRING || syntax_find(items, " + ") < items.end)
		return items;
	return (struct range){ at, at };
}

/* A table with the layout of init code is init code too, such as a second part without 0x29. */
static void find_siblings(const struct source *source)
{
	uint32_t init_layouts = 0;

	for (const struct table *each = source->tables; each; each = each->next)
		init_layouts |= each->is_init && each->layout ? BIT(each->layout - layouts) : 0;
	for (struct table *each = source->tables; each; each = each->next)
		each->is_init |= each->layout && (init_layouts & BIT(each->layout - layouts));
}

void tables_find(struct source *source)
{
	struct table_loop loop = { NAN, NAN, NAN };
	struct table **last = &source->tables;
	const struct token *loop_end = source->tokens;

	for (const struct token *at = source->all.begin; at < source->all.end; at++) {
		if (at >= loop_end && token_in_list(at, LOOP_WORDS))
			loop_end = syntax_statement_end(at, source->all.end);
		if (at < loop_end && token_is(at, "if") && source_spend(source, at, LOOP_BODY_MAX))
			study_test(source, at, &loop);
	}
	for (const struct token *at = source->all.begin;
	     at < source->all.end && source_is_ok(source); at++) {
		const struct range items = find_items(source, at);

		if (range_length(items) == 0)
			continue;
		*last = new_table(source, (struct table){ at, items, .loop = loop });
		last = *last ? &(*last)->next : last;
		at = items.end - 1;
	}
	find_siblings(source);
}

/* Of several tables with one name, the name stands for the one that an #if does not exclude. */
struct table *table_of(struct source *source, const struct token *token)
{
	const struct binding *binding = value_binding(source, token->symbol);
	struct table *each =
		token->symbol->table ? token->symbol->table : token->symbol->member->table;
	struct table *found = NULL;
	size_t count = 0;

	for (size_t i = 0; each && i < NAMESAKES_MAX; i++, each = each->namesake) {
		if (each->name == token)
			return each;
		count += source_is_decided(source, each->name->branch);
		found = !found || source_is_decided(source, each->name->branch) ? each : found;
	}
	if (binding)
		return binding->table;
	return token_is_name(token) && count <= 1 ? found : NULL;
}

struct table *table_in(struct source *source, struct range range)
{
	struct table *table = NULL;

	source_spend(source, range.begin, range_length(range));
	for (const struct token *at = range.begin; !table && at < range.end; at++)
		table = table_of(source, at);
	return table;
}
