/* Keys, palms, inhibiting and waking the backlight, as programs see them. */
#include <signal.h>

#include "board/run-touchctl.h"
#include "display/analyser.h"
#include "support/harness.h"

#define BACKLIGHT "/sys/class/backlight/board-backlight/"

static void hold(struct hand hand)
{
	rig_set_hand(hand);
	rig_wait(MSEC(100));
}

static const enum panel_index with_buttons[] = { PANEL_SITRONIX, PANEL_MSI, PANEL_GOODIX };

TEST_EACH(a_button_is_a_key_of_a_second_device_and_a_fault_releases_it, ARRAY_SIZE(with_buttons))
{
	rig_run(with_buttons[_i], 0, BOTH_LINES "[keys]\nbutton2 = KEY_BACK");
	rig_open_keypad();
	ck_assert_str_eq(libevdev_get_name(rig.keypad), "touchd touchscreen keys");
	hold((struct hand){ .buttons = 2 });
	RIG_SET(faults.lose_lift_edge, true);
	hold(no_hand);
	hold((struct hand){ .buttons = 2 });
	RIG_SET(faults.unplugged, true);
	rig_wait(MSEC(250));
	ck_assert_str_eq(rig.keys.text, "+KEY_BACK -KEY_BACK +KEY_BACK -KEY_BACK ");
	ck_assert_uint_eq(rig.viewer.downs, 0);
	rig_stop();
}

TEST(a_hynitron_gesture_is_a_click_or_a_key_even_from_a_doze)
{
	rig_run(PANEL_HYNITRON, 0,
		BOTH_LINES "[hynitron]\ndoze = yes\n[keys]\nswipe-up = KEY_HOME");
	rig_open_keypad();
	rig_wait(SEC(20));
	hold((struct hand){ 0, { { 0, 50, 60 } }, .gesture = 5 });
	hold(no_hand);
	rig_wait(SEC(20));
	hold((struct hand){ 0, { { 0, 50, 20 } }, .gesture = 1 });
	ck_assert(rig.viewer.downs == 1 && rig.viewer.ups == 1);
	ck_assert_str_eq(rig.keys.text, "+KEY_HOME -KEY_HOME ");
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	rig_stop();
}

TEST_EACH(a_swipe_and_a_long_press_are_keys_on_every_report_model, REPORT_MODEL_COUNT)
{
	struct hand hand = { 1, { { 0, 10, 50 } } };

	rig_run(report_model_panels[_i], 0,
		BOTH_LINES "[filter]\njitter = 3\ndebounce-ms = 30\n"
			   "[keys]\nswipe-right = KEY_BACK\nlong-press = KEY_MENU");
	rig_open_keypad();
	for (int step = 0; step < 10; step++) {
		hand.fingers[0].x += rig.panel->spec.size_x / 20;
		rig_set_hand(hand);
		rig_wait(MSEC(20));
	}
	hold(no_hand);
	hold(hand);
	rig_wait(SEC(1));
	hold(no_hand);
	ck_assert_str_eq(rig.keys.text, "+KEY_BACK -KEY_BACK +KEY_MENU -KEY_MENU ");
	ck_assert(rig.viewer.downs == 2 && rig.viewer.ups == 2);
	rig_stop();
}

TEST(the_pointer_device_comes_and_goes_with_a_reload)
{
	const char *count = "grep -c 'touchd touchscreen pointer' /proc/bus/input/devices || true";

	rig_run(PANEL_GOODIX, 0, BOTH_LINES);
	ck_assert_str_eq(shell(count), "0\n");
	for (int round = 0; round < 2; round++) {
		rig_configure(round ? BOTH_LINES : BOTH_LINES "[keys]\nlong-press = BTN_RIGHT");
		run_touchctl("reload");
		rig_wait(SEC(1));
		ck_assert_str_eq(shell(count), round ? "0\n" : "1\n");
	}
	assert_touch_works();
	rig_stop();
}

