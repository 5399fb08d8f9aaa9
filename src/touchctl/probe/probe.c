/* touchctl probe. With --bus, the whole output is a valid configuration file. */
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
#include "touchctl/probe/spi-advice.h"
#include "touchctl/profile-notes.h"
#include "touchctl/setup/answers.h"
#include "touchctl/term/prompt.h"

struct probe_results {
	struct chip_search_spec spec;
	struct chip_search search;
	struct catalog catalog;
	const struct scan_result *chip; /* NULL if none was found */
};

static void print_key(FILE *out, const char *key, const char *value)
{
	char quoted[TERM_LINE_SIZE];

	ini_quote(value, quoted, sizeof(quoted));
	term_print_line(out, "%s = %s", key, quoted);
}

static void print_candidates(const struct probe_results *probe, FILE *out)
{
	const struct scan_result *chip = probe->chip;

	for (size_t i = 0; i < probe->catalog.count; i++) {
		const struct catalog_entry *entry = &probe->catalog.entries[i];
		char wiring[TERM_LINE_SIZE];

		if (!catalog_entry_matches(entry, chip->family, &chip->identity.geometry) ||
		    !catalog_entry_fits_bus(entry, probe->search.bus))
			continue;
		profile_describe_wiring(&entry->wiring, wiring, sizeof(wiring));
		term_print_line(out, "# If the panel is this one: %s", entry->panel.description);
		if (wiring[0])
			term_print_line(out, "# That model also names its wiring: %s", wiring);
		term_print_line(out, "#model = %s", entry->panel.model);
	}
}

/*
 * Sets `model` only if both the family and the range reported by the chip match one profile.
 * Otherwise the candidates are printed as comments.
 */
static void print_panel(const struct probe_results *probe, FILE *out)
{
	const struct scan_result *chip = probe->chip;
	const struct chip_geometry *reported = &chip->identity.geometry;
	const struct catalog_entry *match =
		catalog_unique_match(&probe->catalog, chip->family, reported);

	fputs("\n[panel]\n", out);
	if (match && reported->size_x) {
		term_print_line(out, "# A guess from the chip and its range: %s",
				match->panel.description);
		print_key(out, "model", match->panel.model);
	} else {
		print_candidates(probe, out);
	}
	fputs("\n[touch]\n", out);
	print_key(out, "protocol", chip->family->name);
	if (chip->family->is_resistive)
		fputs("# The panel is resistive, so it needs 'touchctl calibrate'.\n", out);
	if (reported->size_x || chip->family->reports_size)
		return;
	if (match && !match->geometry.size_x)
		match = NULL;
	fputs("# A guess, as the chip does not report it. 'touchctl calibrate' measures it.\n",
	      out);
	fprintf(out, "size-x = %d\nsize-y = %d\n", match ? match->geometry.size_x : GUESSED_SIZE_X,
		match ? match->geometry.size_y : GUESSED_SIZE_Y);
}

static void print_config(const struct probe_results *probe, FILE *out)
{
	char bus[NODE_PATH_SIZE];

	print_panel(probe, out);
	i2c_stable_bus_name(probe->search.bus, bus);
	print_key(out, "bus", bus);
	if (chip_search_needs_address(&probe->search))
		fprintf(out, "address = 0x%02x\n", probe->chip->address);
	fputs("# Name the lines that are wired. 'touchctl probe' lists them.\n", out);
	fputs("#int-gpio = LINE\n", out);
	if (!probe->chip->family->reset)
		return;
	if (probe->spec.reset_gpio && chip_search_reset_is_usable(&probe->search))
		print_key(out, "reset-gpio", probe->spec.reset_gpio);
	else
		fputs("#reset-gpio = LINE\n", out);
}

static void print_result_json(const struct scan_result *result, struct json *json)
{
	static const char *const statuses[] = {
		[SCAN_NO_RESPONSE] = "silent", [SCAN_BUSY] = "held",
		[SCAN_TIMEOUT] = "timeout",    [SCAN_RESPONDS] = "unknown",
		[SCAN_NOT_PROBED] = "unasked",
	};
	static const char *const matches[] = {
		[MATCH_POSSIBLE] = "possible",
		[MATCH_CERTAIN] = "certain",
	};
	const bool matched = result->match != MATCH_NONE;
	char text[TERM_LINE_SIZE];

	json_begin_object(json, NULL);
	str_format(text, sizeof(text), "0x%02x", result->address);
	json_string(json, "address", result->address ? text : NULL);
	json_string(json, "result", matched ? matches[result->match] : statuses[result->status]);
	json_string(json, "protocol", matched ? result->family->name : NULL);
	scan_result_describe(result, text, sizeof(text));
	json_string(json, "text", text);
	json_end_object(json);
}

static void print_json(const struct probe_results *probe)
{
	struct json json = { .out = stdout };
	char *config = NULL;
	size_t length = 0;
	FILE *text = probe->chip ? open_memstream(&config, &length) : NULL;

	if (text) {
		print_config(probe, text);
		fclose(text);
	}
	json_begin_object(&json, NULL);
	json_string(&json, "bus", probe->search.bus);
	json_begin_array(&json, "addresses");
	for (size_t i = 0; i < probe->search.count; i++)
		print_result_json(&probe->search.results[i], &json);
	json_end_array(&json);
	json_string(&json, "config", config);
	json_end_object(&json);
	free(config);
}

static enum exit_status probe_bus(const struct chip_search_spec *spec, bool json)
{
	struct probe_results probe = { .spec = *spec };
	struct error error;

	catalog_load(&probe.catalog);
	probe.spec.catalog = &probe.catalog;
	if (chip_search_run(&probe.search, &probe.spec, &error) < 0) {
		catalog_free(&probe.catalog);
		log_error("%s", error.text);
		return EXIT_FAILED;
	}
	probe.chip = chip_search_best(&probe.search);
	if (json) {
		print_json(&probe);
	} else {
		chip_search_print(&probe.search, "# ", stdout);
		if (probe.chip)
			print_config(&probe, stdout);
	}
	catalog_free(&probe.catalog);
	fflush(stdout);
	if (probe.chip)
		return EXIT_DONE;
	chip_search_explain_failure(&probe.search, "add --reset-gpio", &error);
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
		log_info("No bus was scanned. To try the touch chips' addresses on one, add --bus "
			 "BUS. " SHARED_ADDRESS_WARNING);
	return EXIT_DONE;
}

enum exit_status run_probe(const struct touchctl_options *options)
{
	const bool no_reset = !options->reset_gpio || answer_is_no_line(options->reset_gpio);
	const struct chip_search_spec spec = {
		.bus = options->bus,
		.address = options->address,
		.reset_gpio = no_reset ? NULL : options->reset_gpio,
		.yes = options->yes,
	};
	const char *const keys[][2] = { { "bus", spec.bus },
					{ "address", spec.address },
					{ "reset-gpio", spec.reset_gpio } };
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (keys[i][1] && !spec.bus)
			return cli_usage_error("--%s needs --bus", keys[i][0]);
		if (keys[i][1] && config_check_value("touch", keys[i][0], keys[i][1], &error) < 0)
			return cli_usage_error("--%s: %s", keys[i][0], error.text);
	}
	if (spec.address && bus_is_spi(spec.bus))
		return cli_usage_error("--address does not go with an SPI bus; leave it out");
	return spec.bus ? probe_bus(&spec, options->json) : list_devices(options->json);
}
