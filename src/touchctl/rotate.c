/* touchctl rotate */
#include "base/cli.h"
#include "base/log.h"
#include "config/keys.h"
#include "touchctl/calibrate/fit.h"
#include "touchctl/changes.h"
#include "touchctl/commands.h"
#include "touchctl/save.h"

static int parse_degrees(const char *text, enum rotation *rotate, struct error *error)
{
	struct config_key key;

	config_find_key("axes", "rotate", &key);
	return key.setting->type->parse(key.setting, text, rotate, error);
}

static int rotate_and_save(struct config_edit *edit, const struct config *old, enum rotation rotate,
			   struct error *error)
{
	struct config turned = *old;
	struct changes changes;

	if (rotate != old->engine.axes.rotate)
		axes_set_rotation(&turned.engine.axes, rotate);
	changes_list(&changes, old, &turned);
	changes_log(&changes);

	const int r = changes_apply(&changes, edit, error);

	return r < 0 ? r : save_and_reload(edit, &turned, error);
}

enum exit_status run_rotate(const struct touchctl_options *options)
{
	struct config_edit *edit = NULL;
	enum rotation rotate = ROTATE_0;
	struct config config;
	struct error error;

	if (parse_degrees(options->words[0], &rotate, &error) < 0)
		return cli_usage_error("rotate: %s", error.text);
	if (config_load(&config, options->config, CONFIG_NEED_TOUCH) < 0)
		return EXIT_CONFIG;

	int r = save_check_access(config.path, &error);

	if (r >= 0)
		r = config_edit_open(&edit, config.path, &error);
	if (r >= 0)
		r = rotate_and_save(edit, &config, rotate, &error);
	config_edit_close(edit);
	if (r < 0)
		log_error("%s", error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}
