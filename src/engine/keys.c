#include "engine/keys.h"

#include "base/str.h"
#include "base/utf8.h"

#define NAME_SUFFIX " keys"

static bool enable_keys(struct keypad *keypad, const int32_t *codes, size_t count)
{
	bool any = false;

	for (size_t i = 0; i < count; i++) {
		if (codes[i])
			keypad->keys[codes[i] / CHAR_BIT] |= (uint8_t)BIT(codes[i] % CHAR_BIT);
		any |= codes[i] != 0;
	}
	return any;
}

bool keys_describe(const struct key_map *map, const char *screen_name, struct keypad *keypad)
{
	char start[sizeof(keypad->name) - sizeof(NAME_SUFFIX) + 1];

	*keypad = (struct keypad){ 0 };
	/* This shortens a long name without splitting a UTF-8 character. */
	utf8_printable(start, sizeof(start), screen_name);
	str_format(keypad->name, sizeof(keypad->name), "%s" NAME_SUFFIX, start);

	const bool buttons = enable_keys(keypad, map->buttons, ARRAY_SIZE(map->buttons));

	return enable_keys(keypad, map->gestures, ARRAY_SIZE(map->gestures)) || buttons;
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
	const int32_t code = map->gestures[gesture];

	if (!code || (buttons & buttons_with_key(map, code)))
		return;
	for (int32_t down = 1; down >= 0; down--) {
		batch_add(batch, EV_KEY, (uint16_t)code, down);
		batch_add(batch, EV_SYN, SYN_REPORT, 0);
	}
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
