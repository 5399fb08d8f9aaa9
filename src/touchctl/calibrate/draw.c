#include "touchctl/calibrate/draw.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
	GLYPH_COLUMNS = 3,
	GLYPH_ROWS = 5,
	GLYPH_PITCH = GLYPH_COLUMNS + 1,
	/* Sizes, as divisors of the shorter side of the picture. */
	DOT_DIVISOR = 64,
	ARM_DIVISOR = 14,
	STROKE_DIVISOR = 400,
};

static const struct rgb black = { 0, 0, 0 };
static const struct rgb white = { UINT8_MAX, UINT8_MAX, UINT8_MAX };
static const struct rgb amber = { UINT8_MAX, UINT8_MAX * 3 / 4, 0 };

/* Each octal digit is one row, from the top. Its highest bit is the left dot. */
static const uint16_t font[] = {
	['/'] = 011244, ['1'] = 026227, ['2'] = 061247, ['3'] = 061216, ['4'] = 055711,
	['5'] = 074616, ['6'] = 034757, ['7'] = 071222, [':'] = 002020, ['C'] = 074447,
	['E'] = 074647, ['H'] = 055755, ['I'] = 072227, ['K'] = 055655, ['N'] = 075555,
	['O'] = 075557, ['P'] = 075744, ['R'] = 065655, ['S'] = 034216, ['T'] = 072222,
	['U'] = 055557, ['Y'] = 055222,
};

static int32_t shorter_side(const struct pixmap *pixmap)
{
	return pixmap->width < pixmap->height ? pixmap->width : pixmap->height;
}

static void draw_glyph(const struct pixmap *pixmap, unsigned char letter, struct pixel corner,
		       int32_t dot)
{
	const int32_t dots = GLYPH_COLUMNS * GLYPH_ROWS;
	const unsigned int glyph = letter < ARRAY_SIZE(font) ? font[letter] : 0;

	for (int32_t i = 0; i < dots; i++)
		if (glyph & BIT(dots - 1 - i))
			pixmap_fill(pixmap,
				    (struct rectangle){ corner.x + i % GLYPH_COLUMNS * dot,
							corner.y + i / GLYPH_COLUMNS * dot, dot,
							dot },
				    amber);
}

static void draw_line(const struct pixmap *pixmap, const char *text, int32_t top, int32_t dot)
{
	const int32_t width = ((int32_t)strlen(text) * GLYPH_PITCH - 1) * dot;
	struct pixel corner = { (pixmap->width - width) / 2, top };

	for (; *text; text++, corner.x += GLYPH_PITCH * dot)
		draw_glyph(pixmap, (unsigned char)*text, corner, dot);
}

/* A cross in a ring. */
static void draw_target(const struct pixmap *pixmap, struct pixel centre)
{
	const int32_t arm = shorter_side(pixmap) / ARM_DIVISOR;
	const int32_t half_stroke = shorter_side(pixmap) / STROKE_DIVISOR;
	const double radius = arm * 2.0 / 3;

	for (int32_t y = -arm; y <= arm; y++) {
		for (int32_t x = -arm; x <= arm; x++) {
			const bool on_cross = abs(x) <= half_stroke || abs(y) <= half_stroke;
			const bool on_ring = fabs(hypot(x, y) - radius) < half_stroke + 1;

			if (on_cross || on_ring)
				pixmap_fill(pixmap,
					    (struct rectangle){ centre.x + x, centre.y + y, 1, 1 },
					    white);
		}
	}
}

void draw_targets(const struct pixmap *pixmap, const struct pixel *targets, size_t count,
		  const char *first_line, const char *second_line)
{
	const int32_t dot = clamp_i32(shorter_side(pixmap) / DOT_DIVISOR, 1, INT32_MAX);
	const int32_t middle = pixmap->height / 2;

	pixmap_fill(pixmap, (struct rectangle){ 0, 0, pixmap->width, pixmap->height }, black);
	draw_line(pixmap, first_line, middle - (GLYPH_ROWS + 1) * dot, dot);
	draw_line(pixmap, second_line, middle + dot, dot);
	for (size_t i = 0; i < count; i++)
		draw_target(pixmap, targets[i]);
}
