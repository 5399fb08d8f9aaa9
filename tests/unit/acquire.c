/*
 * Each rule of acquire, for all four report models, with a scripted driver and a scripted filter.
 */
#include "engine/acquire.h"
#include "base/str.h"
#include "support/harness.h"

static struct {
	struct chip_family family;
	struct port port;
	struct chip chip;
	struct acquire acquire;
	usec_t now;
	/* What the chip does. */
	enum chip_result read_result;
	enum chip_result health_result;
	enum chip_result ack_result;
	uint8_t fingers;
	int32_t x;
	unsigned int queued; /* messages of a stream */
	bool int_asserted;
	bool lifts_in_burst;
	uint32_t flags;
	/* What the filter answers. */
	struct read_feedback feedback;
	/*
	 * What happened: R read, r rest, C health check, A acknowledge, L level. * is a reading,
	 * and + a partial one.
	 */
	char calls[128];
	struct reading reading;
} t;

static void note(char call)
{
	str_append(t.calls, sizeof(t.calls), "%c", call);
}

static enum chip_result fake_read(struct chip *chip, struct frame *frame)
{
	note('R');
	if (t.family.report_model == REPORT_STREAM && t.read_result == CHIP_FRAME) {
		if (!t.queued)
			return CHIP_NO_DATA;
		t.int_asserted = --t.queued > 0;
	}
	t.int_asserted &= !t.lifts_in_burst;
	if (t.read_result == CHIP_FRAME)
		*frame = (struct frame){ t.fingers, .flags = t.flags,
					 .contacts = { { 0, t.x }, { 1 } } };
	return t.read_result;
}

static enum chip_result fake_read_rest(struct chip *chip, struct frame *frame)
{
	note('r');
	return CHIP_FRAME;
}

static enum chip_result fake_health_check(struct chip *chip)
{
	note('C');
	return t.health_result;
}

static enum chip_result fake_acknowledge(struct chip *chip)
{
	note('A');
	return t.ack_result;
}

static int fake_int_asserted(struct port *port)
{
	note('L');
	return t.int_asserted;
}

static struct read_feedback fake_filter(void *context, const struct reading *reading)
{
	note(reading->status == READ_PARTIAL ? '+' : '*');
	t.reading = *reading;
	if (reading->status == READ_FRAME)
		t.feedback.contacts_down = reading->frame.count;
	return t.feedback;
}

/* One step of the engine. Returns the calls that it made. */
static const char *step(usec_t after, unsigned int edges, bool asserted)
{
	const struct acquire_sink sink = { fake_filter };

	t.now += after;
	t.chip.now = t.now;
	t.calls[0] = '\0';

	const struct int_edges seen = { edges, asserted, t.now - 100 };

	acquire_run(&t.acquire, &t.chip, acquire_handle_edges(&t.acquire, &seen, t.now), seen.time,
		    &sink);
	return t.calls;
}

static const char *edge(void)
{
	return step(MSEC(10), 1, true);
}

static usec_t delay(void)
{
	return acquire_deadline(&t.acquire) - t.now;
}

static const char *timer(void)
{
	return step(delay(), 0, false);
}

static void start_with(enum report_model model, bool has_int, struct chip_identity identity)
{
	static const struct port_ops ops = { .int_asserted = fake_int_asserted };

	memset(&t, 0, sizeof(t));
	t.family = (struct chip_family){ .report_model = model,
					 .read = fake_read,
					 .read_rest = fake_read_rest,
					 .health_check = fake_health_check,
					 .acknowledge = fake_acknowledge };
	identity.report_model = model;
	t.port = (struct port){ &ops, .has_int = has_int };
	t.chip = (struct chip){ .family = &t.family, .port = &t.port, .identity = identity };
	t.now = SEC(100);
	t.read_result = CHIP_FRAME;
	t.feedback.retry_at = NEVER;
	acquire_init(&t.acquire, model, has_int, 125);
	acquire_restart(&t.acquire, &t.chip, t.now);
	ck_assert_int_eq(delay(), 0);
	timer();
}

