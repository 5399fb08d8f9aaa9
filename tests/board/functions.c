/* Each family's functions and settings, through touchctl. */
#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "support/harness.h"

#define ON_SPI "bus = " BOARD_SPI_NODE "\nint-gpio = GPIO27\nreset-gpio = GPIO17\n"

/* The values are those that the models hold. */
static const struct {
	enum panel_index panel;
	const char *command;
	const char *json;
} replies[] = {
	{ PANEL_SITRONIX, "info",
	  "{\"state\":\"normal\",\"error\":\"no error\",\"firmware\":\"5, revision 1.2.3.4\","
	  "\"multi_touch\":true,\"proximity\":false,\"goes_idle\":true,\"idle_after_seconds\":8,"
	  "\"smart_wake\":true,\"page\":0}" },
	{ PANEL_SITRONIX, "read 0x0c 4", "{\"address\":12,\"bytes\":[1,2,3,4]}" },
	{ PANEL_FOCALTECH, "info",
	  "{\"device_mode\":\"normal\",\"model\":\"FT5x06\",\"chip_id\":\"0x55\","
	  "\"vendor_id\":\"0x59\",\"firmware\":\"0x0b\"}" },
	{ PANEL_MSI, "info",
	  "{\"firmware\":\"MODEL\\\\x1b 1.0\",\"message\":\"all \\\"well\\\"\\\\x0a\","
	  "\"power_mode\":\"active\",\"goes_idle\":false,\"int_mode\":\"touch\","
	  "\"int_polarity\":\"low\",\"int_width\":0}" },
	{ PANEL_MSI, "levels",
	  "{\"water\":138,\"noise\":139,\"palm\":140,\"signal_x\":141,\"signal_y\":142,"
	  "\"button1\":143,\"button2\":144,\"button3\":145,\"button4\":146,\"button5\":147,"
	  "\"button6\":148,\"button7\":149,\"button8\":150}" },
	{ PANEL_MSI, "crc", "{\"crc\":\"0xbeef\"}" },
	{ PANEL_MSI, "eeprom 0x2fe 3", "{\"address\":766,\"bytes\":[0,1,3]}" },
	{ PANEL_MSI, "raw-map 3 2", "{\"rows\":[[100,101,102],[200,201,202]]}" },
	{ PANEL_MSI, "raw-node 7 4 offset", "{\"rows\":[[-493]]}" },
	{ PANEL_GOODIX, "info",
	  "{\"model\":\"GT911\",\"firmware\":\"0x1060\",\"config_version\":65,"
	  "\"int_trigger\":\"falling edge\"}" },
	{ PANEL_GT1X, "read 0x8140 2", "{\"address\":33088,\"bytes\":[49,49]}" },
	{ PANEL_HYNITRON, "info",
	  "{\"model\":\"CST816S\",\"chip_id\":\"0xb4\",\"project_id\":\"0x00\",\"firmware\":"
	  "\"1\"}" },
};

TEST_EACH(a_function_gives_the_same_reply_with_and_without_the_daemon, ARRAY_SIZE(replies))
{
	const char *command = format("--json %s", replies[_i].command);
	const char *expected = format("%s\n", replies[_i].json);

	rig_plug(&panels[replies[_i].panel], 0);
	ck_assert_str_eq(run_touchctl(command), expected);
	ck_assert_uint_eq(rig_chip()->counts.resets, 0);
	rig_start(DRIVER_TOUCHD);
	ck_assert_str_eq(run_touchctl(command), expected);
	assert_touch_works();
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	rig_stop();
}

/* The model scans 100 times a second. The count can be off by one, depending on the start. */
static void assert_scan_rate(void)
{
	write_file("rate", run_touchctl("--json scan-rate"));
	shell("cat rate && jq -e '.scans_per_second | . >= 99 and . <= 101' rate");
}

TEST(the_scan_rate_is_right_to_one_scan_with_and_without_the_daemon)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	assert_scan_rate();
	rig_start(DRIVER_TOUCHD);
	assert_scan_rate();
	assert_touch_works();
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	rig_stop();
}

