/* Turns a chip's buttons and gestures into key events. */
#pragma once

#include "engine/batch.h"
#include "hw/uinput.h"

/* Key codes; 0 for what is not mapped. */
struct key_map {
	int32_t buttons[FRAME_MAX_BUTTONS];
	int32_t gestures[GESTURE_COUNT];
};

struct keys {
	const struct key_map *map;
	uint8_t buttons; /* that are down for programs */
};

/* Describes the second input device, named after the first. Returns false if no key is mapped. */
bool keys_describe(const struct key_map *map, const char *screen_name, struct keypad *keypad);

/* 0 if the gesture has no key. A right click is none: it goes to the pointer device. */
int32_t keys_key_of_gesture(const struct key_map *map, enum gesture gesture);

static inline bool keys_has_right_click(const struct key_map *map)
{
	return map->gestures[GESTURE_LONG_PRESS] == BTN_RIGHT;
}

/* A bit for each button that has a key. */
uint8_t keys_mapped_buttons(const struct key_map *map);

/* `map` must outlive `keys`. */
void keys_init(struct keys *keys, const struct key_map *map);

/* Appends the events that lead to this set of buttons, and a press and release for the gesture. */
void keys_update(struct keys *keys, uint8_t buttons, enum gesture gesture,
		 struct event_batch *batch);
