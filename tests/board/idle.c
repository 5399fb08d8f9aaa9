/* [idle], on a real backlight device. */
#include <signal.h>

#include "board/run-touchctl.h"
#include "support/harness.h"

#define BACKLIGHT "/sys/class/backlight/board-backlight/"
#define LIGHT BOTH_LINES "wake-backlight = board-backlight\n"
#define IDLE LIGHT "[idle]\ndim-after = 10\noff-after = 20\ndim-percent = 25\n"

/* bl_power and brightness. */
#define LIT "0\n20\n"
#define DIMMED "0\n5\n"
#define DARK "4\n5\n"

#define assert_light(expected)                                                                     \
	ck_assert_str_eq(format("%s%s", read_file(BACKLIGHT "bl_power"),                           \
				read_file(BACKLIGHT "brightness")),                                \
			 expected)

static void start(enum panel_index panel, const char *keys)
{
	shell("echo 0 >" BACKLIGHT "bl_power && echo 20 >" BACKLIGHT "brightness");
	rig_run(panel, 0, keys);
}

static void tap(void)
{
	rig_set_hand(hand_of(rig.panel, 1));
	rig_wait(MSEC(100));
	rig_set_hand(no_hand);
	rig_wait(MSEC(100));
}

static void stop(void)
{
	rig_stop();
	assert_light(LIT);
	ck_assert_str_eq(shell("ls /run/touchd | grep backlight || true"), "");
}

TEST_EACH(it_dims_and_goes_dark_and_only_the_dark_touch_is_swallowed, REPORT_MODEL_COUNT)
{
	start(report_model_panels[_i], IDLE);
	tap();
	rig_wait(MSEC(9700));
	assert_light(LIT);
	rig_wait(MSEC(400));
	assert_light(DIMMED);
	tap();
	assert_light(LIT);
	ck_assert_uint_eq(rig.viewer.ups, 2);
	rig_wait(MSEC(19700));
	assert_light(DIMMED);
	rig_wait(MSEC(400));
	assert_light(DARK);
	tap();
	assert_light(LIT);
	rig_wait(SEC(1));
	ck_assert_uint_eq(rig.viewer.downs, 2);
	assert_touch_works();
	rig_wait(SEC(21));
	assert_light(DARK);
	stop();
}

TEST_EACH(either_time_works_alone, 2)
{
	start(PANEL_FOCALTECH, _i ? LIGHT "[idle]\noff-after = 5" : LIGHT "[idle]\ndim-after = 5");
	rig_wait(SEC(15));
	assert_light(_i ? "4\n20\n" : "0\n4\n");
	stop();
}

TEST(a_resting_finger_keeps_the_screen_lit)
{
	start(PANEL_FOCALTECH, LIGHT "[idle]\noff-after = 2");
	ck_assert(rig_touch(hand_of(rig.panel, 1)));
	rig_wait(SEC(4));
	ck_assert(rig_touch(no_hand));
	rig_wait(MSEC(1900));
	assert_light(LIT);
	stop();
}

enum recovery_way {
	BY_RESTART,
	BY_RESTART_WITH_ERRORS,
	BY_OPTION,
	WAY_COUNT
};

TEST_EACH(the_screen_is_lit_again_after_a_crash, 2 * WAY_COUNT)
{
	start(PANEL_FOCALTECH, IDLE);
	rig_wait(SEC(_i % 2 ? 25 : 15));
	process_stop(rig.daemon, SIGKILL);
	assert_light(_i % 2 ? DARK : DIMMED);
	if (_i / 2 == BY_RESTART) {
		rig_start(DRIVER_TOUCHD);
		assert_light(LIT);
		stop();
		return;
	}
	write_file(RIG_CONFIG, "oops");
	if (_i / 2 == BY_OPTION)
		ck_assert_int_eq(RUN(TOUCHD, "-c", RIG_CONFIG, "--restore-backlight").status, 0);
	else
		ck_assert_int_eq(RUN(TOUCHD, "-c", RIG_CONFIG).status, EXIT_CONFIG);
	assert_light(LIT);
}