static const struct {
	enum panel_index panel;
	uint32_t quirks;
	const char *command;
	int status;
	const char *message;
} errors[] = {
	{ PANEL_FOCALTECH, 0, "levels", 1,
	  "FocalTech chips have no 'levels'; their functions are: info" },
	{ PANEL_GOODIX, 0, "set a b", 1, "Goodix chips have no settings" },
	{ PANEL_SITRONIX, QUIRK_NO_COUNTER, "scan-rate", 1, "does not count its scans" },
	{ PANEL_SITRONIX, 0, "set pwm 1", 2, "no setting 'pwm'; did you mean 'pwm0'?" },
	{ PANEL_SITRONIX, 0, "set pwm0 65", 2, "outside the range of 0 to 64" },
	{ PANEL_SITRONIX, 0, "read", 2, "read takes REGISTER [COUNT]" },
	{ PANEL_SITRONIX, 0, "read 0xff 2", 2, "outside the range of 0 to 254" },
	{ PANEL_SITRONIX, 0, "write 3 256 --yes", 2, "outside the range of 0 to 255" },
	{ PANEL_SITRONIX, 0, "write 3 1", 2, "there is no terminal; add --yes" },
	{ PANEL_MSI, 0, "calibrate-sensor", 2, "there is no terminal; add --yes" },
	{ PANEL_MSI, 0, "eeprom 0xfff8 20", 2, "outside the range of 0 to 65516" },
	{ PANEL_MSI, 0, "raw big", 2, "'big' is not one of offset" },
	{ PANEL_MSI, QUIRK_BARE_FIRMWARE, "raw", 1, "gives no raw data" },
};

TEST_EACH(an_invalid_or_unsupported_command_gets_a_clear_error, ARRAY_SIZE(errors))
{
	rig_run(errors[_i].panel, errors[_i].quirks, BOTH_LINES);
	assert_touchctl_fails(errors[_i].command, errors[_i].status, errors[_i].message);
	assert_touch_works();
	ck_assert_uint_eq(rig_chip()->counts.calibrations, 0);
	rig_stop();
}

/* Returns the exit status. */
static int calibrate_in_a_terminal(const char *typed)
{
	char shown[512] = "";
	int terminal = -1;
	int status = 0;
	const pid_t pid = forkpty(&terminal, NULL, NULL, NULL);

	if (pid == 0)
		_exit(execl(BUILD_DIR "/touchctl", "touchctl", "-c", RIG_CONFIG, "calibrate-sensor",
			    NULL));
	for (size_t length = 0; !strstr(shown, "[y/N]"); length++)
		ck_assert_int_eq(read(terminal, shown + length, 1), 1);
	ck_assert_int_gt(dprintf(terminal, "%s\n", typed), 0);
	waitpid(pid, &status, 0);
	close(terminal);
	return WEXITSTATUS(status);
}

TEST(calibrating_the_sensor_asks_first_and_clicks_nothing)
{
	rig_run(PANEL_MSI, 0, BOTH_LINES "[device]\ncancel = palm");
	ck_assert_int_eq(calibrate_in_a_terminal(""), 1);
	ck_assert_uint_eq(rig_chip()->counts.calibrations, 0);
	ck_assert_int_eq(calibrate_in_a_terminal("Y"), 0);
	ck_assert(rig_touch(hand_of(rig.panel, 1)));
	run_touchctl("calibrate-sensor --yes");
	ck_assert_uint_eq(rig_chip()->counts.calibrations, 2);
	ck_assert(rig_touch(no_hand));
	ck_assert_uint_eq(rig.viewer.cancels, rig.viewer.ups);
	rig_stop();
}

TEST(raw_data_is_a_table_or_a_heat_map)
{
	rig_run(PANEL_MSI, 0, BOTH_LINES);
	ck_assert_str_eq(run_touchctl("raw-map 2 2"), "   100   101\n   200   201\n");
	ck_assert_str_eq(run_touchctl("raw-map 2 3 --heat-map"),
			 "|    |\n|==++|\n|@@@@|\n[  ] 100 to [@@] 301\n");
	assert_contains(run_touchctl("raw"), "    68    69\n");
	ck_assert_uint_eq(count_of(run_touchctl("raw-map 70 70"), "\n"), 70);
	ck_assert_uint_eq(rig_chip()->regs[136] | rig_chip()->regs[137], 0);
	assert_touch_works();
	rig_stop();
}

