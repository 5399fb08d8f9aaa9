/* Setup, probe and the doctor with a profile that names its bus and its lines. */
#include <unistd.h>

#include "board/run-touchctl.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define SETUP "env", "NO_COLOR=1", TOUCHCTL, "setup", "--config", RIG_CONFIG, "--no-service"
#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG
#define HAT_FILE CONFIG_DIR "/panels/acmehat.conf"
#define ONLY_THE_MODEL "[panel]\nmodel = acmehat\n"
#define WIRING "acmehat has this wiring: bus /dev/i2c-1, INT GPIO27, RST GPIO17"

static struct panel hat;

static void remove_profile(void)
{
	unlink(HAT_FILE);
}

/* No other profile has this chip and this size, so a guess would find this one. */
static void plug_hat(enum panel_index chip)
{
	hat = panels[chip];
	hat.spec.size_x = 456;
	hat.spec.size_y = 234;
	rig_plug(&hat, 0);
	shell("mkdir -p " CONFIG_DIR "/panels");
	write_file(
		HAT_FILE,
		format("[panel]\ndescription = Acme 9.9\" HAT\nconfig-txt = dtparam=a dtparam=b\n"
		       "config-note = Remove dtoverlay=acme.\n"
		       "[touch]\nprotocol = %s\nsize-x = 456\nsize-y = 234\n%s",
		       hat.spec.family, rig_adapt(BOTH_LINES)));
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
}

static void assert_no_line_was_requested(void)
{
	ck_assert_uint_eq(rig_chip()->counts.resets, 0);
	ck_assert_int_eq(rig_int_bias(), BIAS_PULL_DOWN);
}

static const char *active_lines(void)
{
	return shell("grep '^[a-z]' " RIG_CONFIG);
}

static void stop_at_the_slide(void)
{
	console_await("Slide one finger");
	console_type("\003");
	console_finish();
}

TEST(the_model_is_the_whole_file_and_only_changes_are_added)
{
	plug_hat(PANEL_SITRONIX);

	const struct result result = RUN(SETUP, "--model", "acmehat");

	ck_assert_msg(result.status == 0, "%s%s", result.err, result.out);
	assert_contains(result.err, WIRING);
	assert_contains(result.err, "config.txt needs:\n    dtparam=a\n    dtparam=b\nRemove");
	assert_contains(result.out, "GPIO17 resets the chip");
	ck_assert_str_eq(read_file(RIG_CONFIG), ONLY_THE_MODEL);
	ck_assert_int_eq(RUN(SETUP, "--bus", "1", "--int-gpio", "none", "--reset-gpio",
			     BOARD_GPIO_LABEL ":1")
				 .status,
			 0);
	ck_assert_str_eq(active_lines(), "model = acmehat\nint-gpio = none\n");
	ck_assert_int_eq(RUN(SETUP, "--reset-gpio", "no").status, 0);
	ck_assert_str_eq(active_lines(), "model = acmehat\nint-gpio = none\nreset-gpio = none\n");
	remove_profile();
}

TEST(a_search_leads_to_the_model_and_its_lines_are_shown_before_they_are_used)
{
	plug_hat(PANEL_SITRONIX);
	CONSOLE(SETUP);
	console_answer("or its chip? [unknown]", "acme 77.7");
	console_await("no profile matches '77.7'");
	console_answer("or its chip?", "acme 9.9");
	console_await("acmehat sitronix");
	console_answer("or its chip?", "acmehat");
	console_await(WIRING);
	console_answer("[/dev/i2c-1]", "");
	console_answer("INT wired to? [GPIO27]", "");
	console_await("RST wired to? [GPIO17]");
	assert_no_line_was_requested();
	console_type("none\n");
	stop_at_the_slide();
	ck_assert_uint_eq(rig_chip()->counts.resets, 0);
	ck_assert_str_eq(active_lines(), "model = acmehat\nreset-gpio = none\n");
	remove_profile();
}

TEST(a_model_that_is_chosen_after_the_search_asks_for_its_lines_again)
{
	plug_hat(PANEL_SITRONIX);
	CONSOLE(SETUP, "--bus", "1");
	console_answer("INT wired to? [none]", "");
	console_answer("RST wired to? [none]", "");
	console_await("acmehat");
	assert_lacks(console_text(), "hyperpixel4");
	console_answer("Which panel is it? [sitronix]", "acmehat");
	console_await(WIRING);
	console_answer("INT wired to? [GPIO27]", "");
	console_await("RST wired to? [GPIO17]");
	assert_no_line_was_requested();
	console_type("\n");
	stop_at_the_slide();
	ck_assert_str_eq(active_lines(), "model = acmehat\n");
	remove_profile();
}

TEST(no_guess_chooses_a_model_that_has_lines)
{
	plug_hat(PANEL_SITRONIX);

	const char *config = RUN(TOUCHCTL, "probe", "--bus", "1").out;

	assert_contains(config, "INT GPIO27, RST GPIO17\n#model = acmehat\n");
	assert_lacks(config, "\nmodel");
	ck_assert_int_eq(RUN(SETUP, "--bus", "1").status, 0);
	assert_lacks(read_file(RIG_CONFIG), "acmehat");
	assert_no_line_was_requested();
	remove_profile();
}

TEST(lines_do_not_pass_from_one_panel_to_another)
{
	plug_hat(PANEL_SITRONIX);
	write_file(RIG_CONFIG, ONLY_THE_MODEL);
	ck_assert_int_eq(RUN(SETUP, "--protocol", "sitronix").status, 0);
	assert_lacks(read_file(RIG_CONFIG), "gpio");
	assert_no_line_was_requested();
	write_file(RIG_CONFIG, "[touch]\nprotocol = sitronix\nbus = 7\nreset-gpio = GPIO22\n");
	ck_assert_int_eq(RUN(SETUP, "--model", "acmehat").status, 0);
	ck_assert_str_eq(active_lines(), "model = acmehat\n");
	remove_profile();
}

TEST(going_on_without_a_line_of_the_profile_writes_none)
{
	plug_hat(PANEL_SITRONIX);
	shell("sed -i s/GPIO17/GPIO22/ " HAT_FILE);
	CONSOLE(SETUP, "--model", "acmehat", "--bus", "1", "--int-gpio", "GPIO27");
	console_answer("RST wired to? [GPIO22]", "");
	console_await("or set that key to none");
	console_answer("What now?", "skip");
	stop_at_the_slide();
	ck_assert_str_eq(active_lines(), "model = acmehat\nreset-gpio = none\n");
	remove_profile();
}

TEST_EACH(a_kernel_driver_is_named_with_what_config_txt_needs, 2)
{
	plug_hat(_i ? PANEL_XPT2046 : PANEL_FOCALTECH);
	write_file(RIG_CONFIG, ONLY_THE_MODEL);
	rig_start(DRIVER_LINUX);

	const char *out = RUN(DOCTOR).out;
	const char *buses = RUN(TOUCHCTL, "probe").out;
	const char *setup_errors = RUN(SETUP).err;

	remove_profile();
	assert_contains(out, _i ? "kernel driver ads7846 holds its chip select"
				: "held by the kernel driver edt_ft5x06");
	assert_contains(out,
			"config.txt needs 'dtparam=a' and 'dtparam=b'. Remove dtoverlay=acme.\n");
	assert_contains(buses, _i ? "spi1.0 is held by the kernel driver ads7846" : "0x38 is held");
	assert_contains(setup_errors, _i ? "ads7846 holds its chip select" : "Remove dtoverlay");
	rig_stop();
}
