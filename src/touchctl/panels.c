/* touchctl panels */
#include "base/json.h"
#include "base/log.h"
#include "touchctl/catalog.h"
#include "touchctl/commands.h"

static void print_entry_json(const struct catalog_entry *entry, struct json *json)
{
	json_begin_object(json, NULL);
	json_string(json, "model", entry->panel.model);
	json_string(json, "part_number", entry->panel.part_number);
	json_string(json, "description", entry->panel.description);
	json_string(json, "shape", entry->panel.shape == SHAPE_ROUND ? "round" : "rectangle");
	json_string(json, "protocol", entry->family->name);
	json_integer(json, "size_x", entry->geometry.size_x);
	json_integer(json, "size_y", entry->geometry.size_y);
	json_integer(json, "contacts", entry->geometry.contacts);
	json_string(json, "file", entry->path);
	json_end_object(json);
}

static void print_json(const struct catalog *catalog)
{
	struct json json = { .out = stdout };

	json_begin_object(&json, NULL);
	json_begin_array(&json, "panels");
	for (size_t i = 0; i < catalog->count; i++)
		print_entry_json(&catalog->entries[i], &json);
	json_end_array(&json);
	json_end_object(&json);
}

enum exit_status run_panels(const struct touchctl_options *options)
{
	struct catalog catalog;
	enum exit_status status = catalog_load(&catalog) < 0 ? EXIT_CONFIG : EXIT_DONE;

	if (status == EXIT_DONE && !catalog.count) {
		log_error("there are no profiles in %s/panels; install touchd again", DATA_DIR);
		status = EXIT_FAILED;
	} else if (options->json) {
		print_json(&catalog);
	} else {
		catalog_print(&catalog, stdout);
	}
	catalog_free(&catalog);
	return status;
}
