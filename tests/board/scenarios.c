#include "board/scenarios.h"

#include <stdio.h>

#include "support/harness.h"

#define EXPECT(condition, failure)                                                                 \
	do {                                                                                       \
		if (!(condition))                                                                  \
			return failure;                                                            \
	} while (0)

/* Linux's drivers have no log to look at. */
#define EXPECT_LOG(text)                                                                           \
	EXPECT(rig.driver == DRIVER_LINUX || strstr(rig_log(), text), "not logged: " text)

#define STUCK "stuck finger"
#define DEAD "touch is dead"
#define GHOST "ghost touch"
#define BROKEN "broken contact"

static usec_t slowest;

/* Whether the input device reports `hand` within `limit` after `start`. */
static bool shows_in_time(struct hand hand, usec_t start, usec_t limit)
{
	if (rig_await(&hand, start + limit - clock_now()) == NEVER)
		return false;
	slowest = usec_max(slowest, clock_now() - start);
	return true;
}

/* At a position that hand_of() never uses, so that a stuck finger cannot be mistaken for it. */
static struct hand other_finger(void)
{
	return (struct hand){ 1, { { 1, 20, 20 } }, .drifts = true };
}

static bool works_again(usec_t start, usec_t limit)
{
	rig_set_hand(other_finger());
	return shows_in_time(rig.hand, start, limit) && rig_touch(no_hand);
}

static bool taps_work(void)
{
	const unsigned int ups = rig.viewer.ups;
	/* Linux lets an MSI chip sleep for 100 ms between scans, which is not a fault. */
	const usec_t tap_time = rig.driver == DRIVER_LINUX ? MSEC(150) : MSEC(50);

	for (int i = 0; i < 5; i++) {
		rig_set_hand(hand_of(rig.panel, 1));
		rig_wait(tap_time);
		rig_set_hand(no_hand);
		rig_wait(MSEC(157));
	}
	return rig.viewer.ups == ups + 5 && rig.viewer.count == 0;
}

static void start_touched(enum driver driver, struct hand hand)
{
	rig_start(driver);
	/* Long enough for the driver to have learnt how the healthy chip behaves. */
	rig_wait(rig.panel == &panels[PANEL_HYNITRON] ? SEC(12) : MSEC(2100));
	require(rig_touch(hand), "%s does not work even before the fault", rig.panel->name);
}

static const char *lost_lift(enum driver driver)
{
	start_touched(driver, hand_of(rig.panel, 1));
	rig_wait(SEC(60));
	EXPECT(rig.viewer.ups == 0, "a resting finger lifts");
	for (int i = 0; i < 5; i++) {
		EXPECT(rig_touch(hand_of(rig.panel, 1)), DEAD);
		RIG_SET(faults.lose_lift_edge, true);
		rig_set_hand(no_hand);
		EXPECT(shows_in_time(no_hand, clock_now(), MSEC(100)), STUCK);
		rig_wait(MSEC(100));
	}
	return NULL;
}

static const char *vanishing_finger(enum driver driver)
{
	struct hand hand = hand_of(rig.panel, rig.panel->spec.contacts);

	start_touched(driver, hand);

	const struct viewer before = rig.viewer;

	hand_remove(&hand, 0);
	EXPECT(rig_touch(hand), STUCK);
	for (uint8_t i = 0; i < hand.count; i++)
		EXPECT(viewer_find(&rig.viewer, hand.fingers[i].x, hand.fingers[i].y)
				       ->tracking_id ==
			       viewer_find(&before, hand.fingers[i].x, hand.fingers[i].y)
				       ->tracking_id,
		       BROKEN);
	return NULL;
}

static const char *failed_transfer(enum driver driver)
{
	start_touched(driver, rig_drag(1));
	for (int i = 0; i < 20; i++) {
		const unsigned int frames = rig.viewer.frames;

		RIG_SET(faults.failing_transfers, 1);
		rig_wait(MSEC(103));
		EXPECT(rig.viewer.frames > frames, DEAD);
	}
	EXPECT(rig.viewer.downs == 1 && rig.viewer.count == 1, BROKEN);
	return NULL;
}