TEST(pressure_is_an_axis_when_asked_for)
{
	rig_run(PANEL_MSI, 0, BOTH_LINES "pressure = yes");
	ck_assert_int_eq(libevdev_get_abs_maximum(rig.device, ABS_MT_PRESSURE), 255);
	ck_assert(rig_touch((struct hand){ 1, { { 0, 10, 10, 200 } } }));
	ck_assert_int_eq(rig.viewer.contacts[0].pressure, 200);
	rig_stop();
}

TEST(all_flags_show_in_a_dump)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES "[sitronix]\nproximity = yes");

	const struct process dump = START(TOUCHD, "--config", RIG_CONFIG, "--dump");

	process_await(dump, "running", 1);
	hold((struct hand){ .near = true, .water = true, .buttons = 0x81, .gesture = 9 });
	process_await(dump, "none [water] [proximity] [button1] [button8] [gesture tap] ->", 1);
	hold((struct hand){ .palm = true });
	process_await(dump, "[palm]", 1);
	process_stop(dump, SIGINT);
	rig_stop();
}

TEST(inhibit_lasts_through_a_reload_and_a_fault)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	ck_assert(rig_touch(hand_of(rig.panel, 2)));
	run_touchctl("inhibit on");
	run_touchctl("reload");
	RIG_SET(faults.hung, true);
	rig_wait(SEC(3));
	hold(no_hand);
	hold(hand_of(rig.panel, 1));
	assert_contains(run_touchctl("status --json"), "\"inhibited\":true");
	run_touchctl("inhibit off");
	hold(hand_of(rig.panel, 3));
	hold(no_hand);
	ck_assert(rig.viewer.downs == 2 && rig.viewer.ups == 2 && rig.viewer.cancels == 0);
	assert_touch_works();
	rig_stop();
	assert_touchctl_fails("inhibit on", 1, "no touchd runs with");
}

TEST_EACH(inhibit_for_some_seconds_ends_by_itself, REPORT_MODEL_COUNT)
{
	rig_run(report_model_panels[_i], 0, BOTH_LINES);
	run_touchctl("inhibit 3");
	run_touchctl("reload");
	hold(hand_of(rig.panel, 1));
	hold(no_hand);
	assert_contains(run_touchctl("status --json"), "\"inhibited\":true");

	/* A cloth that is still on the glass at the end clicks nothing. */
	hold(hand_of(rig.panel, 1));
	rig_wait(SEC(3));
	hold(no_hand);
	ck_assert_uint_eq(rig.viewer.downs, 0);
	assert_contains(run_touchctl("status --json"), "\"inhibited\":false");
	assert_touch_works();
	rig_stop();
}

TEST(the_latest_inhibit_counts_and_one_means_on)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	run_touchctl("inhibit 2");
	run_touchctl("inhibit 1");
	rig_wait(SEC(3));
	assert_contains(run_touchctl("status --json"), "\"inhibited\":true");
	run_touchctl("inhibit 600");
	run_touchctl("inhibit 0");
	assert_touch_works();
	assert_touchctl_fails("inhibit 3601", 2, "whole seconds from 2 to 3600");
	assert_touchctl_fails("inhibit 2.5", 2, "whole seconds from 2 to 3600");
	rig_stop();
}

TEST_EACH(rotate_turns_a_calibrated_panel_at_once, REPORT_MODEL_COUNT)
{
	rig_run(report_model_panels[_i], 0, BOTH_LINES "[axes]\ncalibration = 0.5 0 0.1 0 1 0");
	run_touchctl("rotate 90");
	ck_assert(rig_open_device(SEC(1)));
	rig_wait(SEC(1));
	hold((struct hand){ 1, { { 0, rig.panel->spec.size_x / 2, rig.panel->spec.size_y / 4 } } });
	ck_assert_double_eq_tol((double)rig.viewer.pointer_x / rig.viewer.size_x, 0.75, 0.01);
	ck_assert_double_eq_tol((double)rig.viewer.pointer_y / rig.viewer.size_y, 0.35, 0.01);
	assert_contains(read_file(RIG_CONFIG), "rotate = 90");
	rig_stop();
}

