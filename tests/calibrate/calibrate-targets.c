/* touchctl calibrate on real DRM drivers. The finger aims at what the display's pixels show. */
#include <fcntl.h>
#include <linux/kd.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "calibrate/display.h"
#include "calibrate/sensor.h"
#include "model/resistive.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define CALIBRATE TOUCHCTL, "calibrate", "--config", RIG_CONFIG
#define SCAN_TIME MSEC(12)
#define CHECK_PROMPT "Target 7 of 7"

enum {
	WIDTH = 480,
	HEIGHT = 320,
	SCANS_PER_TOUCH = 16,
	NOBODY = 65534,
};

static struct panel panel;
static struct skewed_sensor sensor;

/* `keys` start inside [touch]. */
static void plug_sensor(unsigned int orientation, struct chip_geometry range, const char *keys)
{
	uint64_t seed = orientation + 1;

	panel = panels[PANEL_FT5406];
	panel.spec.size_x = range.size_x;
	panel.spec.size_y = range.size_y;
	panel.config = format("[touch]\nprotocol = focaltech\nsize-x = %d\nsize-y = %d\n",
			      range.size_x, range.size_y);
	sensor = (struct skewed_sensor){ WIDTH, HEIGHT, range, orientation, random_skew(&seed), 2 };
	sensor.seed = seed;
	rig_plug(&panel, 0);
	rig_configure(format(BOTH_LINES "%s", keys));
}

/* The console gets some text, and no cursor, which would blink. */
static void set_up(enum display_kind kind, unsigned int orientation, const char *keys)
{
	display_unload_all();
	display_load(kind);
	write_file("/dev/tty0", "\033c\033[?25lboard login: ");
	plug_sensor(orientation, (struct chip_geometry){ WIDTH, HEIGHT }, keys);
}

static void put_finger(struct position at)
{
	const struct point raw = sensor_scan(&sensor, at.x, at.y);

	rig_set_hand((struct hand){ .count = 1, .fingers = { { .x = raw.x, .y = raw.y } } });
}

static void touch(struct position at)
{
	for (unsigned int i = 0; i < SCANS_PER_TOUCH; i++) {
		put_finger(at);
		sleep_for(SCAN_TIME);
	}
	rig_set_hand(no_hand);
}

static struct position find_target(void)
{
	const struct position at = display_find_white(
		(struct pixel){ 0, 0 }, (struct pixel){ sensor.width, sensor.height });

	require(at.x >= 0, "the display shows no target");
	return at;
}

static void touch_targets(unsigned int first, unsigned int last)
{
	for (unsigned int number = first; number <= last; number++) {
		console_await(format("Target %u of 7", number));
		touch(find_target());
	}
}

/* Taps a grid from edge to edge, and returns the worst error in pixels at the input device. */
static double worst_tap(enum rotation turn)
{
	const unsigned int side = 3;
	double worst = 0;

	sensor.noise = 0;
	rig_start(DRIVER_TOUCHD);
	for (unsigned int i = 0; i < side * side; i++) {
		const unsigned int row = i / side;
		const struct position at = { i % side / (side - 1.0), row / (side - 1.0) };

		put_finger(
			(struct position){ at.x * (sensor.width - 1), at.y * (sensor.height - 1) });
		rig_wait(MSEC(100));
		ck_assert_uint_eq(rig.viewer.count, 1);

		struct position got = { rig.viewer.pointer_x / (rig.viewer.size_x - 1.0),
					rig.viewer.pointer_y / (rig.viewer.size_y - 1.0) };

		for (unsigned int back = 0; back < turn; back++)
			got = (struct position){ got.y, 1 - got.x };
		worst = fmax(worst, hypot((got.x - at.x) * (sensor.width - 1),
					  (got.y - at.y) * (sensor.height - 1)));
		rig_set_hand(no_hand);
		rig_wait(MSEC(100));
	}
	rig_stop();
	if (getenv("TEST_FIGURES"))
		fprintf(stderr, "worst tap: %.2f pixels\n", worst);
	return worst;
}

static void assert_restored(uint32_t checksum)
{
	ck_assert_uint_eq(display_checksum(), checksum);
	ck_assert(!vt_is_graphics());
}

