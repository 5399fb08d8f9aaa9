/* A new user walks through touchctl setup in a terminal, with each wiring mistake in turn. */
#include <signal.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "hw/gpio.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define SETUP_WORDS "setup", "--config", RIG_CONFIG, "--no-service"
#define SETUP "env", "NO_COLOR=1", TOUCHCTL, SETUP_WORDS
#define AS_NOBODY "setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"
#define SLIDE "Slide one finger"
#define CALIBRATE "Calibrate now? [Y/n] "

enum {
	ENTERS_MAX = 40
};

static void plug_unconfigured(enum panel_index panel, uint32_t quirks)
{
	rig_plug(&panels[panel], quirks);
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
}

static void answer_lines(const char *int_line, const char *reset_line)
{
	console_answer("INT wired to?", int_line);
	console_answer("RST wired to?", reset_line);
}

static void start_with_lines(const char *int_line, const char *reset_line)
{
	CONSOLE(SETUP);
	console_answer("or its chip?", "");
	console_answer("Which bus", "");
	answer_lines(int_line, reset_line);
}

/* Takes every default until setup exits, and returns its exit status. */
static int press_only_enter(bool touches)
{
	static const char *const prompts[] = { SLIDE, CALIBRATE, "] ", "Which panel is it? \r",
					       NULL };
	unsigned int enters = 0;

	for (const char *prompt; (prompt = console_await_any(prompts));) {
		require(++enters < ENTERS_MAX, "setup goes round in circles:\n%s", console_tail());
		if (strcmp(prompt, SLIDE) != 0)
			console_type("\n");
		else if (touches)
			fake_user_slide_round_edge();
		if (touches && strcmp(prompt, CALIBRATE) == 0)
			fake_user_calibrate(strstr(read_file(RIG_CONFIG), "dem480480f"), 0);
	}
	return console_finish();
}

static void assert_ends_with_working_touch(void)
{
	ck_assert_msg(press_only_enter(true) == EXIT_DONE, "%s", console_tail());
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	rig_stop();
}

static void assert_lines_are(const char *int_line, const char *reset_line)
{
	const char *config = read_file(RIG_CONFIG);

	assert_contains(config, int_line ? format("\nint-gpio = %s\n", int_line) : "\n#int-gpio");
	assert_contains(config,
			reset_line ? format("\nreset-gpio = %s\n", reset_line) : "\n#reset-gpio");
}

/* One for each way through the questions: a profile, a size to guess, consent, a dozing chip. */
static const enum panel_index found_by_search[] = { PANEL_SITRONIX, PANEL_FOCALTECH, PANEL_GOODIX,
						    PANEL_HYNITRON, PANEL_CST328 };

TEST_EACH(only_enter_is_enough_for_a_chip_that_can_be_identified, ARRAY_SIZE(found_by_search))
{
	plug_unconfigured(found_by_search[_i], 0);
	rig_keep_awake();
	CONSOLE(SETUP);
	assert_ends_with_working_touch();
	assert_lacks(read_file(RIG_CONFIG), "address");
}

TEST(only_enter_ends_if_nobody_touches_the_panel)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	CONSOLE(SETUP, "--timeout", "1");
	ck_assert_int_eq(press_only_enter(false), EXIT_FAILED);
	assert_contains(console_text(), "it remembers your answers");
}

TEST(only_enter_ends_if_calibration_keeps_failing)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	CONSOLE(SETUP, "--bus", "1", "--model", "dem480480f", "--timeout", "3");
	answer_lines("", "");
	fake_user_sweep();
	ck_assert_int_eq(press_only_enter(false), EXIT_DONE);
	ck_assert_uint_eq(count_of(console_text(), "Try again?"), 2);
}

TEST(only_enter_ends_at_a_default_that_is_wrong_or_missing)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = 1\nint-gpio = GPIO99");
	CONSOLE(SETUP);
	ck_assert_int_eq(press_only_enter(false), EXIT_FAILED);
	assert_contains(console_text(), "To go on without INT, answer 'none'");
	rig.parts.twin = TWIN_SECOND;
	rig_apply_parts();
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
	CONSOLE(SETUP);
	console_answer("or its chip?", "");
	console_answer("Which bus", "\n\n");
	console_await("nothing was changed");
	assert_console_exits(EXIT_FAILED);
}

