/* sway on the board's graphics card. */
#include "programs/clicks.h"
#include "support/harness.h"

#define WINDOW_ON_PANEL "assign [app_id=buttons] output " PANEL_OUTPUT "\n"

static const struct program sway = {
	.name = "sway",
	/* sway refuses to run as root. The group video may use seatd. */
	.server = "XDG_RUNTIME_DIR=$PWD/sway WLR_RENDERER=pixman "
		  "setpriv --reuid=nobody --regid=video --clear-groups sway --config sway.conf",
	.server_is_ready = "test -S sway/wayland-1",
	.client = "wayland",
	.command = "WAYLAND_DISPLAY=$PWD/sway/wayland-1 ./app",
};

static void configure(const char *text)
{
	shell("systemctl start seatd && install -d -m 700 -o nobody sway");
	write_file("sway.conf", format("xwayland disable\nswaybg_command -\n%s", text));
}

TEST(an_ended_press_does_no_harm)
{
	configure("");
	assert_ended_presses_do_no_harm(&sway);
}

TEST(its_own_command_or_a_udev_rule_ties_the_panel_to_an_output)
{
	desktop_prepare(TWO_OUTPUTS, "");
	configure(WINDOW_ON_PANEL);
	ck_assert(!taps_hit_their_buttons(&sway, NULL));

	configure(format(WINDOW_ON_PANEL "%s", recipe("map_to_output")));
	ck_assert(taps_hit_their_buttons(&sway, NULL));

	configure(WINDOW_ON_PANEL);
	desktop_add_udev_rule(recipe("WL_OUTPUT"));
	ck_assert(taps_hit_their_buttons(&sway, NULL));
}

TEST(a_long_press_is_a_right_click)
{
	struct program wev = sway;

	configure("");
	desktop_prepare(ONE_OUTPUT, RIGHT_CLICK_KEYS);
	assert_long_press_opens_a_menu(
		&sway, "WAYLAND_DISPLAY=$PWD/sway/wayland-1 QT_QPA_PLATFORM=wayland");
	wev.command = "WAYLAND_DISPLAY=$PWD/sway/wayland-1 stdbuf -oL wev";
	wev.ready = "xdg_surface] configure";
	assert_long_press_is_a_right_click(&wev, "button: 273 (right)", "wl_touch] down");

	configure("assign [app_id=wev] output " PANEL_OUTPUT "\n");
	desktop_prepare(TWO_OUTPUTS, RIGHT_CLICK_KEYS);
	desktop_add_udev_rule(recipe("WL_OUTPUT"));
	assert_long_press_is_a_right_click(&wev, "button: 273 (right)", "wl_touch] down");
}
