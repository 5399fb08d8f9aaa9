/* The questions about the panel: its model, or else its protocol, size and shape. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "config/keys.h"
#include "config/profile.h"
#include "config/values.h"
#include "touchctl/catalog-search.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/profile-notes.h"
#include "touchctl/setup/answers.h"
#include "touchctl/setup/questions-internal.h"

#define UNKNOWN_PANEL "unknown"
#define SEARCH_HINT "Words such as 'waveshare 3.5' search the profiles."

/* The old panel's keys would override the new profile, or be invalid for the new family. */
static int remove_old_panel_keys(struct setup_questions *questions)
{
	static const char *const keys[][2] = {
		{ "panel", "model" },	 { "panel", "shape" },	  { "touch", "protocol" },
		{ "touch", "address" },	 { "touch", "size-x" },	  { "touch", "size-y" },
		{ "touch", "contacts" }, { "touch", "width-mm" }, { "touch", "height-mm" },
		{ "touch", "range-x" },	 { "touch", "range-y" },  { "axes", "calibration" },
		{ "touch", "spi-hz" },
	};
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(keys); i++)
		r = questions_set(questions, keys[i][0], keys[i][1], NULL);
	for (struct config_key key = { 0 }; r >= 0 && config_next_key(&key);)
		if (key.section.family)
			r = questions_set(questions, key.section.name, key.setting->name, NULL);
	return r;
}

static const char *old_panel(const struct setup_questions *questions)
{
	const struct config *old = &questions->old;

	if (old->panel.model[0] || !old->engine.family)
		return old->panel.model;
	return old->engine.family->name;
}

static int set_panel(struct setup_questions *questions, const char *section, const char *key,
		     const char *name)
{
	if (strcmp(name, old_panel(questions)) == 0)
		return 0;

	const int r = remove_old_panel_keys(questions);

	questions->old.engine.chip.declared = (struct chip_geometry){ 0 };
	questions->old.panel.shape = SHAPE_RECTANGLE;
	questions->old_wiring_is_stale =
		questions->profile && catalog_entry_has_wiring(questions->profile);
	return r < 0 ? r : questions_set(questions, section, key, name);
}

static void show_profile(const struct catalog_entry *profile)
{
	char wiring[TERM_LINE_SIZE];

	profile_describe_wiring(&profile->wiring, wiring, sizeof(wiring));
	if (wiring[0])
		term_print_line(stderr, "The profile %s has this wiring: %s.", profile->panel.model,
				wiring);
	profile_notes_print(&profile->panel, stderr);
}

static int handle_model(struct setup_questions *questions, const char *reply)
{
	char name[CONFIG_NAME_SIZE];
	char path[PATH_MAX];

	if (profile_find(reply, path, &questions->error) < 0)
		return -ENOENT;
	profile_name(path, name);
	questions->profile = catalog_find(&questions->catalog, name);
	if (!questions->profile)
		return FAIL(&questions->error, -EINVAL,
			    "the profile %s has errors; fix it, or choose another", path);
	questions->family = questions->profile->family;
	show_profile(questions->profile);
	return set_panel(questions, "panel", "model", name);
}

static int handle_protocol(struct setup_questions *questions, const char *reply)
{
	if (config_check_value("touch", "protocol", reply, &questions->error) < 0)
		return -EINVAL;
	questions->family = chip_family_find(reply);
	return set_panel(questions, "touch", "protocol", questions->family->name);
}

/* Keeps the error of the search by name if nothing matches, as that suggests a spelling. */
static int show_matches(struct setup_questions *questions, const char *reply)
{
	struct catalog found;
	struct error error;
	const int r = catalog_search(&questions->catalog, reply, &found, &error);

	if (r >= 0) {
		catalog_print(&found, stderr);
		log_info("Type a model from the first column, or search again.");
	} else if (strchr(reply, ' ')) {
		questions->error = error;
	}
	catalog_free(&found);
	return r < 0 ? r : -EAGAIN;
}

static int handle_panel(struct setup_questions *questions, const char *reply)
{
	const struct chip_family *family = strchr(reply, ' ') ? NULL : family_of_chip(reply);

	if (chip_family_find(reply))
		return handle_protocol(questions, reply);

	const int r = handle_model(questions, reply);

	if (r != -ENOENT)
		return r;
	if (!family)
		return show_matches(questions, reply);
	log_info("That is a %s chip, so the protocol is %s.", family->title, family->name);
	return handle_protocol(questions, family->name);
}

static int handle_known_panel(struct setup_questions *questions, const char *reply)
{
	if (str_same_word(reply, UNKNOWN_PANEL) || answer_is_no_line(reply))
		return 0;
	return handle_panel(questions, reply);
}

/* A search would not find a HAT's wiring again, nor a chip that has no id. */
static const char *default_known_panel(const struct setup_questions *questions)
{
	const struct catalog_entry *profile =
		catalog_find(&questions->catalog, questions->old.panel.model);
	const struct chip_family *family = questions->old.engine.family;

	if ((profile && catalog_entry_has_wiring(profile)) || (family && !family->probe))
		return old_panel(questions);
	return UNKNOWN_PANEL;
}

