/* Turns a chip's buttons and gestures into key events. */
#pragma once

#include "engine/batch.h"
#include "hw/uinput.h"

/* Key codes; 0 for what is not mapped. */
struct key_map {
	int32_t buttons[FRAME_MAX_BUTTONS];
	int32_t gestures[GESTURE_COUNT];
};

/* Returns false if nothing is mapped. `screen_name` starts the keypad's own. */
bool keys_describe(const struct key_map *map, const char *screen_name, struct keypad *keypad);

/* A bit for each button that has a key. */
uint8_t keys_mapped_buttons(const struct key_map *map);

/* Appends the events that lead from one set of buttons to the other. */
void keys_change(const struct key_map *map, uint8_t before, uint8_t after,
		 struct event_batch *batch);

/* Appends a press and a release, unless one of `buttons` holds that same key. */
void keys_tap(const struct key_map *map, enum gesture gesture, uint8_t buttons,
	      struct event_batch *batch);
