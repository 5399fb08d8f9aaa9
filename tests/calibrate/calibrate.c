/* touchctl calibrate and watch, with a finger on the board. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/harness.h"
#include "touchctl/fake-user.h"

#define CALIBRATE TOUCHCTL, "calibrate", "--config", RIG_CONFIG

static void assert_touch_lands(enum mounting mounting)
{
	const struct position position = { 0.2, 0.6 };

	sleep_for(SEC(1));
	ck_assert(rig_open_device(SEC(5)));
	rig_set_hand(fake_user_hand(position, mounting));
	rig_wait(MSEC(200));
	ck_assert_uint_eq(rig.viewer.count, 1);
	ck_assert_double_eq_tol((double)rig.viewer.pointer_x / rig.viewer.size_x, position.x, 0.01);
	ck_assert_double_eq_tol((double)rig.viewer.pointer_y / rig.viewer.size_y, position.y, 0.01);
}

TEST_EACH(all_eight_orientations, MOUNTING_COUNT)
{
	const enum mounting mounting = _i;
	static const enum panel_index capacitive[MOUNTING_COUNT] = {
		PANEL_SITRONIX, PANEL_FOCALTECH, PANEL_MSI,	 PANEL_GOODIX,
		PANEL_HYNITRON, PANEL_ILITEK_V6, PANEL_MAXTOUCH, PANEL_CST328,
	};
	const bool round = capacitive[_i] == PANEL_SITRONIX;

	rig_plug(&panels[capacitive[_i]], 0);
	rig_configure(BOTH_LINES "[axes] # mine\ninvert-x = yes ; from the old case\n# the end");

	const char *before = read_file(RIG_CONFIG);

	rig_start(DRIVER_TOUCHD);
	CONSOLE(CALIBRATE);
	fake_user_calibrate(round, mounting);
	console_await("The check passed");
	rig_wait(MSEC(100));
	ck_assert_uint_eq(rig.viewer.downs, 0);
	if (mounting != MIRROR_X) {
		console_answer("Save them?", "");
		console_await("Reloaded touchd");
		ck_assert_str_eq(read_file(RIG_CONFIG ".bak"), before);
	}
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), "[axes] # mine\ninvert-x = ");
	assert_contains(read_file(RIG_CONFIG), " ; from the old case\n");
	assert_contains(read_file(RIG_CONFIG), "\n# the end\n");
	assert_lacks(read_file(RIG_CONFIG), "calibration");
	assert_touch_lands(mounting);
	rig_stop();
}

TEST_EACH(a_wrong_range_is_fixed_without_a_daemon, 2)
{
	rig_plug(&panels[PANEL_FT5406], 0);
	write_file(RIG_CONFIG,
		   format("[touch]\nprotocol = focaltech\n" BOTH_LINES "%s",
			  _i ? "size-x = 320\nsize-y = 240\n" : "size-x = 1280\nsize-y = 800\n"));
	CONSOLE(CALIBRATE, "--yes", "--json");
	fake_user_calibrate(false, SWAP_AXES);
	assert_console_exits(0);
	assert_contains(console_text(), "\"key\":\"swap-xy\",\"value\":\"yes\"}],\"saved\":true}");
	assert_contains(read_file(RIG_CONFIG), "size-x = 800\nsize-y = 480\n");
	rig_start(DRIVER_TOUCHD);
	assert_touch_lands(SWAP_AXES);
	rig_stop();
}

TEST(a_range_that_the_chip_reports_wrongly_is_saved_as_range_x)
{
	struct panel panel = panels[PANEL_GOODIX];

	panel.spec.claimed_x = 480;
	panel.spec.claimed_y = 854;
	rig_plug(&panel, 0);
	CONSOLE(CALIBRATE, "--yes");
	fake_user_calibrate(false, 0);
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), "range-x = 1024\nrange-y = 600\n");
	rig_start(DRIVER_TOUCHD);
	assert_touch_lands(0);
	rig_stop();
}

/* The profile inverts Y and swaps the axes. One [axes] key in the file would turn both off. */
TEST_EACH(a_profile_with_axes_is_calibrated_whole, MOUNTING_COUNT)
{
	struct panel panel = panels[PANEL_GOODIX];

	panel.config = "[panel]\nmodel = hyperpixel4\n[touch]\n";
	panel.spec.size_x = 480;
	panel.spec.size_y = 800;
	rig_plug(&panel, 0);
	CONSOLE(CALIBRATE, "--yes");
	fake_user_calibrate(false, _i);
	assert_console_exits(0);
	rig_start(DRIVER_TOUCHD);
	assert_touch_lands(_i);
	rig_stop();
}

