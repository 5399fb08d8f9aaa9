/* Finds where statements and arguments begin and end. Semicolons may be missing. */
#include <sys/param.h>

#include "display/formats/source/source.h"

#define TYPES                                                                                      \
	" void char short int long float double bool signed unsigned static const constexpr "      \
	"volatile extern typedef struct enum class namespace template using auto u8 u16 u32 s16 "  \
	"s32 U8 uint8 uint16 uchar uint byte BYTE UBYTE UWORD "
#define NOT_CALLS " if while for switch return sizeof not and or in with except defined "
#define ASSIGNMENTS " = += -= *= /= %= |= &= ^= <<= >>= ++ -- "
#define BINARY_OPERATORS " = + - / | & ^ << >> && || == != ? |= += , "

const struct token *syntax_body(const struct token *word)
{
	const bool has_condition = token_is(word + 1, "(") && !token_in_list(word, " else do ");

	return has_condition ? token_skip(word + 1) : word + 1;
}

/* A line goes on in the next one if an operator joins the two, or if it is a declaration. */
static bool starts_statement(const struct token *token)
{
	const struct token *before = token - 1;

	/* A call that follows a call without a semicolon. */
	if (!token->starts_line)
		return token_is(before, ")") && (token->is_call || token_is(token, "else")) &&
		       !token_in_list(before - 1, " * void ") && !syntax_is_type(before - 1);
	if (token_in_list(before, BINARY_OPERATORS) || token_in_list(token, BINARY_OPERATORS ": "))
		return false;
	if (token_is(token, "{"))
		return !token_in_list(before, " enum struct ") &&
		       !token_in_list(before - 1, " enum struct class : ");
	return !syntax_is_declared(token) && !(token_is(token, "(") && token_is_name(before));
}

static const struct token *simple_statement_end(const struct token *at, const struct token *limit)
{
	if (token_in_list(at, " ; { } "))
		return token_skip(at);
	while (!at->is_definition) {
		at = token_skip(at);
		if (at >= limit || starts_statement(at) || token_is(at, "}"))
			return at;
		if (token_is(at, ";"))
			return at + 1;
	}
	return token_skip(at);
}

const struct token *syntax_statement_end(const struct token *at, const struct token *limit)
{
	size_t open_ifs = 0;

	for (const struct token *end = at; !limit; end = token_skip(end))
		limit = end->symbol->kind == TOKEN_END ? end : NULL;
	for (;; open_ifs--) {
		for (; at < limit && token_in_list(at, CONTROL_WORDS); at = syntax_body(at))
			open_ifs += token_is(at, "if");
		if (at < limit)
			at = simple_statement_end(at, limit);
		if (at >= limit || open_ifs == 0 || !token_is(at, "else"))
			return MIN(at, limit);
	}
}

const struct token *syntax_find(struct range range, const char *words)
{
	const struct token *at = range.begin;

	while (at < range.end && !token_in_list(at, words))
		at = token_skip(at);
	return MIN(at, range.end);
}

bool syntax_next_item(struct range *list, struct range *item)
{
	if (list->begin >= list->end)
		return false;
	*item = (struct range){ list->begin, syntax_find(*list, " , ") };
	list->begin = MIN(item->end + 1, list->end);
	return true;
}

bool syntax_next_case(struct range *body, struct range *label)
{
	label->begin = syntax_find(*body, " case ") + 1;
	label->end = body->begin = syntax_find((struct range){ label->begin, body->end }, " : ");
	return label->end < body->end;
}

size_t syntax_count_items(struct range list)
{
	size_t count = 0;

	for (struct range item; syntax_next_item(&list, &item);)
		count++;
	return count;
}

bool syntax_is_type(const struct token *token)
{
	const char *suffix = strrchr(token->symbol->text, '_');

	return token_is_name(token) &&
	       (token_in_list(token, TYPES) || (suffix && strcmp(suffix, "_t") == 0) ||
		strstr(token->symbol->text, "TypeDef"));
}

bool syntax_is_declared(const struct token *name)
{
	const struct token *before = name - 1;

	if (token_in_list(before, " * & "))
		return syntax_is_type(before - 1) ||
		       (token_is_name(before - 1) && syntax_is_type(before - 2));
	return token_is_name(name) && token_is_name(before) &&
	       (!name->starts_line || syntax_is_type(before) || token_is(before, "PROGMEM")) &&
	       !token_in_list(before, " else return do await and or not if in ");
}

bool syntax_is_wide(const struct token *name)
{
	return strstr(name[-1].symbol->text, "16") || strstr(name[-1].symbol->text, "32") ||
	       token_in_list(name - 1, " short int long UWORD ");
}

/* In C, a type before the name or before the first argument shows a prototype. */
bool syntax_is_call(const struct source *source, const struct token *token)
{
	if (!token_is_name(token) || !token_is(token + 1, "(") || token->is_definition ||
	    token_in_list(token, NOT_CALLS))
		return false;
	if (source->is_python || token[2].symbol->kind == TOKEN_NUMBER)
		return true;
	return !syntax_is_declared(token) &&
	       !(syntax_is_type(token + 2) &&
		 (token_is_name(token + 3) || token_is(token + 3, "*")));
}

const struct token *syntax_assignment(const struct token *name)
{
	const struct token *after = name + 1;

	if (!token_is_name(name) || token_is(name - 1, "."))
		return NULL;
	while (token_is(after, "["))
		after = token_skip(after);
	/* Attributes in capitals may come next, as in "table[] PROGMEM = {". */
	if (after > name + 1 && token_is_name(after) && !after->starts_line)
		after = token_is(after + 1, "(") ? token_skip(after + 1) : after + 1;
	if (token_in_list(name - 1, " ++ -- "))
		return name - 1;
	return token_in_list(after, ASSIGNMENTS) ? after : NULL;
}

struct range syntax_assigned_value(const struct token *operation, const struct token *limit)
{
	const struct token *at = operation + 1;

	while (at < limit && !token_in_list(operation, " ++ -- ") &&
	       !token_in_list(at, " , ; ) } ") && (!starts_statement(at) || token_is(at, "else")))
		at = token_skip(at);
	return (struct range){ operation + 1, MAX(operation + 1, MIN(at, limit)) };
}
