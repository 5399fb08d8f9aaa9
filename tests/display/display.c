/* panelctl on the virtual board: what reaches the SPI controller, the lines and the backlight. */
#include <signal.h>

#include "display/analyser.h"
#include "display/expected.h"
#include "support/harness.h"
#include "support/process.h"

#define TST421 "reset-gpio = LCD_RESET\n[panel]\nmodel = tst421ggu\n"
#define CODE "command 0x11\ndelay 120\ncommand 0x3A 0x55\ncommand 0xB1 0xFF 0 0x81 1 2 3 4 0x80\n"
#define NANOSECONDS(time) ((int64_t)(time)*1000)
#define INIT(...) START(PANELCTL, "init", "-c", "a.conf", __VA_ARGS__)

static const struct display_parts bytes_only = { .spi = true };

static void configure(const char *keys)
{
	write_file("a.conf", format("[display]\n%s", keys));
}

static void init_must_succeed(void)
{
	const struct result result = process_finish(INIT(NULL));

	require(result.status == 0, "init gave %d: %s", result.status, result.err);
}

static void assert_released(const struct display_capture *capture, enum display_signal first)
{
	for (enum display_signal signal = first; signal < SIGNAL_GPIO_COUNT; signal++)
		ck_assert_int_eq(capture->levels[signal], LEVEL_RELEASED);
}

static const char *const wirings[] = { SPI_WIRING, GPIO_WIRING };

/* The limits are those of the datasheet's sections 6.1.3 and 6.4. */
TEST_EACH(the_tst421_gets_its_47_writes_within_its_timing, ARRAY_SIZE(wirings))
{
	analyser_start(bytes_only);
	configure(format("%s" TST421, wirings[_i]));
	init_must_succeed();

	const struct display_capture capture = analyser_capture(0, 8);

	ck_assert_str_eq(capture.words, TST421_WRITES);
	ck_assert_uint_eq(capture.resets, 1);
	ck_assert_int_ge(capture.reset_low, NANOSECONDS(10));
	ck_assert_int_ge(capture.idle_before[0], NANOSECONDS(MSEC(120)));
	ck_assert_int_ge(capture.shortest_idle, NANOSECONDS(1));
	ck_assert_int_ge(capture.shortest_clock_level, 75);
	ck_assert_uint_eq(capture.last_word.hz, _i == 0 ? 1000000 : 0);
	ck_assert_uint_eq(capture.last_word.mode, 0);
	assert_released(&capture, SIGNAL_RESET);
}

#define NINE_BIT_WORDS "[011][03A 155][0B1 1FF 100 181 101 102 103 104 180]"
#define BYTES "[11][3A 55][B1 FF 00 81 01 02 03 04 80]"
#define WITH_DC "0[11]0[3A]1[55]0[B1]1[FF 00 81 01 02 03 04 80]"

/*
 * The expected packed bytes were calculated separately from the code. The last write's bits are
 * 010110001 111111111 100000000 110000001 100000001 100000010 100000011 100000100 110000000.
 */
static const struct {
	const char *keys;
	bool nine_bit_words;
	unsigned int bitbang_bits;
	const char *words;
} framings[] = {
	{ SPI_WIRING "framing = reg-value", true, 0, BYTES },
	{ SPI_WIRING "framing = dc\ndc-gpio = LCD_DC", true, 0, WITH_DC },
	{ SPI_WIRING "framing = 9bit", true, 0, NINE_BIT_WORDS },
	{ SPI_WIRING "framing = 9bit", false, 0,
	  "[08 80 00 00 00 00 00 00 00][1D 55 40 00 00 00 00 00 00]"
	  "[58 FF E0 18 18 0C 0A 07 04 C0 00 00 00 00 00 00 00 00]" },
	{ SPI_WIRING "framing = 9bit\npacking = zeros", true, 0,
	  "[08 80][1D 55 40][58 FF E0 18 18 0C 0A 07 04 C0 00]" },
	{ GPIO_WIRING "framing = reg-value", false, 8, BYTES },
	{ GPIO_WIRING "framing = dc\ndc-gpio = LCD_DC", false, 8, WITH_DC },
	{ GPIO_WIRING "framing = 9bit", false, 9, NINE_BIT_WORDS },
};

