/*
 * Goes through the statements once, from first to last, and decides conditions where it can. Loops
 * are not repeated.
 */
#include <math.h>
#include <sys/param.h>

#include "display/formats/calls/calls.h"
#include "display/formats/tables/tables.h"

#define DECLARATIONS " import from global pass @ class struct enum typedef namespace using "

static bool reports_failure(const struct token *jump)
{
	if (token_is(jump, "goto"))
		return jump[1].symbol->traits & (TRAIT_HOST | TRAIT_CHECK);
	return !token_is(jump, "return") ||
	       (!jump[1].starts_line && !token_in_list(jump + 1, " ; } 0 None True true "));
}

/* Any write in the block is an error. A jump out of it is assumed not to happen. */
static void scan_undecided(struct scanner *scanner, const struct token *condition,
			   struct range block)
{
	const struct scanner before = *scanner;

	scanner->condition = before.condition ? before.condition : condition;
	while (block.begin < block.end && source_is_ok(scanner->source)) {
		scan_block(scanner, block);

		const struct token *jump = scanner->jump;

		if (!jump)
			break;
		scanner->jump = NULL;
		scanner->left_out = before.left_out;
		if (!reports_failure(jump))
			scanner->possible_return = jump;
		block.begin = syntax_statement_end(jump, block.end);
	}
	scanner->condition = before.condition;
}

static void scan_if(struct scanner *scanner, struct range statement)
{
	const struct token *undecided = NULL;

	for (const struct token *at = statement.begin; at < statement.end;) {
		const bool has_test = token_is(at, "if");
		const struct range test = { at + 1, has_test ? syntax_body(at) : at };
		const struct range block = { test.end,
					     syntax_statement_end(test.end, statement.end) };
		const double value = has_test ? value_of(scanner->source, test).number : 1;

		scan_expression(scanner, test);
		if (!undecided && isnan(value))
			undecided = at;
		if (value != 0 && undecided)
			scan_undecided(scanner, undecided, block);
		else if (value != 0)
			scan_block(scanner, block);
		at = fabs(value) > 0 ? statement.end : block.end + 1;
	}
}

static void scan_switch(struct scanner *scanner, const struct token *word)
{
	const struct range body = token_inside(syntax_body(word));
	const double wanted = value_of(scanner->source, token_inside(word + 1)).number;
	const struct token *start = syntax_find(body, " default ");
	bool is_decided = !isnan(wanted);

	for (struct range rest = body, label; syntax_next_case(&rest, &label);) {
		const double value = value_of(scanner->source, label).number;

		is_decided &= !isnan(value);
		start = value == wanted ? label.end + 1 : start;
		/* After --define mode=MODE_A, that name needs no value. */
		if (range_length(label) == 1 &&
		    label.begin->symbol == call_alias(scanner->source, word + 2)->symbol) {
			is_decided = word[1].span == 2;
			start = label.end + 1;
			break;
		}
	}
	if (is_decided)
		scan_block(scanner, (struct range){ start, body.end });
	else
		scan_undecided(scanner, word, body);
	if (scanner->jump && token_is(scanner->jump, "break"))
		scanner->jump = NULL;
}

/* A loop that sends commands and uses a table is taken to send that table. */
static void scan_loop(struct scanner *scanner, struct range statement)
{
	const struct token *word = statement.begin;
	const struct range body = { syntax_body(word), statement.end };
	struct table *table = table_in(scanner->source, statement);
	bool sends = false;

	for (const struct token *at = body.begin; table && at < body.end; at++)
		sends |= at->role == ROLE_COMMAND ||
			 (table->is_init && at->is_call && at->role != ROLE_DATA &&
			  (at->symbol->traits & TRAIT_WRITE));
	if (sends)
		table_check_loop(scanner->source, table, body);
	else
		scan_expression(scanner, (struct range){ word, body.begin });
	if (sends)
		scan_table(scanner, word, table);
	else if (token_is(word, "do") && token_is(body.end, "while") && token_is(body.end + 2, "0"))
		scan_block(scanner, body);
	else if (token_is(body.begin, ";") && !token_is(word + 2, "0"))
		scan_leave_out(scanner, statement, EFFECT_MAY_WRITE); /* it waits */
	else
		scan_undecided(scanner, word, body);
}

static bool is_declaration(const struct token *first)
{
	return syntax_is_type(first) ||
	       (syntax_is_declared(first + 1) &&
		!(first->symbol->traits & (TRAIT_WRITE | TRAIT_COMMAND | TRAIT_DELAY)));
}

static void scan_simple(struct scanner *scanner, struct range statement)
{
	const struct token *first = statement.begin;
	const bool is_jump = token_in_list(first, " return raise goto break continue ");
	bool is_understood = is_jump || is_declaration(first) || token_in_list(first, " ; } , ") ||
			     first->symbol->kind == TOKEN_STRING;

	for (const struct token *at = first; !is_understood && at < statement.end; at++)
		is_understood = at->is_definition || at->is_call || syntax_assignment(at);
	if (token_is_hex(first) || (token_is(first, "goto") && !scanner->condition))
		scan_leave_out(scanner, statement, EFFECT_WRITES);
	else if (!is_understood)
		scan_leave_out(scanner, statement,
			       effect_of_call(scanner->source, first, statement));
	else if (!token_is(first, "raise"))
		scan_expression(scanner, statement);
	scanner->jump = is_jump ? first : NULL;
}

static void scan_statement(struct scanner *scanner, struct range statement)
{
	const struct token *word = statement.begin;

	if (token_is(word, "if"))
		scan_if(scanner, statement);
	else if (token_is(word, "switch"))
		scan_switch(scanner, word);
	else if (token_in_list(word, LOOP_WORDS))
		scan_loop(scanner, statement);
	else if (token_in_list(word, " else except "))
		scan_undecided(scanner, word, (struct range){ syntax_body(word), statement.end });
	else if (token_is(word, "{"))
		scan_block(scanner,
			   (struct range){ word + 1, MIN(word + word->span, statement.end) });
	else if (!scanner->condition && token_in_list(word, " return break ") &&
		 !source_is_decided(scanner->source, word->branch))
		scan_undecided(scanner, word, statement);
	else if (!token_in_list(word, DECLARATIONS))
		scan_simple(scanner, statement);
}

void scan_block(struct scanner *scanner, struct range block)
{
	source_enter(scanner->source, block.begin, 1);
	for (const struct token *at = block.begin, *end; at < block.end && !scanner->jump;
	     at = end) {
		end = syntax_statement_end(at, block.end);
		if (!source_spend(scanner->source, at, end - at))
			break;
		/* Labels, and the heads of blocks that always run, are passed over. */
		if (token_is(at, "case") || (token_is_name(at) && token_is(at + 1, ":")))
			end = syntax_find((struct range){ at, end }, " : ") + 1;
		else if (token_in_list(at, " try finally with ") ||
			 (token_is(at, "if") && token_is(at + 2, "__name__")))
			end = syntax_body(at);
		else
			scan_statement(scanner, (struct range){ at, end });
	}
	scanner->source->depth--;
}

/* An #if around the whole sequence is taken to be true. */
void calls_scan(struct source *source, const struct function *function, struct range range)
{
	struct scanner scanner = { .source = source, .function = function };
	struct saved_bindings saved;

	source->assumed = function->name->branch;
	if (source->parser->options->last_line && range.begin->branch == range.end[-1].branch)
		source->assumed = range.begin->branch;
	value_enter_call(source, function, (struct range){ range.begin, range.begin }, &saved);
	scan_block(&scanner, range);
	value_leave_call(source, function, &saved);
}
