#include "hw/busy-hint.h"

#include <string.h>

#include "base/util.h"

/* These programs usually run as services, so the hint uses systemctl. */
#define SERVICE(name)                                                                              \
	{                                                                                          \
		name, "stop that program first, with 'sudo systemctl stop " name "' (or " name     \
		      "@NAME)"                                                                     \
	}

static const struct {
	const char *program;
	const char *advice;
} services[] = {
	SERVICE("touchd"),
	SERVICE("panelctl"),
};

const char *busy_hint(const char *holder, const char *otherwise)
{
	for (size_t i = 0; i < ARRAY_SIZE(services); i++)
		if (strcmp(holder, services[i].program) == 0)
			return services[i].advice;
	return otherwise;
}
