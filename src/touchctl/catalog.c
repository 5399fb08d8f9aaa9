#include "touchctl/catalog.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "config/keys.h"
#include "config/profile.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/term/prompt.h"

#define MODEL_HEADING "MODEL"
#define ROW "%-*s %-10s %-9s %-7s %s"

/* A profile is overridden by one with the same name earlier in the search path. */
static bool is_overridden(const glob_t *profiles, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (!strcmp(str_base_name(profiles->gl_pathv[i]),
			    str_base_name(profiles->gl_pathv[index])))
			return true;
	return false;
}

static int add_profile(struct catalog *catalog, const char *path)
{
	struct catalog_entry *entry = &catalog->entries[catalog->count];
	struct config config;
	const int r = config_load(&config, path, CONFIG_NEED_PROTOCOL | CONFIG_STANDS_ALONE);

	if (r < 0)
		return r;
	entry->panel = config.panel;
	entry->family = config.engine.family;
	entry->wiring = config.wiring;
	entry->has_address = config_origin_of(&config, "touch", "address").source == SOURCE_FILE;
	entry->geometry = config.engine.chip.declared;
	profile_name(path, entry->panel.model);
	str_copy(entry->path, sizeof(entry->path), path);
	catalog->count++;
	return 0;
}

int catalog_load(struct catalog *catalog)
{
	glob_t profiles;

	profile_list(&profiles);
	*catalog = (struct catalog){
		.entries = calloc(profiles.gl_pathc + 1, sizeof(*catalog->entries)),
	};

	int r = catalog->entries ? 0 : -ENOMEM;

	for (size_t i = 0; catalog->entries && i < profiles.gl_pathc; i++)
		if (!is_overridden(&profiles, i) && add_profile(catalog, profiles.gl_pathv[i]) < 0)
			r = -EINVAL;
	globfree(&profiles);
	return r;
}

void catalog_free(struct catalog *catalog)
{
	free(catalog->entries);
	*catalog = (struct catalog){ 0 };
}

int catalog_select(const struct catalog *catalog,
		   bool (*test)(const struct catalog_entry *entry, const void *context),
		   const void *context, struct catalog *selected)
{
	*selected = (struct catalog){
		.entries = calloc(catalog->count + 1, sizeof(*selected->entries)),
	};
	if (!selected->entries)
		return -ENOMEM;
	for (size_t i = 0; i < catalog->count; i++)
		if (test(&catalog->entries[i], context))
			selected->entries[selected->count++] = catalog->entries[i];
	return 0;
}

const struct catalog_entry *catalog_find(const struct catalog *catalog, const char *model)
{
	for (size_t i = 0; i < catalog->count; i++)
		if (strcmp(catalog->entries[i].panel.model, model) == 0)
			return &catalog->entries[i];
	return NULL;
}

bool catalog_entry_has_wiring(const struct catalog_entry *entry)
{
	return entry->wiring.bus[0] || entry->wiring.int_gpio[0] || entry->wiring.reset_gpio[0];
}

bool catalog_entry_fits_bus(const struct catalog_entry *entry, const char *bus)
{
	if (entry->wiring.bus[0])
		return bus_is_spi(entry->wiring.bus) == bus_is_spi(bus);
	return family_fits_bus(entry->family, bus);
}

bool catalog_entry_matches(const struct catalog_entry *entry, const struct chip_family *family,
			   const struct chip_geometry *reported)
{
	/* A resistive chip's range says nothing about the panel. */
	return entry->family == family && (!reported->size_x || family->is_resistive ||
					   (entry->geometry.size_x == reported->size_x &&
					    entry->geometry.size_y == reported->size_y));
}

const struct catalog_entry *catalog_unique_match(const struct catalog *catalog,
						 const struct chip_family *family,
						 const struct chip_geometry *reported)
{
	const struct catalog_entry *found = NULL;

	for (size_t i = 0; i < catalog->count; i++) {
		const struct catalog_entry *entry = &catalog->entries[i];

		if (!catalog_entry_matches(entry, family, reported) || entry->has_address ||
		    catalog_entry_has_wiring(entry) || family->is_resistive)
			continue;
		if (found)
			return NULL;
		found = entry;
	}
	return found;
}

static int model_width(const struct catalog *catalog)
{
	size_t width = strlen(MODEL_HEADING);

	for (size_t i = 0; i < catalog->count; i++)
		width = MAX(width, strlen(catalog->entries[i].panel.model));
	return (int)width;
}

void catalog_print(const struct catalog *catalog, FILE *out)
{
	const int width = model_width(catalog);

	term_print_line(out, ROW, width, MODEL_HEADING, "PROTOCOL", "RANGE", "FINGERS", "PANEL");
	for (size_t i = 0; i < catalog->count; i++) {
		const struct catalog_entry *entry = &catalog->entries[i];
		const struct chip_geometry *geometry = &entry->geometry;
		char range[CONFIG_NAME_SIZE] = "-";
		char fingers[CONFIG_NAME_SIZE] = "-";

		if (geometry->size_x && geometry->size_y)
			str_format(range, sizeof(range), "%dx%d", geometry->size_x,
				   geometry->size_y);
		if (geometry->contacts)
			str_format(fingers, sizeof(fingers), "%d", geometry->contacts);
		term_print_line(out, ROW, width, entry->panel.model, entry->family->name, range,
				fingers, entry->panel.description);
	}
}
