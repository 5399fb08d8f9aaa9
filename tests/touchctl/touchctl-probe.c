/* touchctl probe, on the board. */
#include "board/run-touchctl.h"
#include "hw/i2c.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG
#define PROBE(...) RUN(TOUCHCTL, "probe", "--bus", "1", __VA_ARGS__)

TEST(without_a_bus_it_lists_devices_and_makes_no_transfer)
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);

	const struct result text = RUN(TOUCHCTL, "probe");

	ck_assert_int_eq(text.status, 0);
	assert_contains(text.out, "/dev/i2c-1      " BOARD_ADAPTER_NAME);
	assert_contains(text.out, BOARD_GPIO_LABEL ", 6 lines\n    0:GPIO27 1:GPIO17");
	ck_assert_uint_eq(rig_chip()->counts.transfers, 0);
	rig_start(DRIVER_TOUCHD);
	assert_contains(RUN(TOUCHCTL, "probe", "--json").out,
			"{\"offset\":0,\"name\":\"GPIO27\",\"consumer\":\"touchd\"}");
	assert_contains(PROBE("--yes").out, "0x38 is already driven by touchd");
	assert_contains(PROBE("--yes").err, "0x38 is already driven by touchd");
	assert_lacks(PROBE("--yes").err, "no touch chip");
	assert_contains(PROBE("--yes").err, "'sudo systemctl stop touchd'");
	assert_contains(PROBE("--reset-gpio", "GPIO17").err, "'sudo systemctl stop touchd'");
	rig_stop();
	rig_start(DRIVER_LINUX);
	assert_contains(RUN(TOUCHCTL, "probe").out, "0x38 is held by the kernel driver edt_ft5x06");
	assert_contains(PROBE("--json").out, "{\"address\":\"0x38\",\"result\":\"held\"");
	rig_stop();
}

TEST_EACH(it_identifies_each_chip_without_a_write_and_prints_a_working_config, PANEL_COUNT)
{
	rig_plug(&panels[_i], 0);
	rig_keep_awake();

	const struct result result = RUN(TOUCHCTL, "probe", "--bus", rig_bus(), "--yes");

	if (panel_has(rig.panel, PANEL_NO_ID)) {
		ck_assert_int_eq(result.status, EXIT_FAILED);
		assert_contains(result.out, format("--protocol %s'", rig.panel->spec.family));
		ck_assert_uint_eq(rig_chip()->counts.writes, 0);
		/* On SPI the other families' modes were tried, which this model counts. */
		ck_assert(panel_has(rig.panel, PANEL_ON_SPI) || !rig_chip()->counts.violations);
		return;
	}
	ck_assert_msg(result.status == 0, "%s%s", result.out, result.err);
	assert_contains(result.out, format("\nprotocol = %s\n", rig.panel->spec.family));
	/* A CST328 is told to show its id, and then to report again. */
	ck_assert_uint_eq(rig_chip()->counts.writes, _i == PANEL_CST328 ? 2 : 0);
	ck_assert_uint_eq(rig_chip()->counts.resets + rig_chip()->counts.violations, 0);
	ck_assert_int_eq(!strstr(result.out, "reset-gpio"),
			 panel_has(rig.panel, PANEL_NO_RESET_PIN));
	write_file(RIG_CONFIG, result.out);
	rig_start(DRIVER_TOUCHD);
	/* Near the origin, because the range may be a guess. */
	rig_set_hand((struct hand){ 1, { { 0, 100, 100 } } });
	rig_wait(MSEC(200));
	ck_assert_uint_eq(rig.viewer.count, 1);
	rig_stop();
}

TEST(it_says_what_is_a_guess)
{
	rig_plug(&panels[PANEL_TST421], 0);
	assert_contains(PROBE("--yes").out, "720x720, RGB\nmodel = tst421ggu\n");
	assert_lacks(PROBE("--yes").out, "unsure");
	rig_plug(&panels[PANEL_MSI], 0);
	assert_contains(PROBE("--yes").out, "unsure, because no id confirms it");
	assert_contains(PROBE("--yes").out, "\n#model = mi0700s4t\n");
	assert_contains(PROBE("--json").out, "\"result\":\"possible\",\"protocol\":\"msi\"");
	RIG_SET(faults.garbage, GARBAGE_ONES);
	assert_contains(PROBE("--yes").out, "0x5c: something answers, but it is not a known touch");
	ck_assert_int_eq(PROBE("--yes").status, EXIT_FAILED);
}

TEST(a_16_bit_register_address_is_sent_only_after_confirmation)
{
	struct panel other_chip = panels[PANEL_SITRONIX];

	other_chip.spec.address = panels[PANEL_GOODIX].spec.address;
	rig_plug(&other_chip, 0);

	const struct result result = PROBE("--json");

	ck_assert_int_eq(result.status, EXIT_FAILED);
	assert_contains(result.out, "{\"address\":\"0x5d\",\"result\":\"unasked\"");
	assert_contains(result.err, "treat as a register write");
	CONSOLE(TOUCHCTL, "probe", "--bus", "1");
	console_answer("[y/N]", "");
	assert_console_exits(EXIT_FAILED);
	ck_assert_uint_eq(rig_chip()->counts.writes, 0);
	rig_plug(&panels[PANEL_GOODIX], 0);
	CONSOLE(TOUCHCTL, "probe", "--bus", "1");
	console_answer("[y/N]", "y");
	console_await("protocol = goodix");
	assert_console_exits(0);
}

