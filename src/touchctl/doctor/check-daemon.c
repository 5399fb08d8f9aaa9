/*
 * Doctor check that a running daemon has loaded the current configuration file. If it has not, the
 * later checks would test settings that are not in use.
 */
#include <string.h>

#include "control/client.h"
#include "touchctl/doctor/check.h"

/* Finds an item of `settings` that is missing from `others` or has another value there. */
static bool find_unmatched(const struct reply *settings, const struct reply *others,
			   struct reply_item *setting)
{
	struct reply_item other = { 0 };

	for (setting->next = 0; reply_next(settings, setting);)
		if (!reply_find(others, setting->key, &other) ||
		    strcmp(setting->value, other.value) != 0)
			return true;
	return false;
}

static const char *config_hint(const struct doctor *doctor)
{
	return doctor->config_name ? " with the same --config" : "";
}

static enum check_result compare_settings(struct doctor *doctor)
{
	struct reply loaded = { 0 };
	struct reply in_file = { 0 };
	struct reply_item changed = { 0 };
	struct error error;

	if (client_call(doctor->config.path, (const char *const[]){ CONTROL_LOADED, NULL }, &loaded,
			&error) < 0)
		return doctor_report(doctor, RESULT_WARNING,
				     "touchd does not report its settings, so it may be an older "
				     "version; restart it");
	config_list(&doctor->config, &in_file);
	if (find_unmatched(&in_file, &loaded, &changed) ||
	    find_unmatched(&loaded, &in_file, &changed))
		return doctor_report(
			doctor, RESULT_FAILED,
			"touchd runs an older configuration than the file (%s differs); "
			"run 'touchctl reload'%s",
			changed.key, config_hint(doctor));
	return doctor_report(doctor, RESULT_OK, "touchd has loaded the file's settings");
}

/*
 * Uses the state that check_permissions() queried. A query made later could see the doctor's own
 * touch checks, which also inhibit touch.
 */
enum check_result check_daemon(struct doctor *doctor)
{
	if (!doctor->daemon.running)
		return doctor_report(doctor, RESULT_SKIPPED,
				     "touchd is not running with this file");
	if (doctor->daemon.inhibited)
		return doctor_report(doctor, RESULT_FAILED,
				     "touch is inhibited; run 'touchctl inhibit off'%s, or end any "
				     "calibration that is under way",
				     config_hint(doctor));
	return compare_settings(doctor);
}
