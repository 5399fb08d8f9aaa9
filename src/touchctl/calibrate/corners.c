#include "touchctl/calibrate/corners.h"

#include <errno.h>

#include "base/log.h"
#include "touchctl/calibrate/corner-fit.h"
#include "touchctl/calibrate/press.h"
#include "touchctl/term/canvas.h"

enum {
	DIAGRAM_COLUMNS = 24,
	DIAGRAM_ROWS = 7,
	PERCENT = 100,
};

#define DIAGRAM_ASPECT (5.0 / 3)

/* A gap of this fraction of an axis is more than a finger, unless the panel is small. */
#define NOTABLE_GAP 0.15

static void draw_diagram(enum panel_shape shape, size_t index)
{
	const struct canvas_style style = { term_has_unicode(), term_has_colour(stderr) };
	const bool round = shape == SHAPE_ROUND;
	struct canvas canvas;

	canvas_init(&canvas, DIAGRAM_COLUMNS, DIAGRAM_ROWS, round ? 1 : DIAGRAM_ASPECT);
	canvas_outline(&canvas, round);
	canvas_mark(&canvas, corners_of_shape(shape)[index].position, (char)('1' + index),
		    COLOUR_CYAN);
	for (int row = 0; row < canvas.rows; row++) {
		fputs("\n    ", stderr);
		canvas_print_row(&canvas, row, style, stderr);
	}
	fputc('\n', stderr);
}

static int ask_for_touch(struct calibration *calibration, struct corner_samples *samples,
			 size_t index, struct error *error)
{
	if (prompt_available())
		draw_diagram(calibration->config.panel.shape, index);
	log_info("%zu of %d: %s %s.", index + 1, CORNER_TOUCHES,
		 index == CORNER_CHECK ? "as a check, touch" : "touch",
		 samples->corners[index].name);
	return press_wait(&calibration->observer, calibration->options->timeout,
			  index ? &samples->touches[index - 1] : NULL, &samples->touches[index],
			  error);
}

static int verify(const struct fit *fit, const struct corner_samples *samples, struct error *error)
{
	const struct position wanted = samples->corners[CORNER_CHECK].position;
	const struct position landed = fit_apply(fit, samples->touches[CORNER_CHECK]);

	if (corner_fit_hits(fit, samples, CORNER_CHECK))
		return 0;
	return FAIL(error, -EINVAL,
		    "the check landed %.0f%% across and %.0f%% down, and not at %.0f%% and %.0f%%; "
		    "try again",
		    landed.x * PERCENT, landed.y * PERCENT, wanted.x * PERCENT, wanted.y * PERCENT);
}

/* Says what the corners could not decide. */
static void report_limits(const struct fit *fit, const struct corner_samples *samples)
{
	const double gap = corner_fit_largest_gap(fit, samples);

	if (fit->is_resistive)
		log_info("Corners fit a resistive panel only roughly. If taps miss, calibrate with "
			 "targets, on a free framebuffer.");
	else if (!matrix_is_identity(&fit->axes.calibration))
		log_info(
			"Corners can check the matrix in 'calibration' only roughly. If taps miss, "
			"calibrate with targets, or remove that key and try again.");
	else if (gap > NOTABLE_GAP && (fit->axes.width_mm <= 0 || fit->axes.height_mm <= 0))
		log_info("The touches stayed up to %.0f%% from an edge. On a small panel a finger "
			 "does that, so it is not corrected. If the panel is large, set width-mm "
			 "and "
			 "height-mm under [touch], and try again.",
			 gap * PERCENT);
}

static void explain(const struct fit *fit)
{
	log_info("Touch each place with %s, at the very edge of the picture. Other "
		 "programs do not receive these touches.",
		 fit->is_resistive ? "a stylus or a fingernail" : "one finger");
	if (fit->axes.rotate != ROTATE_0)
		log_info("'rotate' is set under [axes]. Hold the panel so that your program's "
			 "turned picture is upright. If you do not, calibration undoes the "
			 "rotation.");
	else
		log_info(
			"Hold the panel so that the picture is upright. If you have rotated the "
			"output in Weston or another compositor, hold it as before that rotation.");
}

int corners_calibrate(struct calibration *calibration, struct error *error)
{
	struct corner_samples samples = { .corners = corners_of_shape(
						  calibration->config.panel.shape) };
	int r = 0;

	explain(&calibration->fit);
	for (size_t i = 0; r >= 0 && i < CORNER_COUNT; i++)
		r = ask_for_touch(calibration, &samples, i, error);
	if (r >= 0)
		r = corner_fit_solve(&calibration->fit, &samples, error);
	if (r >= 0)
		r = ask_for_touch(calibration, &samples, CORNER_CHECK, error);
	if (r >= 0)
		r = verify(&calibration->fit, &samples, error);
	if (r >= 0)
		report_limits(&calibration->fit, &samples);
	return r;
}
