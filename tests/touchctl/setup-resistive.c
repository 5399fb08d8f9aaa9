/* From a resistive panel's raw range to a calibrated one, and the advice for a chip on SPI. */
#include <unistd.h>

#include "board/run-touchctl.h"
#include "display/analyser.h"
#include "model/resistive.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define SETUP "env", "NO_COLOR=1", TOUCHCTL, "setup", "--config", RIG_CONFIG, "--no-service"
#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG
#define NOT_CALIBRATED "warning range        this resistive panel is not calibrated"

static struct panel panel;

/* The picture covers about 250 to 3850 of the range. */
static void plug_unconfigured(enum panel_index chip)
{
	panel = panels[chip];
	panel.spec.size_x = panel.spec.size_y = RESISTIVE_MAX + 1;
	panel.spec.variant |= RESISTIVE_NOISE | RESISTIVE_SOFT_EDGES;
	fake_user_inset = 0.06;
	rig_plug(&panel, 0);
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
}

static void finish_with_the_corners(enum mounting mounting)
{
	const struct position position = { 0.1, 0.8 };

	console_answer("or round?", "");
	fake_user_sweep();
	console_await("GPIO27 fires on a touch");
	console_await(NOT_CALIBRATED);
	console_answer("Calibrate now? [Y/n]", "");
	console_await("a stylus or a fingernail");
	fake_user_calibrate(false, mounting);
	console_answer("Save them?", "");
	assert_console_exits(0);
	assert_lacks(console_text(), "RST wired");
	assert_contains(console_text(), "chips have no reset pin");
	rig_start(DRIVER_TOUCHD);
	assert_contains(RUN(DOCTOR).out, "ok      range");
	rig_set_hand(fake_user_hand(position, mounting));
	rig_wait(MSEC(200));
	ck_assert_uint_eq(rig.viewer.count, 1);
	ck_assert_double_eq_tol((double)rig.viewer.pointer_x / rig.viewer.size_x, position.x, 0.01);
	ck_assert_double_eq_tol((double)rig.viewer.pointer_y / rig.viewer.size_y, position.y, 0.01);
	rig_stop();
}

TEST(a_chip_without_an_id_is_named_by_the_user)
{
	plug_unconfigured(PANEL_XPT2046);
	CONSOLE(SETUP, "--corners");
	console_answer("or its chip?", "");
	console_await("SPI chip selects:");
	console_answer("Which bus", BOARD_SPI_NODE);
	console_await("--protocol xpt2046");
	console_answer("Which panel is it? ", "ADS7846");
	console_answer("INT wired to?", "GPIO27");
	finish_with_the_corners(SWAP_AXES | MIRROR_X);
}

TEST(a_chip_with_an_id_is_found_before_the_question_for_rst)
{
	plug_unconfigured(PANEL_STMPE);
	CONSOLE(SETUP, "--corners", "--bus", "1");
	console_answer("INT wired to?", "GPIO27");
	console_answer("Which panel is it? [stmpe]", "");
	finish_with_the_corners(MIRROR_Y);
}

TEST(after_a_search_that_finds_no_id_the_likely_profiles_are_listed)
{
	plug_unconfigured(PANEL_TSC2007);
	CONSOLE(SETUP, "--bus", "1", "--int-gpio", "none", "--reset-gpio", "none");
	console_answer("What now?", "skip");
	console_await("pitft24rv2");
	console_await("answer 'tsc2007'");
	console_answer("Which panel is it? ", "\n\n");
	assert_console_exits(EXIT_FAILED);
	ck_assert_int_lt(access(RIG_CONFIG, F_OK), 0);
}

TEST(flags_that_the_chip_cannot_use_are_explained)
{
	plug_unconfigured(PANEL_TSC2007);
	assert_contains(RUN(SETUP, "--protocol", "xpt2046", "--bus", "1").err,
			"chips have no I2C; name an SPI chip select");
	assert_contains(RUN(SETUP, "--protocol", "xpt2046").err, "--bus is needed");

	const struct result result =
		RUN(SETUP, "--protocol", "ns2009", "--bus", "1", "--reset-gpio", "GPIO17");

	ck_assert_msg(result.status == 0, "%s%s", result.err, result.out);
	assert_contains(result.err, "no reset pin, so GPIO17 is left out");
	assert_contains(result.out, "these have no id to confirm it");
	assert_contains(result.out, NOT_CALIBRATED);
	assert_lacks(read_file(RIG_CONFIG), "reset-gpio");
	ck_assert_int_eq(RUN(SETUP).status, 0);
	assert_contains(read_file(RIG_CONFIG), "\nprotocol = tsc2007\n");
}

TEST(setup_finds_a_chip_on_spi_by_its_id)
{
	plug_unconfigured(PANEL_STMPE_SPI);

	const struct result result = RUN(SETUP, "--bus", BOARD_SPI_NODE);

	ck_assert_msg(result.status == 0, "%s%s", result.err, result.out);
	assert_contains(read_file(RIG_CONFIG), "\nprotocol = stmpe\n");
	assert_lacks(read_file(RIG_CONFIG), "address");
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
}

TEST(the_doctor_explains_a_missing_spidev_node)
{
	rig_plug(&panels[PANEL_XPT2046], 0);
	rig_configure("bus = /dev/spidev1.3");
	/* An earlier suite may have left the display's SPI controller on the board. */
	analyser_start((struct display_parts){ .spi = false });
	assert_contains(RUN(DOCTOR).out, "the touch chip is wired to: " BOARD_SPI_NODE);
	rig_set_bus(false);
	assert_contains(RUN(DOCTOR).out, "does not exist; enable SPI on the board");
	assert_contains(RUN(SETUP, "--bus", BOARD_SPI_NODE).err, "enable SPI on the board");
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
	assert_contains(RUN(SETUP, "--protocol", "xpt2046").err, "there is no spidev node");
}
