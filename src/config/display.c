#include "config/display.h"

#include <errno.h>
#include <string.h>

#include "base/str.h"
#include "config/parse.h"
#include "config/values.h"

#define KEY(name, type, member) SETTING(name, type, struct display_config, member)
#define PIXELS(name, member, minimum)                                                              \
	KEY(name, setting_integer, video.member), .min = (minimum), .max = PIXELS_MAX
#define LEVEL(name, member, default_level)                                                         \
	KEY(name, setting_choice, member), .choices = levels, .fallback = (default_level)

enum {
	SPI_MODE_MAX = 3,
	SPEED_MIN_HZ = 1000,
	SPEED_MAX_HZ = 100000000,
	DELAY_MAX_US = 1000000,
	DELAY_MAX_MS = 10000,
	CLOCK_MIN_HZ = 100000,
	CLOCK_MAX_HZ = 1000000000,
	PIXELS_MAX = 16384,
	MILLIMETRES_MAX = 10000,
};

const char *const display_framing_names[] = {
	[FRAMING_REG_VALUE] = "reg-value", [FRAMING_9_BIT] = "9bit", [FRAMING_DC] = "dc", NULL
};

static const char *const packings[] = {
	[PACKING_AUTO] = "auto", [PACKING_NO_OPS] = "no-ops", [PACKING_ZEROS] = "zeros", NULL
};

static const char *const levels[] = { [ACTIVE_LOW] = "low", [ACTIVE_HIGH] = "high", NULL };

const struct setting display_keys[] = {
	{ KEY("spi", setting_text, sender.spi) },
	{ KEY("sck-gpio", setting_gpio, sender.pins.sck) },
	{ KEY("mosi-gpio", setting_gpio, sender.pins.mosi) },
	{ KEY("cs-gpio", setting_gpio, sender.pins.cs) },
	{ KEY("dc-gpio", setting_gpio, sender.dc_gpio) },
	{ KEY("reset-gpio", setting_gpio, sender.reset_gpio) },
	{ KEY("framing", setting_choice, sender.framing), .choices = display_framing_names },
	{ KEY("packing", setting_choice, sender.packing), .choices = packings, .fallback = "auto" },
	{ KEY("mode", setting_integer, sender.mode), .max = SPI_MODE_MAX, .fallback = "0" },
	{ KEY("speed-hz", setting_integer, sender.speed_hz), .min = SPEED_MIN_HZ,
	  .max = SPEED_MAX_HZ, .fallback = "1000000" },
	{ KEY("reset-pulse-us", setting_integer, sender.reset_pulse_us), .min = 1,
	  .max = DELAY_MAX_US, .fallback = "10000" },
	{ KEY("reset-delay-ms", setting_integer, sender.reset_delay_ms), .max = DELAY_MAX_MS,
	  .fallback = "120" },
	{ KEY("write-delay-us", setting_integer, sender.write_delay_us), .max = DELAY_MAX_US,
	  .fallback = "1" },
	{ KEY("init", setting_text, init) },
	{ KEY("sequence", setting_text, reader.sequence) },
	{ KEY("layout", setting_text, reader.layout) },
	{ KEY("define", setting_defines, reader.defines) },
	{ KEY("undefine", setting_undefines, reader.undefines) },
	{ KEY("include", setting_includes, reader.includes) },
	{ KEY("lines", setting_line_range, reader.lines) },
	{ KEY("init-note", setting_text, init_note) },
	{ KEY("backlight", setting_text, backlight) },
	{ KEY("backlight-gpio", setting_gpio, backlight_gpio) },
	{ LEVEL("backlight-active", backlight_polarity, "high") },
	{ KEY("link", setting_choice, video.link), .choices = video_link_names },
	{ KEY("data-mapping", setting_choice, video.mapping), .choices = video_mapping_names },
	{ KEY("clock-hz", setting_integer, video.clock_hz), .min = CLOCK_MIN_HZ,
	  .max = CLOCK_MAX_HZ },
	{ PIXELS("hactive", horizontal.active, 1) },
	{ PIXELS("hfront-porch", horizontal.front_porch, 0) },
	{ PIXELS("hsync-len", horizontal.sync, 1) },
	{ PIXELS("hback-porch", horizontal.back_porch, 0) },
	{ PIXELS("vactive", vertical.active, 1) },
	{ PIXELS("vfront-porch", vertical.front_porch, 0) },
	{ PIXELS("vsync-len", vertical.sync, 1) },
	{ PIXELS("vback-porch", vertical.back_porch, 0) },
	{ LEVEL("hsync-active", video.horizontal.sync_polarity, "low") },
	{ LEVEL("vsync-active", video.vertical.sync_polarity, "low") },
	{ LEVEL("de-active", video.de_polarity, "high") },
	{ LEVEL("pixelclk-active", video.clock_polarity, "high") },
	{ KEY("picture-width-mm", setting_decimal, video.width_mm), .min = 1,
	  .max = MILLIMETRES_MAX },
	{ KEY("picture-height-mm", setting_decimal, video.height_mm), .min = 1,
	  .max = MILLIMETRES_MAX },
	{ KEY("timing-note", setting_text, timing_note) },
	{ 0 },
};

