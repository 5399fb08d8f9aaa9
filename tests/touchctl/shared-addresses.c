/* What probe, setup and the doctor send to a chip that may be another than they expect. */
#include <unistd.h>

#include "board/run-touchctl.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define SETUP TOUCHCTL, "setup", "--config", RIG_CONFIG, "--no-service"
#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG
#define PROBE TOUCHCTL, "probe", "--bus", "1"

static struct panel moved;

static void plug_at(enum panel_index chip, uint8_t address)
{
	moved = panels[chip];
	moved.spec.address = address;
	rig_plug(&moved, 0);
}

static void assert_unharmed(void)
{
	ck_assert_uint_eq(rig_chip()->counts.writes, 0);
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
}

static void configure_as(enum panel_index named)
{
	write_file(RIG_CONFIG, format("%sbus = 1\naddress = 0x%02x\n", panels[named].config,
				      rig.panel->spec.address));
}

/* An Ilitek has the most to lose, so the doctor is told of every other family in turn. */
TEST(an_ilitek_is_named_whatever_the_file_says)
{
	rig_plug(&panels[PANEL_ILITEK], 0);
	for (enum panel_index named = 0; named < FAMILY_COUNT; named++) {
		if (panel_has(&panels[named], PANEL_ON_SPI) ||
		    strcmp(panels[named].spec.family, "ilitek") == 0)
			continue;
		configure_as(named);
		assert_contains(RUN(DOCTOR).out, panel_has(&panels[named], PANEL_NO_ID)
							 ? "chip has this address"
							 : "set protocol = ilitek");
		assert_unharmed();
	}
}

TEST(what_may_be_an_ilitek_gets_no_probe_of_another_family)
{
	rig_plug(&panels[PANEL_ILITEK], 0);
	RIG_SET(faults.garbage, GARBAGE_ONES);
	ck_assert_int_eq(RUN(PROBE, "--address", "0x41", "--yes").status, EXIT_FAILED);

	const uint32_t own_transfers = rig_chip()->counts.transfers;

	for (enum panel_index named = 0; named <= PANEL_HYNITRON; named++) {
		RIG_SET(counts.transfers, 0);
		configure_as(named);
		assert_contains(RUN(DOCTOR).out, "failed  family");
		ck_assert_uint_eq(rig_chip()->counts.transfers, own_transfers);
	}
	assert_unharmed();
}

TEST(an_ilitek_at_another_address_is_identified_before_any_register_is_read)
{
	rig_plug(&panels[PANEL_ILITEK], 0);
	assert_contains(RUN(PROBE, "--address", "0x41").out, "protocol = ilitek");

	const uint32_t own_transfers = rig_chip()->counts.transfers;

	plug_at(PANEL_ILITEK, 0x26);
	assert_contains(RUN(PROBE, "--address", "0x26", "--yes").out, "protocol = ilitek");
	ck_assert_uint_le(rig_chip()->counts.transfers, own_transfers);
	assert_unharmed();
}

TEST(beside_a_daemon_that_reads_a_stream_the_doctor_takes_the_id_from_the_daemon)
{
	rig_run(PANEL_STMPE, QUIRK_UNKNOWN_ID, BOTH_LINES);

	const char *out = run_touchctl("doctor");

	assert_contains(out, "the chip has answered its driver");
	assert_contains(out, "warning family       the chip has no STMPE id");
	rig_stop();
}

TEST(a_slow_chip_is_left_alone_until_it_has_started)
{
	rig_plug(&panels[PANEL_ILITEK_V6], 0);
	assert_contains(RUN(PROBE, "--reset-gpio", "GPIO17").out, "protocol = ilitek");
	assert_contains(RUN(DOCTOR).out, "a chip answers at 0x41");
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
}

TEST_EACH(a_chip_without_an_id_is_never_chosen, 2)
{
	plug_at(_i ? PANEL_NS2009 : PANEL_TSC2007, _i ? 0x48 : 0x49);

	const struct result result = RUN(PROBE, "--yes");

	ck_assert_int_eq(result.status, EXIT_FAILED);
	assert_contains(result.out,
			_i ? "--protocol tsc2007'" : "--protocol tsc2007 --address 0x49'");
	assert_lacks(result.out, "\nprotocol");
	if (!_i) {
		write_file(RIG_CONFIG, format("%sbus = 1\n", moved.config));
		assert_contains(RUN(DOCTOR).out, "if it is the panel, set address = 0x49");
	}
	ck_assert_int_eq(RUN(PROBE, "--address", _i ? "0x48" : "0x49", "--yes").status,
			 EXIT_FAILED);
	ck_assert_int_eq(unlink(RIG_CONFIG), 0);
	ck_assert_int_eq(RUN(SETUP, "--bus", "1", "--yes").status, EXIT_FAILED);
	assert_unharmed();
}

static const uint8_t addresses_that_need_consent[] = { 0x1A, 0x2A, 0x4A };

/* A register file stands in for a codec or a sensor. */
TEST_EACH(a_probe_that_writes_needs_consent, ARRAY_SIZE(addresses_that_need_consent))
{
	plug_at(PANEL_SITRONIX, addresses_that_need_consent[_i]);

	const struct result result = RUN(PROBE, "--json");

	ck_assert_int_eq(result.status, EXIT_FAILED);
	assert_contains(result.out,
			format("\"0x%02x\",\"result\":\"unasked\"", moved.spec.address));
	assert_contains(result.err, "If not, check the panel's power");
	assert_contains(result.err, format("something answers only at 0x%02x", moved.spec.address));
	CONSOLE(PROBE);
	console_answer("[y/N]", "");
	assert_console_exits(EXIT_FAILED);
	assert_unharmed();
	ck_assert_int_eq(RUN(PROBE, "--yes").status, EXIT_FAILED);
	ck_assert_uint_gt(rig_chip()->counts.writes, 0);
}

/* The daemon has the panel's address. */
TEST(a_codec_beside_the_panel_is_not_asked_about_and_not_probed)
{
	plug_at(PANEL_SITRONIX, 0x1A);
	write_file(RIG_CONFIG, format("%sbus = 1\n", panels[PANEL_MSI].config));
	rig_launch(DRIVER_TOUCHD);
	assert_lacks(RUN(PROBE).err, "0x1a");
	assert_contains(RUN(PROBE, "--yes").out, "If it is the panel, add --address 0x1a");
	assert_unharmed();
	rig_stop();
}

TEST(a_sensor_is_no_reason_to_doubt_the_address_in_the_file)
{
	plug_at(PANEL_SITRONIX, 0x44);
	write_file(RIG_CONFIG, format("%sbus = 1\n", panels[PANEL_MSI].config));
	assert_contains(RUN(DOCTOR).out,
			"no answer at 0x5c on /dev/i2c-1; check the panel's power");
	assert_contains(RUN(PROBE).err, "If not, check the panel's power");
	assert_unharmed();
}
