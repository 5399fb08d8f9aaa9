/* The questions about the panel: its model, or else its protocol, size and shape. */
#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "config/keys.h"
#include "config/profile.h"
#include "config/values.h"
#include "touchctl/setup/questions-internal.h"

int search_for_chip(struct interview *interview)
{
	const struct request *request = interview->request;
	const struct search_spec spec = {
		.bus = interview->bus,
		.address = request->address,
		.reset_gpio = str_same_word(interview->reset_gpio, NO_LINE) ? NULL
									    : interview->reset_gpio,
		.yes = request->yes,
	};

	if (request->model || request->protocol)
		return 0;
	return discover_chip(&interview->found, spec, &interview->old, interview_is_spoken(request),
			     &interview->error);
}

/* What described another panel would override this one's profile, or be refused. */
static int forget_old_panel(struct interview *interview)
{
	static const char *const keys[][2] = {
		{ "panel", "model" },	 { "panel", "shape" },	  { "touch", "protocol" },
		{ "touch", "address" },	 { "touch", "size-x" },	  { "touch", "size-y" },
		{ "touch", "contacts" }, { "touch", "width-mm" }, { "touch", "height-mm" },
	};
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(keys); i++)
		r = interview_set(interview, keys[i][0], keys[i][1], NULL);
	for (struct config_key key = { 0 }; r >= 0 && config_next_key(&key);)
		if (key.section.family)
			r = interview_set(interview, key.section.name, key.setting->name, NULL);
	return r;
}

static const char *old_panel(const struct interview *interview)
{
	const struct config *old = &interview->old;

	if (old->panel.model[0] || !old->engine.family)
		return old->panel.model;
	return old->engine.family->name;
}

static int set_panel(struct interview *interview, const char *section, const char *key,
		     const char *name)
{
	if (strcmp(name, old_panel(interview)) == 0)
		return 0;

	const int r = forget_old_panel(interview);

	interview->old.engine.chip.declared = (struct chip_geometry){ 0 };
	interview->old.panel.shape = SHAPE_RECTANGLE;
	return r < 0 ? r : interview_set(interview, section, key, name);
}

static int take_model(struct interview *interview, const char *reply)
{
	char name[CONFIG_NAME_SIZE];
	char path[PATH_MAX];

	if (profile_find(reply, path, &interview->error) < 0)
		return -ENOENT;
	profile_name(path, name);
	return set_panel(interview, "panel", "model", name);
}

static int take_protocol(struct interview *interview, const char *reply)
{
	if (config_check_value("touch", "protocol", reply, &interview->error) < 0)
		return -EINVAL;
	interview->bare_family = chip_family_find(reply);
	return set_panel(interview, "touch", "protocol", interview->bare_family->name);
}

static int take_panel(struct interview *interview, const char *reply)
{
	const struct chip_family *maker = family_of_chip(reply);

	if (chip_family_find(reply))
		return take_protocol(interview, reply);

	const int r = take_model(interview, reply);

	if (r != -ENOENT || !maker)
		return r;
	log_info("That is a %s chip, so the protocol is %s.", maker->title, maker->name);
	return take_protocol(interview, maker->name);
}

static const char *usual_panel(const struct interview *interview)
{
	const struct sighting *chip = &interview->found.chip;

	if (interview->found.doubts_old_panel)
		return "";
	if (!chip->match || chip->family == interview->old.engine.family)
		return old_panel(interview);

	const struct catalog_entry *fit =
		catalog_only_fit(&interview->catalog, chip->family, &chip->identity.geometry);

	return fit && chip->identity.geometry.size_x ? fit->panel.model : chip->family->name;
}

static void print_panels(const struct interview *interview)
{
	const struct chip_family *suspected = interview->found.suspected;
	char protocols[TALK_LINE_SIZE] = "";

	for (size_t i = 0; chip_families[i]; i++)
		str_append_item(protocols, sizeof(protocols), chip_families[i]->name);
	fputc('\n', stderr);
	catalog_print(&interview->catalog, stderr);
	log_info("For any other panel, name its protocol: %s.", protocols);
	/* It is not the usual answer, or Enter would send what the user has just declined. */
	if (suspected)
		log_info("If the chip that was not asked is the panel's, answer '%s'.",
			 suspected->name);
}

int ask_panel(struct interview *interview)
{
	const struct request *request = interview->request;

	if (request->model)
		return interview_ask(interview, &(struct question){ "", "model", request->model, "",
								    take_model });
	if (request->protocol)
		return interview_ask(
			interview,
			&(struct question){ "", "protocol", request->protocol, "", take_protocol });
	if (interview_is_spoken(request))
		print_panels(interview);
	return interview_ask(interview, &(struct question){ "Which panel is it?", "model", NULL,
							    usual_panel(interview), take_panel });
}

static int take_size(struct interview *interview, const char *reply)
{
	char width[TALK_LINE_SIZE];

	str_copy(width, sizeof(width), reply);

	char *cross = strpbrk(width, "xX");

	if (!cross)
		return FAIL(&interview->error, -EINVAL, "'%s' is not a size such as 800x480",
			    reply);
	*cross = '\0';

	const int r = interview_set(interview, "touch", "size-x", str_trim(width));

	return r < 0 ? r : interview_set(interview, "touch", "size-y", str_trim(cross + 1));
}

int ask_size(struct interview *interview)
{
	const struct chip_geometry *old = &interview->old.engine.chip.declared;
	const struct chip_family *family = interview->bare_family;
	const bool known = old->size_x && old->size_y;
	char usual[CONFIG_NAME_SIZE] = "";

	if (!interview->request->size && (!family || family->reports_size))
		return 0;
	/* Only where calibration can follow, to put the guess right. */
	if (known || interview_is_spoken(interview->request) || interview->request->calibrate)
		str_format(usual, sizeof(usual), "%dx%d", known ? old->size_x : GUESSED_SIZE_X,
			   known ? old->size_y : GUESSED_SIZE_Y);
	return interview_ask(interview,
			     &(struct question){ "What is its range? Calibration corrects a guess.",
						 "size", interview->request->size, usual,
						 take_size });
}

static int take_shape(struct interview *interview, const char *reply)
{
	return interview_set(interview, "panel", "shape", reply);
}

int ask_shape(struct interview *interview)
{
	const bool round = interview->old.panel.shape == SHAPE_ROUND;

	if (!interview->request->shape && !interview->bare_family)
		return 0;
	return interview_ask(interview,
			     &(struct question){ "Is it a rectangle, or round?", "shape",
						 interview->request->shape,
						 round ? "round" : "rectangle", take_shape });
}
