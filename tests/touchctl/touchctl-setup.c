/* touchctl setup with --no-service. */
#include <unistd.h>

#include "board/run-touchctl.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define SETUP "env", "NO_COLOR=1", TOUCHCTL, "setup", "--config", RIG_CONFIG, "--no-service"
#define WIRED "--bus", "1", "--int-gpio", "GPIO27", "--reset-gpio", "GPIO17"

static void plug_unconfigured(enum panel_index panel)
{
	rig_plug(&panels[panel], 0);
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
}

/* The panel is 1024x600. */
static void accept_a_wrong_guess_of_the_range(void)
{
	plug_unconfigured(PANEL_MSI);
	CONSOLE(SETUP, WIRED, "--timeout", "5");
	console_answer("Which panel is it? [msi]", "");
	console_answer("[800x480]", "");
	console_answer("[rectangle]", "");
	fake_user_sweep();
	console_await("beyond the range of 800x480");
}

TEST_EACH(a_wrong_range_fails_if_calibration_is_declined_or_given_up, 2)
{
	accept_a_wrong_guess_of_the_range();
	console_answer("Calibrate now", _i ? "y" : "n");
	if (_i)
		console_answer("Try again?", "n");
	console_await("until the range is right");
	console_answer("What now? [change]", "quit");
	assert_console_exits(EXIT_FAILED);
}

TEST(calibration_fixes_a_wrong_range_once_the_user_agrees_to_save)
{
	accept_a_wrong_guess_of_the_range();
	console_answer("Calibrate now", "");
	fake_user_calibrate(false, 0);
	console_await("size-x = 1024");
	console_answer("Save them?", "n");
	console_await("No calibration was saved");
	assert_contains(read_file(RIG_CONFIG), "size-x = 800\n");
	console_answer("What now?", "retry");
	fake_user_sweep();
	console_answer("Calibrate now", "Y");
	fake_user_calibrate(false, 0);
	console_answer("Save them?", "YES");
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), "size-x = 1024\n");
}

/* 18% of 32 mm is less than 6 mm. The second finger is careless only in its slide. */
TEST_EACH(setup_completes_on_a_panel_so_small_that_a_finger_stays_far_from_its_edges, 2)
{
	plug_unconfigured(PANEL_MSI);
	CONSOLE(SETUP, WIRED, "--model", "mi0700s4t");
	fake_user_inset = _i ? 0.35 : 0.16;
	fake_user_sweep();
	console_await(_i ? "touches reach only" : "touches fill 1024x600");
	fake_user_inset = 0;
	console_answer("Calibrate now", "");
	fake_user_calibrate(false, 0);
	console_await("nothing to correct");
	assert_console_exits(EXIT_DONE);
}

TEST_EACH(without_calibration_the_range_check_sets_the_exit_status, 2)
{
	plug_unconfigured(PANEL_MSI);
	CONSOLE(SETUP, WIRED, "--model", "mi0700s4t", "--size", _i ? "1280x800" : "1024x600",
		"--no-calibrate");
	fake_user_sweep();
	console_await(_i ? "touches reach only" : "touches fill 1024x600");
	if (_i)
		console_answer("What now?", "q");
	assert_console_exits(_i ? EXIT_FAILED : EXIT_DONE);
}

TEST(a_chip_that_is_not_probed_gives_a_hint_and_no_default)
{
	rig_plug(&panels[PANEL_GOODIX], 0);
	write_file(RIG_CONFIG, panels[PANEL_MSI].config);
	CONSOLE(SETUP, "--bus", "1", "--int-gpio", "none", "--reset-gpio", "none");
	console_answer("Identify the chip at 0x5d? [Y/n]", "No");
	console_await("answer 'goodix'");
	console_answer("Which panel is it?", "");
	console_answer("Type one of those listed above", "GT911");
	console_await("so the protocol is goodix");
	console_answer("[rectangle]", "");
	fake_user_sweep();
	console_answer("Calibrate now", "n");
	assert_console_exits(0);
}

TEST(no_response_stops_setup_unless_the_user_continues)
{
	plug_unconfigured(PANEL_SITRONIX);
	RIG_SET(faults.unplugged, true);
	CONSOLE(SETUP, WIRED);
	console_await("nothing answers; check the panel's power");
	console_answer("What now? [retry]", "");
	console_answer("What now? [quit]", "");
	assert_console_exits(EXIT_FAILED);
	assert_contains(RUN(SETUP, WIRED).err, "nothing answers; check the panel's power");
	ck_assert_int_lt(access(RIG_CONFIG, F_OK), 0);
	CONSOLE(SETUP, WIRED);
	console_answer("What now?", "skip");
	console_answer("Which panel is it?", "dem480480f");
	console_await("failed  answer");
	console_answer("What now?", "skip");
	console_await("Your answers are saved, but a check has failed");
	assert_console_exits(EXIT_FAILED);
	assert_contains(read_file(RIG_CONFIG), "model = dem480480f\n");
}

TEST(it_waits_for_a_kernel_driver_to_be_removed)
{
	plug_unconfigured(PANEL_FOCALTECH);
	rig_start(DRIVER_LINUX);
	CONSOLE(SETUP, "--bus", "1", "--int-gpio", "none", "--reset-gpio", "none");
	console_await("unless that is the display's too");
	console_await("What now? [retry]");
	rig_stop();
	console_type("\n");
	console_await("0x38: FocalTech");
	console_await("Which panel is it?");
	console_type("\004");
	assert_console_exits(EXIT_FAILED);
}

