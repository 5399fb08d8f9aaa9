/* The check of a daemon that runs: those after it would otherwise judge a file that it ignores. */
#include <string.h>

#include "control/client.h"
#include "touchctl/doctor/check.h"

/* Finds a setting of `these` that `those` lack, or have with another value. */
static bool find_unmatched(const struct reply *these, const struct reply *those,
			   struct reply_item *setting)
{
	struct reply_item twin = { 0 };

	for (setting->next = 0; reply_next(these, setting);)
		if (!reply_find(those, setting->key, &twin) ||
		    strcmp(setting->value, twin.value) != 0)
			return true;
	return false;
}

static const char *same_config(const struct exam *exam)
{
	return exam->config_name ? " with the same --config" : "";
}

static enum outcome compare_settings(struct exam *exam)
{
	struct reply loaded = { 0 };
	struct reply in_file = { 0 };
	struct reply_item changed = { 0 };
	struct error error;

	if (client_ask(exam->config.path, (const char *const[]){ CONTROL_LOADED, NULL }, &loaded,
		       &error) < 0)
		return exam_finds(exam, OUTCOME_WARNING,
				  "touchd does not tell its settings, so it may be of an older "
				  "version; restart it");
	config_list(&exam->config, &in_file);
	if (find_unmatched(&in_file, &loaded, &changed) ||
	    find_unmatched(&loaded, &in_file, &changed))
		return exam_finds(exam, OUTCOME_FAILED,
				  "touchd runs an older configuration than the file (%s differs); "
				  "run 'touchctl reload'%s",
				  changed.key, same_config(exam));
	return exam_finds(exam, OUTCOME_OK, "touchd has loaded the file's settings");
}

/* The state was asked for before the doctor's own sweep, which inhibits touch too. */
enum outcome check_daemon(struct exam *exam)
{
	if (!exam->daemon.runs)
		return exam_finds(exam, OUTCOME_SKIPPED, "none runs with this file");
	if (exam->daemon.inhibited)
		return exam_finds(exam, OUTCOME_FAILED,
				  "touch is inhibited; run 'touchctl inhibit off'%s, or end any "
				  "calibration that is under way",
				  same_config(exam));
	return compare_settings(exam);
}
