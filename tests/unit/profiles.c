/* The shipped profiles, and how the user's keys override their wiring. */
#include "config/edit.h"
#include "config/keys.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define NO_LINES "[touch]\nprotocol = goodix\nbus = 1\nint-gpio = none\nreset-gpio = None\n"

static struct config config;

TEST(none_is_no_line)
{
	config_from_text(&config, NO_LINES);
	ck_assert_str_eq(config.wiring.int_gpio, "");
	ck_assert_str_eq(config.wiring.reset_gpio, "");
}

TEST(check_prints_none_as_text_and_as_json)
{
	write_file("a.conf", NO_LINES);

	const char *text = shell(TOUCHD " --check --config a.conf | tr -s ' '");
	const char *json = shell(TOUCHD " --check --json --config a.conf | tr -d ' \\n'");

	assert_contains(text, "\nint-gpio = none # a.conf:4\n");
	assert_contains(text, "\nreset-gpio = none # a.conf:5\n");
	assert_contains(json, "\"key\":\"int-gpio\",\"value\":\"none\",\"source\":\"file\"");
}

static const char *recorded_config(void)
{
	FILE *out = fopen("header", "w");

	config_write(&config, out);
	fclose(out);
	return read_file("header");
}

TEST(a_recording_keeps_none)
{
	config_from_text(&config, NO_LINES);
	config_from_text(&config, recorded_config());
	assert_contains(recorded_config(), "\nint-gpio = none\n");
	ck_assert_str_eq(config.wiring.int_gpio, "");
}

TEST(an_edit_writes_none)
{
	struct config_edit *edit = NULL;
	struct error error;

	write_file("a.conf", "[touch]\nprotocol = goodix\nint-gpio = GPIO4 # blue\n");
	ck_assert_int_eq(config_edit_open(&edit, "a.conf", &error), 0);
	ck_assert_int_eq(config_edit_set(edit, "touch", "int-gpio", "none", &error), 0);
	ck_assert_int_ge(config_edit_save(edit, &error), 0);
	config_edit_close(edit);
	assert_contains(read_file("a.conf"), "\nint-gpio = none # blue\n");
}

TEST(display_lines_that_are_none_do_not_conflict)
{
	config_from_text(&config, NO_LINES "[display]\nspi = /dev/spidev0.0\nsck-gpio = none\n"
					   "cs-gpio = none\nreset-gpio = none\n");
	ck_assert(!config_display_has(&config, "sck-gpio"));
	ck_assert(config_display_has(&config, "spi"));
}

TEST(a_part_of_several_names_suggests_a_search)
{
	write_file("a.conf", "[panel]\nmodel = HyperPixel\n");
	assert_contains(RUN(TOUCHD, "--check", "--config", "a.conf").err,
			"'touchctl panels HyperPixel' lists them");
}
