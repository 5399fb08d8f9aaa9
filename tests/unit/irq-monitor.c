/* The rules of the INT monitor that the tests of acquire do not reach. */
#include "engine/irq-monitor.h"
#include "support/harness.h"

static struct irq_monitor monitor;
static usec_t now = SEC(100);

static void start(unsigned int int_style)
{
	irq_monitor_init(&monitor, true, 125);
	irq_monitor_restart(&monitor, int_style, now);
	now += SEC(1);
}

static enum int_signal edges(unsigned int count, bool asserted)
{
	return irq_monitor_handle_edges(&monitor, &(struct int_edges){ count, asserted }, now);
}

static void observe(usec_t after, struct irq_observation seen)
{
	seen.confirmed = true;
	irq_monitor_handle_read(&monitor, &seen, now += after);
}

static void touch_with_edge(void)
{
	observe(MSEC(10), (struct irq_observation){ edges(1, true), .touched = true });
}

static void make_line_silent(void)
{
	for (int i = 0; i < 2; i++)
		observe(SEC(1), (struct irq_observation){ .touched = true, .new_scan = true });
	ck_assert_int_eq(monitor.mode, IRQ_MODE_SILENT_LINE);
}

static void make_line_seem_stuck(void)
{
	irq_monitor_handle_level(&monitor, true);
	observe(SEC(1), (struct irq_observation){ 0 });
	ck_assert(irq_monitor_is_suspicious(&monitor));
}

TEST(an_init_forgets_what_the_line_did_before)
{
	start(0);
	observe(0, (struct irq_observation){ .touched = true, .new_scan = true });
	irq_monitor_restart(&monitor, 0, now);
	ck_assert(!irq_monitor_is_suspicious(&monitor));
	/* No finger is down now, so this is not a held INT. */
	make_line_seem_stuck();
	ck_assert_int_eq(irq_monitor_evidence(&monitor, INT_QUIET), IRQ_QUIET);
	irq_monitor_restart(&monitor, 0, now);
	ck_assert(!irq_monitor_is_suspicious(&monitor));
	observe(0, (struct irq_observation){ 0 });
	ck_assert(!irq_monitor_is_suspicious(&monitor));
}

TEST(an_edge_shows_that_the_line_is_not_stuck)
{
	start(0);
	make_line_seem_stuck();
	edges(1, true);
	ck_assert(!irq_monitor_is_suspicious(&monitor));
}

TEST(a_storm_lasts_until_its_load_has_drained)
{
	start(0);
	edges(0, false);
	edges(40, true);
	now += MSEC(99);
	edges(0, false);
	ck_assert_int_eq(monitor.mode, IRQ_MODE_STORM);
	/* Reads without an edge are normal while polling. */
	for (int i = 0; i < 2; i++)
		observe(0, (struct irq_observation){ .touched = true, .new_scan = true });
	now += MSEC(1);
	edges(0, false);
	ck_assert(monitor.mode == IRQ_MODE_INTERRUPT && !irq_monitor_is_suspicious(&monitor));
}

TEST(only_a_working_level_int_has_a_release)
{
	start(0);
	ck_assert_int_eq(edges(1, false), INT_QUIET);
	irq_monitor_handle_level(&monitor, true);
	ck_assert_int_eq(irq_monitor_handle_level(&monitor, false), INT_QUIET);
	start(INT_LEVEL);
	edges(1, true);
	ck_assert_int_eq(irq_monitor_handle_level(&monitor, true), INT_QUIET);
	ck_assert_int_eq(edges(1, false), INT_RELEASE);
	ck_assert_int_eq(irq_monitor_evidence(&monitor, INT_RELEASE), IRQ_QUIET);
	observe(0, (struct irq_observation){ INT_RELEASE });
	make_line_silent();
	ck_assert(!irq_monitor_is_suspicious(&monitor));
	ck_assert_int_eq(edges(1, false), INT_QUIET);
}

TEST(a_touch_without_an_edge_does_not_end_polling)
{
	start(0);
	make_line_silent();
	observe(0, (struct irq_observation){ .touched = true });
	ck_assert_int_eq(monitor.mode, IRQ_MODE_SILENT_LINE);
	start(0);
	make_line_seem_stuck();
	observe(SEC(1), (struct irq_observation){ 0 });
	observe(0, (struct irq_observation){ .touched = true });
	ck_assert_int_eq(monitor.mode, IRQ_MODE_STUCK_LINE);
}

TEST(a_held_int_is_learned_at_any_time_and_not_forgotten_at_a_lift)
{
	start(0);
	touch_with_edge();
	touch_with_edge();
	irq_monitor_handle_level(&monitor, true);
	ck_assert_int_eq(irq_monitor_evidence(&monitor, INT_QUIET), IRQ_LEVEL);
	irq_monitor_handle_level(&monitor, false);
	observe(0, (struct irq_observation){ 0 });
	touch_with_edge();
	ck_assert_int_eq(irq_monitor_evidence(&monitor, INT_QUIET), IRQ_LEVEL);
}

TEST(a_level_int_stays_asserted_until_its_release)
{
	start(INT_LEVEL);
	touch_with_edge();
	observe(0, (struct irq_observation){ 0 });
	ck_assert_int_eq(edges(0, false), INT_QUIET);
	ck_assert_int_eq(irq_monitor_handle_level(&monitor, false), INT_RELEASE);
}

TEST(an_asserted_pulse_line_is_not_read_quickly)
{
	start(0);
	irq_monitor_handle_level(&monitor, true);
	ck_assert_int_eq(irq_monitor_delay(&monitor, 0), NEVER);
}

/* After a finger that had no edge, after an edge without a finger, and in good time. */
TEST_EACH(an_idle_report_may_change_for_500_ms, 3)
{
	start(0);
	observe(0, (struct irq_observation){ 0 });
	observe(0, (struct irq_observation){ _i == 1 ? INT_EDGE : INT_QUIET, .touched = _i != 1,
					     .raw_hash = 1 });
	ck_assert(!irq_monitor_is_suspicious(&monitor));
	observe(_i == 2 ? MSEC(500) : MSEC(499), (struct irq_observation){ .raw_hash = 2 });
	observe(MSEC(1), (struct irq_observation){ .raw_hash = 3 });
	ck_assert_int_eq(irq_monitor_is_suspicious(&monitor), _i == 2);
}

static void change_idle_report(void)
{
	observe(SEC(1), (struct irq_observation){ .raw_hash = 1 });
	observe(SEC(1), (struct irq_observation){ .raw_hash = 2 });
}

/* An idle change that an edge soon explained, and a silent line that a drag showed. */
TEST(only_polling_because_of_an_idle_report_is_a_false_alarm)
{
	start(0);
	for (int i = 0; i < 3; i++) {
		change_idle_report();
		ck_assert(irq_monitor_is_suspicious(&monitor));
		touch_with_edge();
		make_line_silent();
		touch_with_edge();
	}
}