TEST(it_explains_no_response_and_finds_a_dozing_or_moved_chip)
{
	struct panel moved = panels[PANEL_SITRONIX];

	rig_plug(&panels[PANEL_HYNITRON], 0);
	sleep_for(SEC(5));
	assert_contains(PROBE("--yes").out, "chips may answer only while they are touched");
	assert_contains(PROBE("--yes").err, "nothing answers; check the panel's power");
	assert_contains(PROBE("--reset-gpio", "GPIO17").out, "\nreset-gpio = GPIO17\n");
	moved.spec.address = 0x70;
	rig_plug(&moved, 0);
	assert_contains(PROBE("--address", "0x70").out,
			"protocol = sitronix\nbus = " BOARD_ADAPTER_PARENT "\naddress = 0x70\n");
	rig.parts.adapter = ADAPTER_SMBUS_BYTE;
	rig_apply_parts();
	assert_contains(PROBE("--address", "0x70").out, "protocol = sitronix");
}

enum {
	FOCALTECH_STATE = 0xA7 /* where a Hynitron chip has its id */
};

TEST_EACH(probe_and_the_doctor_find_a_focaltech_at_a_module_s_address, 2)
{
	struct panel module = panels[PANEL_FT5406];

	module.spec.address = _i ? 0x15 : 0x48;
	rig_plug(&module, 0);

	const char *address = format("0x%02x", module.spec.address);
	const char *diagnosis = RUN(DOCTOR).out;

	assert_contains(diagnosis, format("omething answers at %s", address));
	assert_contains(diagnosis, "some FocalTech modules");
	RIG_SET(regs[FOCALTECH_STATE], 1);

	const char *config = PROBE("--yes").out;

	assert_contains(config, "\nprotocol = focaltech\n");
	assert_contains(config, format("\naddress = %s\n", address));
	write_file(RIG_CONFIG,
		   format("%sbus = 1\naddress = %s\n", panels[PANEL_HYNITRON].config, address));
	assert_contains(RUN(DOCTOR).out, "is FocalTech, not Hynitron");
	write_file(RIG_CONFIG, config);
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	ck_assert_int_eq(RUN(DOCTOR).status, 0);
	rig_stop();
}

TEST(a_goodix_gets_no_address_so_it_may_start_at_the_other)
{
	rig_plug(&panels[PANEL_GOODIX], QUIRK_INT_PULLED_UP);

	const char *config = PROBE("--yes").out;

	assert_contains(config, "# 0x14: Goodix");
	assert_lacks(config, "\naddress");
	rig_plug(&panels[PANEL_GOODIX], 0);
	write_file(RIG_CONFIG, config);
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	rig_stop();
}

TEST(a_goodix_gets_an_address_if_its_other_one_is_taken)
{
	struct i2c_device other;
	struct error error;

	rig_plug(&panels[PANEL_GOODIX], 0);
	ck_assert_int_eq(i2c_open(&other, "1", &error), 0);
	ck_assert_int_eq(i2c_claim(&other, 0x14, &error), 0);
	assert_contains(PROBE("--yes").out, "\naddress = 0x5d\n");
}

TEST(an_active_high_chip_is_found_and_its_configuration_works)
{
	rig_plug(&panels[PANEL_MSI], QUIRK_RESET_HIGH);

	const char *config = PROBE("--reset-gpio", "GPIO17").out;

	assert_contains(config, "its reset is active high");
	assert_contains(config, "\nreset-gpio = GPIO17\n");
	write_file(RIG_CONFIG, config);
	rig_start(DRIVER_TOUCHD);
	assert_contains(rig_log(), "reset active high");
	rig_stop();
}

TEST(a_reset_line_that_the_driver_would_hold_is_left_out)
{
	rig_plug(&panels[PANEL_SITRONIX], QUIRK_RESET_HIGH);

	const char *config = PROBE("--reset-gpio", "GPIO17").out;

	assert_contains(config, "Tie RST low");
	assert_lacks(config, "\nreset-gpio");
}

static const struct {
	uint16_t size_x;
	uint16_t size_y;
	const char *model;
} gt911_ranges[] = {
	{ 480, 800, "hyperpixel4" },
	/* Waveshare's DSI panels have these, and their profiles would turn or round the screen. */
	{ 480, 640, NULL },
	{ 720, 720, NULL },
};

TEST_EACH(a_profile_with_an_address_is_never_guessed, ARRAY_SIZE(gt911_ranges))
{
	struct panel panel = panels[PANEL_GOODIX];
	const char *model = gt911_ranges[_i].model;

	panel.spec.size_x = gt911_ranges[_i].size_x;
	panel.spec.size_y = gt911_ranges[_i].size_y;
	rig_plug(&panel, 0);

	const char *out = RUN(TOUCHCTL, "probe", "--bus", "1", "--yes").out;

	assert_contains(out, "\nprotocol = goodix");
	ck_assert_uint_eq(count_of(out, format("\nmodel = %s", model ? model : "")), model != NULL);
}
