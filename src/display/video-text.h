/* A video mode in the words of those who need it. */
#pragma once

#include <stdio.h>

#include "display/video.h"

/* The texts are free of control characters, and may be empty. */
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
