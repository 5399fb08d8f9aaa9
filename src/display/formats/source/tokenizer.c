/* Splits the text of one file into tokens. */
#include <ctype.h>

#include "base/str.h"
#include "base/utf8.h"
#include "display/formats/source/reader.h"

#define DIRECTIVES " if ifdef ifndef elif else endif define undef include pragma error warning "
#define LONG_OPERATORS                                                                             \
	" == != <= >= << >> && || ++ -- -> :: += -= *= /= |= &= ^= %= // <<= >>= ... "

enum {
	TAB_WIDTH = 8,
	LINE_NUMBER_MAX = (1 << 21) - 1,
	OPERATOR_LENGTH_MAX = 3,
	WORD_LENGTH_MAX = 1024
};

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

/* What follows a quote is left out, because the bytes in Python's b";{" are not C. */
static bool is_like_c(const char *line)
{
	const size_t length = strcspn(line, "#\"'\n");

	return strcspn(line, ";{\n") < length ||
	       memmem(line, strcspn(line, "#\n"), ");", strlen(");")) ||
	       has_c_comment(line, length) || memmem(line, length, "/*", strlen("/*")) ||
	       str_skip_prefix(line, "#endif") || str_skip_prefix(line, "#define ") ||
	       str_skip_prefix(line, "#include") || str_skip_prefix(line, "#if 0");
}

bool tokenizer_is_python(const char *text)
{
	return text_has_line(text, is_python_only) || !text_has_line(text, is_like_c);
}

static void advance(struct tokenizer *tokenizer, size_t length)
{
	for (; length > 0; length--)
		tokenizer->line += *tokenizer->at++ == '\n';
}

static void take(struct tokenizer *tokenizer, enum token_kind kind, size_t length)
{
	if (length > WORD_LENGTH_MAX && kind != TOKEN_STRING)
		parser_fail(tokenizer->source->parser,
			    "a word is longer than the limit of %d bytes", WORD_LENGTH_MAX);
	tokenizer->token.symbol = source_intern(tokenizer->source, kind, tokenizer->at, length);
	advance(tokenizer, length);
}

/* After an unmatched quote, as in prose under "#if 0", the rest of the line is one token. */
static size_t string_length(const struct tokenizer *tokenizer, const char *quote)
{
	const char triple[] = { *quote, *quote, *quote, '\0' };
	const bool is_triple = tokenizer->is_python && str_skip_prefix(quote, triple);
	const char *closing = is_triple ? triple : triple + strlen(triple) - 1;
	const char *end = quote + strlen(closing);

	for (; *end && !str_skip_prefix(end, closing) && (is_triple || *end != '\n'); end++)
		end += end[0] == '\\' && end[1];
	if (!*end && is_triple)
		parser_fail(tokenizer->source->parser, "this string is not terminated");
	return (size_t)(end - tokenizer->at) + (*end == *quote ? strlen(closing) : 0);
}

static size_t word_length(const char *text, bool is_number)
{
	size_t length = 0;

	while (isalnum((unsigned char)text[length]) || text[length] == '_' ||
	       (is_number && text[length] == '.'))
		length++;
	return length;
}

static size_t name_length(const char *text)
{
	for (const char *end = text + word_length(text, false);;) {
		const char *member = end + (*end == '.');

		if (str_skip_prefix(end, "->") || str_skip_prefix(end, "::"))
			member += strlen("->");
		if (member == end || (!isalpha((unsigned char)*member) && *member != '_'))
			return (size_t)(end - text);
		end = member + word_length(member, false);
	}
}

static size_t operator_length(const char *text)
{
	uint32_t code = 0;

	for (size_t length = strnlen(text, OPERATOR_LENGTH_MAX); length > 1; length--)
		if (!memchr(text, ' ', length) && word_in_list(text, length, LONG_OPERATORS))
			return length;
	return utf8_decode(text, &code);
}

static void take_token(struct tokenizer *tokenizer)
{
	const char *at = tokenizer->at;
	const char *quote = at + (tokenizer->is_python && strchr("bBfr", *at));

	if (*quote == '"' || *quote == '\'')
		take(tokenizer, TOKEN_STRING, string_length(tokenizer, quote));
	else if (isdigit((unsigned char)at[at[0] == '.']))
		take(tokenizer, TOKEN_NUMBER, word_length(at, true));
	else if (isalpha((unsigned char)*at) || *at == '_')
		take(tokenizer, TOKEN_NAME, name_length(at));
	else
		take(tokenizer, TOKEN_PUNCT, operator_length(at));
}

/* In C, a '#' that does not start a directive is treated as a comment too, except in "##". */
static bool starts_line_comment(const struct tokenizer *tokenizer)
{
	const char *at = tokenizer->at;

	if (*at != '#' || tokenizer->is_python)
		return *at == '#' || (!tokenizer->is_python && str_skip_prefix(at, "//"));
	if (!tokenizer->token.starts_line)
		return at[1] != '#' && at[-1] != '#';
	at += 1 + strspn(at + 1, BLANKS);
	return !word_in_list(at, word_length(at, false), DIRECTIVES);
}

/*
 * Returns the length of the blank or the comment at the current place, or 0. A backslash does not
 * continue a comment on the next line, because 0x5C is also the second byte of many GBK characters.
 */
static size_t space_length(const struct tokenizer *tokenizer)
{
	const char *at = tokenizer->at;
	const char *comment_end =
		str_skip_prefix(at, "/*") ? strstr(at + strlen("/*"), "*/") : NULL;

	if (comment_end)
		return (size_t)(comment_end - at) + strlen("*/");
	if (*at == '\\' && at[1 + strspn(at + 1, BLANKS)] == '\n')
		return strcspn(at, "\n") + 1;
	if (starts_line_comment(tokenizer))
		return strcspn(at, "\n");
	return *at == ' ' || *at == '\t' || *at == '\n';
}

void tokenizer_next(struct tokenizer *tokenizer)
{
	struct token *token = &tokenizer->token;
	size_t length;

	*token = (struct token){ .header = tokenizer->header, .starts_line = !token->symbol };
	while ((length = space_length(tokenizer)) > 0) {
		const char first = *tokenizer->at;

		token->follows_space = true;
		token->starts_line |= first == '\n';
		if (first == '\n')
			tokenizer->indent = 0;
		else if (token->starts_line)
			tokenizer->indent +=
				first == '\t' ? TAB_WIDTH - tokenizer->indent % TAB_WIDTH : 1;
		advance(tokenizer, length);
	}
	token->line = tokenizer->line & LINE_NUMBER_MAX;
	source_at(tokenizer->source, token);
	if (str_skip_prefix(tokenizer->at, "/*"))
		parser_fail(tokenizer->source->parser, "this comment is not terminated");
	if (*tokenizer->at && source_is_ok(tokenizer->source)) {
		take_token(tokenizer);
	} else {
		token->starts_line = true;
		take(tokenizer, TOKEN_END, 0);
	}
}