static const char *recovers_from(enum driver driver, struct model_faults faults)
{
	start_touched(driver, rig_drag(1));

	const uint32_t resets = rig_chip()->counts.resets;
	usec_t start = clock_now();

	RIG_SET(faults, faults);
	EXPECT(shows_in_time(no_hand, start, MSEC(250)), STUCK);
	EXPECT(works_again(start, SEC(2)), DEAD);
	EXPECT(rig_chip()->counts.resets > resets && !rig_chip()->counts.violations,
	       "no proper reset");
	EXPECT_LOG("recovering: the chip ");

	/*
	 * Repeat with no finger down. Detection is slower then: a freeze takes two health checks.
	 */
	start = clock_now();
	RIG_SET(faults, faults);
	EXPECT(works_again(start, faults.frozen ? SEC(3) : SEC(2)), DEAD);
	return NULL;
}

static const char *stops_answering(enum driver driver)
{
	return recovers_from(driver, (struct model_faults){ .hung = true });
}

static const char *error_state(enum driver driver)
{
	return recovers_from(driver, (struct model_faults){ .error_code = 5 });
}

static const char *stops_scanning(enum driver driver)
{
	return recovers_from(driver, (struct model_faults){ .frozen = true });
}

static const char *fifo_hangs(enum driver driver)
{
	struct hand hand = hand_of(rig.panel, 1);

	start_touched(driver, hand);
	RIG_SET(faults.frozen, true);
	hand.fingers[0].x += 20;
	rig_set_hand(hand);
	EXPECT(shows_in_time(hand, clock_now(), MSEC(250)), STUCK);
	EXPECT(rig.viewer.downs == 1 && rig_touch(no_hand), BROKEN);
	RIG_SET(faults.frozen, true);
	EXPECT(works_again(clock_now(), SEC(2)) && taps_work(), DEAD);
	EXPECT(!rig_chip()->counts.violations, "the chip was misused");
	return NULL;
}

static const char *absent_at_start(enum driver driver)
{
	RIG_SET(faults.unplugged, true);
	rig_launch(driver);
	EXPECT(rig.device, "no input device");
	rig_wait(SEC(10));
	RIG_SET(faults.unplugged, false);
	EXPECT(works_again(clock_now(), SEC(2)), DEAD);
	return NULL;
}

static const char *unplugged(enum driver driver)
{
	start_touched(driver, rig_drag(2));
	for (int i = 0; i < 6; i++) {
		RIG_SET(faults.unplugged, true);
		EXPECT(shows_in_time(no_hand, clock_now(), MSEC(250)), STUCK);
		rig_set_hand(other_finger());
		rig_wait(SEC(1) + MSEC(130) * i);
		RIG_SET(faults.unplugged, false);
		EXPECT(works_again(clock_now(), SEC(2)), DEAD);
		EXPECT(rig_touch(rig_drag(2)), DEAD);
	}
	return NULL;
}

static const char *late_devices(enum driver driver)
{
	rig.parts.gpio = false;
	rig_set_bus(false);
	require(rename("/dev/uinput", "/dev/uinput.later") == 0, "cannot hide uinput");
	rig.daemon = START(TOUCHD, "--config", RIG_CONFIG);
	process_await(rig.daemon, format("waiting: %s does not exist", rig_bus()), 1);
	rig_set_bus(true);
	process_await(rig.daemon, rig_has_reset_pin() ? "'GPIO17'" : "'GPIO27'", 1);
	rig.parts.gpio = true;
	rig_apply_parts();
	process_await(rig.daemon, "waiting: /dev/uinput does not exist; run 'sudo modprobe uinput'",
		      1);
	rig_wait(SEC(10));
	require(rename("/dev/uinput.later", "/dev/uinput") == 0, "cannot bring uinput back");

	const usec_t start = clock_now();

	EXPECT(rig_open_device(SEC(2)) && works_again(start, SEC(2)), DEAD);
	EXPECT(count_of(rig_log(), "waiting") == 3, "the log repeats itself");
	return NULL;
}

