/* A picture in memory, in the pixel format of a framebuffer. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct rgb {
	uint8_t red;
	uint8_t green;
	uint8_t blue;
};

/* The bits of a pixel that hold one colour. */
struct pixel_channel {
	uint32_t offset;
	uint32_t length;
};

/* A pixel is an integer in the CPU's byte order. */
struct pixel_format {
	uint32_t bits;
	struct pixel_channel red;
	struct pixel_channel green;
	struct pixel_channel blue;
	struct pixel_channel alpha; /* its length may be 0 */
};

struct rectangle {
	int32_t x;
	int32_t y;
	int32_t width;
	int32_t height;
};

struct pixmap {
	uint8_t *pixels; /* the top left pixel */
	int32_t width;
	int32_t height;
	size_t stride; /* bytes from one row to the next */
	struct pixel_format format;
};

/* Returns true for 16 and 32 bits a pixel, with all channels inside the pixel. */
bool pixel_format_is_supported(const struct pixel_format *format);

/* Fills the part of `area` that is inside the picture with an opaque colour. */
void pixmap_fill(const struct pixmap *pixmap, struct rectangle area, struct rgb colour);