_Static_assert(ARRAY_SIZE(display_keys) - 1 <= CONFIG_MAX_KEYS, "raise CONFIG_MAX_KEYS");

static const char *const bitbang_keys[] = { "sck-gpio", "mosi-gpio", "cs-gpio", NULL };

static struct config_origin origin_of(const struct config *config, const char *key)
{
	return config_origin_of(config, "display", key);
}

static const char *file_of(const struct config *config, const char *key)
{
	return origin_of(config, key).source == SOURCE_PROFILE ? config->profile_path
							       : config->path;
}

#define ERROR_AT(config, log, key, ...)                                                            \
	config_log_error(log, file_of(config, key), origin_of(config, key).line, __VA_ARGS__)

static const char *gpio_of_key(const struct config *config, const struct setting *key)
{
	return key->type == &setting_gpio ? (const char *)&config->display + key->offset : "";
}

bool config_display_has(const struct config *config, const char *key)
{
	struct config_key found;

	if (!config_find_key("display", key, &found))
		return false;
	if (found.setting->type == &setting_gpio)
		return gpio_of_key(config, found.setting)[0] != '\0';
	return origin_of(config, key).source > SOURCE_DEFAULT;
}

/* Returns how many of `keys` are set, and adds the others to `missing`. */
static size_t list_missing(const struct config *config, const char *const *keys,
			   char missing[static ERROR_SIZE])
{
	size_t present = 0;

	for (; *keys; keys++) {
		if (config_display_has(config, *keys))
			present++;
		else
			str_append_item(missing, ERROR_SIZE, *keys);
	}
	return present;
}

static void resolve_init_path(struct config *config, struct config_log *log)
{
	struct display_config *display = &config->display;
	const char *file = file_of(config, "init");
	const size_t directory = display->init[0] == '/' ? 0 : (size_t)(str_base_name(file) - file);

	if (!display->init[0] || str_same_word(display->init, DISPLAY_NO_INIT))
		return;
	if (!str_format(display->init_path, sizeof(display->init_path), "%.*s%s", (int)directory,
			file, display->init))
		ERROR_AT(config, log, "init", "init: the whole path is too long");
}

/* These keys of a profile describe its own init code. Drop them if the user names another. */
static void drop_profile_init_keys(struct config *config)
{
	static const char *const names[] = {
		"sequence", "layout", "define", "undefine", "include", "lines", "init-note",
	};

	if (origin_of(config, "init").source != SOURCE_FILE)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct config_key key;

		if (origin_of(config, names[i]).source != SOURCE_PROFILE ||
		    !config_find_key("display", names[i], &key))
			continue;
		config->origins[key.section.index][key.index] = (struct config_origin){ 0 };
		memset((char *)config + config_key_offset(&key), 0, key.setting->size);
	}
}

static void check_gpios_differ(const struct config *config, struct config_log *log)
{
	const char *reset = config->display.sender.reset_gpio;

	for (const struct setting *key = display_keys; key->name; key++) {
		const char *line = gpio_of_key(config, key);

		for (const struct setting *other = display_keys; line[0] && other < key; other++)
			if (strcasecmp(line, gpio_of_key(config, other)) == 0)
				ERROR_AT(config, log, key->name,
					 "%s: %s is already %s; the two are separate wires",
					 key->name, line, other->name);
	}
	if (reset[0] && strcasecmp(reset, config->wiring.reset_gpio) == 0)
		ERROR_AT(config, log, "reset-gpio",
			 "reset-gpio: %s resets the touch chip too, so touchd would blank the "
			 "display; name it under [display] only",
			 reset);
}

static void check_conflicts(const struct config *config, struct config_log *log)
{
	const struct display_config *display = &config->display;
	const char *spi = display->sender.spi;
	char missing[ERROR_SIZE] = "";

	if (spi[0] && spi[0] != '/')
		ERROR_AT(config, log, "spi", "spi: write it as /dev/spidevB.C");
	if (spi[0] && list_missing(config, bitbang_keys, missing) > 0)
		ERROR_AT(config, log, "spi",
			 "spi does not go with sck-gpio, mosi-gpio or cs-gpio; use either spi or "
			 "those GPIO lines");
	if (display->backlight[0] && display->backlight_gpio[0])
		ERROR_AT(config, log, "backlight-gpio",
			 "backlight-gpio does not go with backlight; keep one");
	check_gpios_differ(config, log);
}

