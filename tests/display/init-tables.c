/* Tests of init code that is kept in a table. All tables are invented. */
#include "display/reading.h"

#define STEPS "[11](150)[3A 55][29]"
#define LOOP "void init() { for (p = t; *p; p++) { write_cmd(*p); "

/* The code, its steps and its layout. */
static const char *const tables[][3] = {
	{ "u8 init[] = {0x11, 0x80, 50, 0x36, 1, 8, 0x29, 0};", "[11](50)[36 08][29]", "packed" },
	{ "T = (b'\\x11\\x80\\xff' # wake\n b':\\x01U' b')\\0')", "[11](500)[3A 55][29]",
	  "packed" },
	{ "P(init_sequence=bytes((0x11, 0x80, 150, 0x3A, 1, 0x55, 0x29, 0)))", STEPS, "packed" },
	{ "#define F 0x80\nu8 t[] = { 0x11, 0 + F, 150, 0x3A, 1, 0x55, 0x29, 0, 0xFF, 0xFF };",
	  STEPS, "packed-end-ff" },
	{ "const u8 PROGMEM\nt[] = { 3, 0x11, 0x80, 150, 0x3A, 1, 0x55, 0x29, 0 };", STEPS,
	  "packed-counted" },
	{ "u8 t[] = { 0x11, 0x80, 0x29, 0x80, 0 };\n" LOOP "if (*p & 0x80) delay(70); } }",
	  "[11](70)[29](70)", "packed-end-0" },
	{ "u8 t[] PROGMEM = { 0x11, 0, TFT_DELAY8, 150, 0x3A, 1, 0x55, 0x29, 0 };", STEPS,
	  "packed-marker" },
	{ "u8 t[] = { 0x11, 0, 0x7F, 2, 0x29, 0 };\n" LOOP "if (*p == 0x7F) delay(p[1]); } }",
	  "[11](2)[29]", "packed-marker" },
	{ "u8 t[] = { BEGIN_WRITE, WRITE_COMMAND_8, 1, WRITE_DATA_8, 2, WRITE_BYTES, 2, 3, 4, "
	  "END_WRITE, DELAY, 9,\n"
	  "WRITE_C8_D8, 5, 6, WRITE_C8_D16, 7, 8, 9, WRITE_C8_BYTES, 10, 1, 11 };",
	  "[01 02 03 04](9)[05 06][07 08 09][0A 0B]", "opcodes" },
	{ "int t[] = { 0x011, -1, 0x03A, 0x155, 0x029 };\n" LOOP
	  "if (*p == -1) usleep(150000); } }",
	  STEPS, "9bit-words" },
	{ "s16 t[] = { -1, 0x11, -2, 150, -1, 0x3A, 0x55, -1, 0x29, -3 };", STEPS, "fbtft" },
	{ "cmd_t t[] = { {0x11, (u8[]){0}, 0, 150}, {0x3A, (u8 []){0x55}, 1, 0}, {0x29, NULL, 0, "
	  "0} };",
	  STEPS, "rows-data-length-wait" },
	{ "cmd_t t[] = { {0x11, {0}, 0x80}, {0x3A, {0x55}, 1}, {0x29, {0}, 0}, {0, {0}, 0xFF} "
	  "};\n" LOOP "if (p->n & 0x80) delay_ms(150); } }",
	  STEPS, "rows-data-flags" },
	{ "cmd_t t[] = { {0x11, 0, {}}, {X_DELAY, 150, {}}, {0x3A, 1, {0x55}}, {0x29, 0}, {X_END, "
	  "0, {}} };",
	  STEPS, "rows-length-data" },
	{ "{0x11, 1, {0x00}},\n{REGFLAG_DELAY, 300, {}},\n{0xFF, 1, {0x00}},",
	  "[11 00](300)[FF 00]", "rows-length-data" },
	{ "{0x11, 0, {}}, {X_DELAY, X_DELAY, {120}}, {0x29, 0, {}}, {X_UDELAY, 1500, {}},",
	  "[11](120)[29](2)", "rows-length-data" },
	{ "#define GATE_ON_DELAY 0x40\npair t[] = { {GATE_ON_DELAY, 5}, {0x29, 0} };",
	  "[40 05][29 00]", "rows-pairs" },
	/* This one fits "packed" too, but with 2 and 5 as commands. */
	{ "u8 init[] = { 2, 0x01, 0x80, 5, 0x02, 1, 0x55 };", "[01](5)[02 55]", "packed-counted" },
	{ "struct pair t[] = { {0xFF, 0x30}, {0x00, 0x00}, {MARK_DELAY, 5}, {0x29, 0} };",
	  "[FF 30][00 00](5)[29 00]", "rows-pairs" },
	{ "def init():\n  for c, d in ((0x3A, b'\\x55'), (0x29, None)):\n    write_cmd(c, d)",
	  "[3A 55][29]", "rows-data-wait" },
	{ "T = ((b'\\x11', b'\\x00', 120), (b'\\x29', None, 0))", "[11 00](120)[29]",
	  "rows-data-wait" },
	{ "T = row(0x3A, 0x55, 1) + row(0x29)", "[3A 55 01][29]", "rows-data-wait" },
	{ "def cmd(c, *data):\n  return [c, len(data)] + list(data)\nT = (cmd(0x11)\n + cmd(0x3A, "
	  "0x55))",
	  "[11][3A 55]", "rows-data-wait" },
};

