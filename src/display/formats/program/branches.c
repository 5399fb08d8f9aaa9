#include "display/formats/program/branches.h"

#include <math.h>

#include "display/formats/program/syntax.h"

static double condition_value(const struct source *source, const struct scope *scope,
			      const struct token *at, const struct token *body)
{
	for (const struct token *token = at; token < body; token++)
		if (token->unresolved_if || token->symbol->may_vary)
			return NAN;
	if (body <= at + 1 || (source->language == LANGUAGE_PYTHON && !token_is(body - 1, ":")))
		return NAN;
	return constant_value(source, scope, at + 1, body - token_is(body - 1, ":"));
}

/*
 * Whether more code follows the call on the same line. With a semicolon missing, it is not clear
 * whether that code belongs to the branch.
 */
static bool has_trailing_code(const struct token *body, const struct token *end)
{
	if (!token_is_name(body) || token_is(body, "return"))
		return false;

	const struct token *open = chain_last(body) + 1;

	return token_is(open, "(") && token_skip(open) != end;
}

/*
 * Returns the end of the branch, or NULL if it is ambiguous. For example, in a nested "if" without
 * braces, an "else" could belong to either "if".
 */
static const struct token *branch_end(const struct source *source, const struct token *at,
				      const struct token *limit)
{
	const struct token *body = head_end(source, at, limit);

	if (source->language == LANGUAGE_PYTHON)
		return at->starts_line ? block_end(source, at, limit) : NULL;
	if (body->unresolved_if || token_in_list(body, " if else for while do switch "))
		return NULL;

	const struct token *end = block_end(source, at, limit);

	if (has_trailing_code(body, end))
		return NULL;
	return end < limit && token_is(end, ";") ? end + 1 : end;
}

static bool is_alternative(const struct source *source, const struct token *first,
			   const struct token *at, const struct token *limit)
{
	return at < limit && token_in_list(at, " else elif ") &&
	       (source->language == LANGUAGE_C || at->column == first->column);
}

static const struct token *alternatives_end(const struct source *source, const struct token *first,
					    const struct token *at, const struct token *limit)
{
	while (at && is_alternative(source, first, at, limit)) {
		const struct token *head = at + 1 < limit && token_is(at + 1, "if") ? at + 1 : at;

		at = at->unresolved_if ? NULL : branch_end(source, head, limit);
		if (token_is(head, "else"))
			break;
	}
	return at;
}

bool branch_evaluate(const struct source *source, const struct scope *scope, const struct token *at,
		     const struct token *limit, struct branch_result *result)
{
	const struct token *body = head_end(source, at, limit);
	const double value = condition_value(source, scope, at, body);
	const struct token *end = isnan(value) ? NULL : branch_end(source, at, limit);

	if (!end)
		return false;
	if (value != 0) {
		*result = (struct branch_result){ body, end,
						  alternatives_end(source, at, end, limit) };
		return result->dead_end != NULL;
	}

	const bool has_else = is_alternative(source, at, end, limit) && token_is(end, "else");

	*result = (struct branch_result){ .next = has_else ? head_end(source, end, limit) : end };
	return true;
}
