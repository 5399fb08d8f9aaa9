/* touchctl doctor. Each test causes a fault on the virtual board and checks the diagnosis. */
#include <signal.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "hw/gpio.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG

enum {
	NOBODY = 65534
};

/* The failed check must be the last line of the output. */
static void assert_last_line(const char *out, const char *check, const char *message)
{
	const char *line = strstr(out, format("failed  %-13s", check));

	ck_assert_msg(line && count_of(line, "\n") == 1 && strstr(line, message),
		      "no '%s' at %s in:\n%s", message, check, out);
}

static void assert_stops_at(const char *check, const char *message)
{
	const struct result result = RUN(DOCTOR);

	assert_last_line(result.out, check, message);
	ck_assert_int_eq(result.status, EXIT_FAILED);
}

static const char *run_doctor_with_sweep(int status)
{
	CONSOLE("env", "NO_COLOR=1", DOCTOR);
	fake_user_sweep();
	assert_console_exits(status);
	return console_text();
}

/* The chip checks must give the same diagnosis with and without a running daemon. */
static void launch_if(bool with_daemon)
{
	if (!with_daemon)
		return;
	rig_launch(DRIVER_TOUCHD);
	sleep_for(SEC(2));
}

static void stop_if(bool with_daemon)
{
	if (with_daemon)
		rig_stop();
}

TEST_EACH(a_healthy_panel_of_each_family_passes, FAMILY_COUNT)
{
	rig_plug(&panels[_i], 0);
	assert_stops_at("service", "touchd is not running");
	rig_start(DRIVER_TOUCHD);

	const struct result result = RUN(DOCTOR, "--json");

	ck_assert_msg(result.status == 0, "%s", result.out);
	assert_contains(result.out, "{\"check\":\"interrupt\",\"result\":\"skipped\"");
	assert_contains(result.out, panel_has(rig.panel, PANEL_NO_RESET_PIN)
					    ? "have no reset pin"
					    : "GPIO17 resets the chip");
	ck_assert_uint_eq(count_of(result.out, "\"warning\""),
			  panel_has(rig.panel, PANEL_RESISTIVE));
	assert_contains(result.out, "],\"healthy\":true}");
	assert_contains(run_doctor_with_sweep(0), "GPIO27 fires on a touch");
	assert_contains(console_text(), panel_has(rig.panel, PANEL_RESISTIVE) ? "is not calibrated"
									      : "touches fill");
	rig_wait(MSEC(100));
	ck_assert_uint_eq(rig.viewer.downs, 0);
	assert_touch_works();
	rig_stop();
}

TEST(a_chip_on_spi)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = " BOARD_SPI_NODE);
	RIG_SET(faults.unplugged, true);
	assert_stops_at("answer", "recovering");
	RIG_SET(faults.unplugged, false);
	assert_stops_at("service", "touchd is not running");
}

TEST_EACH(a_missing_module, 2)
{
	const char *module = _i ? "uinput" : "i2c-dev";

	rig_plug(&panels[PANEL_SITRONIX], 0);
	shell(format("rmmod %s", module));

	const struct result result = RUN(DOCTOR);

	shell(format("modprobe %s", module));
	assert_last_line(result.out, "modules", format("run 'sudo modprobe %s'", module));
}

TEST(a_missing_node)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = 7");
	assert_stops_at("nodes", "/dev/i2c-1 (" BOARD_ADAPTER_NAME ")");
	rig_configure("bus = 1\nint-gpio = GPIO99");
	assert_stops_at("nodes", "int-gpio: no GPIO line is named 'GPIO99'");
	rig_configure("bus = 1\nint-gpio = " BOARD_GPIO_LABEL ":99");
	assert_stops_at("lines", "has no line 99");
	rig.parts.adapter = ADAPTER_NONE;
	rig_apply_parts();
	assert_stops_at("nodes", "there is no I2C bus");
}

TEST(a_user_without_permission)
{
	rig_plug(&panels[PANEL_FT5406], 0);
	assert_last_line(
		process_finish(process_start_as(NOBODY, (const char *const[]){ DOCTOR, NULL })).out,
		"permissions", "you cannot open /dev/i2c-1; use sudo");
}