TEST_EACH(each_layout_is_found_and_named, ARRAY_SIZE(tables))
{
	ck_assert_str_eq(read_text(tables[_i][0]), tables[_i][1]);
	ck_assert_str_eq(last_code()->layout, tables[_i][2]);
}

TEST(a_length_without_the_flag_may_pass_31)
{
	const char *data = "1";

	for (int i = 1; i < 52; i++)
		data = format("%s, 1", data);
	ck_assert_uint_eq(
		count_of(read_text(format("cmd_t init[] = { {0xD1, {%s}, 52}, {0x29, {0}, 0} };",
					  data)),
			 " 01"),
		52);
}

static const char *const invalid_tables[][2] = {
	{ "u8 init[] = { 0x11, 0, 0x3A, 1, 0x55,\n0x36, 2, 0x08 };",
	  "2: init fits no known layout" },
	{ "cmd_t init[] = { {0x11, 0, {}},\n{0x3A, 2, {0x55}} };", "2: init fits no known layout" },
	{ "u8 init[] = { BEGIN_WRITE, WRITE_COMMAND_8, 1,\nWRITE_COMMAND_16, 0x11, 0x00 };",
	  "2: init fits no known layout" },
	{ "#define X_EOF 0xFF\n#define X_DELAY 0xFF\nu8 init[] = { 0x11, 0, X_DELAY, 12, 0x29, 0, "
	  "X_DELAY, X_EOF };",
	  "3: init fits no known layout" },
	{ "u8 init[][2] = { {0, 0x11}, {0, 0x3A},\n{1, 0x55} };", "2: init fits no known layout" },
	{ "cmd_t init[] = { {0x11, {0}, 0}, {0, {0}, 0xFF},\n{0x29, {0}, 0} };",
	  "2: init fits no known layout" },
	{ "def row(c, wait, *data):\n  pass\nINIT = row(0x11, 120) + row(0x29, 0) + row(1, 0)",
	  "3: cannot compute the value at 'row'" },
	{ "u8 t[] = { CMD_SLPOUT, 0, 0x3A, 1, 0x55, 0x29, 0 };", "1: CMD_SLPOUT has no value" },
	{ "u8 init[] = { 0x11, 0,\n#ifdef IPS\n0x21, 0,\n#endif\n0x29, 0 };",
	  "3: this depends on the '#ifdef' on line 2" },
	{ "u8 gamma[] = { 0x11, 0, 0x29, 0 }; u8 font[] = { 0x11, 0, 0x29, 0 };",
	  "0: the file contains no writes" },
};

TEST_EACH(a_table_that_cannot_be_read_is_an_error, ARRAY_SIZE(invalid_tables))
{
	assert_result(read_text(invalid_tables[_i][0]), invalid_tables[_i][1]);
}

TEST(pairs_are_not_taken_for_a_few_long_packed_writes)
{
	const char *pairs = "";

	for (int i = 0; i < 50; i++)
		pairs = format("%s, 0x41, 0x03", pairs);
	assert_contains(
		read_text(format("u8 init[] = { 0xFF, 100%s, 0x44, 100%s };", pairs, pairs)),
		"fits no known layout");
}

#define TABLE "u8 t[] = { 0x11, 0, 0x3A, 1, 0x55 };\n"
#define SENDER "void send_all(const u8 *a) { const u8 *p = a; while (n--) write_cmd(*p++); }\n"

