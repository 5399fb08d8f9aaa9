/*
 * Parses a vendor's C or Python for calls that send a command, send data or wait. The code is never
 * executed.
 */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "base/str.h"
#include "display/dcs.h"
#include "display/formats/program/definition.h"
#include "display/formats/program/syntax.h"
#include "display/formats/program/walk.h"
#include "display/formats/source/constant.h"

static bool is_python_only(const char *line)
{
	const size_t length = strcspn(line, "#\n");

	return (str_skip_prefix(line, "def ") && memchr(line, '(', length)) ||
	       str_skip_prefix(line, "import ") ||
	       (str_skip_prefix(line, "from ") &&
		memmem(line, length, " import ", strlen(" import ")));
}

/* Inside the parentheses of a call, "//" is Python's integer division and not a comment. */
static bool has_c_comment(const char *line, size_t length)
{
	const char *slashes = memmem(line, length, "//", strlen("//"));
	int open = 0;

	for (const char *at = line; slashes && at < slashes; at++)
		open += (*at == '(') - (*at == ')');
	return slashes && (open <= 0 || !memchr(slashes, ')', length - (size_t)(slashes - line)));
}

static bool is_like_c(const char *line)
{
	const size_t length = strcspn(line, "#\n");

	return strcspn(line, ";{\n") < length || has_c_comment(line, length) ||
	       memmem(line, length, "/*", strlen("/*")) || str_skip_prefix(line, "#endif") ||
	       str_skip_prefix(line, "#define ") || str_skip_prefix(line, "#if 0");
}

static enum language language_of(const struct init_parser *parser)
{
	if (parser_find_line(parser, is_python_only) || !parser_find_line(parser, is_like_c))
		return LANGUAGE_PYTHON;
	return LANGUAGE_C;
}

static bool is_in_capitals(const char *name)
{
	while (*name && !islower((unsigned char)*name))
		name++;
	return !*name;
}

/* Whether the variable is assigned in code that may not run, or has its address taken. */
static bool may_vary(const struct source *source, const struct token *name)
{
	if (name - source->tokens >= 2 && token_is(name - 1, "&") &&
	    token_in_list(name - 2, " ( , = "))
		return true;
	if (!token_is(name + 1, "="))
		return false;
	if (source->language == LANGUAGE_PYTHON)
		return !name->starts_line || name->column > 0;
	return !name->owner || name->owner->parameters;
}

/* Treats an upper-case name as a constant, unless it is assigned two different values. */
static void find_constants(const struct source *source)
{
	static const struct scope no_parameters;

	for (const struct token *name = source->tokens; name < source->end; name++) {
		if (!token_is_name(name) || !is_in_capitals(name->symbol->text))
			continue;
		if (token_in_list(name + 1, " ++ -- += -= *= /= |= &= ^= "))
			name->symbol->has_changed = true;
		name->symbol->may_vary |= may_vary(source, name);
		if (!token_is(name + 1, "="))
			continue;

		const struct token *end = name + 2;

		while (!end->starts_line && !token_in_list(end, " ; , } = "))
			end++;
		constant_define(name->symbol,
				name->unresolved_if
					? NAN
					: constant_value(source, &no_parameters, name + 2, end));
	}
}

/*
 * Vendor files often have sequences for several panels, one after the other. Detect this by "sleep
 * out" and "display on" appearing twice.
 */
static int check_single_sequence(struct init_parser *parser)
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
	if (seen < ARRAY_SIZE(pattern))
		return 0;
	parser->line = lines[2];
	return PARSE_ERROR(
		parser,
		"a second sequence seems to follow the one that turns the display on at line "
		"%u; remove one, or select the sequence '%s' by name to send both",
		lines[1], parser->code->sequence[0] ? parser->code->sequence : TOP_LEVEL);
}

static int walk_selected(struct init_parser *parser, const struct source *source,
			 const struct routines *routines, const struct routine *selected)
{
	const struct routine *failed = selected;
	const int r = walk_routine(parser, source, selected, &failed);

	if (r == -EINVAL)
		routines_suggest_part(routines, failed, parser->error);
	return r;
}

static int parse_source(struct init_parser *parser, struct source *source)
{
	struct routines routines = { 0 };
	const struct routine *selected = NULL;
	int r = routines_find(&routines, source, parser);

	find_constants(source);
	if (r >= 0)
		r = definitions_analyse(source, &routines, parser);
	if (r >= 0)
		r = routines_select(&routines, source, parser, &selected);
	if (r >= 0)
		r = walk_selected(parser, source, &routines, selected);
	if (r >= 0 && !parser->sequence[0])
		r = check_single_sequence(parser);
	free(routines.list);
	return r;
}

static int parse_program(struct init_parser *parser)
{
	struct source source;
	int r = source_read(&source, parser, language_of(parser));

	if (r >= 0)
		r = parse_source(parser, &source);
	source_free(&source);
	return r;
}

const struct init_format init_format_program = { .name = "C or Python", .parse = parse_program };
