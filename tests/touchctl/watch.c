/* touchctl watch, on a simulated recording. */
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "support/harness.h"
#include "touchctl/console.h"

#define RESTORED "\033[?7h\033[?25h\033[?1049l"
#define PICTURE_END "\033[J"

/* Plays the pinch until the fingers are furthest apart: at 160,210 and 320,270 of 480x480. */
static void watch_pinch(const char *shape, const char *setting)
{
	shell(format("sed -e '/^0.1[56]/d' -e 's/^.touch./[panel]\\nshape = %s\\n&/' "
		     "'" SOURCE_DIR "/conf/examples/pinch.rec' >pinch.rec",
		     shape));
	CONSOLE("env", "-u", "NO_COLOR", "LC_ALL=C", setting, TOUCHCTL, "watch", "--replay",
		"pinch.rec");
	console_await("The end of pinch.rec");
	console_await(PICTURE_END);
}

static const char *row_of(const char *picture, int row)
{
	while (row--)
		picture = strchr(picture, '\n') + 1;
	return format("%.*s", (int)strcspn(picture, "\n"), picture);
}

static void quit(void)
{
	console_type("q");
	assert_console_exits(0);
}

/* The panel takes 21 rows from row 2, and 42 columns from column 18. */
TEST_EACH(fingers_trails_and_rate_are_drawn_in_the_outline, 2)
{
	watch_pinch(_i ? "round" : "rectangle", "NO_COLOR=1");

	const char *picture = console_picture();

	assert_contains(row_of(picture, 1), "running: Sitronix");
	ck_assert_str_eq(row_of(picture, 23), "2 fingers, 100 reports/s  0:160,210  1:320,270");
	ck_assert_int_eq(row_of(picture, 2 + 9)[18 + 14], '0');
	ck_assert_int_eq(row_of(picture, 2 + 11)[18 + 27], '1');
	ck_assert_int_ne(row_of(picture, 2 + 10)[18 + 19], ' ');
	ck_assert_int_eq(row_of(picture, 2)[18] == ' ', _i);
	ck_assert_int_ne(row_of(picture, 2 + 10)[18], ' ');
	assert_lacks(console_text(), "\033[0;");
	quit();
}

TEST(a_capable_terminal_gets_braille_and_a_colour_for_each_finger)
{
	watch_pinch("round", "LC_ALL=en_GB.UTF-8");
	assert_contains(console_picture(), "\u28FF0\u28FF");
	assert_contains(console_text(), "\033[0;36m");
	assert_contains(console_text(), "\033[0;33m");
	quit();
}

TEST(the_picture_fits_any_new_size)
{
	static const unsigned short sizes[][2] = { { 40, 12 }, { 1, 1 },     { 5, 4 },
						   { 20, 60 }, { 999, 999 }, { 120, 40 } };

	watch_pinch("rectangle", "NO_COLOR=1");
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		console_resize(sizes[i][0], sizes[i][1]);
		console_await(PICTURE_END);

		const char *picture = console_picture();
		const int rows = (int)count_of(picture, "\n") + 1;

		ck_assert_int_le(rows, sizes[i][1]);
		for (int row = 0; row < rows; row++)
			ck_assert_uint_lt(strlen(row_of(picture, row)), sizes[i][0]);
	}
	ck_assert_uint_eq(count_of(console_picture(), "\n") + 1, 40);
	quit();
}

static bool echoes(void)
{
	return (console_modes().c_lflag & (ECHO | ICANON)) == (ECHO | ICANON);
}

static const int exit_signals[] = { 0, SIGINT, SIGTERM, SIGHUP, SIGQUIT };

TEST_EACH(the_terminal_is_restored_however_it_ends, ARRAY_SIZE(exit_signals))
{
	watch_pinch("round", "NO_COLOR=1");
	ck_assert(!echoes());
	if (exit_signals[_i])
		kill(console_pid(), exit_signals[_i]);
	else
		console_type("q");
	console_await(RESTORED);
	assert_console_exits(0);
	ck_assert(echoes());
}

TEST(the_terminal_is_restored_while_it_is_suspended)
{
	int status = 0;

	watch_pinch("round", "NO_COLOR=1");
	console_type("\032");
	console_await(RESTORED);
	waitpid(console_pid(), &status, WUNTRACED);
	ck_assert(WIFSTOPPED(status) && echoes());
	kill(console_pid(), SIGCONT);
	console_await(PICTURE_END);
	ck_assert(!echoes());
	quit();
}

TEST(a_recording_error_is_printed_after_the_screen_is_restored)
{
	shell("sed 's/^0.130000/oops/' '" SOURCE_DIR "/conf/examples/pinch.rec' >bad.rec");
	CONSOLE(TOUCHCTL, "watch", "--replay", "bad.rec");
	console_await(RESTORED);
	console_await("bad.rec:23:");
	assert_console_exits(EXIT_FAILED);
}