TEST_EACH(taps_land_within_three_pixels_in_all_eight_orientations, 2 * ORIENTATIONS)
{
	set_up(_i < ORIENTATIONS ? DISPLAY_BOCHS : DISPLAY_CIRRUS, _i % ORIENTATIONS, "");
	ck_assert_uint_eq(display_mode().bits_per_pixel, _i < ORIENTATIONS ? 32 : 16);

	const uint32_t before = display_checksum();

	CONSOLE(CALIBRATE);
	console_await("Drawing targets on /dev/fb0, 480x320");
	touch_targets(1, 7);
	console_await("calibration: 1 0 0 0 1 0 -> 1.");
	console_await("Save them?");
	assert_restored(before);
	console_type("\n");
	assert_console_exits(0);
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
}

TEST(a_range_of_4096_is_calibrated_through_the_daemon_and_then_left_alone)
{
	set_up(DISPLAY_CIRRUS, 0, "");
	plug_sensor(5, (struct chip_geometry){ 4096, 4096 }, "");
	rig_start(DRIVER_TOUCHD);
	CONSOLE(CALIBRATE, "--yes", "--json");
	touch_targets(1, 7);
	assert_console_exits(0);
	assert_contains(console_text(),
			"{\"old_value\":\"no\",\"section\":\"axes\",\"key\":\"swap-xy\"");
	assert_contains(console_text(), "\"framebuffer\":\"/dev/fb0\"");
	assert_contains(console_text(), "Reloaded touchd");
	rig_wait(MSEC(100));
	ck_assert_uint_eq(rig.viewer.downs, 0);
	rig_stop();
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
	CONSOLE(CALIBRATE);
	touch_targets(1, 7);
	console_await("nothing to correct");
	assert_console_exits(0);
	CONSOLE(CALIBRATE, "--corners");
	fake_user_calibrate(false, 5);
	console_await("nothing to correct");
	assert_console_exits(0);
}

TEST(setup_leads_a_resistive_panel_beside_an_spi_display_to_its_pixels)
{
	set_up(DISPLAY_CIRRUS, 5, "");
	panel = panels[PANEL_XPT2046];
	panel.spec.size_x = panel.spec.size_y = RESISTIVE_MAX + 1;
	panel.spec.variant |= RESISTIVE_NOISE | RESISTIVE_SOFT_EDGES;
	sensor.range = (struct chip_geometry){ RESISTIVE_MAX + 1, RESISTIVE_MAX + 1 };
	rig_plug(&panel, 0);
	rig.parts.spi_display = true;
	rig_apply_parts();
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);

	const struct process display =
		START("dd", "if=/dev/zero", "bs=4096", "of=" BOARD_SPI_DISPLAY_NODE);

	CONSOLE(TOUCHCTL, "setup", "--config", RIG_CONFIG, "--no-service", "--yes", "--calibrate",
		"--protocol", "xpt2046", "--bus", BOARD_SPI_NODE, "--int-gpio", "GPIO27");
	console_await("is not calibrated");
	touch_targets(1, 7);
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), "swap-xy = yes\n");
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
	ck_assert_int_eq(process_stop(display, SIGTERM).status, 128 + SIGTERM);
}

TEST(a_touch_that_does_not_fit_is_asked_for_again)
{
	set_up(DISPLAY_BOCHS, 3, "");
	CONSOLE(CALIBRATE, "--yes");
	touch_targets(1, 2);
	console_await("Target 3 of 7");

	const struct position third = find_target();

	touch((struct position){ third.x - 14, third.y + 9 });
	touch_targets(4, 6);
	console_await("Touch 3 does not fit");
	touch_targets(3, 3);
	console_await(CHECK_PROMPT);
	touch((struct position){ 100, 200 });
	touch_targets(7, 7);
	assert_console_exits(0);
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
}

