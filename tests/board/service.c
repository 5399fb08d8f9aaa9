/* The installed project, with systemd as PID 1. The clock is the host's, so nothing is timed. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "board/installed.h"
#include "support/harness.h"

#define TIMEOUT SEC(60)
#define BACKLIGHT_POWER "/sys/class/backlight/board-backlight/bl_power"

static void await_hand(struct hand hand)
{
	rig_set_hand(hand);
	ck_assert(rig_await(&hand, TIMEOUT) != NEVER);
}

static void await_keys(const char *text)
{
	for (const usec_t deadline = clock_now() + TIMEOUT;
	     strcmp(rig.keys.text, text) != 0 && clock_now() < deadline;)
		rig_wait(MSEC(20));
	ck_assert_str_eq(rig.keys.text, text);
}

static void start_with(enum panel_index panel, const char *keys)
{
	service_prepare(&panels[panel]);
	rig_configure(keys);
	write_file(CONFIG_DIR "/touchd.conf", read_file(RIG_CONFIG));
	service_launch();
}

TEST_EACH(libinput_sees_each_module_through_the_service, 4)
{
	static const enum panel_index modules[] = { PANEL_SITRONIX, PANEL_TST421, PANEL_FOCALTECH,
						    PANEL_MSI };

	service_start(&panels[modules[_i]]);
	ck_assert_str_eq(shell(format("stat -c %%U /proc/%d/status", service_pid())), "touchd\n");
	assert_contains(service_device_properties(), "ID_INPUT_TOUCHSCREEN=1");
	assert_lacks(service_device_properties(), "ID_INPUT_MOUSE");

	const char *events = service_gesture_through_libinput();

	ck_assert_uint_eq(count_of(events, "TOUCH_DOWN"), 2);
	ck_assert_uint_ge(count_of(events, "TOUCH_MOTION"), 2);
	ck_assert_uint_eq(count_of(events, "TOUCH_UP"), 2);
	assert_lacks(events, "kernel bug");
}

TEST(the_installation_is_complete_and_keeps_a_configuration)
{
	service_start(&panels[PANEL_SITRONIX]);

	const char *before = read_file("/etc/touchd/touchd.conf");

	service_install();
	ck_assert_str_eq(read_file("/etc/touchd/touchd.conf"), before);
	shell("cd /usr/local && ls share/man/man8/touchd.8 share/man/man5/touchd.conf.5 "
	      "lib/modules-load.d/touchd.conf");
	assert_contains(shell("/usr/local/bin/touchd --check"), "/usr/local/share/touchd/panels/");
	shell("! grep -rlF '" SOURCE_DIR "/conf' /usr/local/bin/touchd /usr/local/lib/systemd");
}

TEST(the_unit_is_hardened)
{
	service_start(&panels[PANEL_SITRONIX]);
	shell("systemd-analyze security --threshold=10 touchd.service");
	assert_contains(shell("systemctl status touchd"), "Status: \"running: Sitronix");
	assert_contains(read_file(format("/proc/%d/status", service_pid())),
			"CapBnd:\t0000000000000000\n");
}

static const int stop_signals[] = { SIGKILL, SIGSTOP, SIGTERM };

TEST_EACH(programs_keep_their_device_when_the_daemon_dies_or_hangs, ARRAY_SIZE(stop_signals))
{
	service_start(&panels[PANEL_FOCALTECH]);
	await_hand(hand_of(rig.panel, 3));

	const pid_t first = service_pid();

	kill(first, stop_signals[_i]);
	await_hand(no_hand);

	struct hand hand = hand_of(rig.panel, 2);

	/* It may land before the restart. If it then never moved, it would count as stale bytes. */
	hand.drifts = true;
	await_hand(hand);
	ck_assert_int_ne(service_pid(), first);
	ck_assert(!rig.device_removed && !rig.viewer.violation);
}

TEST(a_restart_with_other_axes_makes_a_new_device)
{
	service_start(&panels[PANEL_FOCALTECH]);
	shell("printf '[axes]\\nrotate = 90\\n' >>/etc/touchd/touchd.conf && systemctl restart "
	      "touchd");
	for (const usec_t deadline = clock_now() + TIMEOUT;
	     !rig.device_removed && clock_now() < deadline;)
		rig_wait(MSEC(100));
	ck_assert(rig.device_removed && rig_open_device(TIMEOUT));
	ck_assert_int_eq(rig.viewer.size_x, 800);
}

TEST(an_invalid_file_fails_a_reload_and_causes_no_restart_loop)
{
	service_start(&panels[PANEL_MSI]);
	shell("systemctl reload touchd");
	shell("echo oops >>/etc/touchd/touchd.conf && ! systemctl reload touchd");
	await_hand(hand_of(rig.panel, 1));
	shell("! systemctl restart touchd");
	ck_assert_str_eq(shell("systemctl show -P ActiveState touchd"), "failed\n");
	ck_assert_str_eq(shell("systemctl show -P ExecMainStatus touchd"), "78\n");
}

