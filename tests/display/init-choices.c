/* Tests of the options that select and decide, of headers, and of the limits. */
#include <stdlib.h>

#include "base/text.h"
#include "display/reading.h"

#define EIGHT "cmd(1); cmd(2); cmd(3); cmd(4); cmd(5); cmd(6); cmd(7); cmd(8);"
#define EIGHT_STEPS "[01][02][03][04][05][06][07][08]"

/* The code, and for each choice its line and the steps that its options give. */
static const char *const choices[][2] = {
	{ "void init_boe() { W_C(1); }\nvoid init_hsd() { W_C(2); }\nint main() { init_boe(); "
	  "init_hsd(); }",
	  "1[01] 2[02] " },
	{ "def init_boe():\n  write_cmd(1)\ndef init_hsd():\n  write_cmd(2)\ninit_boe()\n",
	  "1[01] 3[02] " },
	{ "void init() { W_C(1); }\nvoid init() {\nW_C(2);\n}", "1[01] 2[02] " },
	{ "import x\nclass A:\n  def init(self):\n    cmd(1)\nclass B:\n  def init(self):\n    "
	  "cmd(2)\n",
	  "3[01] 6[02] " },
	{ "W_C(0x11); W_C(0x29);\nW_C(0x11); W_C(1); W_C(0x29);",
	  "1[11][29][11][01][29] 1[11][29] 2[11][01][29] " },
	{ "u8 a[] = { 0x11, 0, 1, 0 };\nu8 b[] = { 0x11, 0, 2, 0 };", "1[11][01] 2[11][02] " },
	{ "u8 a[] = { 0x3A, 1, 5, 2, 0 };\nu8 b[] = { 0x11, 0, 2, 0 };",
	  "1[3A 05][02] 2[11][02] " },
	{ "void init(int r) { switch (r) {\ncase LEFT: cmd(1); break;\ncase RIGHT: cmd(2); break; "
	  "} }",
	  "2[01] 3[02] " },
	{ "#ifdef A\n#define ON() cmd(1)\n#else\n#define ON() cmd(2)\n#endif\nvoid init() { ON(); "
	  "}",
	  "1[01] 3[02] " },
	{ "void init(int sel) { cmd(1);\nif (info[sel].format == 3) dat(2); }", "2[01 02] 2[01] " },
	{ "#ifdef A\nu8 t[] = { 0x11, 0, 1, 0 };\n#else\nu8 t[] = { 0x11, 0,\n2, 0 };\n#endif",
	  "2[11][01] 4[11][02] " },
	{ "u8 t[] = { 0x11, 0x80, 0x29, 0x80, 0 };", "1[11](41)[80] 1[11](150)[29](150) " },
	{ "void init(int type) { if (type == 1) cmd(1);\nelse if (type == 0x9341) cmd(2);\nelse "
	  "cmd(3); }",
	  "1[01] 2[02] 3[03] " },
	{ "void init() { cmd(1);\nif (ctx->ips && !old) cmd(2); }", "2[01][02] 2[01] " },
	{ "def init(self):\n  if self.flip:\n    cmd(1)\n  elif self.mode > 2:\n    cmd(2)\n  "
	  "else:\n    cmd(3)",
	  "2[01] 4[02] 6[03] " },
	{ "void init(int d) { u8 v; cmd(0x36);\nif (d) v = 1;\nelse v = 2;\ndat(v); }",
	  "2[36 01] 3[36 02] " },
	{ "void init(int r) { switch (r) {\ncase 0: cmd(1); break;\ncase 90: cmd(2); break; } }",
	  "2[01] 3[02] " },
	{ "cmd(1);\n#if defined(A) || defined(B)\ncmd(2);\n#elif C == "
	  "7\ncmd(3);\n#else\ncmd(4);\n#endif",
	  "2[01][02] 4[01][03] 6[01][04] " },
	{ "#ifdef BOE\n#define V 1\n#else\n#define V 2\n#endif\nW_C(V);", "1[01] 3[02] " },
	{ "cmd(9);\nTRANSFER(0x3A, 0x55);", "2[09][3A 55] 2[09 3A 55] 2[09] " },
	{ "void regs() { " EIGHT " }\nvoid init(int d) { cmd(0x36); dat(d); regs(); }",
	  "1" EIGHT_STEPS " " },
};