static const char *adapter_returns(enum driver driver)
{
	start_touched(driver, rig_drag(1));
	rig_set_bus(false);
	/* An I2C adapter goes only once touchd has closed it. An SPI controller does not wait. */
	EXPECT(rig_await(&no_hand, panel_has(rig.panel, PANEL_ON_SPI) ? MSEC(250) : MSEC(10)) !=
		       NEVER,
	       STUCK);
	rig_set_hand(other_finger());
	rig_wait(SEC(3));
	EXPECT(strstr(rig_log(), format("waiting: %s does not exist", rig_bus())), "not logged");
	rig_set_bus(true);
	EXPECT(works_again(clock_now(), SEC(2)), DEAD);
	return NULL;
}

static const char *restarts_by_itself(enum driver driver)
{
	start_touched(driver, rig_drag(1));
	for (int i = 0; i < 2; i++) {
		const usec_t start = clock_now();

		RIG_SET(faults.restart, true);
		rig_set_hand(no_hand);
		EXPECT(shows_in_time(no_hand, start, MSEC(250)), STUCK);
		EXPECT(works_again(start, SEC(2)), DEAD);
		EXPECT(taps_work(), DEAD);
	}
	EXPECT(driver == DRIVER_LINUX || !strstr(rig_log(), "polling"), "INT was blamed");
	return NULL;
}

static const char *suspend(enum driver driver)
{
	start_touched(driver, rig_drag(2));
	/* Without a reset to count, let the chip lose its settings, as when its power is cut. */
	RIG_SET(faults.restart, !rig_has_reset_pin());
	/* The kernel times a suspend by a clock of whole seconds, and may miss a shorter one. */
	rig_suspend(MSEC(2100));

	const usec_t start = clock_now();

	EXPECT(shows_in_time(no_hand, start, MSEC(100)), STUCK);
	/* Such a chip is back at once, and the old press is then kept back until it ends. */
	if (!rig_has_reset_pin()) {
		rig_set_hand(no_hand);
		rig_wait(MSEC(50));
	}
	EXPECT(works_again(start, SEC(2)), DEAD);
	EXPECT(!rig_has_reset_pin() || rig_chip()->counts.resets == 2, "not initialised again");
	EXPECT_LOG("the system was suspended");
	return NULL;
}

static const char *survives(struct model_faults garbage)
{
	const unsigned int downs = rig.viewer.downs;

	RIG_SET(faults, garbage);
	rig_wait(SEC(3));
	RIG_SET(faults, { 0 });
	rig_wait(MSEC(20));
	EXPECT(rig.viewer.downs == downs, GHOST);
	EXPECT(works_again(clock_now(), SEC(2)), DEAD);
	return NULL;
}

static const char *garbage_reads(enum driver driver)
{
	const char *failure = NULL;

	start_touched(driver, no_hand);
	for (enum model_garbage garbage = GARBAGE_ONES; !failure && garbage <= GARBAGE_RANDOM;
	     garbage++)
		failure = survives((struct model_faults){ .garbage = garbage });
	return failure;
}

static const char *impossible_reports(enum driver driver)
{
	const char *failure = NULL;

	start_touched(driver, no_hand);
	for (int i = 0; !failure && i < BAD_REPORT_COUNT; i++) {
		const struct raw_report *raw_report = &rig.panel->bad_reports[i];
		struct model_faults faults = { .injected_length = raw_report->length };

		memcpy(faults.injected, raw_report->bytes, raw_report->length);
		failure = raw_report->length ? survives(faults) : NULL;
	}
	return failure;
}