static void start(enum report_model model)
{
	start_with(model, true, (struct chip_identity){ 0 });
}

static void start_touched(enum report_model model)
{
	start(model);
	t.fingers = 1;
	edge();
	edge();
}

#define EXPECT ck_assert_str_eq

TEST(an_edge_is_one_read_with_the_time_of_the_edge)
{
	start(REPORT_SNAPSHOT);
	EXPECT(step(MSEC(10), 0, false), "");
	EXPECT(edge(), "R*");
	ck_assert(t.reading.status == READ_FRAME && t.reading.irq == IRQ_EDGE &&
		  t.reading.repeatable);
	ck_assert_int_eq(t.reading.level, LEVEL_UNCHANGED);
	ck_assert(t.reading.event_time == t.now - 100 && t.chip.by_edge);
}

TEST(an_idle_chip_is_checked_and_read_once_a_second)
{
	start(REPORT_SNAPSHOT);
	ck_assert_int_eq(delay(), SEC(1));
	EXPECT(timer(), "LCR*");
	ck_assert(t.reading.irq == IRQ_QUIET && t.reading.healthy_at == t.now);
}

TEST(a_touch_is_read_before_the_health_check)
{
	start(REPORT_SNAPSHOT);
	EXPECT(step(SEC(1), 1, true), "R*C");
	t.read_result = CHIP_ERR_IO;
	EXPECT(step(SEC(1), 1, true), "R*");
}

TEST(an_unhealthy_chip_is_not_read_until_the_check_passes)
{
	start(REPORT_SNAPSHOT);
	t.health_result = CHIP_ERR_CONFIG_LOST;
	EXPECT(timer(), "LC*");
	ck_assert(t.reading.status == READ_ERROR && t.reading.result == CHIP_ERR_CONFIG_LOST);
	EXPECT(edge(), "C*");
	t.health_result = CHIP_OK;
	EXPECT(edge(), "CR*");
}

TEST(a_failed_check_amid_garbage_is_garbage_too)
{
	start(REPORT_SNAPSHOT);
	t.feedback.rejected = t.feedback.check_health = true;
	edge();
	t.health_result = CHIP_ERR_IO;
	EXPECT(edge(), "R*C*");
	ck_assert_int_eq(t.reading.result, CHIP_ERR_IO);
	start(REPORT_SNAPSHOT);
	t.feedback = (struct read_feedback){ .rejected = true,
					     .check_health = true,
					     .retry_at = t.now + MSEC(15) };
	edge();
	t.feedback.rejected = false;
	t.health_result = CHIP_ERR_CONFIG_LOST;
	for (int i = 0; i < 2; i++) {
		EXPECT(step(MSEC(5), 0, false), "LC*");
		ck_assert_int_eq(t.reading.result, CHIP_ERR_BAD_DATA);
	}
}

TEST(a_resting_finger_is_read_after_50_ms_and_checked_after_100)
{
	start_touched(REPORT_SNAPSHOT);
	ck_assert_int_eq(delay(), MSEC(50));
	EXPECT(timer(), "LR*");
	EXPECT(timer(), "LCR*");
	EXPECT(timer(), "LR*");
	EXPECT(timer(), "LCR*");
}

TEST(a_moving_finger_is_checked_only_once_a_second)
{
	start_touched(REPORT_SNAPSHOT);
	for (t.x = 1; t.x < 90; t.x++)
		EXPECT(edge(), "R*");
}

TEST(polling_is_fast_only_under_a_finger)
{
	start_with(REPORT_SNAPSHOT, false, (struct chip_identity){ 0 });
	ck_assert_int_eq(delay(), MSEC(30));
	t.fingers = 1;
	EXPECT(timer(), "R*");
	ck_assert(t.reading.irq == IRQ_POLLING && delay() == MSEC(8));
}

TEST(a_second_read_is_immediate_only_under_a_finger)
{
	start(REPORT_SNAPSHOT);
	t.feedback.reread = true;
	t.feedback.retry_at = t.now + MSEC(15);
	EXPECT(edge(), "R*");
	ck_assert_int_eq(delay(), MSEC(5));
	t.fingers = 1;
	EXPECT(timer(), "LR*R*");
}

