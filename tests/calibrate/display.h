/* The virtual board's displays. A test loads a driver, and looks at the picture as a user would. */
#pragma once

#include <linux/fb.h>

#include "touchctl/calibrate/target-fit.h"

enum display_kind {
	DISPLAY_BOCHS,	/* DRM, 480x320, 32 bits a pixel */
	DISPLAY_CIRRUS, /* DRM, 480x320, 16 bits a pixel */
	DISPLAY_VIRTIO, /* DRM, one framebuffer on two outputs of different sizes */
	DISPLAY_VFB, /* the kernel's framebuffer in memory, without DRM; 640x480, 8 bits a pixel */
	DISPLAY_COUNT
};

/* Adds a display, and looks at it from now on. The first one gets the text console. */
void display_load(enum display_kind kind);
void display_unload_all(void);

const char *display_path(void);
struct fb_var_screeninfo display_mode(void);
void display_set_mode(struct fb_var_screeninfo mode);

/*
 * Returns the centre of the white pixels in a part of the picture, or -1, -1 if there are none.
 * For Bochs and Cirrus it reads the card's video memory, which only the DRM driver writes.
 */
struct position display_find_white(struct pixel from, struct pixel to);

/* A checksum of the same memory, with the rows that are not visible. */
uint32_t display_checksum(void);

/* The result of an ioctl on the console that is in front. */
int vt_ioctl(unsigned long request, unsigned long argument);
bool vt_is_graphics(void);
bool vt_is_blanked(void);
