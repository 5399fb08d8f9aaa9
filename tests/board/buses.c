/* I2C adapters as real boards have them: renumbered, limited or stuck. */
#include <stdlib.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "support/harness.h"

#define LINES "int-gpio = GPIO27\nreset-gpio = GPIO17\n"
#define TIMEOUT_MESSAGE "the bus times out; check that SDA and SCL have pull-ups"

static void set_twin(enum board_twin twin)
{
	rig.parts.twin = twin;
	rig_apply_parts();
}

static void set_jam(enum board_jam jam)
{
	rig.parts.jam = jam;
	rig_apply_parts();
}

static const char *failing_doctor(void)
{
	const struct result result = process_finish(start_touchctl(0, "doctor"));

	ck_assert_int_eq(result.status, EXIT_FAILED);
	return result.out;
}

TEST(setup_saves_a_name_that_survives_a_renumbering)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	set_twin(TWIN_SECOND);
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
	run_touchctl("setup --no-service --no-calibrate --yes --bus 1");
	assert_contains(read_file(RIG_CONFIG), "bus = " BOARD_ADAPTER_PARENT "\n");
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	set_twin(TWIN_FIRST);
	rig_wait(SEC(2));
	assert_touch_works();
	rig_stop();
	assert_contains(run_touchctl("probe --bus 2"), "bus = " BOARD_ADAPTER_PARENT "\n");
}

TEST(adapters_of_one_name_are_listed_by_their_parents)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	set_twin(TWIN_SECOND);
	assert_contains(run_touchctl("probe"), BOARD_ADAPTER_NAME ", on " BOARD_TWIN_PARENT "\n");
	assert_contains(run_touchctl("probe --json"), "\"parent\":\"" BOARD_TWIN_PARENT "\"");
	rig_configure("bus = " BOARD_ADAPTER_NAME);
	assert_contains(failing_doctor(), "use one of " BOARD_ADAPTER_PARENT
					  " (/dev/i2c-1), " BOARD_TWIN_PARENT " (/dev/i2c-2)");
}

TEST_EACH(the_doctor_suspects_a_renumbering_only_of_a_number, 2)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	set_twin(TWIN_FIRST);
	rig_configure(_i ? "bus = /dev/i2c-1" : "bus = " BOARD_TWIN_PARENT);

	const char *out = failing_doctor();

	assert_contains(out, "no answer at 0x55 on /dev/i2c-1");
	ck_assert_uint_eq(count_of(out, "bus numbers can change between boots"), _i);
}

TEST(probe_and_setup_find_a_chip_at_the_address_of_a_profile)
{
	struct panel square = panels[PANEL_FT5406];

	square.spec.address = 0x48;
	rig_plug(&square, 0);
	assert_contains(run_touchctl("probe --bus 1"), "address = 0x48\n");
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
	run_touchctl("setup --no-service --no-calibrate --yes --bus 1 --size 800x480");
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	rig_stop();
}

TEST(setup_drops_an_address_at_which_the_chip_is_not)
{
	rig_plug(&panels[PANEL_FT5406], 0);
	rig_configure("bus = 1\naddress = 0x48");
	run_touchctl("setup --no-service --no-calibrate --yes");
	assert_lacks(read_file(RIG_CONFIG), "\naddress");
}

/* Without a known id, it cannot be told from a sensor. */
TEST_EACH(another_device_at_the_address_of_a_profile_decides_nothing, 2)
{
	struct panel other = panels[PANEL_FT5406];

	other.spec.address = 0x48;
	rig_plug(&other, QUIRK_UNKNOWN_ID);
	if (_i)
		rig_start(DRIVER_LINUX);

	const struct result result = RUN(TOUCHCTL, "probe", "--bus", "1");

	ck_assert_int_eq(result.status, EXIT_FAILED);
	assert_contains(result.out, _i ? "0x48 is held by the kernel" : "add --address 0x48");
	assert_contains(result.err, "If not, check the panel's power");
	if (_i)
		rig_stop();
}

static const enum panel_index read_in_pieces[] = {
	PANEL_SITRONIX, PANEL_FOCALTECH, PANEL_MSI,	PANEL_GOODIX, PANEL_HYNITRON,
	PANEL_MAXTOUCH, PANEL_CST328,	 PANEL_TSC2007, PANEL_STMPE,
};