TEST(the_start_of_a_report_is_delivered_before_the_rest_is_read)
{
	start(REPORT_SNAPSHOT);
	t.read_result = CHIP_FRAME_START;
	EXPECT(edge(), "R+r*");
}

TEST(the_raw_report_is_described_to_the_filter)
{
	start(REPORT_SNAPSHOT);
	ck_assert(!t.reading.raw_all_ones);
	t.chip.report = (struct chip_report){ 0, 2, { 0xFF, 0x40 }, .bad_status = 0xFF };
	edge();
	ck_assert(!t.reading.raw_all_ones && t.reading.pattern_hash == t.reading.raw_hash);
	t.read_result = CHIP_ERR_BAD_DATA;
	edge();
	ck_assert(t.reading.status == READ_INVALID && t.reading.raw_all_ones);
	ck_assert_uint_eq(t.reading.raw_hash, hash_bytes("\xFF\x40", 2));
	ck_assert_uint_eq(t.reading.pattern_hash, hash_bytes("\xFF", 1));
}

TEST(a_level_is_read_on_a_timer_until_its_release)
{
	start_with(REPORT_SNAPSHOT, true, (struct chip_identity){ .int_style = INT_LEVEL });
	t.fingers = 1;
	t.int_asserted = true;
	edge();
	ck_assert(t.reading.level == LEVEL_UNCHANGED && delay() == SEC(1) / 280);
	t.fingers = 2;
	EXPECT(timer(), "R*");
	ck_assert(t.reading.irq == IRQ_LEVEL && delay() == 2 * (SEC(1) / 280));
	ck_assert_int_eq(t.reading.level, LEVEL_ASSERTED);
	timer();
	ck_assert_int_eq(t.reading.level, LEVEL_UNCHANGED);
	/* The release is remembered until a read succeeds. */
	t.read_result = CHIP_ERR_IO;
	step(MSEC(1), 1, false);
	t.read_result = CHIP_FRAME;
	t.int_asserted = false;
	timer();
	ck_assert_int_eq(t.reading.level, LEVEL_RELEASED);
	timer();
	ck_assert_int_eq(t.reading.level, LEVEL_UNCHANGED);
}

TEST(a_pulse_on_a_level_int_begins_no_touch)
{
	start_with(REPORT_SNAPSHOT, true, (struct chip_identity){ .int_style = INT_LEVEL });
	edge();
	edge();
	ck_assert_int_eq(t.reading.level, LEVEL_UNCHANGED);
	timer();
	ck_assert_int_eq(t.reading.level, LEVEL_RELEASED);
}

TEST(a_new_edge_cancels_a_release_that_was_not_read)
{
	start_with(REPORT_SNAPSHOT, true, (struct chip_identity){ .int_style = INT_LEVEL });
	edge();
	t.read_result = CHIP_ERR_IO;
	step(MSEC(1), 1, false);
	t.read_result = CHIP_FRAME;
	edge();
	ck_assert_int_eq(t.reading.level, LEVEL_UNCHANGED);
}

TEST_EACH(while_polling_the_edge_of_a_level_int_begins_a_touch, 2)
{
	start_with(REPORT_SNAPSHOT, true,
		   (struct chip_identity){ .int_style = _i ? INT_LEVEL : 0 });
	t.acquire.irq.mode = IRQ_MODE_SILENT_LINE;
	timer();
	ck_assert_int_eq(t.reading.level, LEVEL_UNCHANGED);
	edge();
	ck_assert_int_eq(t.reading.level, _i ? LEVEL_ASSERTED : LEVEL_UNCHANGED);
}

TEST(a_lost_release_is_found_with_the_health_check)
{
	start_with(REPORT_SNAPSHOT, true, (struct chip_identity){ .int_style = INT_LEVEL });
	t.fingers = 1;
	edge();
	EXPECT(step(MSEC(100), 0, false), "LCR*");
	ck_assert_int_eq(t.reading.level, LEVEL_RELEASED);
}

