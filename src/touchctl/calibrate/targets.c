#include "touchctl/calibrate/targets.h"

#include <errno.h>
#include <termios.h>
#include <unistd.h>

#include "base/log.h"
#include "base/str.h"
#include "touchctl/calibrate/draw.h"
#include "touchctl/calibrate/press.h"
#include "touchctl/term/prompt.h"

enum {
	REPEATS_MAX = 6, /* of touches that do not fit, in all */
	TRIES_MAX = 3,	 /* for the check, and for the top of the picture */
	QUARTER_TURN = 90,
	CAPTION_SIZE = 16,
};

#define WRONG_DISPLAY_HINT                                                                         \
	"try again, or if the targets are not on the panel, use --framebuffer or --corners"

struct dialogue {
	struct calibration *calibration;
	const struct takeover *takeover;
	struct target_samples samples;
};

static const struct framebuffer *framebuffer_of(const struct dialogue *dialogue)
{
	return &dialogue->takeover->framebuffer;
}

/* Fails if a compositor has started meanwhile, because the user then did not see the target. */
static int wait_for_touch(const struct dialogue *dialogue, const struct point *previous,
			  struct point *touch, struct error *error)
{
	struct calibration *calibration = dialogue->calibration;
	const int r = press_wait(&calibration->observer, calibration->options->timeout, previous,
				 touch, error);

	return r < 0 ? r : framebuffer_check_visible(framebuffer_of(dialogue), error);
}

static int ask_for_target(struct dialogue *dialogue, size_t index, bool again, struct error *error)
{
	struct target_samples *samples = &dialogue->samples;
	const bool may_cancel = dialogue->calibration->observer.cancel_fd >= 0;
	char caption[CAPTION_SIZE];

	str_format(caption, sizeof(caption), "%s %zu/%d", again ? "RETRY" : "TOUCH", index + 1,
		   TARGET_TOUCHES);
	draw_targets(&framebuffer_of(dialogue)->pixmap, &samples->targets[index], 1, caption,
		     may_cancel ? "ENTER: SKIP" : "");

	const int r = takeover_show(dialogue->takeover, error);

	if (r < 0)
		return r;
	log_info("Target %zu of %d: %stouch its centre%s.", index + 1, TARGET_TOUCHES,
		 index == TARGET_CHECK ? "as a check, " : "", again ? " again" : "");
	return wait_for_touch(dialogue, index && !again ? &samples->touches[index - 1] : NULL,
			      &samples->touches[index], error);
}

/* Only the user can tell whether the framebuffer is the panel's. */
static int offer_first_target(struct dialogue *dialogue, struct error *error)
{
	struct observer *observer = &dialogue->calibration->observer;
	const bool has_keyboard = prompt_available() && tcgetpgrp(STDIN_FILENO) == getpgrp();

	log_info("If the panel shows no target, touch nothing, and %s.",
		 has_keyboard ? "press Enter" : "wait");
	if (has_keyboard) {
		tcflush(STDIN_FILENO, TCIFLUSH);
		observer->cancel_fd = STDIN_FILENO;
	}

	const int r = ask_for_target(dialogue, 0, false, error);

	if (has_keyboard)
		tcflush(STDIN_FILENO, TCIFLUSH);
	observer->cancel_fd = -1;
	if (r == -ECANCELED || r == -ETIMEDOUT)
		return FAIL(error, -ECANCELED, "the target on %s was not touched",
			    framebuffer_of(dialogue)->path);
	return r;
}

static int repeat_outliers(struct dialogue *dialogue, struct error *error)
{
	for (unsigned int repeats = 0;; repeats++) {
		const int index = target_fit_find_outlier(&dialogue->samples);

		if (index < 0)
			return 0;
		if (repeats == REPEATS_MAX)
			return FAIL(error, -EINVAL,
				    "the touches do not fit the targets; " WRONG_DISPLAY_HINT);
		log_info("Touch %d does not fit the others.", index + 1);
		dialogue->samples.repeated[index] = true;

		const int r = ask_for_target(dialogue, (size_t)index, true, error);

		if (r < 0)
			return r;
	}
}

