/* Tests of the formats of init code other than C and Python, and of what all formats share. */
#include "base/text.h"
#include "display/expected.h"
#include "display/formats/dbi.h"
#include "display/reading.h"

#define SAMPLE_STEPS "[11](120)[C0 3B 00][3A 55][29](255)"
#define DBI_HEADER "MIPI DBI\0\0\0\0\0\0\0"

static const char *const samples[] = { "vendor.c.txt", "vendor.py.txt", "dbi.txt",   "dsi.dts",
				       "table.c.txt",  "table.py.txt",	"fbtft.dts", "hex.txt" };

static const char *const encodings[] = {
	"cat",
	"sed 's/$/\\r/'",
	"tr '\\n' '\\r'",
	"iconv -t UTF-16",
	"sed 's/$/\\r/' | iconv -t UTF-16BE",
	"sed '1s/^/\\xEF\\xBB\\xBF/'",
	"sed 's/ /\\xC2\\xA0/g'",
	"sed 's/wake up/\\xCD\\xCB\\xB3\\xF6\\x81\\x5C/'", /* GBK whose last byte is 0x5C */
	"head -c -1",
};

TEST_EACH(each_format_gives_the_same_steps_in_any_encoding, ARRAY_SIZE(samples))
{
	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		shell(format("cat '" SAMPLES "%s' | %s >code", samples[_i], encodings[i]));
		ck_assert_str_eq(load("code", ""), SAMPLE_STEPS);
	}
}

TEST(firmware_is_read_and_checked)
{
	ck_assert_str_eq(load(SAMPLES "dbi.bin", ""), SAMPLE_STEPS);
	write_bytes("code", DBI_HEADER "\1\x11\0\x3A\2\x55", 21);
	assert_contains(load("code", ""), "0: the file ends inside the command 0x3A at byte 18");
	write_bytes("code", DBI_HEADER "\2\x11\0", 18);
	assert_contains(load("code", ""), "version 2");
	write_bytes("code", DBI_HEADER, 12);
	assert_contains(load("code", ""), "header is damaged");
}

TEST(the_profile_has_the_datasheets_writes)
{
	ck_assert_uint_eq(count_of(TST421_WRITES, "["), 47);
	ck_assert_str_eq(load(SOURCE_DIR "/conf/panels/tst421ggu.init", ""), TST421_WRITES);
}

static const char *const inputs[][2] = {
	{ "8. INIT CODE\nSPIW 00 01 //page 1 SPIW 05 1b // SPIW 06 07\nSPIW 06 07 SPIW 20 7F //V\n",
	  "[00 01][05 1B][06 07][06 07][20 7F]" },
	{ "2.1 Code spiw 0x1,2\n//gamma SPIW 03 04\n# SPIW 05 06\nDelay 20ms",
	  "[01 02][03 04](20)" },
	{ "command 0 1 2\ncommand 0x00\ndelay 0\ndelay 1000", "[00 01 02][00](1000)" },
	{ "panel-init-sequence = [ 00 00 01 C0 01 00 01 3B 01 0A 02 00 01 00 05 02 11 29 ];",
	  "[C0 3B 00 01](10)[11][29](5)" },
	{ "panel-init-sequence =\n[1500023A55], [05 00 01 29];", "[3A 55][29]" },
	{ "RB0 01 02\nR29\n", "[B0 01 02][29]" },
	{ "R11\t\nDelay 60\nR3A 55 // not R36 00\n// R21\nRED", "[11](60)[3A 55][ED]" },
	{ "a { init = <0x1000011 0x2000078>,\n<0x100003a (5 << 4 | 5)>; };", "[11](120)[3A 55]" },
	{ "#define C(x) (0x1000000 | (x))\ninit = <C(0x3A) 85>; /* init = <0x1000029>; */",
	  "[3A 55]" },
	{ "init = <0x1000011\n0x1001234>;", "2: 0x1234 is not a byte" },
	{ "init = <0x1000011\nMADCTL>;", "2: MADCTL has no value" },
	{ "init = <0x55>;", "1: data comes before any command" },
	{ "R3A 55\nR36 100\n", "2: '100' is not a write" },
	{ "panel-init-sequence = [\n23 00 02 01 00 ];", "2: the packet type 23 is not" },
	{ "panel-init-sequence = [ 05 00 01 11\n#ifdef A\n05 00 01 21\n#endif\n];",
	  "3: this depends on the '#ifdef' on line 2" },
	{ "", "0: the file is empty" },
	{ "# nothing\n", "0: the file contains no writes" },
	{ "Dear customer,\n", "0: the file contains no writes" },
	{ "SPIW 01 02\nSPIW 03\n", "2: 'SPIW 03' is not a register and a value" },
	{ "SPIW 01 02\nSPIW 03 1FF\n", "2: 'SPIW 03 1FF' is not" },
	{ "SPIW 01 02 17\n", "1: '17' is not a write" },
	{ "SPIW 01 02\nSPIR 03\n", "2: 'SPIR 03' is not a write" },
	{ "SPIW 01 02\n1. Delay 120\n", "2: '120' is not a write" },
	{ "SPIW 01 02\n// SPIW 03 04\n", "2: this write may be commented out" },
	{ "command 1\ncomand 2\n", "2: 'comand' is neither" },
	{ "command 3A\n", "1: '3A' is not a number" },
	{ "command 1 010\n", "1: '010' could be decimal or hex" },
	{ "command 1 256\n", "1: 256 is more than" },
	{ "command 1\ncommand 0 5\n", "2: the kernel treats command 0 with one byte as a delay" },
	{ "command 1\ndelay 1 s\n", "2: a delay takes one number" },
	{ "command 1\ndelay 60000\ndelay 1\n", "3: the delays add up to more" },
	{ "panel-init-sequence = [\n05 00 01 11\n39 00 03 C0 3B\n];",
	  "3: the property ends inside" },
	{ "panel-init-sequence = [\n15 00 01 3A\n55 05 00 01 29 ];", "3: the packet type 55" },
	{ "panel-init-sequence = [\n0x05 ];", "2: '0x05' is not a byte" },
	{ "panel-init-sequence = [ 01 00 01 11 ];", "1: data comes before any command" },
	{ "panel-init-sequence = <5 0 1 17>;", "1: panel-init-sequence must be bytes" },
	{ "panel-init-sequence = [05 00 01 11];\npanel-init-sequence = [];",
	  "2: there are several properties" },
};

