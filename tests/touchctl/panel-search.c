/* touchctl panels WORD... */
#include "support/harness.h"
#include "support/process.h"

static struct result search(const char *words)
{
	shell("cp '" TOUCHCTL "' . && mkdir -p panels");
	write_file("panels/hat35.conf",
		   "[panel]\ndescription = Acme 3.5\" HAT, 480x320\n"
		   "config-txt = dtparam=spi=on dtoverlay=acme,\"x\"\n"
		   "config-note = Remove dtoverlay=ads7846.\nkernel-driver = That one works too.\n"
		   "[touch]\nprotocol = xpt2046\nbus = /dev/spidev0.1\nint-gpio = GPIO17\n");
	write_file("panels/hat35b.conf",
		   "[panel]\ndescription = Other 3.5\"\n"
		   "[touch]\nprotocol = goodix\nsize-x = 320\nsize-y = 480\n");
	write_file("panels/large.conf",
		   "[panel]\ndescription = Acme 13.5\", 1480x320\n[touch]\nprotocol = goodix\n");
	return RUN("sh", "-c", format("exec ./touchctl panels %s", words));
}

static const struct {
	const char *words;
	const char *models;
} matches[] = {
	{ "ACME", "hat35 large " },	{ "3.5", "hat35 hat35b " },
	{ "3.5inch", "hat35 hat35b " }, { "3.5 inch acme", "hat35 " },
	{ "480x320", "hat35 hat35b " }, { "'320*480'", "hat35 hat35b " },
	{ "gt911", "hat35b large " },	{ "ads7846", "hat35 " },
	{ "resistive", "hat35 " },	{ "hat", "hat35 hat35b " },
	{ "hat35", "hat35 " },		{ "''", "hat35 hat35b large " },
};

TEST_EACH(every_word_must_match, ARRAY_SIZE(matches))
{
	const struct result result = search(matches[_i].words);

	ck_assert_int_eq(result.status, 0);
	write_file("out", result.out);
	ck_assert_str_eq(shell("sed '1d; /^$/,$d; s/ .*//' out | tr '\\n' ' '"),
			 matches[_i].models);
}

static const char *const misses[][2] = {
	{ "acme 5", "no profile matches '5'; try a maker, a chip, or a size" },
	{ "other 13.5", "no profile matches all of 'other 13.5'; leave a word out" },
	{ "ST1633i", "name the protocol 'sitronix'" },
	{ "\"$(printf 'a\\033[2J')\"", "no profile matches 'a\\x1b[2J'" },
};

TEST_EACH(no_match_says_what_to_try, ARRAY_SIZE(misses))
{
	const struct result result = search(misses[_i][0]);

	ck_assert_int_eq(result.status, EXIT_FAILED);
	ck_assert_str_eq(result.out, "");
	assert_contains(result.err, misses[_i][1]);
}

TEST(a_single_match_shows_its_wiring_and_notes)
{
	assert_contains(
		search("hat35").out,
		"Wiring: bus /dev/spidev0.1, INT GPIO17\n"
		"On a Raspberry Pi, config.txt needs:\n    dtparam=spi=on\n"
		"    dtoverlay=acme,\"x\"\nRemove dtoverlay=ads7846.\nThat one works too.\n");
	assert_lacks(search("acme").out, "config.txt");
	assert_contains(search("acme").err, "'touchctl panels MODEL' shows");
}

TEST(json_has_the_matches_only)
{
	const char *out = search("--json acme").out;

	ck_assert_uint_eq(count_of(out, "\"model\""), 2);
	assert_contains(out,
			"\"bus\":\"/dev/spidev0.1\",\"int_gpio\":\"GPIO17\",\"reset_gpio\":null,"
			"\"config_txt\":\"dtparam=spi=on dtoverlay=acme,\\\"x\\\"\"");
	ck_assert_str_eq(search("--json nothing").out, "{\"panels\":[]}\n");
	ck_assert_int_eq(search("--json nothing").status, EXIT_FAILED);
}
