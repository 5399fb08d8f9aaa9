/* Splits source text into tokens. */
#include <ctype.h>
#include <search.h>

#include "base/str.h"
#include "base/utf8.h"
#include "display/array.h"
#include "display/formats/source/source.h"

#define DIRECTIVES " if ifdef ifndef elif else endif define undef include pragma error warning "
#define TWO_CHAR_OPERATORS " == != <= >= << >> && || ++ -- -> :: += -= *= /= |= &= ^= // "

enum {
	TAB_WIDTH = 8,
	WORD_LENGTH_MAX = 1024
};

struct scanner {
	struct source *source;
	struct init_parser *parser;
	const char *at;
	size_t count;
	size_t capacity;
	unsigned int column;
	bool starts_line;
};

static int compare_symbols(const void *a, const void *b)
{
	return strcmp(((const struct symbol *)a)->text, ((const struct symbol *)b)->text);
}

static struct symbol *intern(struct source *source, enum token_kind kind, const char *text,
			     size_t length)
{
	struct symbol *symbol = malloc(sizeof(*symbol) + length + 1);

	if (!symbol)
		return NULL;

	char *copy = memcpy(symbol + 1, text, length);

	copy[length] = '\0';
	*symbol = (struct symbol){ .kind = kind, .text = copy };

	struct symbol *const *found = tsearch(symbol, &source->symbols, compare_symbols);

	if (!found || *found != symbol)
		free(symbol);
	return found ? *found : NULL;
}

static int add_token(struct scanner *scanner, enum token_kind kind, size_t length)
{
	struct source *source = scanner->source;

	if (length > WORD_LENGTH_MAX && kind != TOKEN_STRING)
		return PARSE_ERROR(scanner->parser, "a word is longer than the limit of %d bytes",
				   WORD_LENGTH_MAX);

	struct symbol *symbol = intern(source, kind, scanner->at, length);
	struct token *tokens =
		array_grow(source->tokens, sizeof(*tokens), scanner->count, &scanner->capacity);

	if (tokens)
		source->tokens = tokens;
	if (!tokens || !symbol)
		return FAIL(scanner->parser->error, -ENOMEM, "out of memory");
	source->end = &tokens[scanner->count++];
	*source->end = (struct token){
		.symbol = symbol,
		.line = scanner->parser->line,
		.column = scanner->column,
		.starts_line = scanner->starts_line,
	};
	scanner->starts_line = false;
	scanner->at += length;
	return 0;
}

static int skip_past(struct scanner *scanner, const char *ending, const char *what)
{
	const size_t length = strlen(ending);
	const unsigned int first_line = scanner->parser->line;

	for (; strncmp(scanner->at, ending, length) != 0; scanner->at++) {
		if (!*scanner->at) {
			scanner->parser->line = first_line;
			return PARSE_ERROR(scanner->parser, "this %s is not terminated", what);
		}
		scanner->parser->line += *scanner->at == '\n';
	}
	scanner->at += length;
	return 0;
}

/* After an unmatched quote, as in prose under "#if 0", the rest of the line is one token. */
static int scan_string(struct scanner *scanner)
{
	const char quote = *scanner->at;
	const char triple[] = { quote, quote, quote, '\0' };
	const char *end = str_skip_prefix(scanner->at, triple);

	if (end && scanner->source->language == LANGUAGE_PYTHON) {
		const int r = add_token(scanner, TOKEN_STRING, strlen(triple));

		return r < 0 ? r : skip_past(scanner, triple, "string");
	}
	for (end = scanner->at + 1; *end != quote && *end != '\n'; end++)
		end += end[0] == '\\' && end[1] != '\n';

	if (*end != quote)
		return add_token(scanner, TOKEN_PUNCT, (size_t)(end - scanner->at));
	return add_token(scanner, TOKEN_STRING, (size_t)(end + 1 - scanner->at));
}

static size_t word_length(const char *text, bool is_number)
{
	size_t length = 0;

	while (isalnum((unsigned char)text[length]) || text[length] == '_' ||
	       (is_number && text[length] == '.'))
		length++;
	return length;
}

static int scan_token(struct scanner *scanner)
{
	const char *at = scanner->at;
	const bool is_number = isdigit((unsigned char)at[at[0] == '.']);
	const size_t length = word_length(at, is_number);
	uint32_t code = 0;

	if (length)
		return add_token(scanner, is_number ? TOKEN_NUMBER : TOKEN_NAME, length);
	if (*at == '"' || *at == '\'')
		return scan_string(scanner);
	if (word_in_list(at, 2, TWO_CHAR_OPERATORS))
		return add_token(scanner, TOKEN_PUNCT, 2);
	return add_token(scanner, TOKEN_PUNCT, utf8_decode(at, &code));
}

/* In C, a '#' that does not start a directive is treated as a comment too. */
static bool starts_line_comment(const struct scanner *scanner)
{
	const bool is_c = scanner->source->language == LANGUAGE_C;

	if (*scanner->at != '#')
		return is_c && str_skip_prefix(scanner->at, "//");

	const char *word = scanner->at + 1 + strspn(scanner->at + 1, BLANKS);

	return !is_c || !scanner->starts_line ||
	       !word_in_list(word, word_length(word, false), DIRECTIVES);
}

static void skip_space(struct scanner *scanner)
{
	const char space = *scanner->at++;

	if (space == '\n') {
		scanner->parser->line++;
		scanner->column = 0;
		scanner->starts_line = true;
	} else {
		scanner->column += space == '\t' ? TAB_WIDTH - scanner->column % TAB_WIDTH : 1;
	}
}

/*
 * A backslash at the end of a comment does not continue it on the next line, because 0x5C is also
 * the second byte of many GBK characters.
 */
static int scan_next(struct scanner *scanner)
{
	const char *at = scanner->at;

	if (strchr(BLANKS "\n", *at)) {
		skip_space(scanner);
	} else if (starts_line_comment(scanner)) {
		scanner->at += strcspn(at, "\n");
	} else if (*at == '\\' && at[1 + strspn(at + 1, BLANKS)] == '\n') {
		scanner->at += strcspn(at, "\n") + 1;
		scanner->parser->line++;
	} else if (str_skip_prefix(at, "/*")) {
		scanner->at += strlen("/*");
		return skip_past(scanner, "*/", "comment");
	} else {
		return scan_token(scanner);
	}
	return 0;
}

int source_scan(struct source *source, struct init_parser *parser)
{
	struct scanner scanner = { source, parser, parser->content, .starts_line = true };
	int r = 0;

	parser->line = 1;
	while (r >= 0 && *scanner.at)
		r = scan_next(&scanner);
	scanner.starts_line = true;
	scanner.column = 0;
	return r < 0 ? r : add_token(&scanner, TOKEN_END, 0);
}
