/* What only Hynitron's CST328 and its relatives do. */
#include "model/cst328.h"
#include "unit/variant.h"

enum {
	CST3240_ADDRESS = 0x5A,
	/* The start needs fewer transfers than this. */
	START_TRANSFERS = 16,
};

static const struct {
	uint32_t variant;
	const char *text;
} types[] = {
	{ 0, "(CST328, firmware 0x01020003), 240x320, 5 fingers" },
	{ CST328_CST226SE, "(CST226SE, " },
	{ CST328_CST3240, "(CST3240, " },
};

TEST_EACH(the_type_and_the_size_come_from_the_chip, ARRAY_SIZE(types))
{
	struct sim *sim = start_with_lines(panel_without_sizes(PANEL_CST328, types[_i].variant), 0,
					   LINES_BOTH);

	assert_contains(sim->log, types[_i].text);
	assert_all_fingers_work(sim);
}

TEST(a_cst3240_works_at_its_own_address)
{
	struct panel *panel = panel_variant(PANEL_CST328, CST328_CST3240);

	panel->spec.address = CST3240_ADDRESS;

	struct sim *sim = sim_new(panel, 0, "address = 0x5a");

	sim_start(sim);
	assert_all_fingers_work(sim);
}

static void assert_chip_reports(struct sim *sim)
{
	sim->model.hand = hand_of(sim->panel, 1);
	model_update(&sim->model, sim->now + MSEC(10));
	ck_assert_uint_eq(sim->model.reported.count, 1);
}

TEST(the_probe_leaves_the_information_mode)
{
	struct sim *sim = sim_running(PANEL_CST328, 0, "");

	ck_assert_int_eq(probe_again(sim), MATCH_CERTAIN);
	assert_chip_reports(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

static const struct port_ops *real_ops;
static unsigned int transfers_before_failure;

static int transfer_with_one_failure(struct port *port, const struct transfer *transfer)
{
	return transfers_before_failure-- == 0 ? -ENXIO : real_ops->transfer(port, transfer);
}

static void fail_one_transfer(struct sim *sim, unsigned int good_transfers)
{
	static struct port_ops ops;

	real_ops = sim->port.ops;
	ops = *real_ops;
	ops.transfer = transfer_with_one_failure;
	sim->port.ops = &ops;
	transfers_before_failure = good_transfers;
}

/* The probe's transfers are: open, two reads, close. */
TEST_EACH(a_probe_that_fails_leaves_the_information_mode, 4)
{
	struct sim *sim = sim_running(PANEL_CST328, 0, "");

	fail_one_transfer(sim, _i);
	probe_again(sim);
	assert_chip_reports(sim);
}

TEST_EACH(no_error_at_the_start_leaves_the_information_open, START_TRANSFERS)
{
	struct sim *sim = sim_new(&panels[PANEL_CST328], 0, "");

	sim->port.has_reset = false;
	fail_one_transfer(sim, _i);
	sim_start(sim);
	sim_run(sim, SEC(2));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST(a_chip_without_firmware_is_named_and_not_programmed)
{
	struct sim *sim =
		start_with_lines(panel_variant(PANEL_CST328, CST328_NO_FIRMWARE), 0, LINES_BOTH);

	sim_run(sim, SEC(30));
	assert_contains(sim->log, "no firmware");
	assert_lacks(sim->log, "running");
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST(the_heartbeat_is_no_touch_and_no_fault)
{
	struct sim *sim = sim_running(PANEL_CST328, QUIRK_NO_UP_EVENT | QUIRK_STALE_RECORDS, "");

	assert_all_fingers_work(sim);

	const uint32_t transfers = sim->model.counts.transfers;

	sim_run(sim, SEC(60));
	ck_assert_uint_eq(sim->viewer.downs, 5);
	ck_assert_uint_lt(sim->model.counts.transfers - transfers, 60 * 20);
	assert_all_fingers_work(sim);
	ck_assert_int_eq(engine_irq_mode(&sim->engine), IRQ_MODE_INTERRUPT);
}

/* Most of these reads find our acknowledge in byte 0, beside the old count. */
TEST(the_acknowledge_is_neither_a_lift_nor_a_finger)
{
	struct sim *sim = sim_new(&panels[PANEL_CST328], 0, "poll-hz = 250");

	sim->port.has_int = false;
	sim_start(sim);
	sim_touch(sim, hand_of(sim->panel, 1));
	sim_run(sim, SEC(3));
	assert_one_unbroken_touch(sim);
	sim_touch(sim, no_hand);
	sim_run(sim, SEC(3));
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1 && !sim->viewer.cancels);
}

/* The lift is scanned between our read and our acknowledge. Polling has no way to avoid that. */
static struct sim *tap_with_wiped_lift(enum sim_lines lines)
{
	struct sim *sim = sim_wired(PANEL_CST328, 0, lines);
	const uint8_t acknowledge[] = { 0xD0, 0x00, 0xAB };

	sim_touch(sim, hand_of(sim->panel, 1));
	sim->model.hand = no_hand;
	sim->now = sim->model.next_scan;
	model_update(&sim->model, sim->now);
	write_to_model(&sim->model, acknowledge, sizeof(acknowledge));
	sim_run(sim, MSEC(250));
	return sim;
}

TEST_EACH(a_tap_whose_lift_the_acknowledge_wipes_still_clicks, 2)
{
	const struct sim *sim = tap_with_wiped_lift(_i ? LINES_BOTH : LINES_NONE);

	ck_assert_uint_eq(sim->viewer.ups, 1);
	ck_assert_uint_eq(sim->viewer.cancels, 0);
}

/* Any sooner, it is taken for the rest of the touch that was ended. */
TEST_EACH(a_tap_half_a_second_after_a_wiped_lift_arrives, 2)
{
	struct sim *sim = tap_with_wiped_lift(_i ? LINES_BOTH : LINES_NONE);

	sim_run(sim, MSEC(250));
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(a_late_acknowledge_does_not_cut_a_drag)
{
	struct sim *sim = sim_running(PANEL_CST328, 0, "");
	struct hand hand = hand_of(sim->panel, 1);

	hand.drifts = true;
	sim_touch(sim, hand);
	sim->stall_at = 2;
	sim->stall_time = MSEC(100);
	sim_run(sim, MSEC(500));
	ck_assert_uint_eq(sim->stall_at, 0);
	assert_one_unbroken_touch(sim);
}

/* Bytes from 0xD000, built from what the drivers of Linux and SensorLib take them for. */
static const struct {
	struct raw_report report;
	struct hand hand;
} reports[] = {
	{ { 7, { 0x06, 0x07, 0x0A, 0x25, 0x1D, 0x01, 0xAB } }, { 1, { { 0, 114, 165 } } } },
	/* Bit 0 of the state does not matter. */
	{ { 7, { 0x07, 0x07, 0x0A, 0x25, 0x1D, 0x01, 0xAB } }, { 1, { { 0, 114, 165 } } } },
	/* The first record has lifted, and the second has id 3. */
	{ { 13, { 0x00, 0x07, 0x0A, 0x25, 0, 0x02, 0xAB, 0x36, 0x01, 0x13, 0xF0, 0x1D, 0xAB } },
	  { 1, { { 3, 31, 304 } } } },
	/* A key beside a finger. */
	{ { 7, { 0x06, 0x07, 0x0A, 0x25, 0x1D, 0x81, 0xAB } }, { 1, { { 0, 114, 165 } } } },
	/* A lift keeps its count, and its id. */
	{ { 7, { 0x00, 0x07, 0x0A, 0x25, 0x1D, 0x01, 0xAB } }, { 0 } },
	{ { 7, { 0x10, 0x07, 0x0A, 0x25, 0x1D, 0x01, 0xAB } }, { 0 } },
	/* The home key. */
	{ { 7, { 0x83, 0x17, 0x00, 0x00, 0x00, 0x80, 0xAB } }, { 0 } },
};

TEST_EACH(reports_decode_as_in_other_drivers, ARRAY_SIZE(reports))
{
	struct sim *sim = sim_running(PANEL_CST328, 0, "");

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 150 } } });
	inject_bytes(sim, reports[_i].report.bytes, reports[_i].report.length, SEC(2));
	ck_assert(viewer_shows(&sim->viewer, &reports[_i].hand));
	ck_assert_uint_eq(sim->viewer.cancels, 0);
	assert_lacks(sim->log, "warning");
	assert_lacks(sim->log, "recovering");
}