int ask_known_panel(struct setup_questions *questions)
{
	const struct touchctl_options *options = questions->options;
	struct question question = {
		.text = "What is the panel's model, or its chip?",
		.flag = "model",
		.flag_value = options->model,
		.default_value = default_known_panel(questions),
		.handle = options->model ? handle_model : handle_known_panel,
		.hint = "To look for the chip on a bus, answer '" UNKNOWN_PANEL "'.",
	};

	if (options->protocol) {
		question.flag = "protocol";
		question.flag_value = options->protocol;
		question.handle = handle_protocol;
	}
	if (!questions_will_prompt(questions, question.flag_value))
		return questions_ask(questions, &question);
	/* Whoever names the bus wants it searched. */
	if (options->bus && strcmp(question.default_value, UNKNOWN_PANEL) == 0)
		return 0;
	log_info("A HAT's model brings its wiring. " SEARCH_HINT " For '" UNKNOWN_PANEL
		 "', setup looks for the chip.");
	return questions_ask(questions, &question);
}

static const char *default_panel(const struct setup_questions *questions)
{
	const struct scan_result *chip = &questions->found.chip;

	if (questions->found.old_panel_suspect)
		return "";
	if (!chip->match || chip->family == questions->old.engine.family)
		return old_panel(questions);

	const struct catalog_entry *match =
		catalog_unique_match(&questions->catalog, chip->family, &chip->identity.geometry);

	return match && chip->identity.geometry.size_x ? match->panel.model : chip->family->name;
}

static const struct chip_family *likely_family(const struct discovery *found)
{
	return found->chip.match ? found->chip.family : found->suspected_family;
}

static bool is_candidate(const struct catalog_entry *entry, const void *context)
{
	const struct setup_questions *questions = context;

	return entry->family == likely_family(&questions->found) &&
	       catalog_entry_fits_bus(entry, questions->bus);
}

static void print_panels(const struct setup_questions *questions)
{
	const struct chip_family *suspected_family = questions->found.suspected_family;
	char protocols[TERM_LINE_SIZE] = "";
	struct catalog candidates;

	for (size_t i = 0; chip_families[i]; i++)
		if (family_fits_bus(chip_families[i], questions->bus))
			str_append_item(protocols, sizeof(protocols), chip_families[i]->name);
	fputc('\n', stderr);
	catalog_select(&questions->catalog, is_candidate, questions, &candidates);
	if (candidates.count)
		catalog_print(&candidates, stderr);
	catalog_free(&candidates);
	log_info("Name a model. " SEARCH_HINT " For any other panel, name its protocol: %s.",
		 protocols);
	/*
	 * Do not make this family the default: pressing Enter would then send the bytes that the
	 * user has just declined, or drive a chip that nobody has identified.
	 */
	if (suspected_family && !questions->found.chip.match)
		log_info("If the chip that %s is the touch chip, answer '%s'.",
			 suspected_family->probe ? "was not probed" : "gave no id",
			 suspected_family->name);
}

int ask_panel(struct setup_questions *questions)
{
	if (setup_is_interactive(questions->options))
		print_panels(questions);
	return questions_ask(questions, &(struct question){
						.text = "Which panel is it?",
						.flag = "model",
						.default_value = default_panel(questions),
						.handle = handle_panel,
					});
}

static int set_size(struct setup_questions *questions, const char *key, int64_t size)
{
	char value[CONFIG_NAME_SIZE];

	str_format(value, sizeof(value), "%" PRId64, size);
	return questions_set(questions, "touch", key, value);
}

static int handle_size(struct setup_questions *questions, const char *reply)
{
	int64_t width = 0;
	int64_t height = 0;

	if (!answer_parse_size(reply, &width, &height))
		return FAIL(&questions->error, -EINVAL, "'%s' is not a size such as 800x480",
			    reply);

	const int r = set_size(questions, "size-x", width);

	return r < 0 ? r : set_size(questions, "size-y", height);
}

int ask_size(struct setup_questions *questions)
{
	const struct chip_geometry *old = &questions->old.engine.chip.declared;
	const struct chip_family *family = questions->profile ? NULL : questions->family;
	const bool known = old->size_x && old->size_y;
	char default_value[CONFIG_NAME_SIZE] = "";

	if (!questions->options->size && (!family || family->reports_size))
		return 0;
	/* Offer a guessed size only if calibration can follow and correct it. */
	if (known || setup_is_interactive(questions->options) || questions->options->calibrate)
		str_format(default_value, sizeof(default_value), "%dx%d",
			   known ? old->size_x : GUESSED_SIZE_X,
			   known ? old->size_y : GUESSED_SIZE_Y);
	return questions_ask(questions, &(struct question){
						.text = "What is its size in pixels? Calibration "
							"corrects a guess that is far off.",
						.flag = "size",
						.flag_value = questions->options->size,
						.default_value = default_value,
						.handle = handle_size,
					});
}

static const char *shape_name(enum panel_shape shape)
{
	return shape == SHAPE_ROUND ? "round" : "rectangle";
}

static int handle_shape(struct setup_questions *questions, const char *reply)
{
	enum panel_shape shape;

	if (!answer_parse_shape(reply, &shape))
		return FAIL(&questions->error, -EINVAL, "'%s' is not one of rectangle, round",
			    reply);
	return questions_set(questions, "panel", "shape", shape_name(shape));
}

int ask_shape(struct setup_questions *questions)
{
	if (!questions->options->shape && questions->profile)
		return 0;
	return questions_ask(questions,
			     &(struct question){
				     .text = "Is it a rectangle, or round?",
				     .flag = "shape",
				     .flag_value = questions->options->shape,
				     .default_value = shape_name(questions->old.panel.shape),
				     .handle = handle_shape,
			     });
}
