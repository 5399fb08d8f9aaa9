/* Reads input events as a program would, and notices anything that is not valid protocol B. */
#pragma once

#include <linux/input.h>

#include "model/model.h"

struct seen_contact {
	bool down;
	int32_t tracking_id;
	int32_t x;
	int32_t y;
	int32_t pressure;
	int32_t tool;
	bool cancelled;
	unsigned int order; /* 1 for the first contact that went down, and so on */
};

/* Starts as { .size_x = ..., .size_y = ..., .slots = ... }. */
struct viewer {
	int32_t size_x;
	int32_t size_y;
	int32_t slots;

	struct seen_contact contacts[MODEL_FINGERS];
	unsigned int count; /* as of the last SYN_REPORT */
	unsigned int downs;
	unsigned int ups;
	unsigned int cancels; /* the ups that ended as a palm, and so did not click */
	unsigned int frames;
	unsigned int id_wraps;
	const char *violation; /* the first one */

	int32_t slot;
	int32_t last_id;
	bool button;
	int32_t pointer_x;
	int32_t pointer_y;
};

void viewer_handle_event(struct viewer *viewer, const struct input_event *event);

/* The contact at that place, or NULL. */
const struct seen_contact *viewer_find(const struct viewer *viewer, int32_t x, int32_t y);

/* Whether the contacts are exactly the hand's fingers, allowing for its drift. */
bool viewer_shows(const struct viewer *viewer, const struct hand *hand);

/* Collects key events. Starts as all zeros. */
struct keys_seen {
	char text[512]; /* such as "+KEY_BACK -KEY_BACK " for the latest ones */
	int down;
};

void keys_seen_handle_event(struct keys_seen *keys, const struct input_event *event);
