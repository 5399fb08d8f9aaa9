#include "config/keys.h"

#include "base/str.h"
#include "config/values.h"

#define KEY(name, type, member) SETTING(name, type, struct config, member)

enum {
	AXIS_SIZE_MIN = 2,
	AXIS_SIZE_MAX = 0x10000,
	MILLIMETRES_MAX = 10000,
	SPI_HZ_MIN = 10000,
	SPI_HZ_MAX = 8000000,
	JITTER_MAX = 255,
	DEBOUNCE_MS_MAX = 200,
	IDLE_SECONDS_MAX = 24 * 60 * 60,
};

static const char *const shapes[] = {
	[SHAPE_RECTANGLE] = "rectangle", [SHAPE_ROUND] = "round", NULL
};

static const char *const rotations[] = {
	[ROTATE_0] = "0", [ROTATE_90] = "90", [ROTATE_180] = "180", [ROTATE_270] = "270", NULL
};

static const char *const biases[] = {
	[GPIO_BIAS_DEFAULT] = "auto",
	[GPIO_BIAS_PULL_UP] = "pull-up",
	[GPIO_BIAS_PULL_DOWN] = "pull-down",
	[GPIO_BIAS_NONE] = "none",
	NULL,
};

static const char *const cancel_styles[] = { [CANCEL_LIFT] = "lift", [CANCEL_PALM] = "palm", NULL };

static const struct setting panel_keys[] = {
	{ KEY("model", setting_text, panel.model), .if_unset = "no profile" },
	{ KEY("part-number", setting_text, panel.part_number) },
	{ KEY("description", setting_text, panel.description) },
	{ KEY("shape", setting_choice, panel.shape), .choices = shapes, .fallback = "rectangle" },
	{ KEY("config-txt", setting_text, panel.config_txt) },
	{ KEY("config-note", setting_text, panel.config_note) },
	{ KEY("kernel-driver", setting_text, panel.kernel_driver) },
	{ 0 },
};

static const struct setting touch_keys[] = {
	{ KEY("protocol", setting_protocol, engine.family) },
	{ KEY("bus", setting_bus, wiring.bus) },
	{ KEY("address", setting_address, wiring.address) },
	{ KEY("int-gpio", setting_gpio, wiring.int_gpio), .if_unset = "polling" },
	{ KEY("int-bias", setting_choice, wiring.int_bias), .choices = biases, .fallback = "auto" },
	{ KEY("reset-gpio", setting_gpio, wiring.reset_gpio), .if_unset = "no reset line" },
	{ KEY("size-x", setting_integer, engine.chip.declared.size_x), .min = AXIS_SIZE_MIN,
	  .max = AXIS_SIZE_MAX, .if_unset = "from the chip" },
	{ KEY("size-y", setting_integer, engine.chip.declared.size_y), .min = AXIS_SIZE_MIN,
	  .max = AXIS_SIZE_MAX, .if_unset = "from the chip" },
	{ KEY("range-x", setting_integer, engine.chip.range.size_x), .min = AXIS_SIZE_MIN,
	  .max = AXIS_SIZE_MAX },
	{ KEY("range-y", setting_integer, engine.chip.range.size_y), .min = AXIS_SIZE_MIN,
	  .max = AXIS_SIZE_MAX },
	{ KEY("contacts", setting_integer, engine.chip.declared.contacts), .min = 1,
	  .max = FRAME_MAX_CONTACTS, .if_unset = "as many as the chip has" },
	{ KEY("width-mm", setting_decimal, engine.axes.width_mm), .min = 1, .max = MILLIMETRES_MAX,
	  .if_unset = "unknown" },
	{ KEY("height-mm", setting_decimal, engine.axes.height_mm), .min = 1,
	  .max = MILLIMETRES_MAX, .if_unset = "unknown" },
	{ KEY("poll-hz", setting_integer, engine.poll_hz), .min = 10, .max = 500,
	  .fallback = "125" },
	{ KEY("full-read", setting_bool, engine.chip.full_read), .fallback = "no" },
	{ KEY("pressure", setting_bool, engine.chip.pressure), .fallback = "no" },
	{ KEY("palm-rejection", setting_bool, engine.palm_rejection), .fallback = "yes" },
	{ KEY("spi-hz", setting_integer, wiring.spi_hz), .min = SPI_HZ_MIN, .max = SPI_HZ_MAX },
	{ KEY("wake-backlight", setting_text, wake_backlight) },
	{ 0 },
};