static void check_can_send(const struct config *config, struct config_log *log)
{
	const struct sender_spec *sender = &config->display.sender;
	char missing[ERROR_SIZE] = "";
	const size_t pins = list_missing(config, bitbang_keys, missing);

	if (!sender->spi[0] && pins == 0)
		config_log_error(
			log, config->path, 0,
			"the init code has no way to the display; under [display], set 'spi "
			"= /dev/spidev0.0', or sck-gpio, mosi-gpio and cs-gpio");
	else if (!sender->spi[0] && missing[0])
		config_log_error(log, config->path, 0, "bit-banging also needs %s under [display]",
				 missing);
	if (!config_display_has(config, "framing"))
		ERROR_AT(config, log, "init",
			 "init needs a framing under [display]: reg-value, 9bit or dc");
	else if (sender->framing == FRAMING_DC && !sender->dc_gpio[0])
		ERROR_AT(config, log, "framing", "framing: dc needs dc-gpio under [display]");
	else if (sender->framing != FRAMING_DC && sender->dc_gpio[0])
		ERROR_AT(config, log, "dc-gpio", "dc-gpio has no effect unless framing is dc");
}

void config_finish_display(struct config *config, unsigned int needs, struct config_log *log)
{
	const struct display_config *display = &config->display;

	resolve_init_path(config, log);
	drop_profile_init_keys(config);
	check_conflicts(config, log);
	if ((needs & CONFIG_NEED_DISPLAY) && display->init_path[0] &&
	    display->video.link != LINK_DSI)
		check_can_send(config, log);
}

/* The user's file comes after the profile. */
static bool comes_before(struct config_origin a, struct config_origin b)
{
	return a.source != b.source ? a.source < b.source : a.line < b.line;
}

int config_init_options(const struct config *config, struct reader_keys *storage,
			struct init_options *options, struct error *error)
{
	const bool undefine_first =
		comes_before(origin_of(config, "undefine"), origin_of(config, "define"));
	int r = 0;

	*storage = config->display.reader;
	*options = (struct init_options){
		.sequence = storage->sequence,
		.layout = storage->layout,
		.first_line = storage->lines.first,
		.last_line = storage->lines.last,
	};
	if (undefine_first)
		r = init_options_add_list(options, init_options_undefine, storage->undefines,
					  error);
	if (r >= 0)
		r = init_options_add_list(options, init_options_define, storage->defines, error);
	if (r >= 0 && !undefine_first)
		r = init_options_add_list(options, init_options_undefine, storage->undefines,
					  error);
	if (r >= 0)
		r = init_options_add_list(options, init_options_include, storage->includes, error);
	return r;
}

bool config_profile_is_touch_only(const struct config *config)
{
	/* "panelctl timing MODEL" loads the profile as if it were the user's file. */
	const enum config_source profile = config->profile_path[0] ? SOURCE_PROFILE : SOURCE_FILE;

	for (const struct setting *key = display_keys; key->name; key++)
		if (origin_of(config, key->name).source == profile)
			return false;
	return config->panel.model[0] != '\0';
}

static void log_unknown_mode(const struct config *config, const char *missing,
			     struct config_log *log)
{
	if (config_profile_is_touch_only(config))
		config_log_error(log, config->path, 0,
				 "the profile %s covers touch only; for a video mode, set under "
				 "[display] in your configuration: %s",
				 config->panel.model, missing);
	else
		config_log_error(log, config->path, 0,
				 "the video mode is not known; set %sunder [display]: %s",
				 config->panel.model[0] ? "" : "model under [panel], or ", missing);
}

int config_check_video(const struct config *config)
{
	static const char *const always[] = {
		"link",		"data-mapping", "clock-hz",    "hactive",
		"hfront-porch", "hsync-len",	"hback-porch", "vactive",
		"vfront-porch", "vsync-len",	"vback-porch", NULL,
	};
	static const char *const for_lvds[] = { "picture-width-mm", "picture-height-mm", NULL };
	const struct video_mode *mode = &config->display.video;
	struct config_log log = { 0 };
	char missing[ERROR_SIZE] = "";

	list_missing(config, always, missing);
	if (mode->link == LINK_LVDS)
		list_missing(config, for_lvds, missing);
	if (missing[0])
		log_unknown_mode(config, missing, &log);
	else if ((mode->link == LINK_LVDS) != (mode->mapping >= MAPPING_FIRST_LVDS))
		ERROR_AT(config, &log, "data-mapping", "data-mapping: %s does not go with link %s",
			 video_mapping_names[mode->mapping], video_link_names[mode->link]);
	return log.errors ? -EINVAL : 0;
}