TEST(a_raw_command_that_is_cut_short_leaves_no_raw_mode)
{
	rig_run(PANEL_MSI, 0, "bus = 1");

	const struct process command = start_touchctl(0, "raw-map 70 70 no-algorithm");

	while (!rig_chip()->regs[136])
		rig_wait(MSEC(5));
	kill(rig.daemon.pid, SIGHUP);
	assert_contains(process_finish(command).err, "the daemon has reloaded");
	run_touchctl("info");
	ck_assert_uint_eq(rig_chip()->regs[136] | rig_chip()->regs[137], 0);
	rig_stop();
}

TEST(the_pinch_registers_follow_two_fingers)
{
	rig_run(PANEL_MSI, 0, BOTH_LINES);
	ck_assert(rig_touch((struct hand){ 2, { { 0, 100, 9 }, { 1, 500, 9 } } }));
	ck_assert(rig_touch((struct hand){ 2, { { 0, 100, 9 }, { 1, 400, 9 } } }));
	ck_assert_str_eq(run_touchctl("pinch --json"),
			 "{\"initial_distance\":400,\"distance\":300,\"ratio\":75}\n");
	ck_assert_uint_eq(rig.viewer.ups, 0);
	rig_stop();
}

TEST(any_register_is_read_and_written)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	run_touchctl("write 0xcb 1 0x20 --yes");
	ck_assert_str_eq(run_touchctl("read 0xcb 17"),
			 "0xcb: 01 20 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n0xdb: 00\n");
	rig_stop();
	/* Reading works even if the chip's init fails. */
	RIG_SET(faults.garbage, GARBAGE_ONES);
	ck_assert_str_eq(run_touchctl("read 1"), "0x01: ff\n");
	assert_touchctl_fails("info", 1, "0xff is no Sitronix status");
}

/* Registers and values from the datasheets. From 0x100 on, the model shows its PWM outputs. */
static const struct {
	enum panel_index panel;
	const char *key;
	const char *value;
	uint16_t reg;
	uint8_t expected;
} settings[] = {
	{ PANEL_SITRONIX, "idle-timeout", "30", 0x03, 30 },
	{ PANEL_SITRONIX, "idle-timeout", "off", 0x03, 0xFF },
	{ PANEL_SITRONIX, "multi-touch", "no", 0x02, 0x40 },
	{ PANEL_SITRONIX, "proximity", "yes", 0x02, 0x20 },
	{ PANEL_SITRONIX, "pwm0", "64", 0x100, 0x40 },
	{ PANEL_SITRONIX, "pwm3", "5", 0x104, 0x08 },
	{ PANEL_MSI, "int-mode", "moving", 52, 0x09 },
	{ PANEL_MSI, "int-mode", "periodic", 52, 0x08 },
	{ PANEL_MSI, "int-polarity", "high", 52, 0x0E },
	{ PANEL_MSI, "int-width", "99", 53, 99 },
	{ PANEL_MSI, "idle-period", "10", 51, 0xA4 },
	{ PANEL_HYNITRON, "double-tap", "yes", 0xEC, 1 },
};

TEST_EACH(a_setting_reaches_the_chip_and_survives_its_restart, ARRAY_SIZE(settings))
{
	rig_run(settings[_i].panel, 0, BOTH_LINES);
	run_touchctl(format("set %s %s", settings[_i].key, settings[_i].value));
	assert_contains(run_touchctl("settings --json"),
			format("\"%s\":\"%s\"", settings[_i].key, settings[_i].value));
	for (int restarts = 0; restarts < 2; restarts++) {
		assert_touch_works();
		ck_assert_uint_eq(rig_chip()->regs[settings[_i].reg], settings[_i].expected);
		RIG_SET(faults.restart, true);
		rig_wait(SEC(5));
	}
	assert_lacks(rig_log(), "polling");
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	rig_stop();
}

