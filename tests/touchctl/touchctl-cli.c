/* touchctl's command line, and the commands that need no device. */
#include "support/harness.h"
#include "touchctl/console.h"

static const struct {
	const char *words;
	const char *message;
} usage_errors[] = {
	{ "", "a command is missing" },
	{ "docter", "did you mean 'doctor'?" },
	{ "panels --jsn", "did you mean '--json'?" },
	{ "stop", "unknown command 'stop'; there are setup, panels, " },
	{ "probe --buss=/dev/i2c-1", "did you mean '--bus'?" },
	{ "panels --verbose", "unknown option '--verbose'\n" },
	{ "--bus 1 panels", "--bus does not go with panels" },
	{ "status --dry-run", "--dry-run does not go with status" },
	{ "probe 1", "unexpected '1'" },
	{ "probe --bus=", "--bus needs a value" },
	{ "probe --address 0x38", "--address needs --bus" },
	{ "probe --bus ./none --address 0xAA", "7-bit address '0x55'" },
	{ "probe --bus /dev/spidev9.9 --address 0x41", "does not go with an SPI bus" },
	{ "doctor --timeout 0", "from 1 to 3600" },
	{ "calibrate", "add --yes or --dry-run" },
	{ "setup --corners --framebuffer /dev/fb0", "do not go together" },
	{ "rotate", "rotate takes 0|90|180|270" },
	{ "rotate 90 90", "rotate takes 0|90|180|270" },
	{ "rotate 45", "rotate: '45' is not one of 0, 90, 180, 270" },
	{ "rotate -- -90", "did you mean '270'?" },
	{ "watch", "use 'touchd --dump'" },
};

TEST_EACH(wrong_usage_is_explained, ARRAY_SIZE(usage_errors))
{
	const struct result result =
		RUN("sh", "-c", format("exec \"$0\" -c ./none.conf %s", usage_errors[_i].words),
		    TOUCHCTL);

	ck_assert_int_eq(result.status, EXIT_USAGE);
	ck_assert_str_eq(result.out, "");
	assert_contains(result.err, usage_errors[_i].message);
}

TEST(help_is_a_command_too)
{
	const struct result result = RUN(TOUCHCTL, "help");

	ck_assert_int_eq(result.status, 0);
	ck_assert_str_eq(result.out, RUN(TOUCHCTL, "--help").out);
}

TEST(each_command_has_a_short_help_of_its_own)
{
	write_file("help", RUN(TOUCHCTL, "--help").out);

	char *names = format(
		"%s",
		shell("sed -n '/commands:$/,/^Options/s/^  \\([a-z][a-z-]*\\).*/\\1/p' help"));

	ck_assert_uint_gt(count_of(names, "\n"), 30);
	for (char *name = strtok(names, "\n"); name; name = strtok(NULL, "\n")) {
		const struct result result = RUN(TOUCHCTL, name, "--help");

		ck_assert_int_eq(result.status, 0);
		assert_contains(result.out, format("Usage: touchctl %s ", name));
		ck_assert_uint_lt(count_of(result.out, "\n"), 45);
		if (strcmp(name, "reload") != 0)
			assert_lacks(result.out, "reload ");
		ck_assert_int_eq(strstr(result.out, "--int-gpio") != NULL,
				 strcmp(name, "setup") == 0);
		ck_assert_str_eq(RUN(TOUCHCTL, "help", name).out, result.out);
	}
}

TEST(a_command_of_many_families_names_each_in_its_row)
{
	const char *out = RUN(TOUCHCTL, "sleep", "--help").out;

	assert_contains(out, "  sleep hibernate         FocalTech: stop altogether\n");
	ck_assert_uint_eq(count_of(out, "Chip commands:"), 1);
}

#define WIRED "[touch]\nbus = 1\n"

static void rotate(const char *degrees)
{
	ck_assert_int_eq(RUN(TOUCHCTL, "rotate", degrees, "-c", "./panel.conf").status, 0);
}

TEST(rotate_copies_the_axes_of_a_profile_and_keeps_the_comments)
{
	write_file("panel.conf", "# mine\n[panel]\nmodel = hyperpixel4\n" WIRED);
	rotate("0");
	assert_lacks(read_file("panel.conf"), "axes");
	rotate("90");
	ck_assert_str_eq(read_file("panel.conf"),
			 "# mine\n[panel]\nmodel = hyperpixel4\n" WIRED
			 "\n[axes]\ninvert-y = yes\nswap-xy = yes\nrotate = 90\n");
}

