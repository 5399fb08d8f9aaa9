#include "support/harness.h"
#include "support/sim.h"
#include "touchctl/calibrate/fit.h"

/* A finger at 100,50 on a chip of 1280x800 that measures 216.96 by 135.6 mm. */
static const struct {
	const char *keys;
	int32_t x, y, size_x, size_y;
} cases[] = {
	{ "", 100, 50, 1280, 800 },
	{ "invert-x = yes", 1179, 50, 1280, 800 },
	{ "invert-y = yes", 100, 749, 1280, 800 },
	{ "swap-xy = yes", 50, 100, 800, 1280 },
	{ "swap-xy = yes\ninvert-x = yes", 50, 1179, 800, 1280 },
	{ "rotate = 90", 749, 100, 800, 1280 },
	{ "rotate = 180", 1179, 749, 1280, 800 },
	{ "rotate = 270", 50, 1179, 800, 1280 },
	{ "rotate = 90\nswap-xy = yes", 1179, 50, 1280, 800 },
	{ "calibration = 2 0 0 0 1 0.5", 200, 450, 1280, 800 },
	{ "calibration = 1, 0, -0.5, 0, 100, 0", 0, 799, 1280, 800 },
	{ "rotate = 90\ncalibration = 1 0 0 0 2 0", 749, 200, 800, 1280 },
};

TEST_EACH(axes_apply_in_the_documented_order, ARRAY_SIZE(cases))
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, format("[axes]\n%s", cases[_i].keys));

	sim_touch(sim, (struct hand){ 1, { { 0, 100, 50 } } });
	ck_assert_int_eq(sim->viewer.contacts[0].x, cases[_i].x);
	ck_assert_int_eq(sim->viewer.contacts[0].y, cases[_i].y);
	ck_assert_int_eq(sim->engine.pipeline.screen.x.size, cases[_i].size_x);
	ck_assert_int_eq(sim->engine.pipeline.screen.y.size, cases[_i].size_y);
}

static struct contact map_point(const struct axes_spec *axes)
{
	const struct chip_geometry size = { 1001, 1001 };
	struct frame frame = { .count = 1, .contacts = { { .x = 200, .y = 700 } } };
	struct transform transform;

	transform_init(&transform, axes, &size, &size);
	transform_apply(&transform, &frame);
	return frame.contacts[0];
}

TEST_EACH(a_calibrated_point_turns_with_the_picture, 4 * 4)
{
	struct axes_spec axes = { .invert_x = true,
				  .rotate = _i / 4,
				  .calibration = { { 1.1, 0.05, -0.07, -0.03, 0.9, 0.02 } } };
	struct contact expected = map_point(&axes);

	for (int turn = 0; turn < _i % 4; turn++)
		expected = (struct contact){ .x = 1000 - expected.y, .y = expected.x };
	axes_set_rotation(&axes, (_i / 4 + _i % 4) % 4);
	ck_assert_int_eq(map_point(&axes).x, expected.x);
	ck_assert_int_eq(map_point(&axes).y, expected.y);
}

static const struct {
	const char *keys;
	int32_t x, y;
} resolutions[] = {
	{ "", 0, 0 },
	{ "width-mm = 100\nheight-mm = 120", 8, 4 },
	{ "width-mm = 100\nheight-mm = 120\n[axes]\nrotate = 90", 4, 8 },
	{ "width-mm = 100", 8, 8 },
	{ "height-mm = 120", 4, 4 },
	{ "width-mm = 9000\nheight-mm = 120", 1, 4 },
};

TEST_EACH(both_axes_have_a_resolution_or_neither, ARRAY_SIZE(resolutions))
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, resolutions[_i].keys);

	ck_assert_int_eq(sim->engine.pipeline.screen.x.resolution, resolutions[_i].x);
	ck_assert_int_eq(sim->engine.pipeline.screen.y.resolution, resolutions[_i].y);
}

TEST(another_range_is_scaled_to_the_declared_one)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, "size-x = 960\nsize-y = 240");

	sim_touch(sim, (struct hand){ 2, { { 0, 479, 479 }, { 1, 100, 100 } } });
	ck_assert(viewer_find(&sim->viewer, 959, 239));
	ck_assert(viewer_find(&sim->viewer, 200, 50));
	assert_contains(sim->log, "480x480 scaled to the configured 960x240");
}

TEST(a_finger_on_the_edge_is_clamped)
{
	struct sim *sim = sim_running(PANEL_FT5406, 0, "");

	sim_touch(sim, (struct hand){ 1, { { 0, 810, 480 } } });
	ck_assert(viewer_find(&sim->viewer, 799, 479));
}