TEST(inhibited_touch)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	run_touchctl("inhibit on");
	assert_stops_at("daemon", "touch is inhibited; run 'touchctl inhibit off'");
	run_touchctl("inhibit off");
	run_doctor_with_sweep(0);
	ck_assert_int_eq(RUN(DOCTOR).status, 0);
	rig_stop();
}

static const char *const edits[][2] = {
	{ "bus = /dev/i2c-1\nint-gpio = EXPANDER\nreset-gpio = GPIO17\n", "touch.int-gpio" },
	{ "bus = /dev/i2c-1\nint-gpio = GPIO27\n", "touch.reset-gpio" },
	{ BOTH_LINES "[axes]\nrotate = 90\n", "axes.rotate" },
	{ BOTH_LINES "[keys]\nbutton1 = KEY_BACK\n", "keys.button1" },
	{ BOTH_LINES "[sitronix]\npwm0 = 9\n", "sitronix.pwm0" },
};

TEST(an_edit_that_the_daemon_has_not_loaded)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	for (size_t i = 0; i < ARRAY_SIZE(edits); i++) {
		rig_configure(edits[i][0]);
		assert_stops_at("daemon",
				format("(%s differs); run 'touchctl reload'", edits[i][1]));
	}
	run_touchctl("reload");
	ck_assert_int_eq(RUN(DOCTOR).status, 0);
	rig_stop();
}

TEST(comments_defaults_display_keys_and_set_need_no_reload)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	run_touchctl("set pwm0 9");
	rig_configure("# The kiosk\n" BOTH_LINES "[axes]\nrotate = 0\n[display]\nreset-gpio = A\n");
	assert_contains(RUN(DOCTOR).out, "ok      daemon ");
	rig_stop();
}

TEST(a_bound_kernel_driver)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig_start(DRIVER_LINUX);
	assert_stops_at("driver", "0x38 is held by the kernel driver edt_ft5x06");
	rig_stop();
}

TEST_EACH(a_busy_line, 2)
{
	struct gpio_line *line = NULL;
	struct error error;

	rig_plug(&panels[PANEL_SITRONIX], 0);
	ck_assert_int_eq(gpio_open(&line, "GPIO17", GPIO_INPUT, &error), 0);
	launch_if(_i);
	assert_stops_at("lines", "reset-gpio: GPIO17 is in use by 'board-tests'");
	stop_if(_i);
}

static const struct {
	enum panel_index chip;
	const char *advice;
} silent_chips[] = {
	{ PANEL_SITRONIX, "at 0x55 on /dev/i2c-1; check the panel's power, that SDA and SCL are "
			  "not swapped, and that reset-gpio" },
	{ PANEL_GOODIX, "no answer at 0x5d on /dev/i2c-1; check the panel's power" },
	{ PANEL_HYNITRON, "no answer at 0x15 on /dev/i2c-1; check the panel's power" },
	{ PANEL_TSC2007, "check the panel's power, and that SDA and SCL are not swapped\n" },
	{ PANEL_XPT2046, "the touch chip's chip select and not the display's" },
};

TEST_EACH(no_answer, ARRAY_SIZE(silent_chips))
{
	rig_plug(&panels[silent_chips[_i].chip], 0);
	RIG_SET(faults.unplugged, true);
	launch_if(_i % 2);
	assert_stops_at("answer", silent_chips[_i].advice);
	stop_if(_i % 2);
}

TEST_EACH(an_answer_at_another_address, 2)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure(BOTH_LINES "address = 0x56");
	launch_if(_i);
	assert_stops_at("answer", "set address = 0x55");
	stop_if(_i);
	rig_plug(&panels[PANEL_GOODIX], 0);
	write_file(RIG_CONFIG, format("%sbus = 1\n", panels[PANEL_MSI].config));
	launch_if(_i);
	assert_stops_at("answer",
			"no answer at 0x5c, but something answers at 0x5d, an address of Goodix");
	stop_if(_i);
}

