/* Merges the user's file, the profile and the defaults, and validates the result. */
#include "config/config.h"

#include <inttypes.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/str.h"
#include "base/text.h"
#include "chips/resistive.h"
#include "config/parse.h"
#include "config/profile.h"

enum {
	DEFAULT_DIM_PERCENT = 20,
	/* With more jitter than this fraction of an axis, a drag would move in visible steps. */
	JITTER_DIVISOR = 16,
};

/* These take the place of the keys' own defaults. The values are guesses. */
static const struct {
	const char *key;
	const char *value;
} resistive_defaults[] = {
	{ "poll-hz", "250" },
	{ "jitter", "8" },
	{ "debounce-ms", "20" },
	{ "min-pressure", "22" },
};

static const char *path_of(const struct config *config, struct config_origin origin)
{
	return origin.source == SOURCE_PROFILE ? config->profile_path : config->path;
}

#define ERROR_AT(config, log, origin, ...)                                                         \
	config_log_error(log, path_of(config, origin), (origin).line, __VA_ARGS__)

static struct config_origin touch_origin(const struct config *config, const char *key)
{
	return config_origin_of(config, "touch", key);
}

static int parse_profile(struct config *config, struct config_log *log)
{
	const struct config_origin model = config_origin_of(config, "panel", "model");
	FILE *file = NULL;
	struct error error;
	int r = profile_find(config->panel.model, config->profile_path, &error);

	if (r < 0) {
		ERROR_AT(config, log, model, "model: %s", error.text);
		return r;
	}
	r = text_fopen(&file, config->profile_path, TEXT_FILE_LIMIT, &error);
	if (r < 0) {
		config_log_error(log, config->profile_path, 0, "%s", error.text);
		return r;
	}
	profile_name(config->profile_path, config->panel.model);
	r = config_parse(config, file, config->profile_path, SOURCE_PROFILE, log);
	fclose(file);
	return r;
}

static bool file_sets_axes(const struct config *config)
{
	for (struct config_key key = { 0 }; config_next_key(&key);)
		if (strcmp(key.section.name, "axes") == 0 &&
		    config->origins[key.section.index][key.index].source == SOURCE_FILE)
			return true;
	return false;
}

/*
 * The [axes] keys together describe one transform, so they must all come from one file. If they
 * were merged key by key, a correction to a profile would rotate a calibrated panel a second time.
 */
static void drop_profile_axes(struct config *config)
{
	for (struct config_key key = { 0 }; config_next_key(&key);) {
		struct config_origin *origin = &config->origins[key.section.index][key.index];

		if (strcmp(key.section.name, "axes") != 0 || origin->source != SOURCE_PROFILE)
			continue;
		*origin = (struct config_origin){ .source = SOURCE_UNSET };
		memset((char *)config + config_key_offset(&key), 0, key.setting->size);
	}
}

/*
 * Sets the default of spi-hz or address, which depend on the bus type and the chip family. Returns
 * false if `field` gets no such default.
 */
static bool apply_bus_default(struct config *config, const void *field)
{
	const struct chip_family *family = config->engine.family;
	struct wiring_spec *wiring = &config->wiring;

	if (!family)
		return false;
	if (wiring_uses_spi(wiring) && family->wiring.has_spi && field == &wiring->spi_hz) {
		wiring->spi_hz = family->wiring.spi_hz;
		return true;
	}
	if (wiring_uses_spi(wiring) || !family->address || field != &wiring->address)
		return false;
	wiring->address = family->address;
	wiring->other_address = family->other_address;
	return true;
}

/* dim-percent has a value only where it has an effect. */
static bool apply_dim_default(struct config *config, const void *field)
{
	if (field != &config->idle.dim_percent || config->idle.dim_after <= 0)
		return false;
	config->idle.dim_percent = DEFAULT_DIM_PERCENT;
	return true;
}

static const char *default_of(const struct setting *setting, const struct chip_family *family)
{
	for (size_t i = 0; family && family->is_resistive && i < ARRAY_SIZE(resistive_defaults);
	     i++)
		if (strcmp(setting->name, resistive_defaults[i].key) == 0)
			return resistive_defaults[i].value;
	return setting->fallback;
}

static void apply_defaults(struct config *config)
{
	const struct chip_family *family = config->engine.family;
	struct config_key key = { 0 };
	struct error error;

	while (config_next_key(&key)) {
		const struct setting *setting = key.setting;
		struct config_origin *origin = &config->origins[key.section.index][key.index];
		void *field = (char *)config + config_key_offset(&key);
		const char *fallback = default_of(setting, family);

		if (origin->source)
			continue;
		if (fallback && setting->type->parse(setting, fallback, field, &error) >= 0)
			origin->source = SOURCE_DEFAULT;
		if (apply_bus_default(config, field) || apply_dim_default(config, field))
			origin->source = SOURCE_DEFAULT;
	}
	config->engine.chip.spi_hz = config->wiring.spi_hz;
	for (size_t i = 0; chip_families[i]; i++)
		if (chip_families[i] == family)
			config->engine.chip.options = config->family_options[i];
}