static int ask_for_top(struct dialogue *dialogue, struct error *error)
{
	log_info("The settings under [axes] turn touch, so your program may turn its picture.");
	for (unsigned int tries = 0; tries < TRIES_MAX; tries++) {
		struct point touch;

		draw_targets(&framebuffer_of(dialogue)->pixmap, dialogue->samples.tops, TURN_COUNT,
			     tries ? "RETRY" : "TOUCH", "THE TOP");

		int r = takeover_show(dialogue->takeover, error);

		if (r < 0)
			return r;
		log_info("Does your program turn its own picture? Then touch the target at the top "
			 "of that picture. If not, or if a compositor turns it, touch the target "
			 "above the text.");
		r = wait_for_touch(dialogue, NULL, &touch, error);
		if (r < 0 || target_fit_choose_turn(&dialogue->samples, touch))
			return r;
	}
	return FAIL(error, -EINVAL, "none of the four targets was touched; " WRONG_DISPLAY_HINT);
}

static int verify(struct dialogue *dialogue, struct error *error)
{
	const struct target_samples *samples = &dialogue->samples;
	const double tolerance = target_fit_tolerance(samples);

	for (unsigned int tries = 0; tries < TRIES_MAX; tries++) {
		const int r = ask_for_target(dialogue, TARGET_CHECK, tries > 0, error);

		if (r < 0)
			return r;

		const double miss =
			target_fit_error(&dialogue->calibration->fit, samples, TARGET_CHECK);

		log_info("The check landed %.1f pixels from its target.", miss);
		if (miss <= tolerance)
			return 0;
	}
	return FAIL(error, -EINVAL, "the check must land within %.0f pixels; " WRONG_DISPLAY_HINT,
		    tolerance);
}

static void report_turn(const struct dialogue *dialogue)
{
	const char *path = framebuffer_of(dialogue)->path;
	const int degrees = (int)dialogue->samples.turn * QUARTER_TURN;

	if (degrees)
		log_info("With these settings, touch fits a program that turns its picture on %s "
			 "by %d degrees.",
			 path, degrees);
	else
		log_info("With these settings, touch is upright like the text on %s. For a program "
			 "that turns its picture but not touch, see 'touchctl rotate'.",
			 path);
}

int targets_calibrate(struct calibration *calibration, const struct takeover *takeover,
		      bool may_skip, struct error *error)
{
	const struct pixmap *pixmap = &takeover->framebuffer.pixmap;
	struct dialogue dialogue = { .calibration = calibration, .takeover = takeover };

	target_samples_init(&dialogue.samples, pixmap->width, pixmap->height,
			    calibration->config.panel.shape);
	log_info("Drawing targets on %s, %dx%d. Touch each with one finger or a stylus. Other "
		 "programs do not receive these touches.",
		 takeover->framebuffer.path, pixmap->width, pixmap->height);

	int r = may_skip ? offer_first_target(&dialogue, error)
			 : ask_for_target(&dialogue, 0, false, error);

	for (size_t i = 1; r >= 0 && i < TARGET_COUNT; i++)
		r = ask_for_target(&dialogue, i, false, error);
	if (r >= 0)
		r = repeat_outliers(&dialogue, error);
	if (r >= 0 && target_fit_may_be_turned(&calibration->fit, &dialogue.samples))
		r = ask_for_top(&dialogue, error);
	if (r >= 0 && !target_fit_solve(&calibration->fit, &dialogue.samples))
		r = FAIL(error, -EINVAL,
			 "the touches lie on one line, so one axis of the sensor may not work; "
			 "'touchctl watch' shows what it reports");
	if (r >= 0)
		r = verify(&dialogue, error);
	if (r >= 0)
		report_turn(&dialogue);
	return r;
}