/* The file names a family with plain registers, one with commands, and two whose probes write. */
TEST_EACH(the_wrong_family_is_named_and_not_written_to, FAMILY_COUNT)
{
	static const enum panel_index named[] = { PANEL_FOCALTECH, PANEL_ILITEK, PANEL_GOODIX,
						  PANEL_EETI };
	const bool has_harmless_id = !panel_has(&panels[_i], PANEL_NO_ID) && _i != PANEL_GOODIX &&
				     _i != PANEL_EETI && _i != PANEL_MAXTOUCH && _i != PANEL_CST328;
	/* No file can put a chip that is on SPI at an address. */
	const struct panel *chip = &panels[_i == PANEL_XPT2046 ? PANEL_NS2009 : _i];

	rig_plug(chip, 0);
	rig_keep_awake();
	for (size_t i = 0; i < ARRAY_SIZE(named); i++) {
		const struct panel *wrong = &panels[named[i]];

		/* Some FocalTech modules do have the address of the chips without an id. */
		if (strcmp(wrong->spec.family, chip->spec.family) == 0 ||
		    (named[i] == PANEL_FOCALTECH && panel_has(chip, PANEL_NO_ID)))
			continue;
		write_file(RIG_CONFIG, format("%sbus = 1\naddress = 0x%02x\n", wrong->config,
					      chip->spec.address));
		assert_stops_at("family", has_harmless_id
						  ? format("protocol = %s", chip->spec.family)
						  : "tries the other families");
		ck_assert_uint_eq(rig_chip()->counts.writes + rig_chip()->counts.violations, 0);
	}
}

TEST(the_wrong_family_under_a_daemon)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	write_file(RIG_CONFIG,
		   format("%s" BOTH_LINES "address = 0x55\n", panels[PANEL_FT5406].config));
	launch_if(true);
	assert_stops_at("family", "set protocol = sitronix");
	rig_stop();
}

TEST(a_chip_that_its_driver_must_wake_is_no_fault)
{
	rig_plug(&panels[PANEL_MSI], QUIRK_RESET_HIGH);
	assert_stops_at("service", "touchd is not running");
	rig_plug(&panels[PANEL_HYNITRON], 0);
	sleep_for(SEC(5));
	assert_stops_at("service", "touchd is not running");
	rig_plug(&panels[PANEL_HYNITRON], 0);
	rig_configure("bus = 1");
	sleep_for(SEC(5));
	assert_contains(RUN(DOCTOR).out, "skipped answer       no answer at 0x15, but Hynitron");
	CONSOLE(DOCTOR);
	console_await("Touch the panel");
	fake_user_tap((struct position){ 0.5, 0.5 }, 0);
	console_await("a chip answers at 0x15");
	fake_user_sweep();
	console_await("touchd is not running");
	console_finish();
}

/* One for each report model, and for a level as well as a pulse. */
static const enum panel_index int_users[] = { PANEL_SITRONIX, PANEL_FOCALTECH, PANEL_GOODIX,
					      PANEL_MAXTOUCH, PANEL_XPT2046 };

TEST_EACH(an_int_that_does_not_fire, ARRAY_SIZE(int_users))
{
	rig_plug(&panels[int_users[_i]], 0);
	RIG_SET(faults.wire, WIRE_BROKEN);
	launch_if(_i % 2);
	assert_last_line(run_doctor_with_sweep(EXIT_FAILED), "interrupt",
			 "INT did not fire on a touch; check its wire to GPIO27");
	stop_if(_i % 2);
}

TEST(other_faults_of_int_need_no_finger)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	RIG_SET(faults.wire, WIRE_STUCK_LOW);
	assert_stops_at("interrupt", "INT is stuck");
	RIG_SET(faults.wire, WIRE_GOOD);
	rig_configure("bus = 1\nint-gpio = EXPANDER");
	assert_contains(
		RUN(DOCTOR).out,
		"warning interrupt    touchd polls, because GPIO line EXPANDER cannot interrupt");
	CONSOLE(DOCTOR, "--timeout", "2");
	console_await("the chip reported no touch");
	assert_console_exits(EXIT_FAILED);
}

TEST(the_wrong_range)
{
	rig_plug(&panels[PANEL_MSI], 0);
	rig_configure(BOTH_LINES "size-x = 800\nsize-y = 480");
	assert_last_line(run_doctor_with_sweep(EXIT_FAILED), "range",
			 "beyond the range of 800x480");
	rig_configure(BOTH_LINES "size-x = 1280\nsize-y = 800");
	assert_last_line(run_doctor_with_sweep(EXIT_FAILED), "range", "reach only 992,581");
	rig_plug(&panels[PANEL_TST421], 0);
	write_file(RIG_CONFIG, format("%sbus = 1\n", panels[PANEL_SITRONIX].config));
	assert_contains(RUN(DOCTOR).out, "warning range        the chip reports 720x720");
}