static const char *ones_until_touched(enum driver driver)
{
	rig_start(driver);

	const uint32_t resets = rig_chip()->counts.resets;

	require(memcmp(rig_chip()->regs, "\0\xFF\xFF\xFF", 4) == 0, "the model does not show this");
	rig_wait(SEC(20));
	EXPECT(rig.viewer.downs == 0, GHOST);
	EXPECT(rig_chip()->counts.resets == resets, "needless reset");
	EXPECT(taps_work(), DEAD);
	return NULL;
}

static const char *falls_back_to_polling(void)
{
	const usec_t start = clock_now();

	EXPECT(works_again(start, SEC(3)), DEAD);
	rig_wait(MSEC(300));
	require(clock_now() - start < SEC(3), "too late to look at the log");
	EXPECT_LOG("polling, because reports change with no interrupt");
	EXPECT(taps_work(), DEAD);
	return NULL;
}

static uint32_t transfers_in(usec_t time)
{
	const uint32_t before = rig_chip()->counts.transfers;

	rig_wait(time);
	return rig_chip()->counts.transfers - before;
}

/* Some chips need several transfers for a health check. Polling makes over 150 in this time. */
#define IDLE_TIME SEC(5)

static uint32_t start_idle(enum driver driver)
{
	start_touched(driver, no_hand);
	return transfers_in(IDLE_TIME + SEC(1));
}

static const char *returns_to_interrupts(uint32_t idle_transfers)
{
	RIG_SET(faults.wire, WIRE_GOOD);
	rig_wait(SEC(1));
	EXPECT(taps_work(), DEAD);
	/* After a touch, touchd waits for a late report at the next two heartbeats. */
	if (rig.panel == &panels[PANEL_CST328])
		rig_wait(SEC(3));

	const uint32_t transfers = transfers_in(IDLE_TIME);

	EXPECT(transfers <= 25 || (transfers <= idle_transfers && transfers < 100), "still polls");
	return NULL;
}

static const char *broken_wire(enum driver driver)
{
	const uint32_t idle_transfers = start_idle(driver);

	RIG_SET(faults.wire, WIRE_BROKEN);

	const char *failure = falls_back_to_polling();

	return failure ? failure : returns_to_interrupts(idle_transfers);
}

static const char *wrong_line(enum driver driver)
{
	rig_configure("bus = 1\nint-gpio = GPIO22");
	start_touched(driver, no_hand);
	return falls_back_to_polling();
}

static const char *bad_wire(enum driver driver, enum model_wire wire)
{
	const uint32_t idle_transfers = start_idle(driver);

	RIG_SET(faults.wire, wire);
	EXPECT(transfers_in(SEC(2)) < 2 * 200, "unbounded reads");
	EXPECT(taps_work() && works_again(clock_now(), MSEC(100)), DEAD);
	EXPECT_LOG("polling, because INT ");
	return returns_to_interrupts(idle_transfers);
}

static const char *stuck_low(enum driver driver)
{
	return bad_wire(driver, WIRE_STUCK_LOW);
}

static const char *storm(enum driver driver)
{
	return bad_wire(driver, WIRE_STORM);
}

static const char *smbus_only(enum driver driver)
{
	for (rig.parts.adapter = ADAPTER_SMBUS_BLOCK;; rig.parts.adapter = ADAPTER_SMBUS_BYTE) {
		rig_apply_parts();
		rig_launch(driver);
		EXPECT(rig.device, "no input device");
		rig_wait(SEC(1));
		for (unsigned int fingers = 1; fingers <= rig.panel->spec.contacts; fingers++)
			EXPECT(rig_touch(rig_drag(fingers)), DEAD);
		rig_wait(SEC(1));
		EXPECT(rig.viewer.ups == 0 && rig_touch(no_hand), BROKEN);
		if (rig.parts.adapter == ADAPTER_SMBUS_BYTE)
			return NULL;
		rig_stop();
	}
}