static const struct setting axes_keys[] = {
	{ KEY("invert-x", setting_bool, engine.axes.invert_x), .fallback = "no" },
	{ KEY("invert-y", setting_bool, engine.axes.invert_y), .fallback = "no" },
	{ KEY("swap-xy", setting_bool, engine.axes.swap_xy), .fallback = "no" },
	{ KEY("rotate", setting_rotation, engine.axes.rotate), .choices = rotations,
	  .fallback = "0" },
	{ KEY("calibration", setting_matrix, engine.axes.calibration), .fallback = "1 0 0 0 1 0" },
	{ 0 },
};

static const struct setting filter_keys[] = {
	{ KEY("jitter", setting_integer, engine.jitter), .max = JITTER_MAX,
	  .if_unset = "no filter" },
	{ KEY("debounce-ms", setting_integer, engine.debounce_ms), .max = DEBOUNCE_MS_MAX,
	  .if_unset = "no filter" },
	{ KEY("min-pressure", setting_integer, engine.chip.min_pressure), .max = UINT8_MAX },
	{ 0 },
};

static const char *const never[] = { "never", NULL };

static const struct setting idle_keys[] = {
	{ KEY("dim-after", setting_integer, idle.dim_after), .min = 1, .max = IDLE_SECONDS_MAX,
	  .choices = never, .if_unset = "never" },
	{ KEY("off-after", setting_integer, idle.off_after), .min = 1, .max = IDLE_SECONDS_MAX,
	  .choices = never, .if_unset = "never" },
	{ KEY("dim-percent", setting_integer, idle.dim_percent), .min = 1,
	  .max = BACKLIGHT_FULL_PERCENT - 1 },
	{ 0 },
};

static const struct setting device_keys[] = {
	{ KEY("name", setting_text, engine.name), .fallback = "touchd touchscreen" },
	{ KEY("cancel", setting_choice, engine.cancel), .choices = cancel_styles,
	  .fallback = "lift" },
	{ 0 },
};

#define BUTTON(name, index) KEY(name, setting_key, engine.keys.buttons[index])
#define GESTURE(name, gesture) KEY(name, setting_key, engine.keys.gestures[gesture])

/*
 * config_button_name() and config_gesture_name() index this table. Keep the buttons first, and the
 * gestures in the order of enum gesture.
 */