TEST(an_instance_starts_before_its_bus_exists)
{
	service_prepare(&panels[PANEL_MSI]);
	rig.parts.adapter = ADAPTER_NONE;
	rig_apply_parts();
	shell("mv /etc/touchd/touchd.conf /etc/touchd/left.conf && systemctl start touchd@left");
	assert_contains(shell("systemctl status touchd@left"),
			"waiting: /dev/i2c-1 does not exist");
	ck_assert(rig_open_device(TIMEOUT));
	rig.parts.adapter = ADAPTER_I2C;
	rig_apply_parts();
	await_hand(hand_of(rig.panel, 2));
}

TEST(a_key_that_was_down_is_released_on_the_same_device_after_a_crash)
{
	start_with(PANEL_SITRONIX, BOTH_LINES "[keys]\nbutton1 = KEY_BACK");
	rig_open_keypad();
	rig_set_hand((struct hand){ .buttons = 1 });
	await_keys("+KEY_BACK ");
	kill(service_pid(), SIGKILL);
	rig_set_hand(no_hand);
	await_keys("+KEY_BACK -KEY_BACK ");
}

static void await_backlight_power(const char *value)
{
	shell(format("for i in $(seq 300); do grep -qx %s " BACKLIGHT_POWER
		     " && exit; sleep 0.1; done; exit 1",
		     value));
}

TEST(the_sandbox_allows_spi_and_the_backlight)
{
	start_with(PANEL_SITRONIX, "bus = " BOARD_SPI_NODE "\nwake-backlight = board-backlight");
	shell("echo 4 >" BACKLIGHT_POWER);
	rig_set_hand(hand_of(rig.panel, 1));
	await_backlight_power("0");
}

TEST(a_killed_service_that_does_not_restart_leaves_the_screen_lit)
{
	shell("echo 0 >" BACKLIGHT_POWER);
	start_with(PANEL_FOCALTECH,
		   BOTH_LINES "wake-backlight = board-backlight\n[idle]\noff-after = 1");
	await_backlight_power("4");

	const pid_t daemon = service_pid();

	kill(daemon, SIGSTOP);
	shell("mkdir -p /run/systemd/system/touchd.service.d && cd /run/systemd/system && "
	      "printf '[Service]\\nRestart=no\\n' >touchd.service.d/no-restart.conf && "
	      "systemctl daemon-reload");
	kill(daemon, SIGKILL);
	await_backlight_power("0");
	shell("rm -r /run/systemd/system/touchd.service.d && systemctl daemon-reload");
	ck_assert_str_eq(shell("systemctl show -P MainPID touchd"), "0\n");
}

/* The pointer moves twice for each click. The kernel alone would report that place only once. */
TEST(libinput_sees_a_right_click_beside_a_plain_touchscreen)
{
	start_with(PANEL_GOODIX, BOTH_LINES "[keys]\nlong-press = BTN_RIGHT");
	shell("udevadm settle");
	assert_contains(service_device_properties(), "ID_INPUT_TOUCHSCREEN=1");
	assert_lacks(service_device_properties(), "ID_INPUT_MOUSE");
	assert_contains(shell("udevadm info /dev/input/by-path/touchd-pointer-event"),
			"ID_INPUT_MOUSE=1");

	const struct process libinput = START("stdbuf", "-oL", "libinput", "debug-events");
	const struct model_spec *spec = &rig.panel->spec;

	process_await(libinput, "touchd touchscreen", 2);
	for (unsigned int click = 1; click <= 2; click++) {
		rig_set_hand((struct hand){ 1, { { 0, spec->size_x / 4, spec->size_y / 2 } } });
		process_await(libinput, "BTN_RIGHT (273) released", click);
		rig_set_hand(no_hand);
		rig_wait(SEC(1));
	}

	const char *events = process_stop(libinput, SIGINT).out;

	ck_assert_uint_eq(count_of(events, "25.00/ 50.00"), 2 * 2);
	assert_lacks(events, "TOUCH_DOWN");
}

TEST(libinput_cancels_a_palm_with_cancel_palm)
{
	start_with(PANEL_MSI, BOTH_LINES "[device]\ncancel = palm");

	const struct process libinput = START("stdbuf", "-oL", "libinput", "debug-events");
	struct hand hand = hand_of(rig.panel, 1);

	process_await(libinput, "cap:t", 1);
	rig_set_hand(hand);
	process_await(libinput, "TOUCH_DOWN", 1);
	hand.palm = true;
	rig_set_hand(hand);
	process_await(libinput, "TOUCH_CANCEL", 1);
	rig_set_hand(no_hand);
	shell("until /usr/local/bin/touchctl read 0 | grep -q ': 00'; do sleep 0.1; done; sleep "
	      "0.5");
	assert_lacks(read_file(libinput.out_path), "TOUCH_UP");
	rig_set_hand(hand_of(rig.panel, 1));
	process_await(libinput, "TOUCH_DOWN", 2);
	rig_set_hand(no_hand);
	process_await(libinput, "TOUCH_UP", 1);
	process_stop(libinput, SIGINT);
}