/* The targets are on a monitor, and the user touches the panel by guess. */
TEST(touches_that_cannot_see_the_targets_save_nothing)
{
	const struct position guesses[] = { { 5, 5 },	  { 240, 5 },	{ 475, 5 },
					    { 475, 315 }, { 240, 315 }, { 5, 315 } };

	set_up(DISPLAY_BOCHS, 0, "");

	const uint32_t before = display_checksum();

	CONSOLE(CALIBRATE, "--yes");
	for (size_t i = 0; i < ARRAY_SIZE(guesses) + 3; i++) {
		console_await(" of 7");
		touch(i < ARRAY_SIZE(guesses) ? guesses[i] : (struct position){ 240, 160 });
	}
	console_await("use --framebuffer or --corners");
	assert_console_exits(EXIT_FAILED);
	assert_lacks(read_file(RIG_CONFIG), "[axes]");
	assert_restored(before);
}

static const struct {
	const char *keys;
	enum rotation turn;
	struct pixel from; /* the part of the framebuffer that has the top of the picture */
	struct pixel to;
} turned_pictures[] = {
	/* The program turns its picture. */
	{ "[axes]\nrotate = 90", ROTATE_90, { 0, 0 }, { 100, HEIGHT } },
	/* The driver turns the framebuffer, and rotate was set to follow it. */
	{ "[axes]\nrotate = 270", ROTATE_0, { 0, 0 }, { WIDTH, 80 } },
	/* The program turns its picture, and the corners have set the axes for that. */
	{ "[axes]\ninvert-x = yes\ninvert-y = yes", ROTATE_180, { 0, 240 }, { WIDTH, HEIGHT } },
};

TEST_EACH(the_user_shows_the_top_of_a_turned_picture, ARRAY_SIZE(turned_pictures))
{
	set_up(DISPLAY_CIRRUS, 0, turned_pictures[_i].keys);
	CONSOLE(CALIBRATE, "--yes");
	touch_targets(1, 6);
	console_await("at the top of that picture");
	touch(display_find_white(turned_pictures[_i].from, turned_pictures[_i].to));
	touch_targets(7, 7);
	assert_console_exits(0);
	assert_contains(read_file(RIG_CONFIG), turned_pictures[_i].keys);
	ck_assert_double_le(worst_tap(turned_pictures[_i].turn), 3);
}

TEST(a_turned_and_blanked_console_changes_nothing_and_comes_back)
{
	set_up(DISPLAY_BOCHS, 6, "");
	write_file("/sys/class/graphics/fbcon/rotate", "1");

	const uint32_t before = display_checksum();

	write_file("/sys/class/graphics/fb0/blank", "4");
	ck_assert(vt_is_blanked());
	CONSOLE(CALIBRATE, "--yes");
	console_await("Target 1 of 7");
	assert_contains(shell("cat /sys/class/drm/card*-Virtual-1/dpms"), "On");
	touch(find_target());
	touch_targets(2, 7);
	assert_console_exits(0);
	ck_assert(vt_is_blanked());
	write_file("/sys/class/graphics/fb0/blank", "0");
	assert_restored(before);
	write_file("/sys/class/graphics/fbcon/rotate", "0");
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
}

/* It is the second framebuffer, has blue in the high bits and an alpha channel, and is panned. */
TEST_EACH(a_round_panel_beside_a_monitor, 2)
{
	set_up(DISPLAY_BOCHS, 0, "");
	display_load(DISPLAY_VFB);
	plug_sensor(_i + 4, (struct chip_geometry){ 240, 240 }, "[panel]\nshape = round");
	sensor.width = sensor.height = 240;

	struct fb_var_screeninfo mode = display_mode();

	mode.xres = mode.yres = 240;
	mode.xres_virtual = 300;
	mode.yres_virtual = 500;
	mode.xoffset = 40;
	mode.yoffset = 250;
	mode.bits_per_pixel = _i ? 32 : 16;
	mode.transp.length = 1;
	display_set_mode(mode);
	shell("head -c 600000 /dev/urandom >/dev/fb1");

	const uint32_t before = display_checksum();

	CONSOLE(CALIBRATE, "--yes");
	for (unsigned int number = 1; number <= 7; number++) {
		console_await(format("Target %u of 7", number));

		const struct position target = find_target();

		ck_assert_double_lt(hypot(target.x - 120, target.y - 120), 100);
		ck_assert(!vt_is_graphics());
		touch(target);
	}
	assert_console_exits(0);
	assert_restored(before);
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
}

static struct process start_and_await_target(void)
{
	const struct process process = START(CALIBRATE, "--yes");

