/* The daemon's touch events, its signals, and its errors when a device is missing or busy. */
#include <signal.h>
#include <unistd.h>

#include "board/rig.h"
#include "support/harness.h"

enum {
	NOBODY = 65534
};

TEST_EACH(every_finger_works_with_and_without_lines, 2 * PANEL_COUNT)
{
	const bool lines = _i % 2;

	rig_run(_i / 2, 0, lines ? BOTH_LINES : "bus = 1");
	ck_assert_int_eq(rig.viewer.size_x, rig.panel->spec.size_x);
	ck_assert_int_eq(rig.viewer.size_y, rig.panel->spec.size_y);
	for (unsigned int fingers = 1; fingers <= rig.panel->spec.contacts; fingers++)
		ck_assert(rig_touch(hand_of(rig.panel, fingers)));
	ck_assert(rig_touch(no_hand));
	ck_assert_uint_eq(rig.viewer.downs, rig.panel->spec.contacts);
	ck_assert_uint_eq(rig_chip()->counts.resets, lines && rig_has_reset_pin());
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
	assert_contains(rig_log(), lines ? "on interrupts\n" : "polling\n");
	assert_lacks(rig_log(), "warning");
	rig_stop();
}

static unsigned int count_codes(unsigned int type)
{
	unsigned int count = 0;

	for (int code = 0; code <= libevdev_event_type_get_max(type); code++)
		count += libevdev_has_event_code(rig.device, type, code);
	return count;
}

TEST(the_device_is_a_plain_touchscreen_with_rotated_ranges)
{
	rig_run(PANEL_MSI, 0, BOTH_LINES "[axes]\nrotate = 90\n[device]\nname = \"Till #1\"");
	ck_assert_str_eq(libevdev_get_name(rig.device), "Till #1");
	ck_assert_int_eq(libevdev_get_id_bustype(rig.device), BUS_I2C);
	ck_assert_uint_eq(count_codes(EV_KEY), 1);
	ck_assert_uint_eq(count_codes(EV_ABS), 7);
	ck_assert_uint_eq(count_codes(EV_REL), 0);
	ck_assert_int_eq(rig.viewer.slots, 5);
	for (int multi = 0; multi < 2; multi++) {
		const struct input_absinfo *x =
			libevdev_get_abs_info(rig.device, multi ? ABS_MT_POSITION_X : ABS_X);
		const struct input_absinfo *y =
			libevdev_get_abs_info(rig.device, multi ? ABS_MT_POSITION_Y : ABS_Y);

		ck_assert(x->maximum == 599 && x->resolution == 6);
		ck_assert(y->maximum == 1023 && y->resolution == 7);
	}
	rig_set_hand((struct hand){ 1, { { 0, 1000, 10 } } });
	ck_assert(rig_await(&(struct hand){ 1, { { 0, 589, 1000 } } }, SEC(1)) != NEVER);
	rig_stop();
}

static const char *const spellings[] = {
	"bus = virtual board\nint-gpio = board-gpio:0\nreset-gpio = gpiochip0:1",
	"bus = i2c-1\nint-gpio = /dev/gpiochip0:0\nreset-gpio = gpio17\naddress = 0x55",
};

TEST_EACH(buses_and_lines_can_be_named_in_several_ways, ARRAY_SIZE(spellings))
{
	rig_run(PANEL_SITRONIX, 0, spellings[_i]);
	ck_assert(rig_touch(hand_of(rig.panel, 1)));
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	rig_wait(SEC(1));
	assert_lacks(rig_log(), "polling");
	rig_stop();
}

TEST(a_line_that_cannot_interrupt_means_polling)
{
	rig_run(PANEL_SITRONIX, 0, "bus = 1\nint-gpio = EXPANDER");
	assert_contains(rig_log(), "GPIO line EXPANDER cannot interrupt");
	ck_assert(rig_touch(hand_of(rig.panel, 2)));
	rig_stop();
}

TEST(sigterm_lifts_all_fingers_and_exits_with_0)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	ck_assert(rig_touch(hand_of(rig.panel, 3)));
	/* Keep the device open, as systemd does. Otherwise the kernel would lift the fingers. */
	ck_assert_int_ge(process_borrow_descriptor(rig.daemon, "/dev/uinput"), 0);
	ck_assert_int_eq(process_stop(rig.daemon, SIGTERM).status, 0);
	ck_assert(rig_await(&no_hand, MSEC(10)) != NEVER);
	ck_assert(!rig.viewer.violation);
}

