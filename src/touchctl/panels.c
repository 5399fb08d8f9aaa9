/* touchctl panels */
#include "base/json.h"
#include "base/log.h"
#include "base/str.h"
#include "touchctl/catalog-search.h"
#include "touchctl/commands.h"
#include "touchctl/profile-notes.h"
#include "touchctl/term/prompt.h"

static void add_if_given(struct json *json, const char *key, const char *text)
{
	json_string(json, key, text[0] ? text : NULL);
}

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
	add_if_given(json, "bus", entry->wiring.bus);
	add_if_given(json, "int_gpio", entry->wiring.int_gpio);
	add_if_given(json, "reset_gpio", entry->wiring.reset_gpio);
	add_if_given(json, "config_txt", entry->panel.config_txt);
	add_if_given(json, "config_note", entry->panel.config_note);
	add_if_given(json, "kernel_driver", entry->panel.kernel_driver);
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

static void print_details(const struct catalog_entry *entry)
{
	char wiring[TERM_LINE_SIZE];

	profile_describe_wiring(&entry->wiring, wiring, sizeof(wiring));
	putchar('\n');
	term_print_line(stdout, "Profile: %s", entry->path);
	if (wiring[0])
		term_print_line(stdout, "Wiring: %s", wiring);
	profile_notes_print(&entry->panel, stdout);
}

static enum exit_status search(const struct catalog *catalog,
			       const struct touchctl_options *options)
{
	char text[TERM_LINE_SIZE] = "";
	struct catalog found;
	struct error error;

	for (const char *const *word = options->words; *word; word++)
		str_append(text, sizeof(text), "%s%s", text[0] ? " " : "", *word);

	const int r = catalog_search(catalog, text, &found, &error);

	if (options->json)
		print_json(&found);
	else if (found.count)
		catalog_print(&found, stdout);
	if (!options->json && found.count == 1)
		print_details(&found.entries[0]);
	fflush(stdout);
	if (r < 0)
		log_error("%s", error.text);
	else if (!options->json && found.count > 1)
		log_info("'touchctl panels MODEL' shows what one of them needs.");
	catalog_free(&found);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

enum exit_status run_panels(const struct touchctl_options *options)
{
	struct catalog catalog;
	enum exit_status status = catalog_load(&catalog) < 0 ? EXIT_CONFIG : EXIT_DONE;

	if (status == EXIT_DONE && !catalog.count) {
		log_error("there are no profiles in %s/panels; install touchd again", DATA_DIR);
		status = EXIT_FAILED;
	} else if (options->words[0]) {
		const enum exit_status searched = search(&catalog, options);

		if (status == EXIT_DONE)
			status = searched;
	} else if (options->json) {
		print_json(&catalog);
	} else {
		catalog_print(&catalog, stdout);
	}
	catalog_free(&catalog);
	return status;
}
