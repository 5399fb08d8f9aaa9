/* What "watch" shows: a panel with its fingers and their trails, between lines of text. */
#pragma once

#include "config/config.h"
#include "engine/rate.h"
#include "touchctl/term/canvas.h"

enum {
	SCENE_STROKES = 2048
};

/* One step of one finger. */
struct stroke {
	struct position from;
	struct position to;
	usec_t time;
	uint8_t finger;
};

/* Starts as all zeros but for the first three members. */
struct scene {
	enum panel_shape shape;
	const char *source; /* in words */
	struct canvas_style style;

	struct engine_status status;
	struct report_rate rate;
	struct frame frame;
	/* The chips' ids are opaque, so fingers get the lowest free number. */
	uint8_t numbers[FRAME_MAX_CONTACTS];
	struct stroke strokes[SCENE_STROKES];
	size_t stroke_count; /* ever; the latest are kept */
	bool changed;	     /* since it was drawn */
	bool has_trails;     /* as it was drawn; they fade by themselves */
};

/* These fit the listeners of a feed and of an engine, with the scene as their context. */
void scene_handle_status(void *context, const struct engine_status *status);
void scene_handle_report(void *context, const struct engine_report *report);

/* Paints a whole terminal of that size. */
void scene_draw(struct scene *scene, int columns, int rows, usec_t now, FILE *out);
