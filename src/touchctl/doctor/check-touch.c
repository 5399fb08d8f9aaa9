/* The checks that need a finger. One sweep round the picture serves both. */
#include "base/log.h"
#include "touchctl/doctor/check.h"

/* A sweep may leave the glass for a moment, and a wrong range makes the chip be reset. */
#define SWEEP_PAUSE MSEC(1500)

/* The engine looks at an idle line once a second, and then gives it a little longer. */
#define LINE_WATCH MSEC(1500)

/* A finger that keeps to the edge gets further than this. */
#define REACH_MIN 0.85
#define REACH_MAX 1.05

enum {
	OUTSIDE_MIN = 3 /* fewer reports may be noise */
};

static bool take_sweep(void *context, const struct engine_report *report)
{
	struct sweep *sweep = context;

	if (!report_has_fingers(report))
		return false;

	const struct contact *contact = &report->decoded.contacts[0];

	sweep->reports++;
	sweep->by_edge += report->by_edge;
	sweep->outside += contact->x > sweep->range.size_x * REACH_MAX ||
			  contact->y > sweep->range.size_y * REACH_MAX;
	if (contact->x > sweep->max_x)
		sweep->max_x = contact->x;
	if (contact->y > sweep->max_y)
		sweep->max_y = contact->y;
	return true;
}

static int follow_sweep(struct exam *exam, struct error *error)
{
	const usec_t give_up_at = clock_now() + exam->timeout;
	usec_t deadline = give_up_at;
	int r = 0;

	exam->sweep = (struct sweep){ .range = exam->observer.status.range };
	log_info("Slide one finger slowly all round the edge of the picture, then lift it.");
	while (r >= 0) {
		r = observer_follow(&exam->observer, take_sweep, &exam->sweep, deadline, error);
		deadline = usec_min(clock_now() + SWEEP_PAUSE, give_up_at + exam->timeout);
	}
	return r == -ETIMEDOUT ? 0 : r;
}

static int watch_idle_line(struct exam *exam, struct error *error)
{
	if (exam->daemon.runs || !exam->config.wiring.int_gpio[0])
		return 0;

	const int r = observer_follow(&exam->observer, NULL, NULL, clock_now() + LINE_WATCH, error);

	return r == -ETIMEDOUT ? 0 : r;
}

enum outcome check_interrupt(struct exam *exam)
{
	const char *line = exam->config.wiring.int_gpio;
	const struct sweep *sweep = &exam->sweep;
	struct error error;

	if ((exam->has_finger ? follow_sweep(exam, &error) : watch_idle_line(exam, &error)) < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);

	const enum irq_mode mode = exam->observer.status.mode;

	if (exam->has_finger && !sweep->reports)
		return exam_finds(exam, OUTCOME_FAILED,
				  "the chip reported no touch; if there was one, check the cable "
				  "between the glass and the chip");
	if (!line[0])
		return exam_finds(exam, OUTCOME_SKIPPED, "int-gpio is not set, so touchd polls");
	if (mode == IRQ_MODE_NO_LINE)
		return exam_finds(exam, OUTCOME_WARNING,
				  "%s cannot interrupt, so touchd polls; move INT to another line",
				  line);
	if (mode == IRQ_MODE_STUCK_LINE || mode == IRQ_MODE_STORM)
		return exam_finds(exam, OUTCOME_FAILED, "%s: touchd is %s", line,
				  irq_mode_describe(mode));
	if (mode == IRQ_MODE_SILENT_LINE || (sweep->reports && !sweep->by_edge))
		return exam_finds(exam, OUTCOME_FAILED,
				  "INT did not fire on a touch; check its wire to %s, or name the "
				  "right line as int-gpio, or remove that key to poll",
				  line);
	if (!exam->has_finger)
		return exam_finds(exam, OUTCOME_SKIPPED, "this needs a terminal and a finger");
	return exam_finds(exam, OUTCOME_OK, "%s fires on a touch", line);
}

static bool differs(int32_t reported, int32_t declared)
{
	return reported && declared && reported != declared;
}

static bool falls_short(const struct exam *exam)
{
	const struct sweep *sweep = &exam->sweep;

	/* A calibration is there to make up for a sensor that is larger than the picture. */
	const double *m = exam->config.engine.axes.calibration.m;
	const bool stretched = m[0] > 1 || m[4] > 1;

	return !stretched && (sweep->max_x < sweep->range.size_x * REACH_MIN ||
			      sweep->max_y < sweep->range.size_y * REACH_MIN);
}

enum outcome check_range(struct exam *exam)
{
	const struct chip_geometry *reported = &exam->observer.status.identity.geometry;
	const struct chip_geometry *declared = &exam->config.engine.chip.declared;
	const struct sweep *sweep = &exam->sweep;

	if (sweep->outside >= OUTSIDE_MIN)
		return exam_finds(exam, OUTCOME_FAILED,
				  "touches reach %d,%d, beyond the range of %dx%d, and are lost "
				  "there; run 'touchctl calibrate'",
				  sweep->max_x, sweep->max_y, sweep->range.size_x,
				  sweep->range.size_y);
	if (sweep->reports && falls_short(exam))
		return exam_finds(
			exam, OUTCOME_FAILED,
			"touches reach only %d,%d in a range of %dx%d; if the finger went "
			"all round the edge, run 'touchctl calibrate'",
			sweep->max_x, sweep->max_y, sweep->range.size_x, sweep->range.size_y);
	if (differs(reported->size_x, declared->size_x) ||
	    differs(reported->size_y, declared->size_y))
		return exam_finds(
			exam, OUTCOME_WARNING,
			"the chip reports %dx%d, which is scaled to the configured %dx%d; "
			"check model, size-x and size-y",
			reported->size_x, reported->size_y, declared->size_x, declared->size_y);
	if (sweep->reports)
		return exam_finds(exam, OUTCOME_OK, "touches fill %dx%d", sweep->range.size_x,
				  sweep->range.size_y);
	if (reported->size_x)
		return exam_finds(exam, OUTCOME_OK, "the chip reports %dx%d", reported->size_x,
				  reported->size_y);
	return exam_finds(exam, OUTCOME_SKIPPED, "this needs a terminal and a finger");
}