TEST_EACH(each_framing_works_in_each_mode, ARRAY_SIZE(framings))
{
	write_file("code", CODE);
	for (unsigned int mode = 0; mode < 4; mode++) {
		analyser_start((struct display_parts){ true, framings[_i].nine_bit_words });
		configure(format("init = code\nmode = %u\n%s\n", mode, framings[_i].keys));
		init_must_succeed();

		const struct display_capture capture =
			analyser_capture(mode, framings[_i].bitbang_bits);

		ck_assert_str_eq(capture.words, framings[_i].words);
		ck_assert_uint_eq(capture.last_word.mode, framings[_i].bitbang_bits ? 0 : mode);
		ck_assert_int_ge(capture.idle_before[1], NANOSECONDS(MSEC(120)));
		ck_assert_uint_eq(capture.resets, 0);
		assert_released(&capture, SIGNAL_RESET);
	}
}

TEST_EACH(speed_and_delays_are_settings, ARRAY_SIZE(wirings))
{
	analyser_start(bytes_only);
	configure(format("%sspeed-hz = 20000\nreset-pulse-us = 50000\nreset-delay-ms = 300\n"
			 "write-delay-us = 2000\n" TST421,
			 wirings[_i]));
	init_must_succeed();

	const struct display_capture capture = analyser_capture(0, 8);

	ck_assert_str_eq(capture.words, TST421_WRITES);
	ck_assert_uint_eq(capture.last_word.hz, _i == 0 ? 20000 : 0);
	ck_assert_int_ge(capture.shortest_clock_level, NANOSECONDS(25));
	ck_assert_int_ge(capture.reset_low, NANOSECONDS(50000));
	ck_assert_int_ge(capture.idle_before[0], NANOSECONDS(MSEC(300)));
	ck_assert_int_ge(capture.shortest_idle, NANOSECONDS(2000));
}

/* With its command, the write has 10000 words, which are 1250 blocks of nine bytes. */
static const struct {
	const char *framing;
	bool nine_bit_words;
	const char *start;
	const char *unit;
	unsigned int units;
} long_writes[] = {
	{ "reg-value", false, "[2C", " FF", 9999 },
	{ "dc\ndc-gpio = LCD_DC", false, "0[2C]1[FF", " FF", 9998 },
	{ "9bit", true, "[02C", " 1FF", 9999 },
	{ "9bit", false, "[16 7F", " FF", 11248 },
};

TEST_EACH(a_write_longer_than_spidevs_buffer_keeps_its_chip_select, ARRAY_SIZE(long_writes))
{
	ck_assert_str_eq(read_file("/sys/module/spidev/parameters/bufsiz"), "4096\n");
	analyser_start((struct display_parts){ true, long_writes[_i].nine_bit_words });
	shell("(printf 'command 0x2C'; yes ' 255' | head -n 9999 | tr -d '\\n') >code");
	configure(format(SPI_WIRING "init = code\nframing = %s\n", long_writes[_i].framing));
	init_must_succeed();

	const char *expected =
		shell(format("printf '%s'; yes '%s' | head -n %u | tr -d '\\n'; printf ]",
			     long_writes[_i].start, long_writes[_i].unit, long_writes[_i].units));

	ck_assert(strcmp(analyser_capture(0, 8).words, expected) == 0);
}

TEST(a_table_reaches_the_wire_with_its_delays)
{
	analyser_start(bytes_only);
	write_file("panel.h", TABLE_HEADER);
	write_file("panel.c", TABLE_SOURCE);
	configure(SPI_WIRING "framing = reg-value\n" TABLE_KEYS);
	init_must_succeed();

	const struct display_capture capture = analyser_capture(0, 8);

	ck_assert_str_eq(capture.words, TABLE_WRITES);
	ck_assert_int_ge(capture.idle_before[1], NANOSECONDS(MSEC(120)));
	ck_assert_int_ge(capture.idle_before[3], NANOSECONDS(MSEC(40)));
}

TEST(nothing_is_sent_if_the_last_line_has_an_error)
{
	analyser_start(bytes_only);
	write_file("code", CODE "command 0x100\n");
	configure(SPI_WIRING "init = code\n" TST421);

	const struct result result = process_finish(INIT(NULL));

	ck_assert_int_eq(result.status, 78);
	assert_contains(result.err, "code:5: ");
	ck_assert_uint_eq(analyser_capture(0, 8).events, 0);
}

TEST(hold_keeps_the_reset_line_and_the_chip_select)
{
	analyser_start(bytes_only);
	configure(GPIO_WIRING TST421);

	const struct process holder = INIT("--hold");

	process_await(holder, "holding GPIO line LCD_RESET, LCD_CS", 1);

	const struct display_capture capture = analyser_capture(0, 8);

	ck_assert_int_eq(capture.levels[SIGNAL_RESET], LEVEL_HIGH);
	ck_assert_int_eq(capture.levels[SIGNAL_CS], LEVEL_HIGH);
	ck_assert_int_eq(capture.levels[SIGNAL_SCK], LEVEL_RELEASED);
	ck_assert_int_eq(capture.levels[SIGNAL_MOSI], LEVEL_RELEASED);
	assert_contains(process_finish(INIT(NULL)).err, "LCD_CS is in use by 'panelctl'");
	ck_assert_int_eq(process_stop(holder, SIGTERM).status, 0);
	ck_assert_str_eq(analyser_capture(0, 8).words, TST421_WRITES);
	ck_assert_int_eq(analyser_capture(0, 8).levels[SIGNAL_RESET], LEVEL_RELEASED);
}

