#include "display/formats/program/routines.h"

#include <stdlib.h>

#include "display/formats/program/dialect.h"
#include "display/formats/program/syntax.h"

struct definition_site {
	const struct token *head;
	const struct token *name;
	const struct token *begin;
	const struct token *end;
};

static bool find_in_python(const struct source *source, const struct token *at,
			   struct definition_site *site)
{
	if (!token_is(at, "def") || !token_is_name(at + 1) || !token_is(at + 2, "("))
		return false;
	*site = (struct definition_site){ at, at + 1, head_end(source, at, source->end),
					  block_end(source, at, source->end) };
	return site->name + 1 < site->begin && site->begin <= site->end;
}

static bool find_in_c(const struct source *source, const struct token *at,
		      struct definition_site *site)
{
	if (!token_is_name(at) || !token_is(at + 1, "(") || at[2].symbol->kind == TOKEN_NUMBER ||
	    token_in_list(at, " if for while switch "))
		return false;

	const struct token *brace = token_skip(at + 1);

	if (!token_is(brace, "{"))
		return false;
	*site = (struct definition_site){ at, at, brace, token_skip(brace) };
	while (site->head > source->tokens &&
	       (token_is_name(site->head - 1) || token_in_list(site->head - 1, " * :: ")))
		site->head--;
	return true;
}

/* Searches from the end of the previous definition, so nested functions are not found. */
static bool next_definition(const struct source *source, struct definition_site *site)
{
	for (const struct token *at = site->end; at < source->end; at++)
		if ((source->language == LANGUAGE_C ? find_in_c : find_in_python)(source, at, site))
			return true;
	return false;
}

static void set_owner(const struct source *source, const struct token *begin,
		      const struct token *end, struct routine *owner)
{
	for (struct token *token = source->tokens + (begin - source->tokens); token < end; token++)
		token->owner = owner;
}

/*
 * Whether this delay function has no unit in its name and starts by calling one that has. The
 * parser then follows its body to find the time.
 */
static bool is_delay_wrapper(const struct routine *routine)
{
	const struct token *first = routine->begin + token_is(routine->begin, "{");

	if (name_delay_unit(routine->name) > 0 || first >= routine->end || !token_is_name(first))
		return false;

	const char *called = chain_last(first)->symbol->text;

	return name_role(called) == ROLE_DELAY && name_delay_unit(called) > 0 &&
	       strcmp(called, TICK_DELAY) != 0;
}

static void add_routine(const struct source *source, struct routine *routine,
			struct definition_site site)
{
	struct symbol *symbol = site.name->symbol;
	const struct token *open = site.name + 1;
	const enum role role = name_role(symbol->text);

	*routine = (struct routine){
		.name = symbol->text,
		.line = site.name->line,
		.parameters = open,
		.begin = site.begin,
		.end = site.end,
		.has_parameters = open + 1 + token_in_list(open + 1, " self void ") < open->closing,
	};
	routine->is_primitive = routine->has_parameters && role != ROLE_NONE &&
				!(role == ROLE_DELAY && is_delay_wrapper(routine));
	if (symbol->routine)
		symbol->routine->has_duplicate = routine->has_duplicate = true;
	else
		symbol->routine = routine;
	set_owner(source, site.head, site.begin, NULL);
	set_owner(source, site.begin, site.end, routine);
}

/*
 * Detects a top-level call such as "spi.xfer()" after "init()". It may write to the panel, so it
 * must not be skipped silently.
 */
static bool is_stray_write(const struct routine *caller, const struct symbol *called)
{
	const unsigned int mask = TRAIT_WRITE | TRAIT_GPIO | TRAIT_UNSUPPORTED;

	return !caller->parameters && (name_traits(called->text) & mask) == TRAIT_WRITE;
}

static void record_call(struct routine *caller, const struct token *name, bool first_pass)
{
	const struct symbol *called = name->symbol;

	if (called->routine && !called->routine->is_primitive) {
		caller->writes |= called->routine->writes;
	} else if (first_pass) {
		const enum role role = call_role(name);

		if ((role != ROLE_NONE && role != ROLE_DELAY) || is_stray_write(caller, called))
			caller->writes = caller->writes_itself = true;
	}
}

static void find_writers(const struct source *source)
{
	for (unsigned int depth = 0; depth <= MAX_CALL_DEPTH; depth++)
		for (const struct token *token = source->tokens; token < source->end; token++)
			if (token->owner && !token->owner->is_primitive &&
			    (depth == 0 || token->symbol->routine) && is_call(source, token))
				record_call(token->owner, token, depth == 0);
}

int routines_find(struct routines *routines, struct source *source, struct init_parser *parser)
{
	struct definition_site site = { .end = source->tokens };
	size_t count = 1;

	while (next_definition(source, &site))
		count++;
	routines->list = calloc(count, sizeof(*routines->list));
	if (!routines->list)
		return FAIL(parser->error, -ENOMEM, "out of memory");
	routines->list[0] = (struct routine){
		.name = TOP_LEVEL,
		.line = 1,
		.begin = source->tokens,
		.end = source->end,
	};
	set_owner(source, source->tokens, source->end, routines->list);
	site.end = source->tokens;
	for (routines->count = 1; next_definition(source, &site); routines->count++)
		add_routine(source, &routines->list[routines->count], site);
	dialect_find(source);
	find_writers(source);
	return 0;
}
