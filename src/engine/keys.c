#include "engine/keys.h"

int32_t keys_key_of_gesture(const struct key_map *map, enum gesture gesture)
{
	return map->gestures[gesture] == BTN_RIGHT ? 0 : map->gestures[gesture];
}

/* Returns false if the code is 0. */
static bool enable_key(struct keypad *keypad, int32_t code)
{
	if (code)
		keypad->keys[code / CHAR_BIT] |= (uint8_t)BIT(code % CHAR_BIT);
	return code != 0;
}

bool keys_describe(const struct key_map *map, const char *screen_name, struct keypad *keypad)
{
	bool any = false;

	*keypad = (struct keypad){ 0 };
	uinput_join_name(keypad->name, screen_name, " keys");
	for (size_t i = 0; i < ARRAY_SIZE(map->buttons); i++)
		any |= enable_key(keypad, map->buttons[i]);
	for (enum gesture gesture = GESTURE_NONE; gesture < GESTURE_COUNT; gesture++)
		any |= enable_key(keypad, keys_key_of_gesture(map, gesture));
	return any;
}

static uint8_t buttons_with_key(const struct key_map *map, int32_t code)
{
	unsigned int buttons = 0;

	for (size_t i = 0; i < ARRAY_SIZE(map->buttons); i++)
		buttons |= map->buttons[i] == code ? BIT(i) : 0;
	return (uint8_t)buttons;
}

uint8_t keys_mapped_buttons(const struct key_map *map)
{
	return (uint8_t)~buttons_with_key(map, 0);
}

/* Several buttons may share a key, which is then down while any of them is. */
static void update_buttons(const struct key_map *map, uint8_t before, uint8_t after,
			   struct event_batch *batch)
{
	const size_t start = batch->count;

	for (size_t i = 0; i < ARRAY_SIZE(map->buttons); i++) {
		const uint8_t sharing = buttons_with_key(map, map->buttons[i]);
		const bool is_first = !(sharing & (BIT(i) - 1));
		const bool down = after & sharing;

		if (map->buttons[i] && is_first && down != ((before & sharing) != 0))
			batch_add(batch, EV_KEY, (uint16_t)map->buttons[i], down);
	}
	if (batch->count > start)
		batch_add(batch, EV_SYN, SYN_REPORT, 0);
}

/* A button that holds the same key down wins. */
static void tap_key(const struct key_map *map, enum gesture gesture, uint8_t buttons,
		    struct event_batch *batch)
{
	const int32_t code = keys_key_of_gesture(map, gesture);

	if (code && !(buttons & buttons_with_key(map, code)))
		batch_add_key_tap(batch, (uint16_t)code);
}

void keys_init(struct keys *keys, const struct key_map *map)
{
	*keys = (struct keys){ .map = map };
}

void keys_update(struct keys *keys, uint8_t buttons, enum gesture gesture,
		 struct event_batch *batch)
{
	if (buttons != keys->buttons)
		update_buttons(keys->map, keys->buttons, buttons, batch);
	keys->buttons = buttons;
	tap_key(keys->map, gesture, buttons, batch);
}
