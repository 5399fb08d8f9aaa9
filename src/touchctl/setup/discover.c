#include "touchctl/setup/discover.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "touchctl/daemon-state.h"
#include "touchctl/term/prompt.h"

#define SKIP_SEARCH_HINT "--model or --protocol names the panel without a search"

static bool is_on_bus(const struct config *config, const char *bus)
{
	char path[NODE_PATH_SIZE];
	struct error error;

	return i2c_find_bus(config->wiring.bus, path, &error) >= 0 && strcmp(path, bus) == 0;
}

/* Returns true if the daemon is driving a chip of this family, so that no scan is needed. */
static bool has_working_chip(const struct daemon_state *daemon, const struct chip_family *family)
{
	return family && family == daemon->family &&
	       (daemon->chip_has_responded || !family->dozes) &&
	       (daemon_state_is(daemon, STATE_RUNNING) || daemon_state_is(daemon, STATE_ASLEEP));
}

/* Asks whether to continue without a chip. The panel may be there but dozing, for example. */
static int confirm_continue(const struct chip_search *search, struct error *error)
{
	if (chip_search_find(search, SCAN_BUSY))
		return FAIL(error, -EBUSY, "%s. If that is another chip, " SKIP_SEARCH_HINT,
			    error->text);
	log_error("%s", error->text);
	if (prompt_confirm("Continue, and name the panel yourself?", false))
		return 0;
	return FAIL(error, -ENODEV, "stopped; nothing was changed");
}

static int handle_no_chip(struct discovery *discovery, const struct chip_search *search,
			  const struct config *old, bool interactive, struct error *error)
{
	const struct scan_result *not_probed = chip_search_find(search, SCAN_NOT_PROBED);

	chip_search_explain_failure(search, interactive ? "name its line" : "add --reset-gpio",
				    error);
	if (interactive && not_probed) {
		discovery->suspected_family = not_probed->family;
		discovery->old_panel_suspect = not_probed->family != old->engine.family;
		return 0;
	}
	if (interactive)
		return confirm_continue(search, error);
	if (!old->engine.family) {
		log_error("%s", error->text);
		return FAIL(error, -ENODEV, "no touch chip was identified; " SKIP_SEARCH_HINT);
	}
	/* The doctor's checks come next. They can wake a chip of a known family with its driver. */
	log_info("No touch chip was identified, so the file's panel is kept.");
	return 0;
}

int discover_chip(struct discovery *discovery, struct chip_search_spec spec,
		  const struct config *old, bool interactive, struct error *error)
{
	struct daemon_state daemon;
	struct chip_search search;
	int r = daemon_state_query(&daemon, old->path, error);

	*discovery = (struct discovery){ 0 };
	if (r < 0)
		return r;
	fputc('\n', stderr);
	if (has_working_chip(&daemon, old->engine.family) && is_on_bus(old, spec.bus)) {
		log_info("The bus is not searched, as touchd is %s", daemon.text);
		return 0;
	}
	spec.daemon_wiring = daemon.running ? &old->wiring : NULL;
	r = chip_search_run(&search, &spec, error);
	if (r == -ENOTTY) {
		log_info("%s is not searched, as it is not an I2C bus.", spec.bus);
		return 0;
	}
	if (r < 0)
		return r;
	term_print_line(stderr, "On %s:", search.bus);
	chip_search_print(&search, "  ", stderr);
	if (!chip_search_best(&search))
		return handle_no_chip(discovery, &search, old, interactive, error);
	discovery->chip = *chip_search_best(&search);
	return 0;
}
