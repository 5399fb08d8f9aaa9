/* Pixel formats, and the picture that calibration draws. */
#include "touchctl/calibrate/draw.h"

#include <math.h>
#include <stdlib.h>

#include "support/harness.h"

enum {
	UNTOUCHED = 0x5A,
	PADDING = 12, /* bytes after each row */
};

static const struct {
	struct pixel_format format;
	uint32_t orange; /* 255, 128, 0 */
} formats[] = {
	{ { 16, { 11, 5 }, { 5, 6 }, { 0, 5 } }, 0xFBE0 },
	{ { 16, { 0, 5 }, { 5, 6 }, { 11, 5 } }, 0x03FF },
	{ { 16, { 10, 5 }, { 5, 5 }, { 0, 5 }, { 15, 1 } }, 0xFDE0 },
	{ { 32, { 16, 8 }, { 8, 8 }, { 0, 8 } }, 0x00FF8000 },
	{ { 32, { 8, 8 }, { 16, 8 }, { 24, 8 }, { 0, 8 } }, 0x0080FFFF },
	{ { 32, { 20, 10 }, { 10, 10 }, { 0, 10 }, { 30, 2 } }, 0xFFF80400 },
};

static struct pixmap new_pixmap(int32_t width, int32_t height, struct pixel_format format)
{
	const size_t stride = (size_t)width * format.bits / 8 + PADDING;
	uint8_t *pixels = malloc(stride * height);

	memset(pixels, UNTOUCHED, stride * height);
	return (struct pixmap){ pixels, width, height, stride, format };
}

static uint32_t pixel_at(const struct pixmap *pixmap, int32_t x, int32_t y)
{
	const void *row = pixmap->pixels + y * pixmap->stride;

	return pixmap->format.bits == 16 ? ((const uint16_t *)row)[x] : ((const uint32_t *)row)[x];
}

TEST_EACH(a_fill_is_encoded_and_clipped, ARRAY_SIZE(formats))
{
	const struct pixmap pixmap = new_pixmap(4, 3, formats[_i].format);
	unsigned int untouched = 0;

	ck_assert(pixel_format_is_supported(&pixmap.format));
	pixmap_fill(&pixmap, (struct rectangle){ 2, -5, 9, 7 }, (struct rgb){ 255, 128, 0 });
	pixmap_fill(&pixmap, (struct rectangle){ -9, 1, 9, 9 }, (struct rgb){ 0, 0, 0 });
	ck_assert_uint_eq(pixel_at(&pixmap, 2, 0), formats[_i].orange);
	ck_assert_uint_eq(pixel_at(&pixmap, 3, 1), formats[_i].orange);
	for (size_t i = 0; i < 3 * pixmap.stride; i++)
		untouched += pixmap.pixels[i] == UNTOUCHED;
	ck_assert_uint_eq(untouched, 3 * pixmap.stride - 4 * pixmap.format.bits / 8);
	free(pixmap.pixels);
}

static const struct pixel_format unsupported[] = {
	{ 8, { 0, 3 }, { 3, 3 }, { 6, 2 } },
	{ 24, { 16, 8 }, { 8, 8 }, { 0, 8 } },
	{ 16, { 16, 8 }, { 8, 8 }, { 0, 8 } },
	{ 32, { 16, 8 }, { 8, 8 }, { 0, 8 }, { 32, 8 } },
	{ 32 },
};

TEST_EACH(other_formats_are_refused, ARRAY_SIZE(unsupported))
{
	ck_assert(!pixel_format_is_supported(&unsupported[_i]));
}

static const struct {
	int32_t width;
	int32_t height;
	enum panel_shape shape;
} screens[] = {
	{ 480, 320 },
	{ 240, 320 },
	{ 128, 128 },
	{ 1280, 400 },
	{ 240, 240, SHAPE_ROUND },
	{ 480, 480, SHAPE_ROUND },
	{ 320, 240, SHAPE_ROUND },
};

/* The white pixels are centred on the target, nothing is near them, and the panel shows it all. */
static void check_picture(const struct pixmap *pixmap, enum panel_shape shape, struct pixel target)
{
	const double side = fmin(pixmap->width, pixmap->height);
	struct pixel sum = { 0, 0 };
	int32_t white = 0;
	int32_t text = 0;

	draw_targets(pixmap, &target, 1, "RETRY 7/7", "THE TOP");
	for (int32_t y = 0; y < pixmap->height; y++) {
		for (int32_t x = 0; x < pixmap->width; x++) {
			const uint32_t pixel = pixel_at(pixmap, x, y);

			if (!pixel)
				continue;
			require(shape != SHAPE_ROUND || hypot(x - pixmap->width / 2.0,
							      y - pixmap->height / 2.0) < side / 2,
				"%d,%d is outside the circle", x, y);
			if (pixel == UINT16_MAX) {
				sum = (struct pixel){ sum.x + x, sum.y + y };
				white++;
			} else {
				require(hypot(x - target.x, y - target.y) > side / 14,
					"text in the target");
				text++;
			}
		}
	}
	require(white && text, "something is missing");
	require(sum.x == target.x * white && sum.y == target.y * white, "it is off centre");
}

TEST_EACH(each_target_is_whole_and_clear_of_the_text, ARRAY_SIZE(screens))
{
	const struct pixmap pixmap =
		new_pixmap(screens[_i].width, screens[_i].height, formats[0].format);
	struct target_samples samples;

	target_samples_init(&samples, pixmap.width, pixmap.height, screens[_i].shape);
	for (size_t i = 0; i < TARGET_TOUCHES; i++)
		check_picture(&pixmap, screens[_i].shape, samples.targets[i]);
	for (size_t i = 0; i < TURN_COUNT; i++)
		check_picture(&pixmap, screens[_i].shape, samples.tops[i]);
	free(pixmap.pixels);
}
