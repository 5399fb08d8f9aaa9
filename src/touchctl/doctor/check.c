#include "touchctl/doctor/check.h"

#include <stdarg.h>

#include "config/keys.h"

enum check_result doctor_report(struct doctor *doctor, enum check_result result, const char *format,
				...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(doctor->message, sizeof(doctor->message), format, args);
	va_end(args);
	return result;
}

int doctor_start_chip(struct doctor *doctor, struct error *error)
{
	int r = 0;

	if (!doctor->observer.feed)
		r = observer_open(&doctor->observer, &doctor->config, FEED_MUTE, error);
	return r < 0 ? r : observer_wait_for_chip(&doctor->observer, error);
}

const char *doctor_how_to_drop(const struct doctor *doctor, const char *key)
{
	return config_origin_of(&doctor->config, "touch", key).source == SOURCE_PROFILE
		       ? "set that key to none"
		       : "remove that key";
}
