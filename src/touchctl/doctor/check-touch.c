/*
 * Doctor checks of the interrupt and the range. Both use the same sweep: one slide of a finger
 * round the edge of the picture.
 */
#include <sys/param.h>

#include "base/log.h"
#include "touchctl/doctor/check.h"

/*
 * The sweep ends after this long without a touch. Shorter gaps are normal: the finger may slip off
 * the glass.
 */
#define SWEEP_PAUSE MSEC(1500)

/*
 * Long enough for the engine to detect a stuck INT line: it checks an idle line once a second, and
 * then waits a little longer to confirm.
 */
#define IDLE_LINE_TIME MSEC(1500)

/*
 * Fractions of the range. A finger stays away from both ends of an axis, on a small panel by up to
 * GAP_MAX. A range that is too large shows as a further gap at the far end.
 */
#define GAP_MAX 0.3
#define FURTHER_GAP_MAX 0.15
#define REACH_MAX 1.05

enum {
	OUTSIDE_MIN = 3, /* fewer reports outside the range may be noise */
	NOMINAL_RANGE_MIN =
		4096, /* such a range does not count pixels, and is meant to be scaled */
};

static bool handle_sweep_report(void *context, const struct engine_report *report)
{
	struct sweep *sweep = context;

	if (!report_has_fingers(report))
		return false;

	const struct contact *contact = &report->decoded.contacts[0];

	sweep->reports++;
	sweep->by_edge += report->by_edge;
	sweep->outside += contact->x > sweep->range.size_x * REACH_MAX ||
			  contact->y > sweep->range.size_y * REACH_MAX;
	sweep->min_x = MIN(sweep->min_x, contact->x);
	sweep->min_y = MIN(sweep->min_y, contact->y);
	sweep->max_x = MAX(sweep->max_x, contact->x);
	sweep->max_y = MAX(sweep->max_y, contact->y);
	return true;
}

static int record_sweep(struct doctor *doctor, struct error *error)
{
	const usec_t first_touch_deadline = clock_now() + doctor->timeout;
	usec_t deadline = first_touch_deadline;
	int r = 0;

	doctor->sweep = (struct sweep){ .range = doctor->observer.status.range,
					.min_x = INT32_MAX,
					.min_y = INT32_MAX };
	log_info("Slide one finger slowly all round the edge of the picture, then lift it.");
	while (r >= 0) {
		r = observer_read_reports(&doctor->observer, handle_sweep_report, &doctor->sweep,
					  deadline, error);
		deadline =
			usec_min(clock_now() + SWEEP_PAUSE, first_touch_deadline + doctor->timeout);
	}
	return r == -ETIMEDOUT ? 0 : r;
}

static int watch_idle_line(struct doctor *doctor, struct error *error)
{
	if (doctor->daemon.running || !doctor->config.wiring.int_gpio[0])
		return 0;

	const int r = observer_read_reports(&doctor->observer, NULL, NULL,
					    clock_now() + IDLE_LINE_TIME, error);

	return r == -ETIMEDOUT ? 0 : r;
}

static enum check_result report_interrupt(struct doctor *doctor)
{
	const char *line = doctor->config.wiring.int_gpio;
	const struct sweep *sweep = &doctor->sweep;
	const enum irq_mode mode = doctor->observer.status.mode;

	if (!line[0])
		return doctor_report(doctor, RESULT_SKIPPED,
				     "int-gpio is not set, so touchd polls");
	if (mode == IRQ_MODE_NO_LINE)
		return doctor_report(doctor, RESULT_WARNING,
				     "touchd polls, because %s; move INT to another line, or run "
				     "'touchctl reload' if it is free now",
				     doctor->observer.status.int_error.text);
	doctor->faulty_line = SIGNAL_INT;
	if (mode == IRQ_MODE_STUCK_LINE || mode == IRQ_MODE_STORM)
		return doctor_report(doctor, RESULT_FAILED, "%s: touchd is %s", line,
				     irq_mode_describe(mode));
	if (mode == IRQ_MODE_SILENT_LINE || (sweep->reports && !sweep->by_edge))
		return doctor_report(
			doctor, RESULT_FAILED,
			"INT did not fire on a touch; check its wire to %s, or name the "
			"right line as int-gpio, or %s to poll",
			line, doctor_how_to_drop(doctor, "int-gpio"));
	if (!doctor->interactive)
		return doctor_report(doctor, RESULT_SKIPPED, "this needs a terminal and a finger");
	return doctor_report(doctor, RESULT_OK, "%s fires on a touch", line);
}