TEST_EACH(each_choice_of_an_error_works_as_it_is_printed, ARRAY_SIZE(choices))
{
	const char *line = strchr(read_text(choices[_i][0]), '\n');
	const char *results = "";

	for (; line && line[1]; line = strchr(line + 1, '\n')) {
		char *options = NULL;
		const long number = strtol(line + 1, &options, 10);

		options += strlen(": ");
		results =
			format("%s%ld%s ", results, number,
			       load("code", format("%.*s", (int)strcspn(options, "\n"), options)));
	}
	ck_assert_str_eq(results, choices[_i][1]);
}

/* The code, the options and the result. */
static const char *const options[][3] = {
	{ "#define M 1\nvoid init() { mode = 2; cmd(M); dat(mode); }",
	  "--define M=5 --define mode=M+1", "[05 06]" },
	{ "#define A\n#ifdef A\ncmd(1);\n#endif\ncmd(2);", "--undefine A", "[02]" },
	{ "#ifndef A\n#define A 1\n#endif\ncmd(A);", "--define A=3", "[03]" },
	{ "void init() { cmd(1); }", "--sequence other",
	  "0: there is no sequence 'other'\n1: --sequence init" },
	{ "void init() {\ncmd(1);\ncmd(2);\nturn(x);\n}", "--lines 1-2", "[01]" },
	{ "void init() { if (a) {\ncmd(1);\n} else {\ncmd(2);\n} }", "--lines 4-5", "[02]" },
	{ "int mode = 1;\nvoid init(int mode) {\ncmd(mode);\n}", "--lines 3-3",
	  "3: mode has no value" },
	{ "#ifdef A\ncmd(1);\n#else\ncmd(2);\n#endif", "--lines 4-4", "[02]" },
	{ "Dear customer (see below;\ncmd(1);", "--lines 2-2", "[01]" },
	{ "#ifdef A\n#ifdef B\nvoid init() { cmd(ON); }\n#endif\n#define ON 1\n#endif", "",
	  "[01]" },
	{ "R11\n", "--sequence init", "0: cannot select the sequence 'init'" },
	{ "cmd(1);", "--lines 5-9", "0: the file contains no writes in these lines" },
	{ "cmd(1);", "--include missing.h", "0: cannot find the header missing.h" },
};

TEST_EACH(an_option_overrides_the_file, ARRAY_SIZE(options))
{
	assert_result(read_with(options[_i][0], options[_i][1]), options[_i][2]);
}

TEST(a_write_next_to_the_selection_gives_a_warning)
{
	ck_assert_str_eq(
		read_with("void regs() {\ncmd(1);\ncmd(2);\n}\nvoid init() { cmd(3); regs(); }",
			  "--lines 1-2"),
		"[01]");
	assert_contains(last_warnings(), "3: 'cmd(2)' may write to the panel, and is left out");
	ck_assert_str_eq(load("code", "--sequence regs"), "[01][02]");
	assert_contains(last_warnings(), "5: 'cmd(3)' may write to the panel, and is left out");
}

TEST(a_layout_without_a_table_gives_a_warning)
{
	ck_assert_str_eq(read_with("cmd(1);", "--layout packed"), "[01]");
	assert_contains(last_warnings(), "no table is sent, so the layout 'packed' is not used");
}