	process_await(process, "Target 1 of 7", 1);
	find_target();
	ck_assert(vt_is_graphics());
	return process;
}

TEST(any_signal_restores_the_screen)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGKILL, SIGSEGV };

	set_up(DISPLAY_BOCHS, 0, "");

	const uint32_t before = display_checksum();

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		ck_assert_int_eq(process_stop(start_and_await_target(), signals[i]).status,
				 128 + signals[i]);
		assert_restored(before);
	}
	CONSOLE(CALIBRATE);
	console_await("Target 1 of 7");
	kill(-console_pid(), SIGKILL);
	assert_console_exits(128 + SIGKILL);
	assert_restored(before);
}

TEST(a_timeout_and_a_closed_pipe_restore_the_screen)
{
	set_up(DISPLAY_CIRRUS, 0, "");

	const uint32_t before = display_checksum();

	CONSOLE(CALIBRATE, "--timeout", "2");
	touch_targets(1, 1);
	console_await("timed out waiting for a touch");
	assert_console_exits(EXIT_FAILED);
	assert_restored(before);
	CONSOLE("bash", "-c",
		TOUCHCTL " calibrate -y -c " RIG_CONFIG
			 " 2>&1 | sed /^Target/q; exit ${PIPESTATUS[0]}");
	touch_targets(1, 1);
	assert_console_exits(128 + SIGPIPE);
	assert_restored(before);
}

TEST(ctrl_z_gives_the_screen_and_touch_back_until_it_continues)
{
	int status = 0;

	set_up(DISPLAY_BOCHS, 0, "");
	rig_start(DRIVER_TOUCHD);

	const uint32_t before = display_checksum();
	const struct process process = start_and_await_target();

	kill(process.pid, SIGTSTP);
	ck_assert(waitpid(process.pid, &status, WUNTRACED) == process.pid && WIFSTOPPED(status));
	assert_restored(before);
	ck_assert(rig_touch(hand_of(rig.panel, 1)) && rig_touch(no_hand));
	kill(process.pid, SIGCONT);
	process_await(process, "Target 1 of 7", 2);
	find_target();
	process_stop(process, SIGTERM);
	assert_restored(before);
	rig_stop();
}

static struct process start_on_tty1(void)
{
	const struct process process = START("setsid", "-w", "sh", "-c",
					     "exec <>/dev/tty1 >&0 2>&0 \"$@\"", "sh", CALIBRATE);
	const usec_t deadline = clock_now() + SEC(120);

	for (; !vt_is_graphics(); sleep_for(MSEC(100)))
		require(clock_now() < deadline, "it did not take the console");
	return process;
}

TEST(it_runs_on_that_very_console_and_survives_a_logout)
{
	set_up(DISPLAY_BOCHS, 0, "");

	const struct process process = start_on_tty1();

	for (unsigned int i = 0; i < TARGET_TOUCHES; i++)
		touch(find_target());
	sleep_for(SEC(1));
	ck_assert(!vt_is_graphics());
	assert_contains(shell("cat /dev/vcs1"), "Save them?");
	vt_ioctl(TIOCSTI, (unsigned long)"\n");
	ck_assert_int_eq(process_finish(process).status, 0);
	ck_assert_double_le(worst_tap(ROTATE_0), 3);

	const struct process second = start_on_tty1();

	vt_ioctl(TIOCVHANGUP, 0);
	ck_assert_int_ne(process_finish(second).status, 0);
	ck_assert(!vt_is_graphics());
}

static void assert_uses_corners(const char *reason)
{
	CONSOLE(CALIBRATE, "--dry-run");
	console_await(reason);
	console_await("Using the corners");
	fake_user_calibrate(false, MIRROR_Y);
	console_await("invert-y = yes");
	assert_console_exits(0);
}

static int become_drm_master(void)
{
	const int card = open("/dev/dri/card0", O_RDWR | O_CLOEXEC);

	require(card >= 0, "no DRM device: %m");
	return card;
}

