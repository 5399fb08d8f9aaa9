#include "packaging/install-checks.h"

#include <unistd.h>

#include "board/installed.h"
#include "support/harness.h"

void hide_checkout(void)
{
	ck_assert_int_eq(RUN("mount", "-t", "tmpfs", "-o", "ro", "nothing", SOURCE_DIR).status, 0);
}

const char *units_in_use(void)
{
	return shell("systemctl list-units --no-legend --state=active,activating,failed "
		     "'touchd*' 'panelctl*'");
}

void assert_nothing_starts(void)
{
	const char *states = shell("systemctl list-unit-files --no-legend 'touchd*' 'panelctl*' | "
				   "awk '{ print $2 }'");

	ck_assert_str_eq(units_in_use(), "");
	assert_contains(states, "disabled");
	assert_lacks(states, "enabled");
}

void assert_touchscreen_works(const char *prefix)
{
	/* Without this file, service_start() would install the staged build. */
	ck_assert_int_eq(access(USER_CONFIG, F_OK), 0);
	service_start(&panels[PANEL_SITRONIX]);
	ck_assert_str_eq(shell(format("readlink /proc/%d/exe", service_pid())),
			 format("%s/bin/touchd\n", prefix));
	ck_assert_str_eq(shell(format("stat -c %%U /proc/%d/status", service_pid())), "touchd\n");
	assert_contains(shell("touchd --check"), format(" %s/share/touchd/panels/", prefix));
	assert_contains(service_device_properties(), "ID_INPUT_TOUCHSCREEN=1");

	const char *events = service_gesture_through_libinput();

	ck_assert_uint_eq(count_of(events, "TOUCH_DOWN"), 2);
	ck_assert_uint_eq(count_of(events, "TOUCH_UP"), 2);
}

void assert_installation_is_complete(const char *prefix)
{
	shell(format(
		"set -e; cd %s; for name in " PROGRAM_NAMES "; do "
		"bin/$name --version; ls share/man/man8/$name.8*; "
		"bash -c \". share/bash-completion/completions/$name && complete -p $name\"; done",
		prefix));
	assert_contains(shell(format("touchd --replay %s/share/touchd/examples/pinch.rec", prefix)),
			"ABS_MT_TRACKING_ID");
}
