/* Prints a configuration as text or JSON. */
#include <string.h>

#include "base/json.h"
#include "base/str.h"
#include "base/utf8.h"
#include "config/keys.h"
#include "config/syntax.h"

enum {
	ORIGIN_COLUMN = 36
};

struct config_entry {
	struct config_key key;
	struct config_origin origin;
	const char *file; /* NULL unless it came from one */
	char value[SETTING_TEXT_SIZE];
	bool runtime_values; /* with the changes of "touchctl set" */
};

static const void *value_of(const struct config *config, const struct config_entry *entry)
{
	if (entry->runtime_values && entry->key.section.family)
		return config->engine.chip.options.bytes + entry->key.setting->offset;
	return (const char *)config + config_key_offset(&entry->key);
}

/*
 * Iterates over the keys worth printing: those that have a value, and unset ones that have an
 * `if_unset` text. Skips the sections of other chip families. Start with a zeroed `entry`.
 */
static bool next_entry(const struct config *config, struct config_entry *entry)
{
	const struct config_key *key = &entry->key;

	do {
		if (!config_next_key(&entry->key))
			return false;
		entry->origin = config->origins[key->section.index][key->index];
	} while ((key->section.family && key->section.family != config->engine.family) ||
		 (!entry->origin.source && !key->setting->if_unset));
	entry->file = entry->origin.source == SOURCE_FILE ? config->path : NULL;
	if (entry->origin.source == SOURCE_PROFILE)
		entry->file = config->profile_path;
	if (entry->origin.source)
		key->setting->type->format(key->setting, value_of(config, entry), entry->value,
					   sizeof(entry->value));
	return true;
}

/* A profile's advice for a Raspberry Pi has no effect on touchd. */
static bool is_advice(const struct config_key *key)
{
	const size_t offset = config_key_offset(key);

	return offset == offsetof(struct config, panel.config_txt) ||
	       offset == offsetof(struct config, panel.config_note) ||
	       offset == offsetof(struct config, panel.kernel_driver);
}

static bool is_touch_setting(const struct config_entry *entry)
{
	return entry->origin.source && entry->key.section.keys != display_keys &&
	       !is_advice(&entry->key);
}

static void print_origin(const struct config_entry *entry, int column, FILE *out)
{
	char file[PATH_MAX];

	fprintf(out, "%*s # ", column < ORIGIN_COLUMN ? ORIGIN_COLUMN - column : 0, "");
	if (entry->file)
		fprintf(out, "%s:%u", utf8_printable(file, sizeof(file), entry->file),
			entry->origin.line);
	else if (entry->origin.source)
		fputs("default", out);
	else
		fprintf(out, "not set: %s", entry->key.setting->if_unset);
}

static void print_entries(const struct config *config, bool annotated, FILE *out)
{
	const char *section = NULL;

	for (struct config_entry entry = { .runtime_values = true }; next_entry(config, &entry);) {
		char quoted[2 * SETTING_TEXT_SIZE];
		int column;

		if (!annotated && !is_touch_setting(&entry))
			continue;
		if (section != entry.key.section.name)
			fprintf(out, "%s[%s]\n", section ? "\n" : "", entry.key.section.name);
		section = entry.key.section.name;
		if (entry.origin.source) {
			ini_quote(entry.value, quoted, sizeof(quoted));
			column = fprintf(out, "%s = %s", entry.key.setting->name, quoted);
		} else {
			column = fprintf(out, "# %s", entry.key.setting->name);
		}
		if (annotated)
			print_origin(&entry, column, out);
		fputc('\n', out);
	}
}

void config_print(const struct config *config, FILE *out)
{
	print_entries(config, true, out);
}

void config_write(const struct config *config, FILE *out)
{
	print_entries(config, false, out);
}

void config_list(const struct config *config, struct reply *reply)
{
	for (struct config_entry entry = { 0 }; next_entry(config, &entry);) {
		char key[REPLY_KEY_SIZE];

		str_format(key, sizeof(key), "%s.%s", entry.key.section.name,
			   entry.key.setting->name);
		if (is_touch_setting(&entry))
			reply_text(reply, key, "%s", entry.value);
	}
}

static void print_entry_json(const struct config_entry *entry, struct json *json)
{
	static const char *const sources[] = {
		[SOURCE_UNSET] = "unset",
		[SOURCE_DEFAULT] = "default",
		[SOURCE_PROFILE] = "profile",
		[SOURCE_FILE] = "file",
	};

	json_begin_object(json, NULL);
	json_string(json, "section", entry->key.section.name);
	json_string(json, "key", entry->key.setting->name);
	json_string(json, "value", entry->origin.source ? entry->value : NULL);
	json_string(json, "source", sources[entry->origin.source]);
	if (entry->file) {
		json_string(json, "file", entry->file);
		json_integer(json, "line", entry->origin.line);
	}
	json_end_object(json);
}

void config_print_json(const struct config *config, FILE *out)
{
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	json_string(&json, "file", config->path);
	json_begin_array(&json, "settings");
	for (struct config_entry entry = { 0 }; next_entry(config, &entry);)
		print_entry_json(&entry, &json);
	json_end_array(&json);
	json_end_object(&json);
}