TEST_EACH(input_gives_its_steps_or_an_error_with_its_line, ARRAY_SIZE(inputs))
{
	assert_result(read_text(inputs[_i][0]), inputs[_i][1]);
}

TEST(lines_select_a_part_of_a_listing_or_one_property)
{
	ck_assert_str_eq(read_with("Dear customer,\nR11\nR3A 55\nR29\n", "--lines 2-3"),
			 "[11][3A 55]");
	ck_assert_str_eq(read_with("command 1\ncommand 2\n", "--lines 2-2"), "[02]");
	assert_contains(read_text("a { init = <0x1000001>; };\nb { init = <0x1000002>; };"),
			"1: --lines 1-1\n2: --lines 2-2\n");
	ck_assert_str_eq(load("code", "--lines 2-2"), "[02]");
}

TEST(a_device_tree_overrides_what_it_includes)
{
	write_file("base.dtsi", "a { init = <0x1000001>; };");
	ck_assert_str_eq(read_text("#include \"base.dtsi\"\n&a { init = <0x1000002>; };"), "[02]");
}

TEST(a_compiled_device_tree_gives_the_same_steps)
{
	shell("dtc -q -O dtb -o code " SAMPLES "fbtft.dts");
	ck_assert_str_eq(load("code", ""), SAMPLE_STEPS);
	ck_assert_str_eq(last_code()->sequence, "display@0");
	shell("truncate -s -20 code");
	assert_contains(load("code", ""), "0: the device tree is damaged");
}

TEST(one_node_of_a_compiled_device_tree_must_be_selected)
{
	write_file("two.dts", "/dts-v1/; / { a { panel-init-sequence = [15 05 02 3A 55]; };"
			      " b { init = <0x1000011 0x1000029>; }; };");
	shell("dtc -q -O dtb -o code two.dts");

	const char *error = load("code", "");

	assert_contains(error, "several nodes");
	ck_assert_str_eq(load("code", "--sequence a"), "[3A 55](5)");
	ck_assert_str_eq(load("code", format("%.*s", (int)strlen("--sequence b:00"),
					     strstr(error, "--sequence b"))),
			 "[11][29]");
}

TEST(registers_of_16_bits_in_a_device_tree_give_a_warning)
{
	write_file("code",
		   "/dts-v1/; / { a { regwidth = <16>; init = <0x1000011 0x1000029>; }; };");
	shell("dtc -q -O dtb -o compiled code");
	ck_assert_str_eq(load("code", ""), "[11][29]");
	assert_contains(last_warnings(), "regwidth is 16");
	ck_assert_str_eq(load("compiled", ""), "[11][29]");
	assert_contains(last_warnings(), "regwidth is 16");
}

TEST(a_display_that_is_left_asleep_gives_a_warning)
{
	ck_assert_str_eq(read_text("command 0x11\ncommand 0x29\ncommand 0x10\n"), "[11][29][10]");
	assert_contains(last_warnings(), "3: the display ends up off");
}

TEST(a_file_may_have_one_mebibyte)
{
	shell(format("yes 'SPIW 01 02 //567' | tr '\\n' ' ' | head -c %d >code", TEXT_FILE_LIMIT));
	ck_assert_uint_eq(strlen(load("code", "")),
			  (TEXT_FILE_LIMIT + 16) / 17 * strlen("[01 02]"));
	shell("echo >>code");
	assert_contains(load("code", ""), "larger than the limit of 1 MiB");
	assert_contains(load("/dev/zero", ""), "larger than the limit of 1 MiB");
}

static void add_random_write(struct steps *steps, uint64_t *seed)
{
	const uint32_t count = random_below(seed, 8) ? random_below(seed, 4) : 255;
	const bool may_be_0 = count != 1 && !random_below(seed, 4);
	struct error error;

	steps_add_command(steps, may_be_0 ? 0 : 1 + random_below(seed, 255), 0, &error);
	for (uint32_t i = 0; i < count; i++)
		steps_add_data(steps, random_below(seed, 256), &error);
}

static void (*const writers[])(const struct steps *, FILE *) = { dbi_write_text,
								 dbi_write_firmware };

TEST_EACH(converting_and_reading_back_keeps_the_steps, ARRAY_SIZE(writers))
{
	for (uint64_t round = 0; round < 300; round++) {
		struct init_message diagnostic;
		struct steps steps = { 0 };
		uint64_t seed = round;
		FILE *out = fopen("code", "we");

		for (uint32_t left = random_below(&seed, 20); left > 0 || !steps.writes;
		     left -= !!left)
			if (random_below(&seed, 3))
				add_random_write(&steps, &seed);
			else
				steps_add_delay(&steps, random_below(&seed, 800), 0,
						&diagnostic.error);
		require(dbi_check(&steps, &diagnostic) == 0, "%s", diagnostic.error.text);
		writers[_i](&steps, out);
		fclose(out);
		require(strcmp(load("code", ""), format_steps(&steps)) == 0, "round %d differs",
			(int)round);
		steps_free(&steps);
	}
}
