/* touchctl calibrate */
#include "touchctl/calibrate/calibrate.h"

#include <stdlib.h>
#include <string.h>

#include "base/cli.h"
#include "base/json.h"
#include "base/log.h"
#include "base/str.h"
#include "config/keys.h"
#include "touchctl/calibrate/press.h"
#include "touchctl/observer.h"
#include "touchctl/save.h"
#include "touchctl/term/canvas.h"

enum {
	DIAGRAM_COLUMNS = 24,
	DIAGRAM_ROWS = 7,
	/*
	 * Two touches count as the same place if their distance, in chip units, is less than
	 * SAME_PLACE_MIN plus (x + y) / SAME_PLACE_DIVISOR.
	 */
	SAME_PLACE_MIN = 16,
	SAME_PLACE_DIVISOR = 16,
	PERCENT = 100,
};

#define DIAGRAM_ASPECT (5.0 / 3)

/* The configuration keys that calibration can change. */
static const char *const fitted_keys[][2] = {
	{ "touch", "size-x" },	{ "touch", "size-y" },	{ "touch", "range-x" },
	{ "touch", "range-y" }, { "axes", "invert-x" }, { "axes", "invert-y" },
	{ "axes", "swap-xy" },	{ "axes", "rotate" },	{ "axes", "calibration" },
};

struct change {
	const char *section;
	const char *key;
	char value[SETTING_TEXT_SIZE];
};

struct calibration {
	const struct touchctl_options *options;
	struct config config;
	struct observer observer;
	const struct target *targets;
	struct point touches[FIT_TOUCHES + 1];
	struct fit fit;
	struct change changes[ARRAY_SIZE(fitted_keys)];
	size_t change_count;
};

static void draw_target(const struct calibration *calibration, size_t index)
{
	const struct canvas_style style = { term_has_unicode(), term_has_colour(stderr) };
	const bool round = calibration->config.panel.shape == SHAPE_ROUND;
	struct canvas canvas;

	canvas_init(&canvas, DIAGRAM_COLUMNS, DIAGRAM_ROWS, round ? 1 : DIAGRAM_ASPECT);
	canvas_outline(&canvas, round);
	canvas_mark(&canvas, calibration->targets[index].position, (char)('1' + index),
		    COLOUR_CYAN);
	for (int row = 0; row < canvas.rows; row++) {
		fputs("\n    ", stderr);
		canvas_print_row(&canvas, row, style, stderr);
	}
	fputc('\n', stderr);
}

static bool is_same_place(struct point a, struct point b)
{
	const int32_t tolerance = SAME_PLACE_MIN + (a.x + a.y) / SAME_PLACE_DIVISOR;

	return abs(a.x - b.x) + abs(a.y - b.y) < tolerance;
}

static int ask_for_touch(struct calibration *calibration, size_t index, struct error *error)
{
	const usec_t deadline = clock_now() + calibration->options->timeout;
	struct point *touch = &calibration->touches[index];

	if (prompt_available())
		draw_target(calibration, index);
	log_info("%zu of %d: %s %s.", index + 1, FIT_TOUCHES + 1,
		 index < FIT_TOUCHES ? "touch" : "as a check, touch",
		 calibration->targets[index].name);
	for (;;) {
		struct press press = { 0 };
		const int r = observer_read_reports(&calibration->observer, press_handle_report,
						    &press, deadline, error);

		if (r == -ETIMEDOUT)
			return FAIL(error, r,
				    "timed out waiting for a touch; 'touchctl doctor' looks for "
				    "the cause");
		if (r < 0)
			return r;
		*touch = press_point(&press);
		if (press.multi_touch)
			log_info("That was more than one finger. Try again.");
		else if (index && is_same_place(touch[-1], *touch))
			log_info("That is the same place as before. Try again.");
		else
			return 0;
	}
}

/* If not, size-x and size-y are the range. */
static bool range_is_separate(const struct calibration *calibration)
{
	const struct chip_geometry *range = &calibration->config.engine.chip.range;

	return calibration->observer.status.identity.geometry.size_x || range->size_x ||
	       range->size_y;
}

static int solve(struct calibration *calibration, struct error *error)
{
	calibration->fit = (struct fit){
		.range = calibration->observer.status.range,
		.range_is_fixed = range_is_separate(calibration),
		.axes = calibration->config.engine.axes,
	};
	return fit_solve(&calibration->fit, calibration->targets, calibration->touches, error);
}

static int verify(struct calibration *calibration, struct error *error)
{
	const struct target *target = &calibration->targets[FIT_TOUCHES];
	const struct point *touch = &calibration->touches[FIT_TOUCHES];
	const int r = ask_for_touch(calibration, FIT_TOUCHES, error);

	if (r < 0 || fit_hits(&calibration->fit, *touch, target))
		return r;

	const struct position position = fit_apply(&calibration->fit, *touch);

	return FAIL(error, -EINVAL,
		    "the check landed %.0f%% across and %.0f%% down, and not at %.0f%% and %.0f%%; "
		    "try again",
		    position.x * PERCENT, position.y * PERCENT, target->position.x * PERCENT,
		    target->position.y * PERCENT);
}

static int measure(struct calibration *calibration, struct error *error)
{
	int r = observer_open(&calibration->observer, &calibration->config, FEED_MUTE, error);

	if (r < 0)
		return r;
	r = observer_wait_for_chip(&calibration->observer, error);
	if (r == -ETIMEDOUT)
		error_set(error, "%s; 'touchctl doctor' looks for the cause", error->text);
	if (r >= 0)
		log_info("Hold the panel in its normal orientation. Touch each place with one "
			 "finger, at the very edge of the picture. Other programs do not receive "
			 "these touches.");
	for (size_t i = 0; r >= 0 && i < FIT_TOUCHES; i++)
		r = ask_for_touch(calibration, i, error);
	if (r >= 0)
		r = solve(calibration, error);
	if (r >= 0)
		r = verify(calibration, error);
	observer_close(&calibration->observer);
	return r;
}

