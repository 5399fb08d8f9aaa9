/* Selects the sequence to send from the functions that write to the panel. */
#include "base/str.h"
#include "display/formats/program/routines.h"
#include "display/formats/program/syntax.h"

typedef bool (*routine_test)(const struct routine *routine);

/*
 * A constructor or the top level counts only if it has writes of its own. If it only calls the init
 * function, it usually has unrelated set-up code too.
 */
static bool looks_like_init(const struct routine *routine)
{
	if (!routine->parameters || strcmp(routine->name, "__init__") == 0)
		return routine->writes_itself;
	return strcasestr(routine->name, "init") && !strcasestr(routine->name, "deinit");
}

static bool needs_no_arguments(const struct routine *routine)
{
	return !routine->has_parameters;
}

static bool is_any(const struct routine *routine)
{
	return true;
}

static void mark_called(const struct routines *routines, const struct source *source)
{
	for (size_t i = 0; i < routines->count; i++)
		routines->list[i].is_called = false;
	for (unsigned int depth = 0; depth < MAX_CALL_DEPTH; depth++) {
		for (const struct token *token = source->tokens; token < source->end; token++) {
			const struct routine *caller = token->owner;
			struct routine *called = token->symbol->routine;

			if (called && caller && called != caller &&
			    (caller->is_candidate || caller->is_called) && is_call(source, token))
				called->is_called = true;
		}
	}
}

/*
 * Marks the functions that write and pass the test, except those that another candidate calls.
 * Returns their number.
 */
static size_t mark_candidates(const struct routines *routines, const struct source *source,
			      routine_test passes)
{
	struct routine *const end = routines->list + routines->count;
	size_t count = 0;

	for (struct routine *routine = routines->list; routine < end; routine++)
		routine->is_candidate = routine->writes && passes(routine);
	mark_called(routines, source);
	for (struct routine *routine = routines->list; routine < end; routine++) {
		routine->is_candidate &= !routine->is_called;
		count += routine->is_candidate;
	}
	return count;
}

static size_t mark_candidates_by_name(const struct routines *routines, const char *name)
{
	size_t count = 0;

	for (size_t i = 0; i < routines->count; i++) {
		struct routine *routine = &routines->list[i];

		routine->is_candidate = routine->writes && strcmp(routine->name, name) == 0;
		count += routine->is_candidate;
	}
	return count;
}

static bool is_candidate(const struct routine *routine)
{
	return routine->is_candidate;
}

static bool is_skipped(const struct routine *routine)
{
	return routine->writes_itself && !routine->is_candidate && !routine->is_called;
}

/* Lists the functions that pass the test in `out`. Returns the first, or else the top level. */
static const struct routine *list_routines(const struct routines *routines, routine_test passes,
					   char *out, size_t size)
{
	const struct routine *first = NULL;

	out[0] = '\0';
	for (size_t i = 0; i < routines->count; i++) {
		const struct routine *routine = &routines->list[i];

		if (!passes(routine))
			continue;
		str_append(out, size, "%s%s (line %u)", first ? ", " : "", routine->name,
			   routine->line);
		first = first ? first : routine;
	}
	return first ? first : routines->list;
}

int routines_select(const struct routines *routines, const struct source *source,
		    struct init_parser *parser, const struct routine **selected)
{
	static const routine_test tests[] = { looks_like_init, needs_no_arguments, is_any };
	const char *wanted = parser->sequence;
	struct init_code *code = parser->code;
	char listed[ERROR_SIZE / 2];
	size_t count = mark_candidates_by_name(routines, wanted);

	for (size_t i = 0; !wanted[0] && count == 0 && i < ARRAY_SIZE(tests); i++)
		count = mark_candidates(routines, source, tests[i]);
	*selected = list_routines(routines, is_candidate, listed, sizeof(listed));
	parser->line = count ? (*selected)->line : 0;
	if (count > 1)
		return PARSE_ERROR(
			parser,
			"there are several sequences: %s; name one with 'sequence' under "
			"[display] or with --sequence, or remove the others",
			listed);
	mark_called(routines, source);
	list_routines(routines, is_skipped, code->skipped_functions,
		      sizeof(code->skipped_functions));
	if (count == 0 && wanted[0])
		return PARSE_ERROR(parser, "there is no sequence '%s'; the file has %s", wanted,
				   code->skipped_functions[0] ? code->skipped_functions : "none");
	if ((*selected)->parameters)
		str_copy(code->sequence, sizeof(code->sequence), (*selected)->name);
	return 0;
}

void routines_suggest_part(const struct routines *routines, const struct routine *failed,
			   struct error *error)
{
	for (size_t i = 0; i < routines->count; i++) {
		const struct routine *part = &routines->list[i];

		if (part != failed && part->is_called && part->writes_itself &&
		    !part->has_parameters && looks_like_init(part)) {
			str_append(error->text, sizeof(error->text),
				   "; or send only %.40s, with --sequence or 'sequence' under "
				   "[display]",
				   part->name);
			return;
		}
	}
}