static const char *second_daemon(enum driver driver)
{
	start_touched(driver, rig_drag(1));
	/* Without GPIO lines, so that the two daemons conflict only on the bus. */
	rig_configure(panel_has(rig.panel, PANEL_ON_SPI) ? "bus = " BOARD_SPI_NODE
							 : "bus = virtual board");

	const struct result second = RUN(TOUCHD, "--config", RIG_CONFIG);

	EXPECT(second.status == 1, "not refused");
	EXPECT(strstr(second.err, format("already driven by touchd (pid %d)", rig.daemon.pid)),
	       "not named");
	EXPECT(rig_chip()->counts.resets == rig_has_reset_pin() && rig_touch(rig_drag(2)) &&
		       rig.viewer.ups == 0,
	       BROKEN);
	return NULL;
}

const struct scenario scenarios[] = {
	{ "The lift's interrupt is lost", "Release within 100 ms; a finger may rest for a minute",
	  lost_lift, QUIRK_INT_ON_CHANGE },
	{ "One finger vanishes without an up event", "Only that one lifts", vanishing_finger,
	  QUIRK_NO_UP_EVENT },
	{ "One transfer fails in a drag", "The drag stays one contact", failed_transfer },
	{ "The chip stops answering", "Lift within 250 ms, touch within 2 s", stops_answering,
	  .unless = PANEL_NO_RESET_PIN },
	{ "The chip reports an error state", "Lift within 250 ms, touch within 2 s", error_state,
	  .families = "sitronix ilitek maxtouch cst328" },
	{ "The chip stops scanning", "Lift within 250 ms, touch within 3 s", stops_scanning,
	  .families = "sitronix" },
	{ "The chip's FIFO hangs", "The drag goes on within 250 ms, touch within 2 s", fifo_hangs,
	  .families = "stmpe" },
	{ "The chip is absent at the start", "A device all along, touch within 2 s",
	  absent_at_start },
	{ "The chip is unplugged and plugged back", "Lift within 250 ms, touch within 2 s",
	  unplugged },
	{ "The bus, GPIO chip and uinput appear late", "It says what it waits for", late_devices,
	  .touchd_only = true },
	{ "The adapter is removed and added again", "The same device, touch within 2 s",
	  adapter_returns, .touchd_only = true },
	{ "The chip restarts by itself", "Lift within 250 ms, touch within 2 s",
	  restarts_by_itself },
	{ "The system suspends", "Fingers lift, the chip is initialised again", suspend,
	  .touchd_only = true },
	{ "All ones, all zeros, random bytes", "No contact", garbage_reads },
	{ "Impossible counts, repeated ids, far points", "No contact", impossible_reports },
	{ "`00 ff ff ...` until the first touch", "No contact, no reset", ones_until_touched,
	  .families = "focaltech" },
	{ "The INT wire breaks, and is repaired", "Polling within 3 s, and back", broken_wire },
	{ "The wrong line is named", "Polling within 3 s", wrong_line, .touchd_only = true },
	{ "INT is stuck low", "Touch works, under 200 transfers a second", stuck_low },
	{ "INT storms", "Touch works, under 200 transfers a second", storm },
	{ "The adapter speaks only SMBus", "All fingers work", smbus_only,
	  .unless = PANEL_ON_SPI | PANEL_NEEDS_PLAIN_I2C },
	{ "A second daemon is started", "Refused, naming the first", second_daemon,
	  .touchd_only = true },
};

bool scenario_applies(const struct scenario *scenario, const struct panel *panel)
{
	return !(panel->traits & scenario->unless) &&
	       (!scenario->families || strstr(scenario->families, panel->spec.family));
}

struct outcome scenario_run(const struct scenario *scenario, const struct panel *panel,
			    enum driver driver)
{
	slowest = 0;
	rig_plug(panel, scenario->quirks);

	const char *failure = scenario->run(driver);

	if (!failure && rig.device_removed)
		failure = "the input device was removed";
	rig_stop();
	return (struct outcome){ failure, slowest };
}