static void reload(const char *keys, const char *awaited, unsigned int times)
{
	rig_configure(keys);
	kill(rig.daemon.pid, SIGHUP);
	process_await(rig.daemon, awaited, times);
}

TEST(sighup_reloads_and_a_bad_file_changes_nothing)
{
	const struct hand finger = { 1, { { 0, 100, 50 } } };
	const struct hand mirrored = { 1, { { 0, 1179, 50 } } };

	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	ck_assert(rig_touch(finger));
	reload(BOTH_LINES "[axes]\ninvert-x = maybe", "keeping the running configuration", 1);
	assert_contains(rig_log(), RIG_CONFIG ":8: invert-x");
	rig_wait(SEC(1));
	ck_assert(viewer_shows(&rig.viewer, &finger) && rig.viewer.ups == 0);

	reload(BOTH_LINES "[axes]\ninvert-x = yes", "running:", 2);
	rig_set_hand(no_hand);
	rig_wait(MSEC(250));
	rig_set_hand(finger);
	ck_assert(rig_await(&mirrored, SEC(1)) != NEVER);
	ck_assert(!rig.device_removed && !rig.viewer.violation);

	rig_set_hand(no_hand);
	reload(BOTH_LINES "[axes]\nswap-xy = yes", "running:", 3);
	ck_assert(rig_open_device(SEC(1)));
	ck_assert_int_eq(rig.viewer.size_x, 800);
	rig_stop();
}

/* Asserts that the daemon logs the message and waits, and that --dump prints it and fails. */
static void assert_open_fails(uid_t user, const char *message)
{
	const char *const dump[] = { TOUCHD, "--dump", "--config", RIG_CONFIG, NULL };
	const char *const daemon[] = { TOUCHD, "--config", RIG_CONFIG, NULL };
	const struct result result = process_finish(process_start_as(user, dump));
	const struct process waiting = process_start_as(user, daemon);

	ck_assert_int_eq(result.status, 1);
	assert_contains(result.err, message);
	process_await(waiting, format("waiting: %s", message), 1);
	ck_assert_int_eq(process_stop(waiting, SIGTERM).status, 0);
}

static const char *const device_errors[][2] = {
	{ "bus = 7", "/dev/i2c-7 does not exist; enable I2C on the board, or set bus" },
	{ "bus = nameless",
	  "no I2C adapter is named 'nameless'; set bus to one of: " BOARD_ADAPTER_PARENT },
	{ "bus = /dev/null", "/dev/null is not an I2C bus" },
	{ "bus = 1\nint-gpio = GPIO99", "no GPIO line is named 'GPIO99'; the nearest names are" },
	{ "bus = 1\nint-gpio = other:1", "no GPIO chip is named 'other'" },
	{ "bus = 1\nint-gpio = gpiochip0:60", "/dev/gpiochip0 has no line 60" },
	{ "bus = 1\nreset-gpio = TWIN",
	  "'TWIN' names several GPIO lines; use one of gpiochip0:4, gpiochip0:5" },
};

TEST_EACH(a_missing_device_has_its_own_message, ARRAY_SIZE(device_errors))
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure(device_errors[_i][0]);
	assert_open_fails(0, device_errors[_i][1]);
}

TEST(a_missing_permission_has_its_own_message)
{
	rig_plug(&panels[PANEL_FT5406], 0);
	assert_open_fails(NOBODY, "/dev/i2c-1: permission denied; use sudo");
	shell("chmod 666 /dev/i2c-1");
	assert_open_fails(NOBODY, "/dev/gpiochip0: permission denied");
}

TEST(a_busy_line_is_named_with_its_consumer)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	/* Another file, or --dump would follow the running daemon. */
	shell("mkdir other");
	ck_assert_int_eq(chdir("other"), 0);
	rig_configure(BOTH_LINES "address = 0x56");
	assert_open_fails(0,
			  "GPIO line GPIO17 is in use by 'touchd'; stop that program first, with "
			  "'sudo systemctl stop touchd'");
	ck_assert_int_eq(chdir(".."), 0);
	rig_stop();
}

