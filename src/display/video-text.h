/* Prints a video mode as a table, an X11 modeline, overlay parameters or a device tree. */
#pragma once

#include <stdio.h>

#include "display/video.h"

/* The strings may be empty, and must not contain control characters. */
struct video_info {
	const struct video_mode *mode;
	const char *label;
	const char *notes[2];
};

void video_write_table(const struct video_info *info, FILE *out);
void video_write_modeline(const struct video_info *info, FILE *out);

/* For a Raspberry Pi's config.txt, and only for LINK_RGB. */
void video_write_overlay(const struct video_info *info, FILE *out);

/* A whole source file with one panel node. */
void video_write_device_tree(const struct video_info *info, FILE *out);