static const char *const backlight_off_commands[] = { "echo 4 >" BACKLIGHT "bl_power",
						      "echo 0 >" BACKLIGHT "brightness" };

TEST_EACH(a_touch_on_a_dark_screen_only_lights_it, ARRAY_SIZE(backlight_off_commands))
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES "wake-backlight = board-backlight");
	shell(format("echo 7 >" BACKLIGHT "brightness && %s", backlight_off_commands[_i]));
	hold(hand_of(rig.panel, 1));
	ck_assert_str_eq(shell("cd " BACKLIGHT " && cat bl_power brightness"),
			 _i ? "0\n31\n" : "0\n7\n");
	hold(hand_of(rig.panel, 2));
	rig_wait(SEC(2));
	hold(no_hand);
	ck_assert_uint_eq(rig.viewer.downs, 0);
	assert_touch_works();
	rig_stop();
}

static const struct {
	const char *connectors; /* each with its status, enabled and dpms */
	enum display_blanking blanking;
	unsigned int touches_passed;
} blanked[] = {
	{ "", BLANKING_ON, 1 },
	{ "DPI-1 connected enabled Off HDMI-A-1 disconnected disabled On", BLANKING_HIDDEN, 1 },
	{ "DSI-1 connected disabled On", BLANKING_HIDDEN, 1 },
	{ "DSI-1 connected enabled On HDMI-A-1 connected disabled Off", BLANKING_OFF, 0 },
	{ "HDMI-A-1 disconnected disabled Off", BLANKING_OFF, 0 },
};

/* The board has no display, so its DRM connectors are plain files. */
TEST_EACH(a_touch_reaches_the_compositor_that_has_blanked_the_screen, ARRAY_SIZE(blanked))
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES "wake-backlight = board-backlight");
	shell(format("modprobe drm && mount -t tmpfs drm /sys/class/drm && cd /sys/class/drm && "
		     "set -- %s && "
		     "while [ $# != 0 ]; do mkdir card0-$1; echo $2 >card0-$1/status; "
		     "echo $3 >card0-$1/enabled; echo $4 >card0-$1/dpms; shift 4; done",
		     blanked[_i].connectors));
	analyser_set_blanking(blanked[_i].blanking);
	shell("echo 4 >" BACKLIGHT "bl_power");
	hold(hand_of(rig.panel, 1));
	hold(no_hand);
	analyser_set_blanking(BLANKING_OFF);
	shell("umount /sys/class/drm");
	ck_assert_uint_eq(rig.viewer.ups, blanked[_i].touches_passed);
	rig_stop();
}

TEST(a_finger_and_a_button_that_are_held_through_a_reload_act_once)
{
	struct hand hand = hand_of(&panels[PANEL_SITRONIX], 1);

	rig_run(PANEL_SITRONIX, 0,
		BOTH_LINES "[device]\ncancel = palm\n[keys]\nbutton1 = KEY_POWER");
	rig_open_keypad();
	hand.buttons = 1;
	hold(hand);
	run_touchctl("reload");
	rig_wait(SEC(1));
	hold(no_hand);
	ck_assert(rig.viewer.downs == 1 && rig.viewer.cancels == 1);
	ck_assert_str_eq(rig.keys.text, "+KEY_POWER -KEY_POWER ");
	assert_touch_works();
	rig_stop();
}

TEST(a_missing_backlight_is_one_warning_and_touch_works)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES "wake-backlight = other");
	assert_touch_works();
	assert_touch_works();
	ck_assert_uint_eq(count_of(rig_log(), "wake-backlight: no backlight is named 'other'"), 1);
	rig_stop();
}
