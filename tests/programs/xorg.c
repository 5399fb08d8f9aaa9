/* Xorg on the board's graphics card, with each of its two input drivers. */
#include <stdlib.h>

#include "programs/clicks.h"
#include "support/harness.h"

#define SETTINGS_DIRECTORY "/etc/X11/xorg.conf.d"

/* The outputs are side by side and equally wide, with the panel on the right. */
static const char screen_settings[] = "Section \"Device\"\n"
				      "Identifier \"card\"\n"
				      "Driver \"modesetting\"\n"
				      "Option \"AccelMethod\" \"none\"\n"
				      "EndSection\n"
				      "Section \"Monitor\"\n"
				      "Identifier \"Virtual-1\"\n"
				      "Option \"PreferredMode\" \"640x480\"\n"
				      "EndSection\n"
				      "Section \"Monitor\"\n"
				      "Identifier \"" PANEL_OUTPUT "\"\n"
				      "Option \"PreferredMode\" \"640x480\"\n"
				      "Option \"RightOf\" \"Virtual-1\"\n"
				      "EndSection\n";

static const struct {
	const char *name;
	const char *recipe;   /* NULL for the default driver */
	const char *property; /* only this driver gives a device such a property */
} drivers[] = {
	{ "Xorg, libinput", NULL, "libinput Calibration Matrix" },
	{ "Xorg, evdev", "Driver \"evdev\"", "Evdev Axis Calibration" },
};

static struct program configure(int driver)
{
	setenv("DISPLAY", ":0", 1);
	shell("rm -rf " SETTINGS_DIRECTORY " && mkdir -p " SETTINGS_DIRECTORY);
	write_file(SETTINGS_DIRECTORY "/10-screen.conf", screen_settings);
	if (drivers[driver].recipe)
		write_file(SETTINGS_DIRECTORY "/90-touchd.conf", recipe(drivers[driver].recipe));
	return (struct program){
		.name = drivers[driver].name,
		.server = "Xorg :0 vt2 -keeptty -noreset -nolisten tcp -extension GLX",
		.server_is_ready = format("xinput list-props 'touchd touchscreen' | grep -q '%s'",
					  drivers[driver].property),
		.client = "x11",
	};
}

TEST_EACH(an_ended_press_does_no_harm, ARRAY_SIZE(drivers))
{
	const struct program xorg = configure(_i);

	assert_ended_presses_do_no_harm(&xorg);
}

TEST_EACH(xinput_or_a_matrix_ties_the_panel_to_an_output, ARRAY_SIZE(drivers))
{
	const struct program xorg = configure(_i);

	desktop_prepare(TWO_OUTPUTS, "");
	ck_assert(!taps_hit_their_buttons(&xorg, NULL));
	ck_assert(taps_hit_their_buttons(&xorg, recipe("map-to-output")));
	write_file(SETTINGS_DIRECTORY "/91-touchd-output.conf", recipe("TransformationMatrix"));
	ck_assert(taps_hit_their_buttons(&xorg, NULL));
}

TEST_EACH(a_long_press_is_a_right_click, ARRAY_SIZE(drivers))
{
	struct program xorg = configure(_i);

	desktop_prepare(ONE_OUTPUT, RIGHT_CLICK_KEYS);
	assert_long_press_opens_a_menu(&xorg, "QT_QPA_PLATFORM=xcb");
	xorg.command = "stdbuf -oL xev -geometry 640x480+0+0";
	xorg.ready = "Expose event";
	assert_long_press_is_a_right_click(&xorg, "button 3,", "button 1,");
}