static const struct setting keys_keys[] = {
	{ BUTTON("button1", 0) },
	{ BUTTON("button2", 1) },
	{ BUTTON("button3", 2) },
	{ BUTTON("button4", 3) },
	{ BUTTON("button5", 4) },
	{ BUTTON("button6", 5) },
	{ BUTTON("button7", 6) },
	{ BUTTON("button8", 7) },
	{ GESTURE("tap", GESTURE_TAP) },
	{ GESTURE("double-tap", GESTURE_DOUBLE_TAP) },
	{ KEY("long-press", setting_key_or_right_click, engine.keys.gestures[GESTURE_LONG_PRESS]) },
	{ GESTURE("drag", GESTURE_DRAG) },
	{ GESTURE("palm", GESTURE_PALM) },
	{ GESTURE("zoom-in", GESTURE_ZOOM_IN) },
	{ GESTURE("zoom-out", GESTURE_ZOOM_OUT) },
	{ GESTURE("clockwise", GESTURE_CLOCKWISE) },
	{ GESTURE("anticlockwise", GESTURE_ANTICLOCKWISE) },
	{ GESTURE("swipe-right", GESTURE_SWIPE_RIGHT) },
	{ GESTURE("swipe-left", GESTURE_SWIPE_LEFT) },
	{ GESTURE("swipe-down", GESTURE_SWIPE_DOWN) },
	{ GESTURE("swipe-up", GESTURE_SWIPE_UP) },
	{ GESTURE("wake-swipe-right", GESTURE_WAKE_SWIPE_RIGHT) },
	{ GESTURE("wake-swipe-left", GESTURE_WAKE_SWIPE_LEFT) },
	{ GESTURE("wake-swipe-down", GESTURE_WAKE_SWIPE_DOWN) },
	{ GESTURE("wake-swipe-up", GESTURE_WAKE_SWIPE_UP) },
	{ GESTURE("wake-double-tap", GESTURE_WAKE_DOUBLE_TAP) },
	{ GESTURE("wake-c", GESTURE_WAKE_C) },
	{ GESTURE("wake-e", GESTURE_WAKE_E) },
	{ GESTURE("wake-m", GESTURE_WAKE_M) },
	{ GESTURE("wake-o", GESTURE_WAKE_O) },
	{ GESTURE("wake-s", GESTURE_WAKE_S) },
	{ GESTURE("wake-v", GESTURE_WAKE_V) },
	{ GESTURE("wake-w", GESTURE_WAKE_W) },
	{ GESTURE("wake-z", GESTURE_WAKE_Z) },
	{ 0 },
};

_Static_assert(ARRAY_SIZE(keys_keys) == FRAME_MAX_BUTTONS + GESTURE_COUNT, "a gesture has no key");

static const struct setting no_keys[] = { { 0 } };

static const struct config_section fixed_sections[] = {
	{ .name = "panel", .keys = panel_keys },
	{ .name = "touch", .keys = touch_keys },
	{ .name = "axes", .keys = axes_keys },
	{ .name = "filter", .keys = filter_keys },
	{ .name = "idle", .keys = idle_keys },
	{ .name = "device", .keys = device_keys },
	{ .name = "keys", .keys = keys_keys },
	{ .name = "display", .keys = display_keys, .offset = offsetof(struct config, display) },
};

_Static_assert(ARRAY_SIZE(fixed_sections) + CHIP_MAX_FAMILIES <= CONFIG_MAX_SECTIONS,
	       "raise CONFIG_MAX_SECTIONS");

const char *config_button_name(unsigned int button)
{
	return keys_keys[button].name;
}

const char *config_gesture_name(enum gesture gesture)
{
	return gesture ? keys_keys[FRAME_MAX_BUTTONS + gesture - 1].name : NULL;
}

bool config_section_at(size_t index, struct config_section *section)
{
	if (index < ARRAY_SIZE(fixed_sections)) {
		*section = fixed_sections[index];
		section->index = index;
		return true;
	}

	const size_t number = index - ARRAY_SIZE(fixed_sections);
	const struct chip_family *family = chip_families[number];

	if (!family)
		return false;
	*section = (struct config_section){
		.index = index,
		.name = family->name,
		.keys = family->options ? family->options : no_keys,
		.offset = offsetof(struct config, family_options) +
			  number * sizeof(struct chip_private),
		.family = family,
	};
	return true;
}

bool config_next_key(struct config_key *key)
{
	if (key->setting)
		key->index++;
	else
		config_section_at(0, &key->section);
	while (!key->section.keys[key->index].name) {
		if (!config_section_at(key->section.index + 1, &key->section))
			return false;
		key->index = 0;
	}
	key->setting = &key->section.keys[key->index];
	return true;
}

bool config_find_key(const char *section, const char *name, struct config_key *key)
{
	*key = (struct config_key){ 0 };
	while (config_next_key(key))
		if (str_same_word(section, key->section.name) &&
		    str_same_word(name, key->setting->name))
			return true;
	return false;
}

struct config_origin config_origin_of(const struct config *config, const char *section,
				      const char *name)
{
	struct config_key key;

	if (!config_find_key(section, name, &key))
		return (struct config_origin){ 0 };
	return config->origins[key.section.index][key.index];
}
