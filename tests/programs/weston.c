/* Weston's kiosk shell on the board's graphics card. */
#include "programs/clicks.h"
#include "support/harness.h"

static const struct program weston = {
	.name = "Weston",
	.server = "weston --backend=drm-backend.so --tty=2 --use-pixman --shell=kiosk-shell.so "
		  "--config=$PWD/weston.ini --socket=wayland-1",
	.server_is_ready = "test -S $XDG_RUNTIME_DIR/wayland-1",
	.client = "wayland",
	.command = "WAYLAND_DISPLAY=wayland-1 ./app",
};

TEST(an_ended_press_does_no_harm)
{
	write_file("weston.ini", "");
	assert_ended_presses_do_no_harm(&weston);
}

/* This is why "lift" is the default. It also shows that the check above can fail. */
TEST(cancel_as_a_palm_leaves_later_programs_without_touch)
{
	write_file("weston.ini", "");
	desktop_prepare(ONE_OUTPUT, "[device]\ncancel = palm");
	program_start(&weston);

	const struct clicks clicks = clicks_after(CAUSE_PALM, "Weston, cancel = palm");

	program_stop();
	ck_assert(!clicks_are_right(clicks));
	ck_assert_uint_eq(clicks.later_client, 0);
}

TEST(a_udev_rule_ties_the_panel_to_an_output)
{
	write_file("weston.ini", "[output]\nname=" PANEL_OUTPUT "\napp-ids=buttons\n");
	desktop_prepare(TWO_OUTPUTS, "");
	ck_assert(!taps_hit_their_buttons(&weston, NULL));
	desktop_add_udev_rule(recipe("WL_OUTPUT"));
	ck_assert(taps_hit_their_buttons(&weston, NULL));
}

TEST(a_long_press_is_a_right_click)
{
	write_file("weston.ini", "");
	desktop_prepare(ONE_OUTPUT, RIGHT_CLICK_KEYS);
	assert_long_press_opens_a_menu(&weston,
				       "WAYLAND_DISPLAY=wayland-1 QT_QPA_PLATFORM=wayland");
}
