#include "hw/pixmap.h"

#include <limits.h>
#include <string.h>

#include "base/util.h"

enum {
	BITS_NARROW = 16,
	BITS_WIDE = 32,
};

static bool channel_fits(struct pixel_channel channel, uint32_t bits)
{
	return channel.length > 0 && channel.length < bits &&
	       channel.offset <= bits - channel.length;
}

bool pixel_format_is_supported(const struct pixel_format *format)
{
	const uint32_t bits = format->bits;

	return (bits == BITS_NARROW || bits == BITS_WIDE) && channel_fits(format->red, bits) &&
	       channel_fits(format->green, bits) && channel_fits(format->blue, bits) &&
	       (!format->alpha.length || channel_fits(format->alpha, bits));
}

static uint32_t encode_channel(struct pixel_channel channel, uint8_t level)
{
	const uint64_t maximum = BIT(channel.length) - 1;

	return channel.length ? (uint32_t)(maximum * level / UINT8_MAX) << channel.offset : 0;
}

void pixmap_fill(const struct pixmap *pixmap, struct rectangle area, struct rgb colour)
{
	const struct pixel_format *format = &pixmap->format;
	const uint32_t wide = encode_channel(format->red, colour.red) |
			      encode_channel(format->green, colour.green) |
			      encode_channel(format->blue, colour.blue) |
			      encode_channel(format->alpha, UINT8_MAX);
	const uint16_t narrow = (uint16_t)wide;
	const void *pixel = format->bits == BITS_WIDE ? (const void *)&wide : &narrow;
	const size_t bytes = format->bits / CHAR_BIT;
	const size_t left = (size_t)clamp_i32(area.x, 0, pixmap->width);
	const size_t right = (size_t)clamp_i32(area.x + area.width, 0, pixmap->width);
	const size_t top = (size_t)clamp_i32(area.y, 0, pixmap->height);
	const size_t bottom = (size_t)clamp_i32(area.y + area.height, 0, pixmap->height);

	for (size_t y = top; y < bottom; y++)
		for (size_t x = left; x < right; x++)
			memcpy(pixmap->pixels + y * pixmap->stride + x * bytes, pixel, bytes);
}
