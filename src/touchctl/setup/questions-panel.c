/* The questions about the panel: its model, or else its protocol, size and shape. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "config/keys.h"
#include "config/profile.h"
#include "config/values.h"
#include "touchctl/setup/answers.h"
#include "touchctl/setup/questions-internal.h"

/* The old panel's keys would override the new profile, or be invalid for the new family. */
static int remove_old_panel_keys(struct setup_questions *questions)
{
	static const char *const keys[][2] = {
		{ "panel", "model" },	 { "panel", "shape" },	  { "touch", "protocol" },
		{ "touch", "address" },	 { "touch", "size-x" },	  { "touch", "size-y" },
		{ "touch", "contacts" }, { "touch", "width-mm" }, { "touch", "height-mm" },
		{ "touch", "range-x" },	 { "touch", "range-y" },  { "axes", "calibration" },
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
	return r < 0 ? r : questions_set(questions, section, key, name);
}

static int handle_model(struct setup_questions *questions, const char *reply)
{
	char name[CONFIG_NAME_SIZE];
	char path[PATH_MAX];

	if (profile_find(reply, path, &questions->error) < 0)
		return -ENOENT;
	profile_name(path, name);
	return set_panel(questions, "panel", "model", name);
}

static int handle_protocol(struct setup_questions *questions, const char *reply)
{
	if (config_check_value("touch", "protocol", reply, &questions->error) < 0)
		return -EINVAL;
	questions->family_without_profile = chip_family_find(reply);
	return set_panel(questions, "touch", "protocol", questions->family_without_profile->name);
}

static int handle_panel(struct setup_questions *questions, const char *reply)
{
	const struct chip_family *family = family_of_chip(reply);

	if (chip_family_find(reply))
		return handle_protocol(questions, reply);

	const int r = handle_model(questions, reply);

	if (r != -ENOENT || !family)
		return r;
	log_info("That is a %s chip, so the protocol is %s.", family->title, family->name);
	return handle_protocol(questions, family->name);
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

static void print_panels(const struct setup_questions *questions)
{
	const struct chip_family *suspected_family = questions->found.suspected_family;
	char protocols[TERM_LINE_SIZE] = "";

	for (size_t i = 0; chip_families[i]; i++)
		str_append_item(protocols, sizeof(protocols), chip_families[i]->name);
	fputc('\n', stderr);
	catalog_print(&questions->catalog, stderr);
	log_info("For any other panel, name its protocol: %s.", protocols);
	/*
	 * Do not make this family the default: pressing Enter would then send the bytes that the
	 * user has just declined.
	 */
	if (suspected_family)
		log_info("If the chip that was not probed is the touch chip, answer '%s'.",
			 suspected_family->name);
}

int ask_panel(struct setup_questions *questions)
{
	const struct touchctl_options *options = questions->options;
	struct question question = {
		.text = "Which panel is it?",
		.flag = "model",
		.flag_value = options->model,
		.default_value = default_panel(questions),
		.handle = options->model ? handle_model : handle_panel,
	};

	if (options->protocol) {
		question.flag = "protocol";
		question.flag_value = options->protocol;
		question.handle = handle_protocol;
	}
	if (questions_will_prompt(questions, question.flag_value))
		print_panels(questions);
	return questions_ask(questions, &question);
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
	const struct chip_family *family = questions->family_without_profile;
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
	if (!questions->options->shape && !questions->family_without_profile)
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