TEST(a_report_without_its_marker_is_no_touch)
{
	const uint8_t report[] = { 0x06, 0x07, 0x0A, 0x25, 0x1D, 0x01, 0x00 };
	struct sim *sim = sim_running(PANEL_CST328, 0, "");

	inject_bytes(sim, report, sizeof(report), MSEC(200));
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

TEST(a_report_from_before_the_start_is_no_touch)
{
	struct sim *sim = sim_new(&panels[PANEL_CST328], 0, "");

	sim->port.has_reset = false;
	assert_chip_reports(sim);
	sim->model.hand = no_hand;
	/* The lift would replace the report. */
	sim->model.reported = no_hand;
	sim->now = sim->model.now;
	sim_start(sim);
	ck_assert_uint_eq(sim->viewer.downs, 0);
}

TEST(it_sleeps_and_a_reset_wakes_it)
{
	struct sim *sim = sim_running(PANEL_CST328, 0, "");

	sim_sleep(sim, NULL);
	sim_run(sim, SEC(5));
	ck_assert(!model_is_awake(&sim->model));
	engine_resume(&sim->engine, false, sim->now);
	sim_run(sim, MSEC(500));
	ck_assert_uint_eq(sim->model.counts.resets, 2);
	assert_all_fingers_work(sim);
}

static const struct raw_report forbidden[] = {
	{ 3, { 0xA0, 0x01, 0xAA } }, /* the bootloader */
	{ 2, { 0xD1, 0x04 } },	     /* calibration */
	{ 2, { 0xD1, 0x19 } },	     /* factory modes */
	{ 2, { 0xD1, 0x20 } },
	{ 3, { 0xD0, 0x05, 0x00 } }, /* after this, a second read looks like a lift */
};

TEST_EACH(the_model_counts_a_forbidden_command, ARRAY_SIZE(forbidden))
{
	struct model *model = bare_model(PANEL_CST328, 0);

	write_to_model(model, forbidden[_i].bytes, forbidden[_i].length);
	ck_assert_uint_eq(model->counts.violations, 1);
}

TEST_EACH(the_model_counts_information_that_is_read_too_soon, 2)
{
	struct model *model = bare_model(PANEL_CST328, 0);
	const uint8_t open_information[] = { 0xD1, 0x01 };
	const uint8_t signature_register[] = { 0xD1, 0xFE };
	uint8_t signature = 0;

	write_to_model(model, open_information, sizeof(open_information));
	model_update(model, model->now + MSEC(10) - _i);
	ck_assert(model_transfer(model, model->address, signature_register,
				 sizeof(signature_register), &signature, 1));
	ck_assert_uint_eq(signature, _i ? 0 : 0xCA);
	ck_assert_uint_eq(model->counts.violations, _i);
}
