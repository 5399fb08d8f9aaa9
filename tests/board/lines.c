/* GPIO lines as real boards have them: oddly named, pulled the wrong way, or held by others. */
#include "board/run-touchctl.h"
#include "hw/gpio.h"
#include "support/harness.h"

static void plug_with_style(enum board_gpio_style style, const char *keys)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig.parts.gpio_style = style;
	rig_apply_parts();
	rig_configure(format("bus = 1\n%s", keys));
}

static const struct {
	enum board_gpio_style style;
	const char *int_gpio;
	const char *reset_gpio;
} typed[] = {
	{ STYLE_DEFAULT, "BCM27", "gpio 17" },
	{ STYLE_BEAGLEBONE, "P9_14", "p9.16" },
	{ STYLE_BEAGLEBONE, "P9_14 [ehrpwm1a]", "ehrpwm1b" },
	{ STYLE_MAINLINE_PI, "GPIO0", "BCM1" },
	{ STYLE_ALLWINNER, "PA0", "PA01" },
	{ STYLE_ROCKCHIP, "GPIO3_A0", "gpio3a1" },
};

TEST_EACH(a_line_is_found_by_the_name_that_people_type, ARRAY_SIZE(typed))
{
	plug_with_style(typed[_i].style, format("int-gpio = %s\nreset-gpio = %s",
						typed[_i].int_gpio, typed[_i].reset_gpio));
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	assert_contains(run_touchctl("status"), "on interrupts");
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	rig_stop();
}

static const struct {
	enum board_gpio_style style;
	const char *keys;
	const char *message;
} misses[] = {
	{ STYLE_BEAGLEBONE, "int-gpio = P9_15X",
	  "the nearest names are P9_15A, P9_15B; any line can be given as CHIP:OFFSET" },
	{ STYLE_BEAGLEBONE, "int-gpio = P8_14", "the nearest names are P9_14 [ehrpwm1a]; " },
	{ STYLE_DEFAULT, "int-gpio = GPOI27", "the nearest names are GPIO27; " },
	{ STYLE_DEFAULT, "int-gpio = PA0", "named 'PA0'; any line can be given as CHIP:OFFSET" },
	{ STYLE_ALLWINNER, "reset-gpio = PL1", "no GPIO line is named 'PL1'" },
	{ STYLE_DEFAULT, "reset-gpio = GPIO18", "the nearest names are GPIO17; " },
	{ STYLE_BEAGLEBONE, "reset-gpio = P8_16", "the nearest names are P9_16 [ehrpwm1b]; " },
	{ STYLE_ROCKCHIP, "reset-gpio = GPIO2_A1", "no GPIO line is named 'GPIO2_A1'" },
	{ STYLE_DEFAULT, "int-gpio = BCM17\nreset-gpio = GPIO17", "are the same line" },
	{ STYLE_DEFAULT, "int-gpio = GPIO27\nreset-gpio = BCM27", "are the same line" },
};

TEST_EACH(a_miss_drives_no_line_and_says_what_to_write, ARRAY_SIZE(misses))
{
	plug_with_style(misses[_i].style, misses[_i].keys);
	rig_launch(DRIVER_TOUCHD);
	process_await(rig.daemon, "waiting: ", 1);
	assert_contains(rig_log(), misses[_i].message);
	assert_contains(process_finish(start_touchctl(0, "doctor")).out, misses[_i].message);
	ck_assert_uint_eq(rig_chip()->counts.resets, 0);
	rig_stop();
}

static const struct {
	enum panel_index panel;
	const char *keys;
	enum board_bias bias;
} biases[] = {
	{ PANEL_SITRONIX, "", BIAS_PULL_UP },
	{ PANEL_FOCALTECH, "", BIAS_PULL_UP },
	{ PANEL_MSI, "", BIAS_PULL_UP },
	{ PANEL_GOODIX, "", BIAS_PULL_UP },
	{ PANEL_HYNITRON, "", BIAS_PULL_UP },
	{ PANEL_ILITEK, "", BIAS_PULL_UP },
	{ PANEL_EETI, "", BIAS_PULL_UP },
	{ PANEL_MAXTOUCH, "", BIAS_PULL_UP },
	{ PANEL_CST328, "", BIAS_PULL_UP },
	{ PANEL_XPT2046, "", BIAS_PULL_UP },
	{ PANEL_TSC2007, "", BIAS_PULL_UP },
	{ PANEL_STMPE, "", BIAS_PULL_UP },
	{ PANEL_MSI, "[msi]\nint-polarity = high", BIAS_PULL_DOWN },
	{ PANEL_MSI, "int-bias = pull-up\n[msi]\nint-polarity = high", BIAS_PULL_UP },
	{ PANEL_GOODIX, "int-bias = none", BIAS_NONE },
	{ PANEL_GOODIX, "int-bias = pull-down", BIAS_PULL_DOWN },
};

TEST_EACH(int_gets_the_bias_of_its_family_or_of_the_file, ARRAY_SIZE(biases))
{
	rig_run(biases[_i].panel, 0, format(BOTH_LINES "%s", biases[_i].keys));
	assert_touch_works();
	ck_assert_int_eq(rig_int_bias(), biases[_i].bias);
	rig_stop();
}

TEST_EACH(an_open_drain_int_works_only_with_the_pull_up, 2)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig.parts.int_is_open_drain = true;
	rig_apply_parts();
	rig_configure(_i ? BOTH_LINES "int-bias = none" : BOTH_LINES);
	rig_start(DRIVER_TOUCHD);
	rig_wait(SEC(3));
	assert_touch_works();
	assert_contains(run_touchctl("status"), _i ? "INT is stuck" : "on interrupts");
	rig_stop();
}

TEST_EACH(a_driver_that_cannot_set_a_bias_is_no_error, 2)
{
	rig_plug(&panels[PANEL_GOODIX], 0);
	rig.parts.bias_support = _i ? BIAS_REFUSED : BIAS_IGNORED;
	rig_apply_parts();
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	assert_contains(run_touchctl("status"), "on interrupts");
	ck_assert_int_eq(rig_int_bias(), BIAS_PULL_DOWN);
	rig_stop();
}

TEST_EACH(touchd_polls_while_something_else_holds_int, REPORT_MODEL_COUNT)
{
	struct gpio_line *line = NULL;
	struct error error;

	rig_plug(&panels[report_model_panels[_i]], 0);
	ck_assert_int_eq(gpio_open(&line, "GPIO27", GPIO_INPUT, &error), 0);
	rig_start(DRIVER_TOUCHD);
	assert_contains(rig_log(), "polling, because GPIO line GPIO27 is in use by 'board-tests'");
	rig_wait(MSEC(200));
	assert_touch_works();

	const char *diagnosis = run_touchctl("doctor");

	assert_contains(diagnosis,
			"warning lines        int-gpio: GPIO27 is in use by 'board-tests'");
	assert_lacks(format("%s%s", diagnosis, rig_log()), "overlay");
	gpio_close(line);
	run_touchctl("reload");
	process_await(rig.daemon, "on interrupts", 1);
	rig_stop();
}
