/* Oddities of healthy chips, with the real programs. The unit suite of this name has many more. */
#include <signal.h>

#include "board/run-touchctl.h"
#include "model/eeti.h"
#include "model/ilitek.h"
#include "model/maxtouch.h"
#include "model/resistive.h"
#include "support/harness.h"

#define POLLED "bus = /dev/i2c-1\nreset-gpio = GPIO17\n"
#define INT_ONLY "bus = /dev/i2c-1\nint-gpio = GPIO27\n"
#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG

static void tap(struct hand hand, usec_t time)
{
	rig_set_hand(hand);
	rig_wait(time);
	rig_set_hand(no_hand);
	rig_wait(MSEC(100));
}

static void assert_taps_click(unsigned int taps)
{
	const unsigned int ups = rig.viewer.ups;

	for (unsigned int i = 0; i < taps; i++)
		tap(hand_of(rig.panel, 1), MSEC(80));
	ck_assert_msg(rig.viewer.ups == ups + taps && rig.viewer.downs == rig.viewer.ups,
		      "%u of %u taps; the log:\n%.1500s", rig.viewer.ups - ups, taps, rig_log());
}

static const struct {
	enum panel_index panel;
	uint32_t quirks;
	const char *keys;
	const char *logged;
	struct raw_report stale;
	uint32_t doze_ms;
	uint32_t variant;
} healthy[] = {
	{ PANEL_HYNITRON, QUIRK_CST816T | QUIRK_IDLE_ONES, BOTH_LINES, "CST816T" },
	{ PANEL_FT5406, 0, POLLED, .stale = { 5, { 0x06, 0x0a, 0x69, 0x4c, 0xaa } } },
	{ PANEL_FT5406, 0, POLLED, .stale = { 5, { 0x01, 0x80, 0x64, 0x00, 0x64 } } },
	{ PANEL_FT6X36, QUIRK_MONITOR_MODE, BOTH_LINES },
	{ PANEL_FT6X36, 0, BOTH_LINES, .doze_ms = 10000 },
	{ PANEL_GOODIX, QUIRK_IDLE_PULSES, BOTH_LINES },
	{ PANEL_FT5406, QUIRK_INT_HELD, BOTH_LINES },
	{ PANEL_FT5406, QUIRK_RESERVED_BIT, BOTH_LINES },
	{ PANEL_HYNITRON, QUIRK_CST826, BOTH_LINES, "CST826" },
	{ PANEL_HYNITRON, QUIRK_UNKNOWN_ID, BOTH_LINES, "unknown model" },
	{ PANEL_GOODIX, QUIRK_UNKNOWN_ID, BOTH_LINES, "unknown id" },
	{ PANEL_GOODIX, QUIRK_EMPTY_CONFIG, BOTH_LINES, "empty configuration" },
	{ PANEL_GOODIX, QUIRK_EMPTY_CONFIG | QUIRK_INT_RISES, BOTH_LINES },
	{ PANEL_SITRONIX, QUIRK_COUNTS_FINGERS, BOTH_LINES },
	{ PANEL_ST1232, 0, BOTH_LINES, "stride 3" },
	{ PANEL_HYNITRON, 0, BOTH_LINES },
	{ PANEL_GOODIX, QUIRK_NEEDS_INT_SYNC, INT_ONLY },
	{ PANEL_FT5406, QUIRK_SHORT_READS, POLLED "[focaltech]\nsplit-read = yes" },
	{ PANEL_ILITEK_V6, 0, BOTH_LINES, .variant = ILITEK_QUEUES | ILITEK_WIDTH },
	{ PANEL_EETI, QUIRK_LEFT_ASLEEP, INT_ONLY, .variant = EETI_OTHER_FRAMES },
	{ PANEL_MAXTOUCH, QUIRK_LEFT_ASLEEP, INT_ONLY, .variant = MAXTOUCH_CHATTY },
	{ PANEL_CST328, QUIRK_LEFT_ASLEEP, INT_ONLY },
	/* A drifting hand jumps back now and then. With a spike just before, that is a new touch.
	 */
	{ PANEL_XPT2046, QUIRK_LEFT_ASLEEP, INT_ONLY,
	  .variant = RESISTIVE_ALL_FLAWS & ~RESISTIVE_SPIKES },
};

/* A long rest, taps, a long drag and another rest. */
TEST_EACH(a_healthy_chip_is_never_reset_and_loses_no_touch, ARRAY_SIZE(healthy))
{
	struct panel panel = panels[healthy[_i].panel];

	if (healthy[_i].panel == PANEL_ST1232)
		panel.config = "[touch]\nprotocol = sitronix\n";
	panel.spec.doze_ms = healthy[_i].doze_ms;
	panel.spec.variant |= healthy[_i].variant;
	panel.spec.stale_length = healthy[_i].stale.length;
	memcpy(panel.spec.stale, healthy[_i].stale.bytes, sizeof(panel.spec.stale));
	rig_plug(&panel, healthy[_i].quirks);
	rig_configure(healthy[_i].keys);
	rig_start(DRIVER_TOUCHD);

	const struct model_counts before = rig_chip()->counts;

	rig_wait(SEC(20));
	ck_assert_uint_eq(rig.viewer.downs, 0);
	ck_assert_uint_lt(rig_chip()->counts.transfers - before.transfers, 20 * 200);
	assert_taps_click(10);
	tap(rig_drag(2), SEC(12));
	ck_assert_uint_eq(rig.viewer.downs, 10 + rig_drag(2).count);
	rig_wait(SEC(20));
	assert_taps_click(1);
	ck_assert(rig_chip()->counts.resets == before.resets && !rig_chip()->counts.violations);
	assert_lacks(rig_log(), "warning");
	assert_contains(rig_log(), healthy[_i].logged ? healthy[_i].logged : "running");
	ck_assert_ptr_null(strstr(RUN(DOCTOR).out, "failed  family"));
	rig_stop();
}

