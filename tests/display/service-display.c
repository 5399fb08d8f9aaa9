/* panelctl's units, installed, with systemd as PID 1. */
#include <stdlib.h>

#include "board/installed.h"
#include "display/analyser.h"
#include "display/expected.h"
#include "support/harness.h"

#define TST421 "[panel]\nmodel = tst421ggu\n[touch]\nbus = /dev/i2c-1\n[display]\n"

static long property(const char *unit, const char *name)
{
	return strtol(shell(format("systemctl show -P %s %s", name, unit)), NULL, 10);
}

TEST(the_unit_sends_the_code_unprivileged_and_before_touchd)
{
	service_prepare(&panels[PANEL_TST421]);
	write_file(CONFIG_DIR "/touchd.conf", TST421 SPI_WIRING "reset-gpio = LCD_RESET\n");
	analyser_start((struct display_parts){ .spi = true });
	shell("systemctl start touchd panelctl");

	const struct display_capture capture = analyser_capture(0, 8);

	ck_assert_str_eq(capture.words, TST421_WRITES);
	ck_assert_int_eq(capture.levels[SIGNAL_RESET], LEVEL_HIGH);
	ck_assert_str_eq(
		shell(format("stat -c %%U /proc/%ld/status", property("panelctl", "MainPID"))),
		"touchd\n");
	ck_assert_int_le(property("panelctl", "ActiveEnterTimestampMonotonic"),
			 property("touchd", "InactiveExitTimestampMonotonic"));
	assert_contains(shell("systemctl show -P Before panelctl"), "display-manager.service");
	shell("systemd-analyze security --threshold=10 panelctl.service");
	shell("systemctl stop panelctl && ls /usr/local/share/man/man8/panelctl.8");
	ck_assert_int_eq(analyser_capture(0, 8).levels[SIGNAL_RESET], LEVEL_RELEASED);
}

TEST(an_instance_with_nothing_to_hold_stays_active)
{
	service_prepare(&panels[PANEL_TST421]);
	write_file(CONFIG_DIR "/left.conf", TST421 SPI_WIRING);
	analyser_start((struct display_parts){ .spi = true });
	shell("systemctl start panelctl@left && systemctl is-active panelctl@left");
	ck_assert_str_eq(analyser_capture(0, 8).words, TST421_WRITES);
	assert_contains(shell("systemctl show -P Before panelctl@left"), "touchd@left.service");
}

TEST(the_unit_reads_a_header_beside_the_init_code)
{
	service_prepare(&panels[PANEL_TST421]);
	write_file(CONFIG_DIR "/panel.h", TABLE_HEADER);
	write_file(CONFIG_DIR "/panel.c", TABLE_SOURCE);
	write_file(CONFIG_DIR "/table.conf",
		   "[display]\n" SPI_WIRING "framing = reg-value\n" TABLE_KEYS);
	analyser_start((struct display_parts){ .spi = true });
	shell("systemctl start panelctl@table");
	ck_assert_str_eq(analyser_capture(0, 8).words, TABLE_WRITES);
}

TEST(the_group_touchd_may_set_the_backlight)
{
	service_prepare(&panels[PANEL_TST421]);
	shell("setpriv --reuid nobody --regid touchd --clear-groups /usr/local/bin/panelctl "
	      "backlight off");
	ck_assert_int_eq(analyser_read_brightness(), 0);
	assert_contains(shell("! setpriv --reuid 65534 --regid 65534 --clear-groups "
			      "/usr/local/bin/panelctl backlight on 2>&1"),
			"bl_power: Permission denied; use sudo");
}