TEST_EACH(the_first_touch_shows_whether_int_is_held, 2)
{
	start(REPORT_SNAPSHOT);
	t.fingers = 1;
	t.int_asserted = _i;
	edge();
	ck_assert_int_eq(delay(), MSEC(20));
	timer();
	ck_assert_int_eq(delay(), _i ? SEC(1) / 280 : MSEC(50));
	t.fingers = 0;
	timer();
	ck_assert_int_gt(delay(), MSEC(500));
	t.fingers = 1;
	edge();
	ck_assert_int_eq(delay(), _i ? SEC(1) / 280 : MSEC(50));
	/* A second edge in one touch is a pulse. */
	edge();
	ck_assert_int_eq(delay(), MSEC(50));
}

static void run_timers_for(usec_t time)
{
	for (const usec_t end = t.now + time; t.now + delay() <= end;)
		timer();
}

TEST_EACH(a_new_scan_without_an_edge_starts_polling_after_250_ms, 3)
{
	start_touched(_i == 2 ? REPORT_LATCHED : REPORT_SNAPSHOT);
	t.x = _i == 0;
	t.fingers += _i == 1;
	step(MSEC(50), 0, false);
	ck_assert_int_eq(delay(), MSEC(8));
	run_timers_for(MSEC(249));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
	timer();
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_SILENT_LINE);
	/* An edge brings interrupts back only together with a touch. */
	t.fingers = 0;
	edge();
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_SILENT_LINE);
	t.fingers = 1;
	edge();
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
}

TEST(an_edge_ends_the_suspicion_and_the_chip_is_checked_meanwhile)
{
	start(REPORT_SNAPSHOT);
	t.fingers = 1;
	timer();
	t.fingers = 0;
	timer();
	EXPECT(step(MSEC(100), 0, false), "LCR*");
	edge();
	run_timers_for(SEC(3));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
}

/* The frame came with an edge but was accepted later; or it was held, garbage or stale. */
TEST_EACH(int_is_not_blamed_for_what_the_filter_doubts, 4)
{
	start(REPORT_SNAPSHOT);
	t.fingers = 1;
	t.feedback.held = _i <= 1;
	t.feedback.rejected = _i == 2;
	t.feedback.untouched = _i == 3;
	if (_i == 0)
		edge();
	else
		timer();
	t.feedback = (struct read_feedback){ .retry_at = NEVER };
	t.fingers = _i == 0;
	run_timers_for(SEC(3));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
}

static enum irq_mode change_idle_report(usec_t after)
{
	run_timers_for(after);
	t.chip.report.length = 1;
	t.chip.report.data[0]++;
	run_timers_for(SEC(2));

	const enum irq_mode mode = acquire_irq_mode(&t.acquire);

	t.fingers = 1;
	edge();
	t.fingers = 0;
	edge();
	return mode;
}

TEST(an_idle_report_that_changes_shows_a_broken_wire_but_only_twice)
{
	start(REPORT_SNAPSHOT);
	ck_assert_int_eq(change_idle_report(0), IRQ_MODE_INTERRUPT);
	ck_assert_int_eq(change_idle_report(SEC(2)), IRQ_MODE_SILENT_LINE);
	/* Just after a lift, as after the init above, it may still change. */
	t.feedback.retry_at = t.now + MSEC(100);
	step(0, 1, true);
	t.feedback.retry_at = NEVER;
	ck_assert_int_eq(change_idle_report(MSEC(100)), IRQ_MODE_INTERRUPT);
	ck_assert_int_eq(change_idle_report(SEC(2)), IRQ_MODE_SILENT_LINE);
	ck_assert_int_eq(change_idle_report(SEC(2)), IRQ_MODE_INTERRUPT);
}

TEST(int_that_is_asserted_without_a_touch_is_stuck)
{
	start(REPORT_SNAPSHOT);
	t.int_asserted = true;
	timer();
	run_timers_for(MSEC(249));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
	timer();
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_STUCK_LINE);
}