static const enum panel_index with_room_for_keys[] = {
	PANEL_SITRONIX,	 PANEL_FOCALTECH, PANEL_MSI,	  PANEL_GOODIX, PANEL_ILITEK,
	PANEL_ILITEK_V6, PANEL_EETI,	  PANEL_MAXTOUCH, PANEL_CST328,
};

TEST_EACH(a_key_beside_the_picture_leaves_the_finger_alone, ARRAY_SIZE(with_room_for_keys))
{
	rig_run(with_room_for_keys[_i], 0, BOTH_LINES);

	const struct finger key = { 1, 100, rig.panel->spec.size_y + rig.panel->spec.size_y / 8 };
	const struct hand finger = hand_of(rig.panel, 1);

	tap((struct hand){ 1, { key } }, SEC(2));
	ck_assert(rig.viewer.downs == 0 && rig_touch(finger));
	rig_set_hand((struct hand){ 2, { finger.fingers[0], key } });
	rig_wait(SEC(2));
	ck_assert(rig.viewer.downs == 1 && viewer_shows(&rig.viewer, &finger));
	assert_lacks(rig_log(), "recovering");
	rig_stop();
}

TEST_EACH(a_press_through_a_bus_outage_is_one_contact, FAMILY_COUNT)
{
	rig_run(_i, 0, BOTH_LINES);
	ck_assert(rig_touch(rig_drag(1)));
	RIG_SET(faults.failing_transfers, UINT32_MAX);
	rig_wait(MSEC(200));
	RIG_SET(faults.failing_transfers, 0);
	tap(rig_drag(1), SEC(2));
	ck_assert_uint_eq(rig.viewer.downs, 1);
	assert_taps_click(1);
	rig_stop();
}

/* The phase moves on, so that some stalls fall between a read and its acknowledge. */
TEST_EACH(a_stalled_daemon_does_not_cut_a_drag, FAMILY_COUNT)
{
	rig_run(_i, 0, BOTH_LINES);
	ck_assert(rig_touch(rig_drag(1)));
	for (int i = 0; i < 50; i++) {
		rig_wait(rig_chip()->next_scan - clock_now() + MSEC(20) + (usec_t)i * 10);
		kill(rig.daemon.pid, SIGSTOP);
		rig_wait(MSEC(100));
		kill(rig.daemon.pid, SIGCONT);
	}
	ck_assert(rig.viewer.downs == 1 && rig.viewer.ups == 0);
	rig_stop();
}

TEST(a_second_tap_on_a_screen_that_has_just_woken_does_not_click)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES "wake-backlight = board-backlight");
	shell("echo 4 >/sys/class/backlight/board-backlight/bl_power");
	tap(hand_of(rig.panel, 1), MSEC(50));
	tap(hand_of(rig.panel, 1), MSEC(50));
	ck_assert_uint_eq(rig.viewer.downs, 0);
	rig_wait(MSEC(20));
	assert_taps_click(1);
	rig_stop();
}

TEST(the_log_and_the_doctor_name_range_x_and_it_fixes_a_wrong_range)
{
	const struct hand hand = { 1, { { 0, 800, 100 } } };
	struct panel panel = panels[PANEL_GOODIX];

	panel.config = "[touch]\nprotocol = goodix\n";
	panel.spec.claimed_x = 480;
	panel.spec.claimed_y = 854;
	rig_plug(&panel, 0);
	rig_start(DRIVER_TOUCHD);
	for (int i = 0; i < 5; i++)
		tap(hand, MSEC(300));
	ck_assert_uint_eq(count_of(rig_log(), "set range-x under [touch]"), 1);
	assert_lacks(rig_log(), "recovering");
	assert_contains(run_touchctl("status --json"),
			"\"warning\":\"touches at 800,100 are outside");
	assert_contains(RUN(DOCTOR).out, "set range-x under [touch]");
	rig_stop();
	rig_configure(BOTH_LINES "range-x = 1024\nrange-y = 600");
	rig_start(DRIVER_TOUCHD);
	ck_assert(rig_touch(hand));
	assert_lacks(RUN(DOCTOR).out, "range-x");
	rig_stop();
}

TEST_EACH(the_log_and_the_doctor_explain_a_focaltech_that_cannot_be_read, 2)
{
	const char *cause = _i ? "M06 firmware" : "set split-read = yes";

	rig_plug(&panels[PANEL_FT5406], _i ? QUIRK_EDT_M06 : QUIRK_SHORT_READS);
	rig_launch(DRIVER_TOUCHD);
	rig_wait(SEC(3));
	assert_contains(rig_log(), cause);
	assert_contains(RUN(DOCTOR).out, cause);
	rig_stop();
	assert_contains(RUN(DOCTOR).out, cause);
}

TEST_EACH(the_doctor_and_setup_accept_an_unknown_id_without_a_daemon, FAMILY_COUNT)
{
	rig_plug(&panels[_i], QUIRK_UNKNOWN_ID);
	assert_contains(RUN(DOCTOR).out, "failed  service");

	const struct result setup =
		RUN(TOUCHCTL, "setup", "--config", RIG_CONFIG, "--yes", "--no-service");

	ck_assert_msg(setup.status == 0, "%s%s", setup.out, setup.err);
}

TEST(probe_names_a_cst826)
{
	rig_plug(&panels[PANEL_HYNITRON], QUIRK_CST826);
	assert_contains(RUN(TOUCHCTL, "probe", "--bus", "1", "--reset-gpio", "GPIO17").out,
			"Hynitron (CST826");
}