TEST(hold_leaves_a_chip_select_that_touchd_needs)
{
	analyser_start(bytes_only);
	configure(GPIO_WIRING TST421 "[touch]\nreset-gpio = lcd-cs\n");

	const struct process holder = INIT("--hold");

	process_await(holder, "holding GPIO line LCD_RESET until", 1);
	ck_assert_int_eq(analyser_capture(0, 8).levels[SIGNAL_CS], LEVEL_RELEASED);
	ck_assert_int_eq(process_stop(holder, SIGTERM).status, 0);
}

TEST(a_module_without_init_code_is_only_reset)
{
	analyser_start(bytes_only);
	configure(SPI_WIRING "reset-gpio = LCD_RESET\n[panel]\nmodel = mi0700s4t\n");
	init_must_succeed();
	ck_assert_str_eq(analyser_capture(0, 8).words, "");
	ck_assert_int_ge(analyser_capture(0, 8).reset_low, NANOSECONDS(MSEC(1)));
}

TEST(init_waits_for_a_missing_device_until_the_timeout)
{
	analyser_start((struct display_parts){ .spi = false });
	configure(SPI_WIRING TST421);

	const struct result short_wait = process_finish(INIT("--wait=1"));

	ck_assert_int_eq(short_wait.status, 1);
	assert_contains(short_wait.err, "/dev/spidev0.0 does not exist; turn SPI on");
	ck_assert_uint_eq(analyser_capture(0, 8).events, 0);

	const struct process long_wait = INIT("--wait=60");

	sleep_for(SEC(2));
	analyser_start(bytes_only);
	ck_assert_int_eq(process_finish(long_wait).status, 0);
	ck_assert_str_eq(analyser_capture(0, 8).words, TST421_WRITES);
}

TEST(a_failed_transfer_ends_the_run)
{
	analyser_start((struct display_parts){ .spi = true, .failing_transfer = 3 });
	configure(SPI_WIRING TST421);

	const struct result result = process_finish(INIT("--hold"));

	ck_assert_int_eq(result.status, 1);
	assert_contains(result.err, "write 3 of 47 failed (Input/output error)");
	ck_assert_str_eq(analyser_capture(0, 8).words, "[00 00][03 F1][]");
}

TEST(the_backlight_class_is_dimmed_and_switched)
{
	static const struct {
		const char *argument;
		long brightness; /* the maximum is 31 */
	} steps[] = { { "50", 16 }, { "off", 0 }, { "on", 16 }, { "1%", 1 },
		      { "0", 0 },   { "on", 31 }, { "off", 0 }, { "100", 31 } };

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		ck_assert_int_eq(RUN(PANELCTL, "backlight", steps[i].argument).status, 0);
		ck_assert_int_eq(analyser_read_brightness(), steps[i].brightness);
	}
	configure("backlight = other\n");
	assert_contains(RUN(PANELCTL, "backlight", "on", "-c", "a.conf").err,
			"no backlight is named 'other'; there is " DISPLAY_BOARD_BACKLIGHT);
}

static const struct {
	const char *argument;
	const char *active;
	enum display_level level;
} switches[] = {
	{ "on", "high", LEVEL_HIGH },
	{ "off", "high", LEVEL_LOW },
	{ "30", "low", LEVEL_LOW },
	{ "0", "low", LEVEL_HIGH },
};

TEST_EACH(a_backlight_on_a_line_is_switched, ARRAY_SIZE(switches))
{
	analyser_start(bytes_only);
	configure(
		format("backlight-gpio = LCD_LIGHT\nbacklight-active = %s\n", switches[_i].active));

	const struct process holder =
		START(PANELCTL, "backlight", switches[_i].argument, "--hold", "-c", "a.conf");

	process_await(holder, "holding", 1);
	ck_assert_int_eq(analyser_capture(0, 8).levels[SIGNAL_BACKLIGHT], switches[_i].level);
	ck_assert_uint_eq(analyser_capture(0, 8).events, 1);
	ck_assert_int_eq(process_stop(holder, SIGINT).status, 0);
}