TEST(edges_are_ignored_while_there_are_over_400_a_second)
{
	start(REPORT_SNAPSHOT);
	for (int i = 0; i < 50; i++)
		EXPECT(step(MSEC(10), 4, true), "R*");
	for (int i = 0; i < 10; i++)
		step(MSEC(1), 16, true);
	ck_assert(!acquire_wants_edges(&t.acquire));
	ck_assert_int_eq(acquire_storm_poll_period(&t.acquire), MSEC(30));
	ck_assert_int_le(delay(), MSEC(30));
	EXPECT(step(1, 16, true), "");
	run_timers_for(MSEC(240));
	ck_assert(acquire_wants_edges(&t.acquire));
}

TEST(a_latched_report_is_acknowledged_after_its_events)
{
	start(REPORT_LATCHED);
	EXPECT(edge(), "R*A");
	ck_assert(t.reading.never_stale);
	t.feedback.reread = true;
	EXPECT(edge(), "R*");
	t.feedback.reread = false;
	t.ack_result = CHIP_ERR_IO;
	EXPECT(edge(), "R*A*");
	ck_assert_int_eq(t.reading.status, READ_ERROR);
	t.read_result = CHIP_NO_DATA;
	EXPECT(edge(), "R*");
}

TEST(a_late_report_is_waited_for_and_keeps_its_edge)
{
	start(REPORT_LATCHED);
	t.read_result = CHIP_NO_DATA;
	edge();

	const usec_t edge_time = t.reading.event_time;

	for (int i = 0; i < 20; i++) {
		ck_assert_int_eq(delay(), MSEC(1));
		timer();
		ck_assert(t.reading.irq == IRQ_EDGE && t.reading.event_time == edge_time);
	}
	ck_assert_int_gt(delay(), MSEC(500));
	edge();
	t.read_result = CHIP_FRAME;
	timer();
	ck_assert_int_gt(delay(), MSEC(500));
}

TEST(edges_without_reports_get_one_late_read_only)
{
	start(REPORT_LATCHED);
	t.read_result = CHIP_NO_DATA;
	for (int i = 1; i <= 5; i++) {
		edge();
		ck_assert_int_eq(delay(), i <= 2 ? MSEC(1) : MSEC(20));
	}
	t.read_result = CHIP_FRAME;
	edge();
	t.read_result = CHIP_NO_DATA;
	edge();
	ck_assert_int_eq(delay(), MSEC(1));
}

TEST_EACH(a_latched_chip_that_was_silent_for_40_ms_may_have_restarted, 2)
{
	start_touched(REPORT_LATCHED);
	ck_assert_int_eq(delay(), MSEC(20));
	t.read_result = CHIP_NO_DATA;
	step(SEC(1), 0, false);
	ck_assert_int_eq(t.reading.status, READ_NO_DATA);
	t.read_result = CHIP_ERR_IO;
	timer();
	t.read_result = CHIP_NO_DATA;
	acquire_force_read(&t.acquire);
	step(MSEC(19 + _i), 0, false);
	timer();
	ck_assert_int_eq(t.reading.status, _i ? READ_MISSING : READ_NO_DATA);
}

TEST_EACH(a_report_that_was_acknowledged_but_not_accepted_is_lost, 2)
{
	start_touched(REPORT_LATCHED);
	t.feedback.unsure = true;
	t.feedback.reread = _i;
	edge();
	t.read_result = CHIP_NO_DATA;
	timer();
	ck_assert_int_eq(t.reading.status, _i ? READ_NO_DATA : READ_MISSING);
}

TEST(silence_is_a_missing_report_on_a_chip_that_reports_every_scan)
{
	start_with(REPORT_LATCHED, true, (struct chip_identity){ .reports_every_scan = true });
	t.read_result = CHIP_NO_DATA;
	timer();
	ck_assert_int_eq(t.reading.status, READ_NO_DATA);
	t.read_result = CHIP_FRAME;
	t.fingers = 1;
	edge();
	t.read_result = CHIP_NO_DATA;
	timer();
	ck_assert_int_eq(t.reading.status, READ_MISSING);
}

