/* touchctl probe. With a bus, all of its output is a configuration file. */
#include <stdlib.h>

#include "base/cli.h"
#include "base/json.h"
#include "base/log.h"
#include "base/str.h"
#include "config/edit.h"
#include "config/syntax.h"
#include "touchctl/catalog.h"
#include "touchctl/commands.h"
#include "touchctl/probe/chip-search.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/term/prompt.h"

struct findings {
	struct search_spec spec;
	struct search search;
	struct catalog catalog;
	const struct sighting *chip; /* NULL if none was found */
};

static void print_key(FILE *out, const char *key, const char *value)
{
	char quoted[TALK_LINE_SIZE];

	ini_quote(value, quoted, sizeof(quoted));
	talk_line(out, "%s = %s", key, quoted);
}

static void print_candidates(const struct findings *findings, FILE *out)
{
	const struct sighting *chip = findings->chip;

	for (size_t i = 0; i < findings->catalog.count; i++) {
		const struct catalog_entry *entry = &findings->catalog.entries[i];

		if (!catalog_entry_fits(entry, chip->family, &chip->identity.geometry))
			continue;
		talk_line(out, "# If the panel is this one: %s", entry->panel.description);
		talk_line(out, "#model = %s", entry->panel.model);
	}
}

/* A family and a range are good evidence for a model. A family alone is not. */
static void print_panel(const struct findings *findings, FILE *out)
{
	const struct sighting *chip = findings->chip;
	const struct chip_geometry *reported = &chip->identity.geometry;
	const struct catalog_entry *fit =
		catalog_only_fit(&findings->catalog, chip->family, reported);

	fputs("\n[panel]\n", out);
	if (fit && reported->size_x) {
		talk_line(out, "# A guess from the chip and its range: %s", fit->panel.description);
		print_key(out, "model", fit->panel.model);
	} else {
		print_candidates(findings, out);
	}
	fputs("\n[touch]\n", out);
	print_key(out, "protocol", chip->family->name);
	if (reported->size_x)
		return;
	if (fit && !fit->geometry.size_x)
		fit = NULL;
	fputs("# A guess, as the chip does not tell. 'touchctl calibrate' measures it.\n", out);
	fprintf(out, "size-x = %d\nsize-y = %d\n", fit ? fit->geometry.size_x : GUESSED_SIZE_X,
		fit ? fit->geometry.size_y : GUESSED_SIZE_Y);
}

static void print_config(const struct findings *findings, FILE *out)
{
	print_panel(findings, out);
	print_key(out, "bus", findings->search.bus);
	if (findings->chip->address != findings->chip->family->address)
		fprintf(out, "address = 0x%02x\n", findings->chip->address);
	fputs("# Name the lines that are wired. 'touchctl probe' lists them.\n", out);
	fputs("#int-gpio = LINE\n", out);
	if (findings->spec.reset_gpio)
		print_key(out, "reset-gpio", findings->spec.reset_gpio);
	else
		fputs("#reset-gpio = LINE\n", out);
}

static void print_sighting_json(const struct sighting *sighting, struct json *json)
{
	static const char *const presences[] = {
		[PRESENCE_SILENT] = "silent",
		[PRESENCE_HELD] = "held",
		[PRESENCE_ANSWERS] = "unknown",
		[PRESENCE_UNASKED] = "unasked",
	};
	static const char *const matches[] = {
		[MATCH_POSSIBLE] = "possible",
		[MATCH_CERTAIN] = "certain",
	};
	const bool matched = sighting->match != MATCH_NONE;
	char text[TALK_LINE_SIZE];

	json_begin_object(json, NULL);
	str_format(text, sizeof(text), "0x%02x", sighting->address);
	json_string(json, "address", text);
	json_string(json, "result",
		    matched ? matches[sighting->match] : presences[sighting->presence]);
	json_string(json, "protocol", matched ? sighting->family->name : NULL);
	sighting_describe(sighting, text, sizeof(text));
	json_string(json, "text", text);
	json_end_object(json);
}

static void print_json(const struct findings *findings)
{
	struct json json = { .out = stdout };
	char *config = NULL;
	size_t length = 0;
	FILE *text = findings->chip ? open_memstream(&config, &length) : NULL;

	if (text) {
		print_config(findings, text);
		fclose(text);
	}
	json_begin_object(&json, NULL);
	json_string(&json, "bus", findings->search.bus);
	json_begin_array(&json, "addresses");
	for (size_t i = 0; i < findings->search.count; i++)
		print_sighting_json(&findings->search.sightings[i], &json);
	json_end_array(&json);
	json_string(&json, "config", config);
	json_end_object(&json);
	free(config);
}

static enum exit_status probe_bus(const struct search_spec *spec, bool json)
{
	struct findings findings = { .spec = *spec };
	struct error error;

	if (search_bus(&findings.search, spec, &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILED;
	}
	findings.chip = search_best(&findings.search);
	catalog_load(&findings.catalog);
	if (json) {
		print_json(&findings);
	} else {
		search_print(&findings.search, "# ", stdout);
		if (findings.chip)
			print_config(&findings, stdout);
	}
	catalog_free(&findings.catalog);
	fflush(stdout);
	if (findings.chip)
		return EXIT_DONE;
	search_explain_nothing(&findings.search, "add --reset-gpio", &error);
	log_error("%s", error.text);
	return EXIT_FAILED;
}

static enum exit_status list_devices(bool json)
{
	char first[NODE_PATH_SIZE];

	if (json) {
		inventory_print_json(stdout);
	} else {
		inventory_print_buses(stdout);
		inventory_print_gpio(stdout);
	}
	fflush(stdout);
	if (!inventory_count_buses(first))
		log_warning(NO_BUS_ADVICE);
	else if (!json)
		log_info("No bus was touched. To try the touch chips' addresses on one, add --bus "
			 "BUS. " SHARED_ADDRESSES);
	return EXIT_DONE;
}

enum exit_status run_probe(const struct request *request)
{
	const bool no_reset = !request->reset_gpio || str_same_word(request->reset_gpio, "none");
	const struct search_spec spec = {
		.bus = request->bus,
		.address = request->address,
		.reset_gpio = no_reset ? NULL : request->reset_gpio,
		.yes = request->yes,
	};
	const char *const keys[][2] = { { "bus", spec.bus },
					{ "address", spec.address },
					{ "reset-gpio", spec.reset_gpio } };
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (keys[i][1] && !spec.bus)
			return cli_misuse("--%s needs --bus", keys[i][0]);
		if (keys[i][1] && config_check_value("touch", keys[i][0], keys[i][1], &error) < 0)
			return cli_misuse("--%s: %s", keys[i][0], error.text);
	}
	return spec.bus ? probe_bus(&spec, request->json) : list_devices(request->json);
}