TEST(settings_from_the_file_apply_and_can_be_undone)
{
	rig_run(PANEL_SITRONIX, 0,
		BOTH_LINES "[sitronix]\npwm1 = 16\npwm-hz = 62.5\nidle-timeout = 1");
	ck_assert_mem_eq(&rig_chip()->regs[0x100], "\x00\x10\x00\x00\x42", 5);
	run_touchctl("set pwm1 off");
	ck_assert_mem_eq(&rig_chip()->regs[0x100], "\x00\x00\x00\x00\x40", 5);
	rig_wait(SEC(2));
	assert_contains(run_touchctl("info"), "state                idle\n");
	assert_touch_works();
	rig_stop();
}

TEST(firmware_defaults_are_restored_without_a_reset_line)
{
	rig_run(PANEL_SITRONIX, 0, "bus = 1");
	run_touchctl("set idle-timeout 3");
	run_touchctl("set idle-timeout default");
	ck_assert_uint_eq(rig_chip()->regs[0x03], 8);
	run_touchctl("set pwm0 32");
	run_touchctl("reload");
	/* The chip is still starting after the reload, so this command must wait for it. */
	ck_assert_str_eq(run_touchctl("read 0xcb"), "0xcb: 00\n");
	assert_touch_works();
	rig_stop();
}

TEST(a_setting_that_stops_the_chip_can_be_undone)
{
	rig_run(PANEL_MSI, 0, BOTH_LINES);
	run_touchctl("set reset-polarity high");
	assert_touchctl_fails("reset", 1, "the chip is not ready");
	assert_touchctl_fails("wake", 1, "the chip is not ready");
	run_touchctl("set reset-polarity auto");
	assert_touch_works();
	rig_stop();
}

TEST(a_setting_that_the_chip_ignores_is_named_and_is_no_fault)
{
	rig_run(PANEL_SITRONIX, QUIRK_BARE_FIRMWARE,
		BOTH_LINES "[sitronix]\npwm1 = 16\nproximity = yes");
	rig_wait(SEC(5));
	assert_contains(run_touchctl("status"), "ignores proximity, ignores PWM");
	assert_lacks(rig_log(), "recovering");
	rig_stop();
}

TEST(both_kinds_of_reset_end_with_working_touch)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	run_touchctl("write 0xcb 9 --yes");
	run_touchctl("soft-reset");
	ck_assert_uint_eq(rig_chip()->regs[0xCB], 0);
	ck_assert_uint_eq(rig_chip()->counts.resets, 1);
	run_touchctl("reset");
	ck_assert_uint_eq(rig_chip()->counts.resets, 2);
	assert_touch_works();
	rig_stop();
}

TEST(a_focaltech_in_another_mode_is_returned_to_normal_mode)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	run_touchctl("write 0 0x40 --yes");
	rig_wait(SEC(2));
	assert_contains(rig_log(), "the chip's mode is 0x40, not normal");
	assert_touch_works();
	rig_stop();
}

TEST(sitronix_works_on_spi_as_on_i2c)
{
	shell("modprobe spidev");
	rig_run(PANEL_SITRONIX, 0, ON_SPI "spi-hz = 8000000");
	/* Remove the I2C adapter, to prove that SPI is used. */
	rig.parts.adapter = ADAPTER_NONE;
	rig_apply_parts();
	ck_assert(rig_touch(hand_of(rig.panel, 5)));
	RIG_SET(faults.failing_transfers, 3);
	rig_wait(MSEC(500));
	ck_assert_uint_eq(rig.viewer.ups, 0);
	ck_assert(rig_touch(no_hand));
	run_touchctl("sleep");
	run_touchctl("wake");
	RIG_SET(faults.hung, true);
	rig_wait(SEC(2));
	assert_contains(rig_log(), "recovering: the chip does not answer");
	assert_touch_works();
	assert_contains(RUN(TOUCHD, "--config", RIG_CONFIG).err,
			format("already driven by touchd (pid %d)", rig.daemon.pid));
	rig_stop();
}
