#include "touchctl/changes.h"

#include <string.h>

#include "base/log.h"
#include "config/keys.h"

static const struct {
	const char *section;
	const char *name;
} fitted_keys[CHANGES_MAX] = {
	{ "touch", "size-x" },	{ "touch", "size-y" },	{ "touch", "range-x" },
	{ "touch", "range-y" }, { "axes", "invert-x" }, { "axes", "invert-y" },
	{ "axes", "swap-xy" },	{ "axes", "rotate" },	{ "axes", "calibration" },
};

static void format_key(const struct config *config, const struct change *change,
		       char out[static SETTING_TEXT_SIZE])
{
	struct config_key key;

	config_find_key(change->section, change->key, &key);
	key.setting->type->format(key.setting, (const char *)config + config_key_offset(&key), out,
				  SETTING_TEXT_SIZE);
}

static bool differs(const struct change *change)
{
	return strcmp(change->old_value, change->value) != 0;
}

static bool is_in_axes(const struct change *change)
{
	return strcmp(change->section, "axes") == 0;
}

void changes_list(struct changes *changes, const struct config *current,
		  const struct config *fitted)
{
	struct change all[CHANGES_MAX];
	bool axes_change = false;

	for (size_t i = 0; i < CHANGES_MAX; i++) {
		all[i].section = fitted_keys[i].section;
		all[i].key = fitted_keys[i].name;
		format_key(current, &all[i], all[i].old_value);
		format_key(fitted, &all[i], all[i].value);
		axes_change |= is_in_axes(&all[i]) && differs(&all[i]);
	}
	changes->count = 0;
	for (struct change *change = all; change < all + CHANGES_MAX; change++) {
		const enum config_source source =
			config_origin_of(current, change->section, change->key).source;
		/* Any [axes] key of the user's turns off the profile's, so copy those. */
		const bool copy = axes_change && is_in_axes(change) && source == SOURCE_PROFILE;

		if (!copy && !differs(change))
			continue;
		if (source == SOURCE_UNSET && !is_in_axes(change))
			change->old_value[0] = '\0';
		changes->items[changes->count++] = *change;
	}
}

void changes_log(const struct changes *changes)
{
	for (size_t i = 0; i < changes->count; i++) {
		const struct change *change = &changes->items[i];

		if (differs(change))
			log_info("  %s: %s -> %s", change->key,
				 change->old_value[0] ? change->old_value : "not set",
				 change->value);
	}
}

void changes_print(const struct changes *changes)
{
	const char *section = "";

	for (size_t i = 0; i < changes->count; i++) {
		const struct change *change = &changes->items[i];

		if (strcmp(section, change->section) != 0)
			printf("[%s]\n", change->section);
		section = change->section;
		printf("%s = %s\n", change->key, change->value);
	}
	fflush(stdout);
}

void changes_add_json(const struct changes *changes, struct json *json)
{
	json_begin_array(json, "changes");
	for (size_t i = 0; i < changes->count; i++) {
		const struct change *change = &changes->items[i];

		json_begin_object(json, NULL);
		json_string(json, "old_value", change->old_value[0] ? change->old_value : NULL);
		json_string(json, "section", change->section);
		json_string(json, "key", change->key);
		json_string(json, "value", change->value);
		json_end_object(json);
	}
	json_end_array(json);
}

int changes_apply(const struct changes *changes, struct config_edit *edit, struct error *error)
{
	int r = 0;

	for (size_t i = 0; r >= 0 && i < changes->count; i++) {
		const struct change *change = &changes->items[i];

		r = config_edit_set(edit, change->section, change->key, change->value, error);
	}
	return r;
}