/* The limits of MediaTek's MT6577 and of Qualcomm's CCI. */
TEST_EACH(an_adapter_that_limits_reads_gives_all_fingers, 2 * ARRAY_SIZE(read_in_pieces))
{
	rig_plug(&panels[read_in_pieces[_i / 2]], 0);
	rig.parts.max_read = _i % 2 ? 12 : 31;
	rig_apply_parts();
	if (!panel_has(rig.panel, PANEL_NO_ID))
		assert_contains(run_touchctl("probe --yes --bus 1 --reset-gpio GPIO17"),
				format("protocol = %s\n", rig.panel->spec.family));
	rig_start(DRIVER_TOUCHD);
	for (unsigned int fingers = 1; fingers <= rig.panel->spec.contacts; fingers++)
		ck_assert(rig_touch(hand_of(rig.panel, fingers)));
	ck_assert_uint_eq(rig.viewer.ups, 0);
	ck_assert(rig_touch(no_hand));
	assert_contains(run_touchctl("status --json"), "\"errors\":0");
	rig_stop();
}

static const enum panel_index read_whole[] = { PANEL_ILITEK, PANEL_ILITEK_V6, PANEL_EETI };

TEST_EACH(the_log_says_when_an_adapter_cannot_read_a_chip, 2 * ARRAY_SIZE(read_whole))
{
	rig_plug(&panels[read_whole[_i / 2]], 0);
	if (_i % 2)
		rig.parts.max_read = 12;
	else
		rig.parts.adapter = ADAPTER_SMBUS_BLOCK;
	rig_apply_parts();
	rig_launch(DRIVER_TOUCHD);
	rig_set_hand(rig_drag(1));
	rig_wait(SEC(5));
	assert_contains(rig_log(), "adapter");
	ck_assert(rig.viewer.downs == 0 && rig_chip()->counts.violations == 0);
	rig_stop();
}

static const struct {
	enum panel_index panel;
	enum board_jam jam;
} jams[] = {
	{ PANEL_FOCALTECH, JAM_CONTROLLER },
	{ PANEL_HYNITRON, JAM_CONTROLLER },
	{ PANEL_HYNITRON, JAM_BIT_BANGED },
};

TEST_EACH(a_timeout_is_not_taken_for_an_absent_or_dozing_chip, ARRAY_SIZE(jams))
{
	rig_plug(&panels[jams[_i].panel], 0);
	set_jam(jams[_i].jam);

	const struct result probe = RUN(TOUCHCTL, "probe", "--bus", "1", "--json");

	ck_assert_int_eq(probe.status, EXIT_FAILED);
	assert_contains(probe.out, "\"result\":\"timeout\"");
	assert_contains(probe.err, TIMEOUT_MESSAGE);
	assert_contains(failing_doctor(), "failed  answer       /dev/i2c-1: " TIMEOUT_MESSAGE);
	rig_launch(DRIVER_TOUCHD);
	process_await(rig.daemon, "recovering: " TIMEOUT_MESSAGE, 1);
	assert_contains(failing_doctor(), "failed  answer       /dev/i2c-1: " TIMEOUT_MESSAGE);
	assert_lacks(rig_log(), "running");
	assert_lacks(rig_log(), "does not answer");
	rig_stop();
}

/* An adapter that sleeps takes no CPU time, so it is tried again without a long pause. */
TEST(touch_returns_soon_after_a_controller_has_timed_out)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	ck_assert(rig_touch(hand_of(rig.panel, 1)));
	set_jam(JAM_CONTROLLER);
	ck_assert(rig_await(&no_hand, MSEC(1500)) != NEVER);
	rig_set_hand(no_hand);
	rig_wait(SEC(3));
	set_jam(JAM_NONE);
	rig_wait(SEC(2));
	assert_touch_works();
	rig_stop();
}

static usec_t daemon_cpu_time(void)
{
	return strtoll(read_file(format("/proc/%d/schedstat", rig.daemon.pid)), NULL, 10) / 1000;
}

/* The guest's clock counts instructions, so the share does not depend on the host. */
TEST(a_stuck_bit_banged_bus_leaves_most_of_the_core_to_others)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	ck_assert(rig_touch(hand_of(rig.panel, 1)));

	const usec_t start = clock_now();
	const usec_t cpu_at_start = daemon_cpu_time();

	set_jam(JAM_BIT_BANGED);
	ck_assert(rig_await(&no_hand, MSEC(1500)) != NEVER);
	rig_set_hand(no_hand);
	rig_wait(SEC(23));

	const usec_t percent = 100 * (daemon_cpu_time() - cpu_at_start) / (clock_now() - start);

	ck_assert_msg(percent >= 3 && percent <= 10, "touchd took %d%%", (int)percent);
	assert_contains(rig_log(), TIMEOUT_MESSAGE);
	set_jam(JAM_NONE);
	rig_wait(SEC(14));
	assert_touch_works();
	rig_stop();
}