TEST(a_second_touchd_leaves_the_saved_brightness_to_the_first)
{
	start(PANEL_FOCALTECH, IDLE);
	rig_wait(SEC(12));
	ck_assert_int_eq(RUN(TOUCHD, "-c", RIG_CONFIG).status, EXIT_FAILED);
	ck_assert_int_eq(RUN(TOUCHD, "-c", RIG_CONFIG, "--restore-backlight").status, 0);
	rig_wait(SEC(12));
	process_stop(rig.daemon, SIGKILL);
	assert_light(DARK);
	ck_assert_int_eq(RUN(TOUCHD, "-c", RIG_CONFIG, "--restore-backlight").status, 0);
	assert_light(LIT);
}

TEST(the_screen_goes_dark_while_the_chip_sleeps_and_wakes_with_it)
{
	start(PANEL_SITRONIX, IDLE);
	run_touchctl("sleep");
	rig_wait(SEC(30));
	assert_light(DARK);
	run_touchctl("wake");
	assert_light(LIT);
	stop();
}

TEST(a_start_leaves_alone_what_another_program_has_turned_off)
{
	shell("echo 4 >" BACKLIGHT "bl_power && echo 20 >" BACKLIGHT "brightness");
	rig_run(PANEL_FOCALTECH, 0, IDLE);
	rig_wait(SEC(25));
	rig_stop();
	assert_light("4\n20\n");
}

TEST(a_reload_lights_the_screen_even_if_idle_is_gone)
{
	start(PANEL_FOCALTECH, IDLE);
	rig_wait(SEC(25));
	rig_configure(BOTH_LINES);
	run_touchctl("reload");
	rig_wait(SEC(25));
	assert_light(LIT);
	stop();
}

TEST(the_screen_is_lit_while_no_touch_could_wake_it)
{
	start(PANEL_FOCALTECH, IDLE);
	rig_wait(SEC(25));
	RIG_SET(faults.hung, true);
	rig_wait(SEC(8));
	ck_assert_uint_eq(rig_chip()->counts.resets, 2);
	assert_light(DARK);
	RIG_SET(faults.unplugged, true);
	rig_wait(SEC(10));
	assert_light(LIT);
	rig_wait(SEC(30));
	assert_light(LIT);
	RIG_SET(faults.unplugged, false);
	rig_wait(SEC(30));
	assert_light(DARK);
	stop();
}

TEST(what_another_program_does_to_the_backlight_counts)
{
	start(PANEL_FOCALTECH, IDLE);
	rig_wait(SEC(25));
	shell("echo 0 >" BACKLIGHT "bl_power");
	rig_wait(SEC(3));
	assert_light(LIT);
	rig_wait(SEC(10));
	assert_light(DIMMED);
	shell("echo 28 >" BACKLIGHT "brightness");
	tap();
	assert_light("0\n28\n");
	rig_wait(SEC(11));
	assert_light("0\n7\n");
	rig_stop();
}

TEST(a_calibration_keeps_the_screen_lit_and_an_inhibit_does_not)
{
	start(PANEL_FOCALTECH, IDLE);
	run_touchctl("inhibit on");
	rig_wait(SEC(25));
	tap();
	assert_light(DARK);
	run_touchctl("inhibit off");

	const struct process calibrate =
		START(TOUCHCTL, "calibrate", "-c", RIG_CONFIG, "--dry-run", "--timeout", "100");

	rig_wait(SEC(30));
	assert_light(LIT);
	process_stop(calibrate, SIGINT);
	stop();
}

TEST(the_screen_stays_lit_if_its_brightness_cannot_be_saved)
{
	start(PANEL_FOCALTECH, IDLE);
	shell("mount -t tmpfs -o ro full /run/touchd");
	rig_wait(SEC(25));
	shell("umount /run/touchd");
	assert_light(LIT);
	assert_contains(rig_log(), ".backlight: cannot write it");
	stop();
}