static void check_family(const struct config *config, struct config_log *log)
{
	const struct chip_family *family = config->engine.family;
	const bool has_size =
		(touch_origin(config, "size-x").source || touch_origin(config, "range-x").source) &&
		(touch_origin(config, "size-y").source || touch_origin(config, "range-y").source);

	if (!has_size && !family->reports_size)
		ERROR_AT(config, log, touch_origin(config, "protocol"),
			 "%s chips do not report their size; set size-x and size-y under [touch]",
			 family->title);
	if (config->engine.chip.declared.contacts > family->max_contacts)
		ERROR_AT(config, log, touch_origin(config, "contacts"),
			 "contacts: %s chips have at most %u", family->title, family->max_contacts);
	for (struct config_key key = { 0 }; config_next_key(&key);) {
		const struct config_origin origin = config->origins[key.section.index][key.index];

		if (key.section.family && key.section.family != family &&
		    origin.source == SOURCE_FILE)
			ERROR_AT(config, log, origin,
				 "%s under [%s] has no effect with protocol %s", key.setting->name,
				 key.section.name, family->name);
	}
}

static void reject_key_if_set(const struct config *config, const char *key, struct config_log *log)
{
	const struct config_origin origin = config_origin_of(config, "keys", key);

	if (origin.source)
		ERROR_AT(config, log, origin, "%s: %s chips do not report this; remove the line",
			 key, config->engine.family->title);
}

static void check_capabilities(const struct config *config, struct config_log *log)
{
	const struct chip_family *family = config->engine.family;

	if (config->engine.chip.pressure && !family->reports_pressure)
		ERROR_AT(config, log, touch_origin(config, "pressure"),
			 "pressure: %s chips do not report this; remove the line", family->title);
	if (config->engine.chip.min_pressure && !family->reports_pressure)
		ERROR_AT(config, log, config_origin_of(config, "filter", "min-pressure"),
			 "min-pressure: %s chips report no pressure; remove the line",
			 family->title);
	for (unsigned int button = family->buttons; button < FRAME_MAX_BUTTONS; button++)
		reject_key_if_set(config, config_button_name(button), log);
	for (enum gesture gesture = GESTURE_NONE + 1; gesture < GESTURE_COUNT; gesture++)
		if (!family_has_gesture(family, gesture) && !gesture_is_found_in_contacts(gesture))
			reject_key_if_set(config, config_gesture_name(gesture), log);
}

static void check_family_wiring(const struct config *config, struct config_log *log)
{
	const struct chip_family *family = config->engine.family;
	const struct wiring_spec *wiring = &config->wiring;
	const bool uses_spi = wiring_uses_spi(wiring);

	if (uses_spi && !family->wiring.has_spi)
		ERROR_AT(config, log, touch_origin(config, "bus"),
			 "bus: %s chips have no SPI; name an I2C bus, such as /dev/i2c-1",
			 family->title);
	if (wiring->bus[0] && !uses_spi && !family->address)
		ERROR_AT(
			config, log, touch_origin(config, "bus"),
			"bus: %s chips have only SPI; name the chip select, such as /dev/spidev0.1",
			family->title);
	if (uses_spi && family->wiring.has_spi && wiring->spi_hz > family->wiring.spi_hz_max)
		ERROR_AT(config, log, touch_origin(config, "spi-hz"),
			 "spi-hz: %s chips take at most %" PRId32, family->title,
			 family->wiring.spi_hz_max);
	/* Nothing could tell another chip from it, and that would take its commands for others. */
	if (!uses_spi && family->address && !family->probe &&
	    !family_may_be_at(family, (uint16_t)wiring->address))
		ERROR_AT(config, log, touch_origin(config, "address"),
			 "address: no %s chip has this address; the default is 0x%02x",
			 family->title, family->address);
	if (wiring->reset_gpio[0] && !family->reset)
		ERROR_AT(config, log, touch_origin(config, "reset-gpio"),
			 "reset-gpio: %s chips have no reset pin; a pin named RST on the module is "
			 "the "
			 "display's, so remove the line",
			 family->title);
}

static void check_wiring(const struct config *config, struct config_log *log)
{
	const struct wiring_spec *wiring = &config->wiring;

	if (wiring->int_gpio[0] && strcasecmp(wiring->int_gpio, wiring->reset_gpio) == 0)
		ERROR_AT(config, log, touch_origin(config, "reset-gpio"),
			 "reset-gpio: %s is already int-gpio; the two are separate wires",
			 wiring->reset_gpio);
}