TEST(a_stream_is_drained_while_int_is_asserted)
{
	start(REPORT_STREAM);
	t.queued = 3;
	EXPECT(edge(), "R*LR*LR*L");
	ck_assert(!t.reading.repeatable);
	t.queued = 20;
	ck_assert_uint_eq(count_of(edge(), "R"), 16);
	ck_assert_int_eq(delay(), MSEC(1));
	ck_assert_uint_eq(count_of(timer(), "R"), 4);
	ck_assert_int_eq(t.reading.irq, IRQ_EDGE);
}

TEST(a_polled_stream_is_drained_until_it_has_no_data)
{
	start_with(REPORT_STREAM, false, (struct chip_identity){ 0 });
	t.queued = 2;
	EXPECT(timer(), "R*R*R*");
}

TEST(a_failed_read_after_an_edge_may_have_lost_a_message)
{
	start(REPORT_STREAM);
	t.fingers = t.queued = 1;
	edge();
	t.read_result = CHIP_ERR_IO;
	edge();
	t.read_result = CHIP_FRAME;
	edge();
	ck_assert_int_eq(t.reading.status, READ_MISSING);
}

/* Ends the burst that has just begun, and lets the pen line settle. */
static const char *after_burst(unsigned int own_edges)
{
	ck_assert_int_eq(delay(), 0);
	EXPECT(step(MSEC(1), own_edges, true), "");
	ck_assert(delay() == MSEC(7) && !acquire_wants_edges(&t.acquire));
	return timer();
}

static void start_pen(bool is_down)
{
	start(REPORT_SAMPLED);
	EXPECT(after_burst(1), "L");
	t.fingers = t.int_asserted = is_down;
	EXPECT(edge(), is_down ? "LRL*" : "L");
}

TEST(a_sampled_chip_is_read_on_a_timer_and_its_own_edges_are_ignored)
{
	start_pen(true);
	for (t.x = 0; t.x < 100; t.x++)
		assert_contains(after_burst(16), "RL*");
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
}

TEST(a_pen_that_lifts_before_or_during_a_burst_spoils_it)
{
	for (int during = 0; during < 2; during++) {
		start_pen(true);
		t.int_asserted = t.lifts_in_burst = during;
		after_burst(0);
		ck_assert_uint_eq(t.reading.frame.count, 0);
		EXPECT(after_burst(1), "L");
		ck_assert(acquire_wants_edges(&t.acquire));
	}
}

TEST(a_pen_line_that_is_low_without_a_position_is_sampled_on)
{
	start_pen(false);
	t.int_asserted = true;
	t.flags = FRAME_PROXIMITY;
	edge();
	for (int i = 0; i < 100; i++)
		assert_contains(after_burst(1), "R");
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
}

TEST(pressure_without_the_pen_line_shows_a_broken_wire)
{
	start_pen(false);
	t.fingers = 1;
	run_timers_for(SEC(2));
	ck_assert_uint_eq(t.reading.frame.count, 1);
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_SILENT_LINE);
}

TEST(a_slow_burst_leaves_the_bus_free_for_as_long)
{
	start_pen(true);
	step(MSEC(6), 0, false);
	ck_assert_int_eq(delay(), MSEC(6));
}

TEST_EACH(an_empty_read_under_a_finger_is_a_lost_message_if_int_was_asserted, 2)
{
	start(REPORT_STREAM);
	t.fingers = t.queued = 1;
	edge();
	t.int_asserted = _i;
	edge();
	t.int_asserted = false;
	timer();
	ck_assert_int_eq(t.reading.status, _i ? READ_MISSING : READ_NO_DATA);
	ck_assert_int_eq(t.chip.report_lost, _i);
}

TEST(a_failed_read_of_an_empty_stream_loses_nothing)
{
	start(REPORT_STREAM);
	t.fingers = t.queued = 1;
	edge();
	t.read_result = CHIP_ERR_IO;
	timer();
	t.read_result = CHIP_FRAME;
	step(MSEC(19), 1, true);
	ck_assert_int_eq(t.reading.status, READ_NO_DATA);
}