TEST(a_wrong_int_line_is_asked_for_again)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	start_with_lines("GPIO22", "GPIO17");
	console_answer("Which panel", "");
	fake_user_sweep();
	console_await("INT did not fire");
	console_answer("What now? [change]", "");
	console_answer("INT wired to? [GPIO22]", "GPIO27");
	assert_ends_with_working_touch();
	assert_lines_are("GPIO27", "GPIO17");
	ck_assert_uint_eq(count_of(console_text(), "Which panel"), 1);
}

TEST(only_enter_goes_on_without_lines_that_do_nothing)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	RIG_SET(faults.wire, WIRE_BROKEN);
	CONSOLE(SETUP, "--int-gpio", "GPIO27", "--reset-gpio", "GPIO22");
	assert_ends_with_working_touch();
	assert_lines_are(NULL, NULL);
}

TEST(swapped_lines_are_asked_for_again)
{
	plug_unconfigured(PANEL_GOODIX, 0);
	start_with_lines("GPIO17", "GPIO27");
	console_answer("Identify the chip", "");
	console_answer("Which panel", "");
	console_answer("or round?", "");
	console_answer("What now? [change]", "C");
	answer_lines("GPIO27", "GPIO17");
	RIG_SET(counts.violations, 0);
	assert_ends_with_working_touch();
	assert_lines_are("GPIO27", "GPIO17");
}

TEST(a_reset_line_that_is_in_use_is_asked_for_again)
{
	struct gpio_line *line = NULL;
	struct error error;

	plug_unconfigured(PANEL_SITRONIX, 0);
	ck_assert_int_eq(gpio_open(&line, "GPIO22", GPIO_INPUT, &error), 0);
	start_with_lines("GPIO27", "GPIO22");
	console_await("GPIO22 is in use");
	console_answer("What now?", "change");
	console_answer("Which bus", "");
	console_answer("INT wired to? [GPIO27]", "");
	console_answer("RST wired to? [GPIO22]", "GPIO17");
	assert_ends_with_working_touch();
	assert_lines_are("GPIO27", "GPIO17");
}

TEST(a_wrong_bus_is_asked_for_again)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	rig.parts.twin = TWIN_SECOND;
	rig_apply_parts();
	CONSOLE(SETUP, "--bus", "2");
	answer_lines("GPIO27", "GPIO17");
	console_await("/dev/i2c-2: nothing answers");
	console_answer("What now?", "change");
	console_answer("Which bus", "1");
	assert_ends_with_working_touch();
	assert_lines_are("GPIO27", "GPIO17");
}

TEST(a_chip_without_power_is_found_once_it_has_some)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	RIG_SET(faults.unplugged, true);
	start_with_lines("GPIO27", "GPIO17");
	console_await("What now? [retry] ");
	RIG_SET(faults.unplugged, false);
	console_type("\n");
	assert_ends_with_working_touch();
}

TEST(a_dozing_chip_is_found_under_a_finger)
{
	plug_unconfigured(PANEL_HYNITRON, QUIRK_LEFT_ASLEEP);
	start_with_lines("", "");
	console_await("keep a finger on the panel");
	console_await("What now? [retry] ");
	rig_set_hand(hand_of(rig.panel, 1));
	console_wait(MSEC(100));
	console_type("\n");
	console_await("0x15: Hynitron");
	rig_set_hand(no_hand);
	console_wait(MSEC(100));
	rig_keep_awake();
	assert_ends_with_working_touch();
}

TEST(a_wrong_panel_is_asked_for_again)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	start_with_lines("GPIO27", "GPIO17");
	console_answer("Which panel", "mi0700s4t");
	console_await("failed  answer");
	assert_ends_with_working_touch();
	assert_contains(read_file(RIG_CONFIG), "\nmodel = dem480480f\n");
}

