/*
 * Takes a framebuffer from the text console, and gives it back as it was. If this process is killed
 * or crashes in between, a child process gives it back.
 */
#pragma once

#include "hw/framebuffer.h"
#include "hw/vt.h"

struct takeover {
	struct framebuffer framebuffer;
	struct vt_state vt; /* as it was; all zeros if the console is not on this framebuffer */
	uint8_t *saved_rows;
	pid_t guard;
	int guard_pipe; /* the guard acts when this is closed */
};

/* Fails, and leaves the display as it was, unless the framebuffer is free. */
int takeover_begin(struct takeover *takeover, const char *path, struct error *error);

/* Sends framebuffer.pixmap to the display. */
int takeover_show(const struct takeover *takeover, struct error *error);

void takeover_end(struct takeover *takeover);
