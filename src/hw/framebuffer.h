/* A framebuffer device, /dev/fbN. Most are the kernel's emulation on top of a DRM driver. */
#pragma once

#include <sys/types.h>

#include "base/error.h"
#include "hw/node.h"
#include "hw/pixmap.h"

#define FRAMEBUFFER_PATTERN "/dev/fb[0-9]*"

struct framebuffer {
	char path[NODE_PATH_SIZE];
	int fd;
	unsigned int index; /* N */
	/* Displays of different sizes share it. Its size is then the part that all of them show. */
	bool is_shared;
	/* The visible rows: their place in the device, and a copy to draw on. */
	off_t offset;
	size_t length;
	uint8_t *rows;
	struct pixmap pixmap; /* the visible part of `rows` */
};

/* Changes nothing on the display. Fails if the pixel format is not supported. */
int framebuffer_open(struct framebuffer *framebuffer, const char *path, struct error *error);
void framebuffer_close(struct framebuffer *framebuffer);

/* Fails with -EBUSY if a DRM master, such as a compositor, shows its own picture instead. */
int framebuffer_check_visible(const struct framebuffer *framebuffer, struct error *error);

/* Fails with -EBUSY if another program has the device open. Only root sees all programs. */
int framebuffer_check_unused(const struct framebuffer *framebuffer, struct error *error);

/* Returns true if the kernel shows virtual terminal `number` on this framebuffer. */
bool framebuffer_shows_vt(const struct framebuffer *framebuffer, unsigned int number);

/* Does nothing if the driver cannot blank. */
void framebuffer_set_blank(const struct framebuffer *framebuffer, bool blank);

/* These copy the visible rows, of framebuffer->length bytes. */
int framebuffer_read(const struct framebuffer *framebuffer, uint8_t *rows, struct error *error);
int framebuffer_write(const struct framebuffer *framebuffer, const uint8_t *rows,
		      struct error *error);