TEST(an_active_high_reset_is_no_mistake)
{
	plug_unconfigured(PANEL_MSI, QUIRK_RESET_HIGH);
	start_with_lines("GPIO27", "GPIO17");
	ck_assert_msg(press_only_enter(true) == EXIT_DONE, "%s", console_tail());
	assert_contains(console_text(), "GPIO17 resets the chip");
}

TEST(a_missing_permission_can_be_granted_meanwhile)
{
	plug_unconfigured(PANEL_SITRONIX, 0);
	/* The build may be in a home directory that others cannot enter. */
	shell("cp -rL '" TOUCHCTL "' '" BUILD_DIR "/panels' . && chmod -R a+rwX .");
	CONSOLE(AS_NOBODY, "env", "NO_COLOR=1", "./touchctl", SETUP_WORDS);
	console_answer("or its chip?", "");
	console_answer("Which bus", "");
	console_answer("INT wired to?", "GPIO27");
	console_await("permission denied");
	answer_lines("none", "none");
	console_await("/dev/i2c-1: permission denied");
	console_await("What now? [retry] ");
	shell("chmod 666 /dev/i2c-1");
	console_type("\n");
	console_answer("Which panel", "");
	console_await("you cannot open /dev/uinput");
	console_answer("What now? [retry]", "skip");
	ck_assert_int_eq(press_only_enter(true), EXIT_FAILED);
	assert_contains(console_text(), "touches fill 480x480");
	assert_contains(console_text(), "Your answers are saved, but a check has failed");
}

TEST(an_edit_that_the_doctor_advises_is_taken_over)
{
	plug_unconfigured(PANEL_FT5406, QUIRK_SHORT_READS);
	CONSOLE(SETUP, "--bus", "1", "--protocol", "focaltech", "--size", "800x480", "--shape",
		"rect");
	answer_lines("", "");
	console_await("set split-read = yes");
	console_await("What now? [change] ");
	write_file(RIG_CONFIG, format("%s[focaltech]\nsplit-read = yes\n", read_file(RIG_CONFIG)));
	console_type("retry\n");
	fake_user_sweep();
	console_answer(CALIBRATE, "");
	fake_user_calibrate(false, MIRROR_X);
	ck_assert_int_eq(press_only_enter(true), EXIT_DONE);
	assert_contains(read_file(RIG_CONFIG), "split-read = yes\n");
	assert_contains(read_file(RIG_CONFIG), "invert-x = yes\n");
}

static const struct {
	const char *keys;
	int signal;
	int status;
} ways_to_give_up[] = {
	{ "quit\n", 0, EXIT_FAILED },
	{ "\004", 0, EXIT_FAILED },
	{ "\003", 0, 128 + SIGINT },
	{ "", SIGHUP, 128 + SIGHUP },
};

TEST_EACH(giving_up_leaves_a_working_panel_as_it_was, ARRAY_SIZE(ways_to_give_up))
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);

	const char *before = read_file(RIG_CONFIG);

	start_with_lines("", "GPIO22");
	console_answer("Which panel", "");
	console_await("failed  reset");
	console_await("What now?");
	console_type(ways_to_give_up[_i].keys);
	kill(console_pid(), ways_to_give_up[_i].signal);
	assert_console_exits(ways_to_give_up[_i].status);
	assert_contains(console_text(), "is as it was before");
	ck_assert_str_eq(read_file(RIG_CONFIG), before);
	assert_contains(read_file(RIG_CONFIG ".bak"), "reset-gpio = GPIO22\n");
	rig_wait(MSEC(500));
	/* The doctor may have pinged the chip while a reload was resetting it. */
	RIG_SET(counts.violations, 0);
	assert_contains(run_touchctl("doctor"), "GPIO17 resets the chip");
	assert_touch_works();
	rig_stop();
}

TEST(a_setup_without_a_user_that_fails_does_the_same)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);

	const char *before = read_file(RIG_CONFIG);

	ck_assert_int_eq(RUN(SETUP, "--model", "mi0700s4t").status, EXIT_FAILED);
	ck_assert_str_eq(read_file(RIG_CONFIG), before);
	assert_contains(run_touchctl("info"), "firmware");
	RIG_SET(counts.violations, 0);
	ck_assert(rig_open_device(SEC(1)));
	assert_touch_works();
	rig_stop();
}