/* The chip, and the one that the file names. */
static const enum panel_index mix_ups[][2] = {
	{ PANEL_SITRONIX, PANEL_FOCALTECH }, { PANEL_FOCALTECH, PANEL_MSI },
	{ PANEL_GOODIX, PANEL_HYNITRON },    { PANEL_HYNITRON, PANEL_SITRONIX },
	{ PANEL_STMPE, PANEL_GOODIX },
};

TEST_EACH(it_finds_the_chip_beside_a_daemon_with_the_wrong_model, ARRAY_SIZE(mix_ups))
{
	const struct panel *wrong = &panels[mix_ups[_i][1]];

	rig_plug(&panels[mix_ups[_i][0]], 0);
	write_file(RIG_CONFIG, format("%s" BOTH_LINES, wrong->config));
	rig_launch(DRIVER_TOUCHD);
	sleep_for(SEC(2));

	const struct result result = RUN(SETUP, "--yes", "--size", "800x480");

	ck_assert_msg(result.status == 0, "%s%s", result.err, result.out);
	assert_contains(result.err, "Reloaded touchd");
	assert_contains(run_touchctl("status"), rig.panel->spec.family);
	rig_stop();
}

TEST(a_working_daemon_skips_the_scan_and_the_config_is_kept)
{
	rig_run(PANEL_SITRONIX, 0,
		"bus = " BOARD_ADAPTER_PARENT "\nint-gpio = GPIO27\nreset-gpio = GPIO17\n");

	const char *before = read_file(RIG_CONFIG);
	const struct result result = RUN(SETUP, "--yes");

	ck_assert_int_eq(result.status, 0);
	assert_contains(result.err, "not searched, as touchd is running: Sitronix");
	ck_assert_str_eq(read_file(RIG_CONFIG), before);
	rig_stop();
}

TEST(the_bus_is_scanned_if_the_daemon_runs_another_model)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	write_file(RIG_CONFIG, format("%s" BOTH_LINES, panels[PANEL_MSI].config));
	CONSOLE(SETUP, WIRED);
	console_answer("What now?", "quit");
	assert_console_exits(EXIT_FAILED);
	assert_contains(console_text(), "0x55 is already driven by touchd");
	rig_stop();
}

TEST(a_chip_on_spi_needs_no_search)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = " BOARD_SPI_NODE);
	ck_assert_int_eq(RUN(SETUP, "--yes").status, 0);
}

TEST(an_error_names_the_flag_or_file_of_a_bad_value)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = 1\nint-gpio = GPIO99");
	assert_contains(RUN(SETUP, "--yes").err, RIG_CONFIG ": int-gpio: no GPIO line is named");
	assert_contains(RUN(SETUP, "--int-gpio", "GPIO98").err, "--int-gpio: no GPIO line");
	ck_assert_int_eq(RUN(SETUP, "--int-gpio", "none").status, 0);
	rig_configure("bus = 7");
	assert_contains(RUN(SETUP, "--yes").err, RIG_CONFIG ": bus: /dev/i2c-7 does not exist");
}

TEST(without_a_user_calibration_is_saved_unasked)
{
	plug_unconfigured(PANEL_MSI);
	CONSOLE(SETUP, WIRED, "--model", "mi0700s4t", "--yes", "--calibrate");
	fake_user_calibrate(false, MIRROR_X);
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), "invert-x = yes\n");
}

TEST(the_address_of_the_chip_wins_over_that_of_the_profile)
{
	rig_plug(&panels[PANEL_FT5406], 0);
	write_file(RIG_CONFIG, "[panel]\nmodel = hyperpixel4sq\n");
	ck_assert_int_eq(RUN(SETUP, WIRED).status, 0);
	assert_contains(read_file(RIG_CONFIG), "address = 0x38\n");
}

TEST(the_range_and_matrix_of_the_old_panel_are_dropped)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	write_file(RIG_CONFIG, format("%srange-x = 800\n[axes]\ncalibration = 2 0 0 0 1 0\n",
				      panels[PANEL_GOODIX].config));
	ck_assert_int_eq(RUN(SETUP, WIRED).status, 0);
	assert_contains(read_file(RIG_CONFIG), "\n#range-x = 800\n");
	assert_contains(read_file(RIG_CONFIG), "\n#calibration = 2");
}

TEST(answers_are_taken_as_people_type_them)
{
	plug_unconfigured(PANEL_FT6X36);
	CONSOLE(SETUP);
	console_answer("or its chip?", "No");
	console_answer("Which bus", " i2c-1 ");
	console_answer("INT wired to?", "gpio 27");
	console_answer("RST wired to?", "No");
	console_answer("Which panel is it? [focaltech]", "Y");
	console_answer("size in pixels?", "320 * 480");
	console_answer("or round?", "Square");
	fake_user_sweep();
	console_answer("Calibrate now", "later");
	console_answer("Type y or n", " NO ");
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), "size-x = 320\nsize-y = 480\n");
	assert_contains(read_file(RIG_CONFIG), "shape = rectangle\n");
	assert_lacks(read_file(RIG_CONFIG), "reset-gpio");
}
