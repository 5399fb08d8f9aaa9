/* A display's video mode: link type, pixel format and timing. */
#pragma once

#include <stdint.h>

enum video_link {
	LINK_RGB,
	LINK_LVDS,
	LINK_DSI
};

enum data_mapping {
	MAPPING_RGB888,
	MAPPING_RGB666,
	MAPPING_RGB565,
	MAPPING_FIRST_LVDS,
	MAPPING_VESA_24 = MAPPING_FIRST_LVDS,
	MAPPING_JEIDA_24,
	MAPPING_JEIDA_18,
};

enum polarity {
	ACTIVE_LOW,
	ACTIVE_HIGH
};

/* The back porch does not include the sync pulse. */
struct video_axis {
	int32_t active;
	int32_t front_porch;
	int32_t sync;
	int32_t back_porch;
	enum polarity sync_polarity;
};

struct video_mode {
	enum video_link link;
	enum data_mapping mapping;
	int32_t clock_hz;
	struct video_axis horizontal;
	struct video_axis vertical;
	enum polarity de_polarity;
	enum polarity clock_polarity; /* high: the host drives on the rising edge */
	double width_mm;	      /* 0 if unknown */
	double height_mm;
};

/* The names used by the configuration and the kernel. Each list ends with NULL. */
extern const char *const video_link_names[];
extern const char *const video_mapping_names[];

int32_t video_axis_total(const struct video_axis *axis);
double video_refresh_hz(const struct video_mode *mode);