TEST(a_header_beside_the_file_is_read)
{
	shell("mkdir lcd && printf '#pragma once\\r\\n#include \"lcd.h\"\\r\\n#define ON "
	      "0x29\\r\\n' | iconv -t UTF-16 >lcd/lcd.h");
	write_file("lcd/code.c",
		   "#include <stdint.h>\n#include \"../inc/LCD.h\"\n#include \"lcd.h\"\ncmd(ON);");
	ck_assert_str_eq(load("lcd/code.c", ""), "[29]");
}

TEST(a_header_elsewhere_is_read_only_when_an_option_names_it)
{
	shell("mkdir lcd && mkfifo lcd/pipe.h");
	write_file("secret.h", "#define ON 0x29\n");
	write_file("lcd/code.c", "#include \"../secret.h\"\n#include \"pipe.h\"\ncmd(ON);");
	assert_result(load("lcd/code.c", ""), "3: ON has no value");
	ck_assert_str_eq(load("lcd/code.c", "--include secret.h"), "[29]");
}

TEST(a_header_may_have_the_table_or_the_error)
{
	write_file("table.h", "\nu8 init[] = { 0x11, 0, 0x3A, 1, FORMAT, 0x29, 0 };");
	assert_result(read_text("#include \"table.h\"\n"), "table.h:2: FORMAT has no value");
	ck_assert_str_eq(load("code", "--define FORMAT=0x55"), "[11][3A 55][29]");
}

TEST(an_include_loop_is_an_error_unless_it_has_guards)
{
	write_file("a.h", "#include \"b.h\"\n");
	write_file("b.h", "\n#include \"a.h\"\n");
	assert_result(read_text("#include \"a.h\"\ncmd(1);"), "b.h:2: a.h is included in a loop");
	write_file("a.h", "#ifndef A_H\n#define A_H\n#include \"b.h\"\n#endif\n");
	ck_assert_str_eq(load("code", ""), "[01]");
}

TEST(the_size_limit_includes_the_headers)
{
	shell(format("yes '' | head -c %d | tee a.h >b.h", TEXT_FILE_LIMIT / 2));
	ck_assert_str_eq(read_text("#include \"a.h\"\ncmd(1);"), "[01]");
	assert_contains(
		read_text("#include \"a.h\"\n#include \"b.h\"\ncmd(1);"),
		"2: cannot read the header ./b.h: the file is larger than the limit of 1 MiB");
}

/* A shell command that writes the file, and the error. */
static const char *const excesses[][2] = {
	{ "printf 'cmd('; yes '(' | head -n 99", "brackets nest deeper than the limit" },
	{ "yes '#if A' | head -n 99; echo '#endif'", "#if nests deeper than the limit" },
	{ "yes 'if (1)' | head -n 99; echo 'cmd(1);'", "nest deeper than the limit" },
	{ "printf 'cmd('; yes '~' | head -n 99; echo '1);'", "nest deeper than the limit" },
	{ "seq -f 'w%g' 100001", "more different words than the limit" },
	{ "echo 'void init() { cmd(1); init(); }'", "nest deeper than the limit" },
	{ "echo '#define M0 1'; for i in $(seq 12); do j=M$((i-1)); echo \"#define M$i "
	  "$j&$j&$j&$j&$j&$j\"; done; echo 'cmd(M12);'",
	  "expand to more than the limit" },
	{ "echo '#define M0 1'; for i in $(seq 12); do j=M$((i-1)); echo \"#define M$i "
	  "$j,$j,$j,$j,$j,$j\"; done; echo 'cmd(M12);'",
	  "than the limit" },
	{ "echo 'void f0() { cmd(1); }'; for i in $(seq 12); do j=\"f$((i-1))();\"; echo \"void "
	  "f$i() { $j$j$j$j$j$j }\"; done",
	  "expand to more than the limit" },
};

TEST_EACH(code_that_nests_or_expands_too_far_is_refused, ARRAY_SIZE(excesses))
{
	shell(format("{ %s; } >code", excesses[_i][0]));
	assert_contains(load("code", ""), excesses[_i][1]);
}
