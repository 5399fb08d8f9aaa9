/* Each way to spell a line of an INI file, and what the parser makes of it. */
#include "base/str.h"
#include "config/syntax.h"
#include "support/harness.h"

#define BOM "\uFEFF"
#define NBSP "\u00A0"

/* What the parser reported, such as "1[section] 2<key|value> 3! ". An error is '!'. */
static char events[2048];

static void record_section(void *context, unsigned int line, const char *name)
{
	str_append(events, sizeof(events), "%u[%s] ", line, name);
}

static void record_key(void *context, unsigned int line, const char *name, char *value)
{
	str_append(events, sizeof(events), "%u<%s|%s> ", line, name, value);
}

static void record_error(void *context, unsigned int line, const char *cause)
{
	str_append(events, sizeof(events), "%u! ", line);
}

static const char *parse(const char *text)
{
	const struct ini_visitor visitor = { NULL, record_section, record_key, record_error };
	FILE *file = fmemopen((void *)text, strlen(text), "r");

	events[0] = '\0';
	ck_assert_int_eq(ini_visit(file, &visitor), 0);
	fclose(file);
	return events;
}

static const char *const valid[][2] = {
	/* Separators */
	{ "k=v", "1<k|v> " },
	{ "k : v", "1<k|v> " },
	{ "k = a:b=c", "1<k|a:b=c> " },
	{ "k: a=b", "1<k|a=b> " },
	{ "k =", "1<k|> " },
	{ "=v", "1<|v> " },
	/* White space */
	{ "a = 1\n  b = 2\n\tc = 3\n [s]", "1<a|1> 2<b|2> 3<c|3> 4[s] " },
	{ NBSP "k" NBSP "=" NBSP "a  b" NBSP, "1<k|a  b> " },
	{ "\n \n\f\nk = v", "4<k|v> " },
	{ "a=1\r\nb=2\rc=3\n", "1<a|1> 2<b|2> 3<c|3> " },
	{ BOM "[s]\n" BOM "[t]\n" BOM " k = v", "1[s] 2[t] 3<k|v> " },
	/* Comments */
	{ "# a = 1\n ; [s]\nk = v", "3<k|v> " },
	{ "a = 1 # c\nb = 2\t; c", "1<a|1> 2<b|2> " },
	{ "k = C#;x", "1<k|C#;x> " },
	{ "a =;c\nb = # c", "1<a|> 2<b|> " },
	/* Quotes */
	{ "k = \"a ; b # c\" ; d", "1<k|a ; b # c> " },
	{ "k = ' a '#c", "1<k| a > " },
	{ "a = \u201Cx ;\u201D\nb = \u2018y\u2019", "1<a|x ;> 2<b|y> " },
	{ "k = \"a\"b\" # \"c\"", "1<k|a\"b> " },
	{ "k = it's 7\" # c", "1<k|it's 7\"> " },
	{ "a = \"\"\nb = 2", "1<a|> 2<b|2> " },
	{ "k = a\\\nl = \"\\n\"", "1<k|a\\> 2<l|\\n> " },
	/* Sections */
	{ "[s]\n[t]\n[s]", "1[s] 2[t] 3[s] " },
	{ "[ s" NBSP "]#c\n[t] ; [u]", "1[s] 2[t] " },
	{ "[s]\n[]", "1[s] 2[] " },
	{ "[a=b]\nk = [v]", "1[a=b] 2<k|[v]> " },
};

TEST_EACH(a_valid_spelling_gives_its_section_or_value, ARRAY_SIZE(valid))
{
	ck_assert_str_eq(parse(valid[_i][0]), valid[_i][1]);
}

static const char *const invalid[][2] = {
	{ "a\nb\nk = v\nc", "1! 2! 3<k|v> 4! " },
	{ "k = v\n  more", "1<k|v> 2! " },
	{ "a\n[s]", "1! 2[s] " },
	{ "a # b = c\na;b = c", "1! 2! " },
	{ "a = \"x\nb = 'x' y\nk = v", "1! 2! 3<k|v> " },
	{ "[s] k=1\nl=2", "1! 1[s] 2<l|2> " },
	{ "[s\nk = v", "1! 1[s] 2<k|v> " },
	{ "[s]\n[t ;c]", "1[s] 2[t ;c] " },
};

TEST_EACH(every_bad_line_is_reported_and_parsing_continues, ARRAY_SIZE(invalid))
{
	ck_assert_str_eq(parse(invalid[_i][0]), invalid[_i][1]);
}

static const char *const quote_pairs[][2] = { { "", "" }, { "\"", "\"" }, { "\u201C", "\u201D" } };

/* The key "k " counts as two bytes. */
TEST_EACH(the_length_limit_counts_only_the_key_and_the_value, ARRAY_SIZE(quote_pairs))
{
	const char *value = format("%0*d", INI_LINE_LIMIT - 2, 0);
	const char *head = format("%300sk =%300s%s%s", "", "", quote_pairs[_i][0], value);
	const char *tail = format("%s ; %0300d\nl = 2", quote_pairs[_i][1], 0);

	ck_assert_str_eq(parse(format("%s%s", head, tail)), format("1<k|%s> 2<l|2> ", value));
	ck_assert_str_eq(parse(format("%s0%s", head, tail)), "1! 2<l|2> ");
}

/* The lengths are those around the size of inih's line buffer. */
TEST(a_long_line_does_not_affect_the_next_one)
{
	for (int length = 190; length <= 210; length++) {
		ck_assert_str_eq(parse(format("%0*d\nk = v", length, 0)), "1! 2<k|v> ");
		ck_assert_str_eq(parse(format("#%0*d=1\nk = v", length, 0)), "2<k|v> ");
		ck_assert_str_eq(parse(format("[%*s]\nk = v", length, "s")), "1[s] 2<k|v> ");
		assert_contains(parse(format("[%0*d]\nk = v", length, 0)), "000] 2<k|v> ");
	}
}