enum check_result check_interrupt(struct doctor *doctor)
{
	const struct error *warning = &doctor->observer.status.warning;
	struct error error;
	int r = doctor_start_chip(doctor, &error);

	if (r >= 0)
		r = (doctor->interactive ? record_sweep : watch_idle_line)(doctor, &error);
	if (r < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	if (!doctor->interactive || doctor->sweep.reports)
		return report_interrupt(doctor);
	if (warning->text[0])
		return doctor_report(doctor, RESULT_FAILED, "%s", warning->text);
	return doctor_report(doctor, RESULT_FAILED,
			     "the chip reported no touch; if there was one, check the cable "
			     "between the glass and the chip");
}

static bool differs(int32_t reported, int32_t declared)
{
	return reported && reported < NOMINAL_RANGE_MIN && declared && reported != declared;
}

static bool falls_short(int32_t min, int32_t max, int32_t size)
{
	const int32_t gap = size - 1 - max;

	return gap > size * GAP_MAX || gap - min > size * FURTHER_GAP_MAX;
}

static bool sweep_is_too_small(const struct doctor *doctor)
{
	const struct sweep *sweep = &doctor->sweep;

	/*
	 * If the calibration matrix scales an axis up, the sensor is larger than the picture, and
	 * the sweep is not expected to fill the range.
	 */
	const double *m = doctor->config.engine.axes.calibration.m;
	const bool stretched = m[0] > 1 || m[4] > 1;

	return !stretched && (falls_short(sweep->min_x, sweep->max_x, sweep->range.size_x) ||
			      falls_short(sweep->min_y, sweep->max_y, sweep->range.size_y));
}

/* A resistive sensor never spans the converter's whole range, so only a matrix fits it. */
static bool is_raw(const struct doctor *doctor)
{
	return doctor->config.engine.family->is_resistive &&
	       matrix_is_identity(&doctor->config.engine.axes.calibration);
}

enum check_result check_range(struct doctor *doctor)
{
	const struct engine_status *status = &doctor->observer.status;
	const struct chip_geometry *reported = &status->identity.geometry;
	const struct chip_geometry *declared = &doctor->config.engine.chip.declared;
	const struct chip_geometry *range = &doctor->config.engine.chip.range;
	const bool range_is_set = range->size_x || range->size_y;
	const struct sweep *sweep = &doctor->sweep;

	if (sweep->outside >= OUTSIDE_MIN)
		return doctor_report(doctor, RESULT_FAILED,
				     "touches reach %d,%d, beyond the range of %dx%d, and are lost "
				     "there; run 'touchctl calibrate', or set range-x and range-y",
				     sweep->max_x, sweep->max_y, sweep->range.size_x,
				     sweep->range.size_y);
	if (status->warning.text[0])
		return doctor_report(doctor, RESULT_WARNING, "%s", status->warning.text);
	if (is_raw(doctor))
		return doctor_report(
			doctor, RESULT_WARNING,
			"this resistive panel is not calibrated, so touches miss their "
			"place; run 'touchctl calibrate'");
	if (sweep->reports && sweep_is_too_small(doctor))
		return doctor_report(
			doctor, RESULT_FAILED,
			"touches reach only %d,%d in a range of %dx%d; if the finger went "
			"all round the edge, run 'touchctl calibrate'",
			sweep->max_x, sweep->max_y, sweep->range.size_x, sweep->range.size_y);
	if (!range_is_set && (differs(reported->size_x, declared->size_x) ||
			      differs(reported->size_y, declared->size_y)))
		return doctor_report(
			doctor, RESULT_WARNING,
			"the chip reports %dx%d, which is scaled to the configured %dx%d; "
			"check model, size-x and size-y",
			reported->size_x, reported->size_y, declared->size_x, declared->size_y);
	if (sweep->reports)
		return doctor_report(doctor, RESULT_OK, "touches fill %dx%d", sweep->range.size_x,
				     sweep->range.size_y);
	if (reported->size_x && !range_is_set)
		return doctor_report(doctor, RESULT_OK, "the chip reports %dx%d", reported->size_x,
				     reported->size_y);
	return doctor_report(doctor, RESULT_SKIPPED, "this needs a terminal and a finger");
}