TEST(a_bound_kernel_driver_is_named)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig_start(DRIVER_LINUX);
	assert_open_fails(0, "/dev/i2c-1: 0x38 is held by the kernel driver edt_ft5x06; blacklist");
	ck_assert_uint_eq(rig_chip()->counts.resets, 0);
	rig_stop();
}

static struct process start_monitor(const char *first, const char *second, const char *third)
{
	const struct process monitor = START(TOUCHD, "--config", RIG_CONFIG, first, second, third);

	process_await(monitor, "running", 1);
	return monitor;
}

static void tap(struct hand hand)
{
	rig_set_hand(hand);
	rig_wait(MSEC(60));
	rig_set_hand(no_hand);
	rig_wait(MSEC(60));
}

TEST(dump_prints_live_and_creates_no_device)
{
	rig_plug(&panels[PANEL_MSI], 0);
	rig_configure(BOTH_LINES "[axes]\ninvert-y = yes");

	struct process dump = start_monitor("--dump", NULL, NULL);

	tap((struct hand){ 1, { { 0, 0x123, 99 } } });
	ck_assert(!rig_open_device(0));

	const char *out = read_file(dump.out_path);

	assert_contains(out, "running: MSI (version 'MODEL\\x1b 1.0', reset active low), 1024x600, "
			     "on interrupts\n");
	assert_contains(out, "int   0x00: 01 00 23 01 63 00 a1 | 161:291,99 -> 161:291,500\n");
	ck_assert_int_eq(process_stop(dump, SIGINT).status, 0);

	dump = start_monitor("--dump", "--json", NULL);
	tap((struct hand){ 1, { { 0, 0x123, 99 } } });
	write_file("json", process_stop(dump, SIGTERM).out);
	ck_assert_str_eq(shell("jq -cR 'fromjson | select(.interrupt) | [.raw, .contacts[].y, "
			       ".mapped[].y]' json"),
			 "[\"010023016300a1\",99,500]\n");
}

TEST_EACH(a_recording_replays_alone_and_injects_when_asked, FAMILY_COUNT)
{
	rig_plug(&panels[_i], 0);

	const struct hand hand = hand_of(rig.panel, 2);
	const struct process recorder = start_monitor("--record", "a.rec", NULL);
	/* By default the lift of a pen is debounced. */
	const usec_t tap_time = MSEC(60) + (panel_has(rig.panel, PANEL_RESISTIVE) ? MSEC(20) : 0);

	tap(hand);
	tap(hand);
	ck_assert_int_eq(process_stop(recorder, SIGINT).status, 0);
	ck_assert_str_eq(shell("rm " RIG_CONFIG " && stat -c %a a.rec"), "600\n");

	const struct result printed = RUN(TOUCHD, "--replay", "a.rec");

	ck_assert_str_eq(printed.err, "");
	ck_assert_uint_eq(count_of(printed.out, "BTN_TOUCH"), 4);

	const struct process player = START(TOUCHD, "--replay", "a.rec", "--inject");

	ck_assert(rig_open_device(SEC(60)));
	ck_assert(rig_await(&hand, SEC(2)) != NEVER);
	ck_assert_double_eq_tol(rig_await(&no_hand, SEC(1)), tap_time, MSEC(15));
	rig_wait(MSEC(500));
	ck_assert(rig.viewer.ups == 2U * hand.count && !rig.viewer.violation);
	ck_assert_int_eq(process_finish(player).status, 0);
}

TEST(a_killed_recorder_leaves_a_file_that_replays)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);

	const struct process recorder = start_monitor("--record", "a.rec", NULL);

	tap(hand_of(rig.panel, 1));
	process_stop(recorder, SIGKILL);

	const struct result result = RUN(TOUCHD, "--replay", "a.rec");

	ck_assert_int_eq(result.status, 0);
	assert_contains(result.err, "cut off");
	ck_assert_uint_eq(count_of(result.out, "BTN_TOUCH"), 2);
}

TEST(a_recorder_that_cannot_start_keeps_the_old_file)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = 7");
	write_file("a.rec", "old");
	ck_assert_int_eq(RUN(TOUCHD, "--config", RIG_CONFIG, "--record", "a.rec").status, 1);
	ck_assert_str_eq(shell("cat a.rec*"), "old");
}
