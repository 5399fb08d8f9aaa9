/* The [axes] of the shipped profiles, and how the user's own [axes] replace them. */
#include "config/keys.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define HYPERPIXEL4 "[panel]\nmodel = hyperpixel4\n[touch]\nbus = 1\n"

/* The same panel as its profile described it before that had [axes]. */
#define WITHOUT_PROFILE_AXES "[touch]\nprotocol = goodix\nsize-x = 480\nsize-y = 800\n"

static struct config config;

static struct transform axes_of(const char *text)
{
	struct transform axes;

	config_from_text(&config, text);
	transform_init(&axes, &config.engine.axes, &config.engine.chip.declared,
		       &config.engine.chip.declared);
	return axes;
}

/* The input device's size, and where the chip's corners 0,0  max,0  0,max  max,max land. */
static const char *mapping_of(const char *text)
{
	const struct transform axes = axes_of(text);
	const char *mapping = format("%dx%d:", axes.x.size, axes.y.size);

	for (int corner = 0; corner < 4; corner++) {
		struct frame frame = { .count = 1 };

		frame.contacts[0].x = corner & 1 ? config.engine.chip.declared.size_x - 1 : 0;
		frame.contacts[0].y = corner & 2 ? config.engine.chip.declared.size_y - 1 : 0;
		transform_apply(&axes, &frame);
		mapping = format("%s %d,%d", mapping, frame.contacts[0].x, frame.contacts[0].y);
	}
	return mapping;
}

/*
 * What Linux reports with each panel's overlay. Its drivers/input/touchscreen.c takes the sizes
 * along the chip's axes, inverts, and then swaps both the point and the ranges.
 */
static const char *const in_linux[][2] = {
	{ "hyperpixel4", "800x480: 799,0 799,479 0,0 0,479" },
	{ "hyperpixel4sq", "720x720: 0,0 719,0 0,719 719,719" },
};

TEST_EACH(a_hyperpixel_maps_its_corners_as_in_linux, ARRAY_SIZE(in_linux))
{
	const char *text = format("[panel]\nmodel = %s\n", in_linux[_i][0]);

	ck_assert_str_eq(mapping_of(text), in_linux[_i][1]);
	ck_assert_int_eq(axes_of(text).x.resolution, 0);
	ck_assert_int_eq(axes_of(text).y.resolution, 0);
}

static const char *const users_axes[] = {
	"invert-y = yes\nswap-xy = yes",
	"invert-x = yes\nswap-xy = yes",
	"invert-x = yes",
	"invert-y = no",
	"swap-xy = yes",
	"swap-xy = no",
	"rotate = 0",
	"rotate = 90",
	"rotate = 270",
	"calibration = 0 -1 1 1 0 0",
};

TEST_EACH(any_axes_key_of_the_user_replaces_all_of_the_profiles, ARRAY_SIZE(users_axes))
{
	ck_assert_str_eq(mapping_of(format(HYPERPIXEL4 "[axes]\n%s", users_axes[_i])),
			 mapping_of(format(WITHOUT_PROFILE_AXES "[axes]\n%s", users_axes[_i])));
}

TEST(an_axes_section_without_keys_keeps_the_profiles)
{
	ck_assert_str_eq(mapping_of(HYPERPIXEL4 "size-x = 480\n[axes]\n#rotate = 0\n"),
			 in_linux[0][1]);
	ck_assert_int_eq(config_origin_of(&config, "axes", "swap-xy").source, SOURCE_PROFILE);
}

TEST(check_prints_the_replaced_keys_as_defaults)
{
	write_file("a.conf", HYPERPIXEL4 "[axes]\nrotate = 90\n");

	const char *out = shell(TOUCHD " --check --config a.conf | tr -s ' '");

	assert_contains(out, "invert-y = no # default\nswap-xy = no # default\n"
			     "rotate = 90 # a.conf:6\n");
}

static const char *const recorded[][2] = {
	{ "", "invert-y = yes\nswap-xy = yes\nrotate = 0\n" },
	{ "[axes]\nrotate = 90\n", "invert-y = no\nswap-xy = no\nrotate = 90\n" },
};

TEST_EACH(a_recording_stores_the_axes_in_effect, ARRAY_SIZE(recorded))
{
	FILE *out = fopen("header", "w");

	config_from_text(&config, format(HYPERPIXEL4 "%s", recorded[_i][0]));
	config_write(&config, out);
	fclose(out);
	assert_contains(read_file("header"), recorded[_i][1]);
}