static void format_key(const struct config *config, const struct config_key *key,
		       char out[static SETTING_TEXT_SIZE])
{
	key->setting->type->format(key->setting, (const char *)config + config_key_offset(key), out,
				   SETTING_TEXT_SIZE);
}

static bool key_differs(const struct config *a, const struct config *b, const char *section,
			const char *name)
{
	char value_a[SETTING_TEXT_SIZE];
	char value_b[SETTING_TEXT_SIZE];
	struct config_key key;

	config_find_key(section, name, &key);
	format_key(a, &key, value_a);
	format_key(b, &key, value_b);
	return strcmp(value_a, value_b) != 0;
}

static void list_changes(struct calibration *calibration)
{
	const struct config *current = &calibration->config;
	const struct chip_geometry *range = &calibration->fit.range;
	const struct chip_geometry *old_range = &calibration->observer.status.range;
	struct config fitted = *current;
	bool axes_change = false;

	fitted.engine.axes = calibration->fit.axes;
	if (!range_is_separate(calibration))
		fitted.engine.chip.declared = *range;
	else if (range->size_x != old_range->size_x || range->size_y != old_range->size_y)
		fitted.engine.chip.range = *range;
	for (size_t i = 0; i < ARRAY_SIZE(fitted_keys); i++)
		if (strcmp(fitted_keys[i][0], "axes") == 0)
			axes_change |= key_differs(current, &fitted, "axes", fitted_keys[i][1]);
	for (size_t i = 0; i < ARRAY_SIZE(fitted_keys); i++) {
		struct change change = { .section = fitted_keys[i][0], .key = fitted_keys[i][1] };
		/*
		 * One [axes] key in the user's file turns off all of the profile's, so copy them.
		 */
		const bool copy =
			axes_change && strcmp(change.section, "axes") == 0 &&
			config_origin_of(current, "axes", change.key).source == SOURCE_PROFILE;
		struct config_key key;

		config_find_key(change.section, change.key, &key);
		format_key(&fitted, &key, change.value);
		if (copy || key_differs(current, &fitted, change.section, change.key))
			calibration->changes[calibration->change_count++] = change;
	}
}

static void print_changes(const struct calibration *calibration)
{
	const char *section = "";

	for (size_t i = 0; i < calibration->change_count; i++) {
		const struct change *change = &calibration->changes[i];

		if (strcmp(section, change->section) != 0)
			printf("[%s]\n", change->section);
		section = change->section;
		printf("%s = %s\n", change->key, change->value);
	}
	fflush(stdout);
}

static void print_json(const struct calibration *calibration, bool saved)
{
	struct json json = { .out = stdout };

	json_begin_object(&json, NULL);
	json_string(&json, "file", calibration->config.path);
	json_begin_array(&json, "changes");
	for (size_t i = 0; i < calibration->change_count; i++) {
		json_begin_object(&json, NULL);
		json_string(&json, "section", calibration->changes[i].section);
		json_string(&json, "key", calibration->changes[i].key);
		json_string(&json, "value", calibration->changes[i].value);
		json_end_object(&json);
	}
	json_end_array(&json);
	json_bool(&json, "saved", saved);
	json_end_object(&json);
}

/* Returns 1 if the changes were saved, 0 if they were not, or a negative errno. */
static int offer_to_save(struct calibration *calibration, struct config_edit *edit,
			 struct error *error)
{
	const struct touchctl_options *options = calibration->options;
	int r = 0;

	log_info(calibration->change_count ? "The check passed. These settings are needed:"
					   : "The check passed. The axes are right as they are.");
	if (!options->json)
		print_changes(calibration);
	if (!calibration->change_count || options->dry_run ||
	    !(options->yes || prompt_confirm("Save them?", true)))
		return 0;
	for (size_t i = 0; r >= 0 && i < calibration->change_count; i++) {
		const struct change *change = &calibration->changes[i];

		r = config_edit_set(edit, change->section, change->key, change->value, error);
	}
	if (r >= 0)
		r = save_and_reload(edit, &calibration->config, error);
	return r < 0 ? r : 1;
}

enum exit_status calibrate(struct config_edit *edit, const struct touchctl_options *options)
{
	struct calibration calibration = { .options = options };
	struct error error;

	if (config_edit_read(edit, &calibration.config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;
	calibration.targets = fit_targets(calibration.config.panel.shape);

	int r = options->dry_run ? 0 : save_check_access(calibration.config.path, &error);

	if (r >= 0)
		r = measure(&calibration, &error);
	if (r >= 0) {
		list_changes(&calibration);
		r = offer_to_save(&calibration, edit, &error);
	}
	if (r < 0)
		log_error("%s", error.text);
	else if (options->json)
		print_json(&calibration, r > 0);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

enum exit_status run_calibrate(const struct touchctl_options *options)
{
	struct config_edit *edit = NULL;
	struct config config;
	struct error error;

	if (!options->yes && !options->dry_run && !prompt_available())
		return cli_usage_error("there is no terminal to ask whether to save; add --yes or "
				       "--dry-run");
	if (config_load(&config, options->config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;
	if (config_edit_open(&edit, config.path, &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILED;
	}

	const enum exit_status status = calibrate(edit, options);

	config_edit_close(edit);
	return status;
}