TEST(a_framebuffer_that_is_not_free_is_left_alone)
{
	set_up(DISPLAY_BOCHS, 0, "");

	const uint32_t before = display_checksum();
	int fd = become_drm_master();

	assert_uses_corners("/dev/fb0 is hidden by a compositor");

	const struct result named = RUN(CALIBRATE, "--yes", "--framebuffer", "/dev/fb0");

	ck_assert_int_eq(named.status, EXIT_FAILED);
	assert_contains(named.err, "hidden by a compositor");
	close(fd);
	vt_ioctl(KDSETMODE, KD_GRAPHICS);
	assert_uses_corners("has tty1 in graphics mode");
	ck_assert(vt_is_graphics());
	vt_ioctl(KDSETMODE, KD_TEXT);
	fd = open("/dev/fb0", O_RDWR | O_CLOEXEC);
	assert_uses_corners("/dev/fb0 is in use by board-tests");
	close(fd);
	assert_restored(before);
}

TEST(a_compositor_that_starts_meanwhile_ends_it)
{
	set_up(DISPLAY_BOCHS, 0, "");
	CONSOLE(CALIBRATE, "--yes");
	touch_targets(1, 1);
	console_await("Target 2 of 7");
	become_drm_master();
	touch(find_target());
	console_await("hidden by a compositor");
	assert_console_exits(EXIT_FAILED);
	ck_assert(!vt_is_graphics());
}

TEST(framebuffers_that_are_not_the_panel_are_passed_over)
{
	set_up(DISPLAY_BOCHS, 0, "");
	display_load(DISPLAY_CIRRUS);
	CONSOLE(CALIBRATE, "--dry-run", "--timeout", "3");
	console_await("Drawing targets on /dev/fb0");
	console_answer("Target 1 of 7", "");
	console_await("Drawing targets on /dev/fb1");
	console_await("the target on /dev/fb1 was not touched");
	fake_user_calibrate(false, 0);
	assert_console_exits(0);
	CONSOLE(CALIBRATE, "--dry-run", "--framebuffer", "/dev/fb1");
	touch_targets(1, 7);
	assert_console_exits(0);
}

TEST(unsuitable_framebuffers_are_named_with_the_reason)
{
	set_up(DISPLAY_VIRTIO, 0, "");
	assert_uses_corners("/dev/fb0 is on several displays");
	set_up(DISPLAY_VFB, 0, "");
	assert_uses_corners("/dev/fb0 has 8 bits a pixel");
	assert_contains(RUN(CALIBRATE, "-y", "--framebuffer", RIG_CONFIG).err,
			"is not a framebuffer");
	assert_contains(RUN(CALIBRATE, "-y", "--framebuffer", "/dev/fb7").err, "No such file");
	ck_assert_int_eq(RUN(CALIBRATE, "-y", "--framebuffer", "/dev/fb0", "--corners").status,
			 EXIT_USAGE);
}

TEST(without_permission_it_says_so)
{
	const char *const argv[] = { CALIBRATE, "--dry-run", "--timeout", "1", NULL };

	set_up(DISPLAY_BOCHS, 0, "");
	shell("chmod a+rw /dev/i2c-1 /dev/gpiochip*");
	assert_contains(process_finish(process_start_as(NOBODY, argv)).err,
			"/dev/fb0: Permission denied; use sudo.\nUsing the corners");
	shell("chmod a+rw /dev/fb0");
	assert_contains(process_finish(process_start_as(NOBODY, argv)).err,
			"/dev/tty0: Permission denied; use sudo.\nUsing the corners");
}

/* A kernel without virtual terminals has no /dev/tty0. This hides the node in a mount namespace. */
TEST(it_works_without_a_console_device)
{
	set_up(DISPLAY_CIRRUS, 0, "");
	CONSOLE("unshare", "--mount", "sh", "-c",
		"mkdir dev && mount -t tmpfs none dev && cp -a /dev/fb0 /dev/i2c-1 /dev/gpiochip* "
		"dev && "
		"mount --move dev /dev && exec \"$@\"",
		"sh", CALIBRATE, "--yes");
	touch_targets(1, 7);
	assert_console_exits(0);
	ck_assert_double_le(worst_tap(ROTATE_0), 3);
}

/* Keep this test last. It leaves the board without a framebuffer, as the other suites expect. */
TEST(without_a_framebuffer_it_uses_the_corners)
{
	display_unload_all();
	plug_sensor(0, (struct chip_geometry){ WIDTH, HEIGHT }, "");
	assert_uses_corners("There is no framebuffer");
}
