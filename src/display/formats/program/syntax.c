#include "display/formats/program/syntax.h"

#include <sys/param.h>

#include "base/str.h"

const struct token *statement_end(const struct token *at, const struct token *limit)
{
	for (const struct token *next = token_skip(at); next < limit; next = token_skip(next)) {
		const bool continues = token_is(next - 1, "=");

		if (token_in_list(next, " ; } ") || (next->starts_line && !continues))
			return next;
	}
	return limit;
}

const struct token *head_end(const struct source *source, const struct token *at,
			     const struct token *limit)
{
	if (source->language == LANGUAGE_C)
		return MIN(token_is(at + 1, "(") ? token_skip(at + 1) : at + 1, limit);

	do
		at = token_skip(at);
	while (at < limit && !at->starts_line && !token_is(at, ":"));
	return MIN(at + token_is(at, ":"), limit);
}

const struct token *block_end(const struct source *source, const struct token *at,
			      const struct token *limit)
{
	if (source->language == LANGUAGE_PYTHON) {
		const struct token *next = at + 1;

		while (next < limit && (!next->starts_line || next->column > at->column))
			next = token_skip(next);
		return MIN(next, limit);
	}
	while (at < limit && token_in_list(at, " if else "))
		at = head_end(source, at, limit);
	if (at == limit || token_is(at, ";"))
		return at;
	return token_is(at, "{") ? MIN(token_skip(at), limit) : statement_end(at, limit);
}

const struct token *chain_last(const struct token *name)
{
	while (token_in_list(name + 1, " . -> :: ") && token_is_name(name + 2))
		name += 2;
	return name;
}

bool is_call(const struct source *source, const struct token *token)
{
	if (!token_is_name(token) || !token_is(token + 1, "(") ||
	    token_in_list(token, " if elif while for switch return sizeof not and or "))
		return false;
	return token == source->tokens || token->starts_line || !token_is_name(token - 1) ||
	       source->language == LANGUAGE_PYTHON || token_in_list(token - 1, " else return ");
}

bool is_assigned(const struct token *name)
{
	return token_in_list(name + 1, " = ++ -- += -= *= /= |= &= ^= ") ||
	       token_in_list(name - 1, " ++ -- ") ||
	       (token_in_list(name + 1, " << >> % // ") && token_is(name + 2, "="));
}

const struct token *item_end(const struct token *at, const struct token *limit)
{
	while (at < limit && !token_is(at, ","))
		at = token_skip(at);
	return MIN(at, limit);
}

const struct token *parameter_name(const struct token *at, const struct token *end)
{
	const struct token *name = at;

	for (; at < end && !token_in_list(at, " = : "); at = token_skip(at))
		if (token_is_name(at))
			name = at;
	return name;
}

bool has_one_argument(const struct token *name)
{
	const struct token *close = name[1].closing;

	return name + 2 < close && item_end(name + 2, close) == close;
}

void unwrap_list(const struct token **at, const struct token **end)
{
	const bool wrapped = token_in_list(*at, " bytes bytearray ") && token_is(*at + 1, "(");
	const struct token *open = *at + (wrapped ? 2 : 0);

	if (token_is(open, "[") && open->closing + 1 + wrapped == *end) {
		*at = open + 1;
		*end = open->closing;
	} else if (wrapped && is_bytes_literal(open, *end - 1)) {
		*at = open;
		*end -= 1;
	}
}

bool is_bytes_literal(const struct token *at, const struct token *end)
{
	return end - at == 2 && token_is(at, "b") && at[1].symbol->kind == TOKEN_STRING;
}

const struct token *controlled_end(const struct source *source, const struct token *at,
				   const struct token *limit)
{
	while (source->language == LANGUAGE_C && at < limit && token_in_list(at, CONTROL_WORDS))
		at = head_end(source, at, limit);
	return block_end(source, at, limit);
}

static bool is_word(const struct token *token)
{
	return token->symbol->kind != TOKEN_PUNCT || token_is(token, "=");
}

const char *quote_tokens(char *out, size_t size, const struct token *at, const struct token *end)
{
	bool fits = true;

	out[0] = '\0';
	for (const struct token *token = at; fits && token < end; token++) {
		const bool spaced = token > at && ((is_word(token - 1) && is_word(token)) ||
						   token_is(token - 1, ","));

		fits = str_append(out, size, "%s%s", spaced ? " " : "", token->symbol->text);
	}
	return out;
}
