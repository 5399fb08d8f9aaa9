#include "touchctl/calibrate/method.h"

#include <errno.h>
#include <linux/fb.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/str.h"
#include "touchctl/calibrate/corners.h"
#include "touchctl/calibrate/targets.h"

struct candidate {
	const char *path;
	bool has_panel_size;
	int64_t pixels;
};

static bool has_size(const struct pixmap *pixmap, int32_t a, int32_t b)
{
	return (pixmap->width == a && pixmap->height == b) ||
	       (pixmap->width == b && pixmap->height == a);
}

static bool has_panel_size(const struct calibration *calibration, const struct pixmap *pixmap)
{
	const struct chip_geometry *declared = &calibration->config.engine.chip.declared;
	const struct chip_geometry *range = &calibration->fit.range;

	return has_size(pixmap, declared->size_x, declared->size_y) ||
	       has_size(pixmap, range->size_x, range->size_y);
}

static int examine(const struct calibration *calibration, const char *path,
		   struct candidate *candidate, struct error *error)
{
	struct framebuffer framebuffer;
	const struct pixmap *pixmap = &framebuffer.pixmap;
	int r = framebuffer_open(&framebuffer, path, error);

	if (r < 0)
		return r;
	*candidate = (struct candidate){ path, has_panel_size(calibration, pixmap),
					 (int64_t)pixmap->width * pixmap->height };
	if (framebuffer.is_shared && !candidate->has_panel_size)
		r = FAIL(error, -EINVAL,
			 "%s is on several displays, and its %dx%d may not fill the panel; if it "
			 "does, "
			 "name it with --framebuffer",
			 path, pixmap->width, pixmap->height);
	framebuffer_close(&framebuffer);
	return r;
}

/* The likeliest comes first: one of the sensor's size, or else the smallest, as beside a monitor.
 */
static int compare_candidates(const void *left, const void *right)
{
	const struct candidate *a = left;
	const struct candidate *b = right;

	if (a->has_panel_size != b->has_panel_size)
		return a->has_panel_size ? -1 : 1;
	return (a->pixels > b->pixels) - (a->pixels < b->pixels);
}

/* With `may_skip`, returns -ECANCELED if the framebuffer is not free or is not the panel's. */
static int use_framebuffer(struct calibration *calibration, const char *path, bool may_skip,
			   struct error *error)
{
	struct takeover takeover;
	int r = takeover_begin(&takeover, path, error);

	if (r < 0)
		return may_skip ? -ECANCELED : r;
	r = targets_calibrate(calibration, &takeover, may_skip, error);
	takeover_end(&takeover);
	if (r >= 0)
		str_copy(calibration->framebuffer, sizeof(calibration->framebuffer), path);
	return r;
}

/* Returns -ECANCELED if none could be used. */
static int use_any_framebuffer(struct calibration *calibration, struct error *error)
{
	struct candidate candidates[FB_MAX] = { 0 };
	size_t count = 0;
	int r = -ECANCELED;
	glob_t nodes;

	node_list(FRAMEBUFFER_PATTERN, &nodes);
	if (!nodes.gl_pathc)
		log_info("There is no framebuffer to draw targets on.");
	for (size_t i = 0; i < nodes.gl_pathc && count < FB_MAX; i++) {
		if (examine(calibration, nodes.gl_pathv[i], &candidates[count], error) < 0)
			log_info("Skipping a framebuffer: %s.", error->text);
		else
			count++;
	}
	qsort(candidates, count, sizeof(candidates[0]), compare_candidates);
	for (size_t i = 0; i < count && r == -ECANCELED; i++) {
		r = use_framebuffer(calibration, candidates[i].path, true, error);
		if (r == -ECANCELED)
			log_info("Skipping a framebuffer: %s.", error->text);
	}
	globfree(&nodes);
	return r;
}

int method_calibrate(struct calibration *calibration, struct error *error)
{
	const struct touchctl_options *options = calibration->options;

	if (options->framebuffer)
		return use_framebuffer(calibration, options->framebuffer, false, error);
	if (!options->corners) {
		const int r = use_any_framebuffer(calibration, error);

		if (r != -ECANCELED)
			return r;
		log_info(
			"Using the corners instead. Targets on a free framebuffer are more exact.");
	}
	return corners_calibrate(calibration, error);
}