TEST_EACH(a_stream_that_repeats_a_resting_finger_must_go_on_reporting, 2)
{
	start(REPORT_STREAM);
	for (int scan = 0; scan < 5; scan++) {
		t.fingers = t.queued = 1;
		t.x += _i;
		edge();
	}
	timer();
	ck_assert_int_eq(t.reading.status, _i ? READ_NO_DATA : READ_MISSING);
}

TEST(a_dozing_chip_has_no_data_unless_int_has_fired)
{
	start_with(REPORT_SNAPSHOT, true, (struct chip_identity){ .doze = { 0, NEVER } });
	t.read_result = t.health_result = CHIP_ERR_IO;
	timer();
	ck_assert(t.reading.status == READ_NO_DATA && delay() == SEC(1));
	t.health_result = CHIP_ERR_FAULT;
	timer();
	ck_assert_int_eq(t.reading.status, READ_ERROR);
	t.health_result = CHIP_OK;
	edge();
	ck_assert_int_eq(t.reading.status, READ_ERROR);
}

TEST(a_failed_check_after_good_reports_is_not_garbage)
{
	start(REPORT_SNAPSHOT);
	t.feedback.rejected = true;
	edge();
	t.feedback.rejected = false;
	edge();
	t.health_result = CHIP_ERR_CONFIG_LOST;
	for (int i = 0; i < 2; i++) {
		timer();
		ck_assert_int_eq(t.reading.result, CHIP_ERR_CONFIG_LOST);
	}
}

TEST(a_resting_finger_on_a_stream_without_an_edge_is_a_missed_interrupt)
{
	start(REPORT_STREAM);
	t.fingers = t.queued = 1;
	edge();
	t.queued = 1;
	timer();
	ck_assert_int_eq(delay(), MSEC(8));
}

TEST(an_idle_pattern_is_a_lift_for_the_int_monitor)
{
	start_touched(REPORT_SNAPSHOT);
	t.read_result = CHIP_ERR_BAD_DATA;
	t.feedback = (struct read_feedback){ .untouched = true, .retry_at = NEVER };
	edge();
	t.int_asserted = true;
	run_timers_for(SEC(2));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_STUCK_LINE);
}

TEST(a_palm_without_fingers_may_hold_int)
{
	start_with(REPORT_SNAPSHOT, true, (struct chip_identity){ .int_style = INT_LEVEL });
	t.flags = FRAME_PALM;
	t.int_asserted = true;
	edge();
	run_timers_for(SEC(2));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
	/* With no finger down, the line is read too, and its release noticed. */
	t.int_asserted = false;
	EXPECT(timer(), "LR*");
	ck_assert_int_eq(t.reading.level, LEVEL_RELEASED);
}

TEST(a_chip_that_shows_a_finger_is_not_dozing)
{
	start_with(REPORT_SNAPSHOT, false, (struct chip_identity){ .doze = { 0, NEVER } });
	t.fingers = 1;
	timer();
	t.read_result = CHIP_ERR_IO;
	timer();
	ck_assert_int_eq(t.reading.status, READ_ERROR);
}

TEST(a_held_frame_is_not_what_later_frames_are_compared_with)
{
	start_touched(REPORT_SNAPSHOT);
	t.x = 500;
	t.feedback.held = true;
	timer();
	t.x = 0;
	t.feedback.held = false;
	timer();
	ck_assert_int_eq(delay(), MSEC(50));
}

TEST(no_data_is_no_change_of_the_contacts)
{
	start_touched(REPORT_LATCHED);
	t.read_result = CHIP_NO_DATA;
	EXPECT(step(MSEC(100), 0, false), "LCR*");
	t.int_asserted = true;
	run_timers_for(SEC(1));
	ck_assert_int_eq(acquire_irq_mode(&t.acquire), IRQ_MODE_INTERRUPT);
}

TEST(a_polled_chip_has_no_line_to_read)
{
	start_with(REPORT_SAMPLED, false, (struct chip_identity){ 0 });
	t.fingers = 1;
	timer();
	ck_assert_int_eq(delay(), MSEC(20));
	EXPECT(timer(), "R*");
	ck_assert_uint_eq(t.reading.frame.count, 1);
}