/* The code, its steps and a warning. */
static const char *const surroundings[][3] = {
	{ TABLE "void wake() { cmd(0x11); cmd(0x29); }", "[11][3A 55]",
	  "using t, and skipping wake (line 2)" },
	{ "T = b'\\x11\\x00\\x3a\\x01\\x55'\ndef wake():\n  cmd(0x11)\n  cmd(0x29)", "[11][3A 55]",
	  "skipping wake (line 2)" },
	{ TABLE "void init() { cmd(1); for (i = 0; i < 5; i++) cmd(t[i]); cmd(0x29); }",
	  "[01][11][3A 55][29]", "" },
	{ TABLE "u8 cmds[] = { 0x29, 0 };\n" SENDER "void init() { send_all(t); send_all(cmds); }",
	  "[11][3A 55][29]", "" },
	{ TABLE "void init() { put(dev, 0x36, x);\nrun(t); }", "[11][3A 55]",
	  "2: 'put(dev, 0x36, x)' may write" },
	{ TABLE "void init() { if (x) cmd(1);\nfor (p = t; *p; p++) { cmd(*p); mdelay(9); } }",
	  "[11][3A 55]", "3: 'mdelay(9)' in the loop" },
	{ TABLE "u8 u[] = { 0x29, 0, 1, 0 };\nvoid init() { run(t); }", "[11][3A 55]",
	  "using init, and skipping u (line 2)" },
	{ TABLE "void run(u8 *p) { n = pgm_read_byte(p++); while (n--) cmd(pgm_read_byte(p++)); "
		"}\nvoid init() { cmd(1); run(t); }",
	  "[01][11][3A 55]", "" },
	{ TABLE "void init() { t[4] = 0x66; run(t); }", "[11][3A 55]",
	  "2: this changes the table t" },
	{ "T = b'\\x11\\0:\\x01U'\nall = T\nall += b')\\0'", "[11][3A 55]",
	  "3: this changes the table T" },
	{ "T = [0x11, 0, 0x3A, 1, 0x55]\nT.extend([0x29, 0])", "[11][3A 55]",
	  "2: this changes the table T" },
	{ TABLE LOOP "mdelay(10); } }", "[11][3A 55]",
	  "2: 'mdelay(10)' in the loop over the table is left out" },
	{ TABLE LOOP "mdelay(10 * p[2]); } }", "[11][3A 55]",
	  "2: 'mdelay(10 * p[2])' in the loop" },
	{ TABLE LOOP "if (*p == 0x11) cmd(0x29); } }", "[11][3A 55]",
	  "2: 'cmd(0x29)' in the loop" },
	{ "pair t[] = { {0x29, 1}, {0, 0} };\n" LOOP "} }", "[29 01]",
	  "1: the table's last row may be a write or an end mark; it is not sent" },
	{ "pair t[] = { {0x29, 1}, {0, 0} };\nvoid init() { run(t, ARRAY_SIZE(t)); }",
	  "[29 01][00 00]", "" },
	{ TABLE SENDER "void init() { send_all(t); cmd(0x29); }", "[11][3A 55][29]", "" },
	{ TABLE "void init() { bus->batch(t, sizeof(t)); cmd(0x29); }", "[11][3A 55][29]", "" },
	{ TABLE "void init() {\nif (rst < 0) cmd(1); run(t); }", "[11][3A 55]",
	  "3: 'cmd(1)' may write to the panel, and is left out" },
	{ TABLE "void init() { list = t;\ncmd(0x29); }", "[11][3A 55]",
	  "3: 'cmd(0x29)' may write" },
	{ "cmd_t t[] = { {0x11, {0}, 0x80}, {0x29, {0}, 0} };", "[11](100)[29]",
	  "1: the loop that sets the waits of t is not in the file" },
};

TEST_EACH(code_around_a_table_is_followed_or_named, ARRAY_SIZE(surroundings))
{
	ck_assert_str_eq(read_text(surroundings[_i][0]), surroundings[_i][1]);
	assert_contains(last_warnings(), surroundings[_i][2]);
	ck_assert_int_eq(!last_warnings()[0], !surroundings[_i][2][0]);
}

TEST(a_table_that_is_named_is_sent_alone)
{
	ck_assert_str_eq(read_with(TABLE "u8 u[] = { 0x29, 0 };\nvoid init() { cmd(1); run(t); }",
				   "--sequence t"),
			 "[11][3A 55]");
	assert_contains(last_warnings(), "3: 'cmd(1)' may write to the panel, and is left out");
	ck_assert(last_code()->sequence_is_table);
	ck_assert_uint_eq(last_code()->sequence_line, 1);
	ck_assert_str_eq(load("code", "--sequence t,u"), "[11][3A 55][29]");
	ck_assert_str_eq(last_code()->sequence, "t,u");
	assert_contains(load("code", "--sequence t --layout tight"),
			"there is no layout 'tight'\n1: --layout packed\n");
}

TEST(the_calls_that_send_joined_tables_give_no_warning)
{
	write_file("code", TABLE "u8 u[] = { 0x29, 0 };\n" SENDER
				 "void init() { send_all(t); send_all(u); }");
	ck_assert_str_eq(load("code", "--sequence t,u"), "[11][3A 55][29]");
	ck_assert_str_eq(last_warnings(), "");
}