/* A correct sensor of 43x58 mm, touched 5 mm inside its corners. */
TEST_EACH(a_small_panel_is_only_mirrored_and_the_old_value_is_shown, 2)
{
	const struct position low = { 5.0 / 43, 5.0 / 58 };
	const struct position touches[] = {
		low,
		{ 1 - low.x, low.y },
		{ 1 - low.x, 1 - low.y },
		{ low.x, 1 - low.y },
		{ 0.25, low.y },
	};
	struct panel panel = panels[PANEL_FT6X36];

	panel.config = "[panel]\nmodel = pitft28c\n[touch]\n";
	panel.spec.size_x = 240;
	panel.spec.size_y = 320;
	rig_plug(&panel, 0);
	rig_configure(_i ? BOTH_LINES "width-mm = 43\nheight-mm = 58" : BOTH_LINES);
	CONSOLE(CALIBRATE);
	for (size_t i = 0; i < ARRAY_SIZE(touches); i++) {
		console_await(format("%zu of 5", i + 1));
		fake_user_tap(touches[i], MIRROR_Y);
	}
	console_await("invert-y: no -> yes");
	console_answer("Save them?", "");
	assert_console_exits(0);
	ck_assert_uint_eq(count_of(console_text(), " -> "), 1);
	assert_lacks(read_file(RIG_CONFIG), "calibration");
}

TEST(nothing_is_saved_unless_all_went_well)
{
	rig_plug(&panels[PANEL_MSI], 0);

	const char *before = read_file(RIG_CONFIG);

	rig_start(DRIVER_TOUCHD);
	CONSOLE(CALIBRATE, "--yes");
	fake_user_touch_edges(false, MIRROR_Y);
	console_await("as a check");
	fake_user_tap((struct position){ 0.5, 0.5 }, MIRROR_Y);
	console_await("the check landed 50% across and 50% down");
	assert_console_exits(EXIT_FAILED);
	CONSOLE(CALIBRATE, "--dry-run");
	fake_user_calibrate(false, MIRROR_Y);
	console_await("invert-y = yes");
	assert_console_exits(0);
	CONSOLE(CALIBRATE);
	fake_user_calibrate(false, MIRROR_Y);
	console_answer("Save them?", "n");
	assert_console_exits(0);
	assert_contains(RUN(CALIBRATE, "--yes", "--timeout", "1").err,
			"timed out waiting for a touch");
	ck_assert_str_eq(read_file(RIG_CONFIG), before);
	ck_assert_int_lt(access(RIG_CONFIG ".bak", F_OK), 0);
	rig_stop();
}

TEST(bad_touches_are_asked_for_again_and_ctrl_c_restores_touch)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig_start(DRIVER_TOUCHD);
	CONSOLE(CALIBRATE);
	console_await("1 of 5");
	rig_set_hand(hand_of(rig.panel, 2));
	console_wait(MSEC(200));
	rig_set_hand(no_hand);
	console_await("more than one finger");
	fake_user_tap((struct position){ 0.02, 0.02 }, 0);
	console_await("2 of 5");
	fake_user_tap((struct position){ 0.02, 0.02 }, 0);
	console_await("the same place as before");
	console_type("\003");
	assert_console_exits(128 + SIGINT);
	sleep_for(MSEC(100));
	ck_assert(rig_touch(hand_of(rig.panel, 1)));
	rig_stop();
}

TEST(watch_follows_the_daemon_without_muting_it)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_start(DRIVER_TOUCHD);
	CONSOLE(TOUCHCTL, "watch", "--config", RIG_CONFIG);
	console_await("running: Sitronix");
	assert_contains(console_text(), "Following touchd");
	console_wait(MSEC(100));

	const char *empty = strchr(strchr(console_picture(), '\n') + 1, '\n');

	ck_assert(rig_touch(hand_of(rig.panel, 2)));
	console_await(format("1:%u,%u", rig.hand.fingers[1].x, rig.hand.fingers[1].y));
	rig_set_hand(no_hand);
	console_await("0 fingers");
	console_wait(SEC(3));
	assert_contains(console_picture(),
			format("%.*s", (int)(strrchr(empty, '\n') - empty), empty));

	const size_t length = strlen(console_text());

	console_wait(SEC(3));
	ck_assert_uint_eq(strlen(console_text()), length);
	rig_stop();
	console_await("\033[?1049l");
	console_await("the daemon has stopped");
	assert_console_exits(EXIT_FAILED);
}