TEST(rotate_turns_a_calibration_and_back_again)
{
	const char *text = WIRED "protocol = goodix\n[axes]\nrotate = 0\n"
				 "calibration = 1.0731 0.02 -0.0413 -0.01 0.9 0.07\n";

	write_file("panel.conf", text);
	rotate("90");
	assert_contains(read_file("panel.conf"),
			"rotate = 90\ncalibration = 0.9 0.01 0.03 -0.02 1.0731 -0.0213\n");
	rotate("270");
	rotate("180");
	rotate("0");
	ck_assert_str_eq(read_file("panel.conf"), text);
}

TEST(the_manual_has_every_command_and_option_of_the_help)
{
	const char *manual = read_file(SOURCE_DIR "/man/touchctl.8.scd");

	write_file("help", RUN(TOUCHCTL, "--help").out);

	char *names = format("%s", shell("grep -oE -- '--[a-z-]+' help; "
					 "sed -n '/^Set-up/,/^$/s/^  \\([a-z]*\\).*/\\1/p' help"));

	assert_contains(names, "\ncalibrate\n");
	for (char *name = strtok(names, "\n"); name; name = strtok(NULL, "\n"))
		assert_contains(manual, format("*%s*", name));
}

TEST(panels_lists_each_profile)
{
	const struct result text = RUN(TOUCHCTL, "panels");
	const struct result json = RUN(TOUCHCTL, "--json", "panels");

	ck_assert_int_eq(text.status, 0);
	assert_contains(text.out, " msi        1024x600  5       Multi-Inno 7\"");
	assert_contains(json.out, "{\"model\":\"dem480480f\",\"part_number\":\"DEM 480480F");
	assert_contains(json.out, "\"shape\":\"round\",\"protocol\":\"sitronix\",\"size_x\":720,");
	ck_assert_uint_eq(count_of(json.out, "\"model\""), count_of(text.out, "\n") - 1);
}

TEST(the_longest_model_sets_the_width_of_its_column)
{
	shell("cp '" TOUCHCTL "' . && mkdir panels");
	write_file("panels/a-very-long-model.conf", "[touch]\nprotocol = sitronix\n");
	write_file("panels/short.conf", "[touch]\nprotocol = goodix\n");

	const char *out = RUN("./touchctl", "panels").out;

	assert_contains(out, "MODEL             PROTOCOL");
	assert_contains(out, "a-very-long-model sitronix");
	assert_contains(out, "short             goodix");
}

TEST(a_broken_profile_is_named_and_the_others_are_listed)
{
	shell("cp '" TOUCHCTL "' . && mkdir panels");
	write_file("panels/bad.conf", "[touch]\nprotocol = none\n");
	write_file("panels/good\033[2J.conf", "[touch]\nprotocol = sitronix\n");

	const struct result result = RUN("./touchctl", "panels");

	ck_assert_int_eq(result.status, EXIT_CONFIG);
	assert_contains(result.err, "bad.conf:2: protocol");
	assert_contains(result.out, "\ngood\\x1b[2J ");
}

TEST(the_doctor_stops_at_a_wrong_file_in_colour_only_on_a_terminal)
{
	write_file("panel.conf", "[panel]\nmodel = dem480480f\n[touch]\nbuss = 1\n");

	const struct result result = RUN(TOUCHCTL, "doctor", "-c", "panel.conf");

	ck_assert_int_eq(result.status, EXIT_CONFIG);
	assert_contains(result.out, "failed  config       panel.conf:4: unknown key 'buss'");
	ck_assert_uint_eq(count_of(result.out, "\n"), 1);
	assert_contains(RUN(TOUCHCTL, "doctor", "-c", "./none", "--json").out,
			"'touchctl setup' fills it in\"}],\"healthy\":false}\n");
	CONSOLE("env", "-u", "NO_COLOR", TOUCHCTL, "doctor", "-c", "panel.conf");
	assert_console_exits(EXIT_CONFIG);
	assert_contains(console_text(), "\033[31mfailed");
	CONSOLE("env", "NO_COLOR=1", TOUCHCTL, "doctor", "-c", "panel.conf");
	assert_console_exits(EXIT_CONFIG);
	assert_lacks(console_text(), "\033");
}