static void check_jitter(const struct config *config, struct config_log *log)
{
	const struct chip_settings *chip = &config->engine.chip;
	const struct chip_family *family = config->engine.family;
	const struct chip_geometry raw = { RESISTIVE_RANGE, RESISTIVE_RANGE, 1 };
	const struct chip_geometry range = chip_geometry_merge(
		&chip->range, family && family->is_resistive ? &raw : &chip->declared);
	const int32_t shorter = MIN(range.size_x, range.size_y);

	if (shorter && config->engine.jitter > shorter / JITTER_DIVISOR)
		ERROR_AT(config, log, config_origin_of(config, "filter", "jitter"),
			 "jitter: %" PRId32 " is too much for an axis of %" PRId32
			 " units; the most is %" PRId32,
			 config->engine.jitter, shorter, shorter / JITTER_DIVISOR);
}

static void check_idle(const struct config *config, struct config_log *log)
{
	const struct idle_config *idle = &config->idle;
	const struct config_origin percent = config_origin_of(config, "idle", "dim-percent");
	const char *first = idle->dim_after > 0 ? "dim-after" : "off-after";

	if ((idle->dim_after > 0 || idle->off_after > 0) && !config->wake_backlight[0])
		ERROR_AT(config, log, config_origin_of(config, "idle", first),
			 "%s: no backlight is named; set wake-backlight under [touch] to an entry "
			 "of /sys/class/backlight",
			 first);
	if (idle->off_after > 0 && idle->off_after <= idle->dim_after)
		ERROR_AT(config, log, config_origin_of(config, "idle", "off-after"),
			 "off-after: it must be more than dim-after, which is %" PRId32
			 "; both count from the last touch",
			 idle->dim_after);
	if (percent.source == SOURCE_FILE && !config_origin_of(config, "idle", "dim-after").source)
		ERROR_AT(config, log, percent, "dim-percent: it has no effect without dim-after");
}

static void check_required_keys(const struct config *config, unsigned int needs,
				struct config_log *log)
{
	const bool has_model = config_origin_of(config, "panel", "model").source;
	const bool profile_failed = has_model && log->errors;

	if ((needs & CONFIG_NEED_PROTOCOL) && !touch_origin(config, "protocol").source &&
	    !profile_failed)
		config_log_error(
			log, config->path, 0,
			"no panel is named; set model under [panel], or protocol under [touch]");
	if ((needs & CONFIG_NEED_BUS) && !touch_origin(config, "bus").source)
		config_log_error(
			log, config->path, 0,
			"no bus is named; set bus under [touch], such as 'bus = /dev/i2c-1'");
}

int config_read(struct config *config, FILE *file, const char *path, unsigned int needs)
{
	struct config_log log = { 0 };

	memset(config, 0, sizeof(*config));
	str_copy(config->path, sizeof(config->path), path);
	if (config_parse(config, file, path, SOURCE_FILE, &log) < 0)
		return -EINVAL;

	const bool wants_profile = config->panel.model[0] && !(needs & CONFIG_STANDS_ALONE);
	const bool profile_loaded = !wants_profile || parse_profile(config, &log) >= 0;

	if (file_sets_axes(config))
		drop_profile_axes(config);
	apply_defaults(config);
	if (config->engine.family && profile_loaded) {
		check_family(config, &log);
		check_capabilities(config, &log);
		check_family_wiring(config, &log);
	}
	check_wiring(config, &log);
	check_jitter(config, &log);
	check_idle(config, &log);
	check_required_keys(config, needs, &log);
	config_finish_display(config, needs, &log);
	return log.errors ? -EINVAL : 0;
}

void config_resolve_path(const char *name, char path[static PATH_MAX])
{
	const char *suffix = name ? strrchr(name, '.') : NULL;

	if (!name)
		str_copy(path, PATH_MAX, CONFIG_DIR "/touchd.conf");
	else if (strchr(name, '/') ||
		 (suffix && (strcasecmp(suffix, ".conf") == 0 || access(name, F_OK) == 0)))
		str_copy(path, PATH_MAX, name);
	else
		str_format(path, PATH_MAX, CONFIG_DIR "/%s.conf", name);
}

int config_load(struct config *config, const char *name, unsigned int needs)
{
	struct config_log log = { 0 };
	char path[PATH_MAX];
	FILE *file = NULL;
	struct error error;

	config_resolve_path(name, path);

	int r = text_fopen(&file, path, TEXT_FILE_LIMIT, &error);

	if (r < 0) {
		config_log_error(&log, path, 0, "%s%s", error.text,
				 r == -ENOENT
					 ? "; write it as touchd.conf(5) shows, or name another "
					   "with --config"
					 : "");
		return r;
	}
	r = config_read(config, file, path, needs);
	fclose(file);
	return r;
}
