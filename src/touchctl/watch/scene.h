/* The screen of "touchctl watch": the panel, the fingers, their trails and the status lines. */
#pragma once

#include "config/config.h"
#include "engine/rate.h"
#include "touchctl/term/canvas.h"

enum {
	SCENE_STROKES = 2048
};

/* The movement of one finger between two frames. */
struct stroke {
	struct position from;
	struct position to;
	usec_t time;
	uint8_t finger;
};

/* The caller sets the first three members and zeroes the rest. */
struct scene {
	enum panel_shape shape;
	const char *source; /* text for the first line, such as "Following touchd" */
	struct canvas_style style;

	struct engine_status status;
	struct report_rate rate;
	struct frame frame;
	/*
	 * The number shown for each contact of `frame`. Chips use arbitrary contact ids, so a new
	 * finger gets the lowest free number instead.
	 */
	uint8_t numbers[FRAME_MAX_CONTACTS];
	struct stroke strokes[SCENE_STROKES];
	size_t stroke_count; /* the total; only the latest SCENE_STROKES are kept */
	bool changed;	     /* since the last draw */
	bool has_trails;     /* trails were drawn, so redraw until they have faded */
};

/* Callbacks for struct feed_listener and struct engine_listener. The context is the scene. */
void scene_handle_status(void *context, const struct engine_status *status);
void scene_handle_report(void *context, const struct engine_report *report);

/* Redraws the whole terminal. */
void scene_draw(struct scene *scene, int columns, int rows, usec_t now, FILE *out);
