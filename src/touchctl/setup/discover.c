#include "touchctl/setup/discover.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "touchctl/daemon-state.h"
#include "touchctl/term/prompt.h"

#define SKIP_SEARCH "--model or --protocol names the panel without a search"

static bool is_on_bus(const struct config *config, const char *bus)
{
	char path[NODE_PATH_SIZE];
	struct error error;

	return i2c_find_bus(config->wiring.bus, path, &error) >= 0 && strcmp(path, bus) == 0;
}

/* Then the file names the right family, and the chip is best left in peace. */
static bool has_working_chip(const struct daemon_state *daemon, const struct chip_family *family)
{
	return family && family == daemon->family && (daemon->has_heard_chip || !family->dozes) &&
	       (daemon_state_is(daemon, STATE_RUNNING) || daemon_state_is(daemon, STATE_ASLEEP));
}

/* Whether the user knows that there is a panel all the same, such as one that dozes. */
static int offer_to_go_on(const struct search *search, struct error *error)
{
	if (search_find(search, PRESENCE_HELD))
		return FAIL(error, -EBUSY, "%s. If that is another chip, " SKIP_SEARCH,
			    error->text);
	log_error("%s", error->text);
	if (talk_confirm("Go on, and name the panel yourself?", false))
		return 0;
	return FAIL(error, -ENODEV, "stopped; nothing was changed");
}

static int settle_nothing(struct discovery *discovery, const struct search *search,
			  const struct config *old, bool spoken, struct error *error)
{
	const struct sighting *unasked = search_find(search, PRESENCE_UNASKED);

	search_explain_nothing(search, spoken ? "name its line" : "add --reset-gpio", error);
	if (spoken && unasked) {
		discovery->suspected = unasked->family;
		discovery->doubts_old_panel = unasked->family != old->engine.family;
		return 0;
	}
	if (spoken)
		return offer_to_go_on(search, error);
	if (!old->engine.family) {
		log_error("%s", error->text);
		return FAIL(error, -ENODEV, "no touch chip was identified; " SKIP_SEARCH);
	}
	/* The checks that follow know more ways to rouse a chip of a known family. */
	log_info("No touch chip was identified, so the file's panel is kept.");
	return 0;
}

int discover_chip(struct discovery *discovery, struct search_spec spec, const struct config *old,
		  bool spoken, struct error *error)
{
	struct daemon_state daemon;
	struct search search;
	int r = daemon_state_ask(&daemon, old->path, error);

	*discovery = (struct discovery){ 0 };
	if (r < 0)
		return r;
	fputc('\n', stderr);
	if (has_working_chip(&daemon, old->engine.family) && is_on_bus(old, spec.bus)) {
		log_info("The bus is not searched, as touchd is %s", daemon.text);
		return 0;
	}
	spec.beside = daemon.runs ? &old->wiring : NULL;
	r = search_bus(&search, &spec, error);
	if (r == -ENOTTY) {
		log_info("%s is not searched, as it is no I2C bus.", spec.bus);
		return 0;
	}
	if (r < 0)
		return r;
	talk_line(stderr, "On %s:", search.bus);
	search_print(&search, "  ", stderr);
	if (!search_best(&search))
		return settle_nothing(discovery, &search, old, spoken, error);
	discovery->chip = *search_best(&search);
	return 0;
}
