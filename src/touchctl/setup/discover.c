/* The step of setup that scans the bus, and decides how to go on if no chip is found. */
#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "touchctl/daemon-state.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/setup/next-step.h"
#include "touchctl/setup/questions-internal.h"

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

static int handle_no_chip(struct setup_questions *questions, const struct chip_search *search)
{
	const struct scan_result *not_probed = chip_search_find(search, SCAN_NOT_PROBED);
	const struct chip_family *old_family = questions->old.engine.family;
	const bool interactive = setup_is_interactive(questions->options);
	struct error *error = &questions->error;

	chip_search_explain_failure(search, interactive ? "name its line" : "add --reset-gpio",
				    error);
	questions->found.suspected_family = chip_search_family_without_id(search);
	if (interactive && bus_is_spi(search->bus))
		return 0;
	if (interactive && not_probed) {
		questions->found.suspected_family = not_probed->family;
		questions->found.old_panel_suspect = not_probed->family != old_family;
		return 0;
	}
	if (interactive)
		return chip_search_find(search, SCAN_BUSY) ? -EBUSY : -ENODEV;
	if (!old_family) {
		log_error("%s", error->text);
		return FAIL(error, -ENODEV, "no touch chip was identified; " SKIP_SEARCH_HINT);
	}
	/* The doctor's checks come next. They can wake a chip of a known family with its driver. */
	log_info("No touch chip was identified, so the file's panel is kept.");
	return 0;
}

/* SPI has no addresses to search, and a probe may use a mode that the file's chip lacks. */
static bool keeps_spi_chip(const struct setup_questions *questions,
			   const struct daemon_state *daemon)
{
	return bus_is_spi(questions->bus) && questions->old.engine.family &&
	       is_on_bus(&questions->old, questions->bus) &&
	       (daemon->running || !setup_is_interactive(questions->options));
}

static const char *reset_line(const struct setup_questions *questions)
{
	const char *line = questions->reset_gpio;

	return line[0] && !str_same_word(line, GPIO_NOT_WIRED) ? line : NULL;
}

/* A daemon may be running with the old configuration. */
static int search_once(struct setup_questions *questions)
{
	const struct config *old = &questions->old;
	struct daemon_state daemon;
	struct chip_search search;
	int r = daemon_state_query(&daemon, old->path, &questions->error);

	if (r < 0)
		return r;
	fputc('\n', stderr);
	if (has_working_chip(&daemon, old->engine.family) && is_on_bus(old, questions->bus)) {
		log_info("The bus is not searched, as touchd is %s", daemon.text);
		return 0;
	}
	if (keeps_spi_chip(questions, &daemon))
		return 0;

	const struct chip_search_spec spec = {
		.bus = questions->bus,
		.address = questions->options->address,
		.catalog = &questions->catalog,
		.reset_gpio = reset_line(questions),
		.daemon_wiring = daemon.running ? &old->wiring : NULL,
		.expects_chip = true,
		.yes = questions->options->yes,
	};

	r = chip_search_run(&search, &spec, &questions->error);
	if (r == -ENOTTY) {
		log_info("%s is not searched, as it is not an I2C bus.", spec.bus);
		return 0;
	}
	if (r < 0)
		return r;
	term_print_line(stderr, "On %s:", search.bus);
	chip_search_print(&search, "  ", stderr);
	if (!chip_search_best(&search))
		return handle_no_chip(questions, &search);
	questions->found.chip = *chip_search_best(&search);
	questions->found.needs_address = chip_search_needs_address(&search);
	return 0;
}

static int ask_wiring_again(struct setup_questions *questions)
{
	struct touchctl_options *options = questions->options;

	questions->found.previewed_family = NULL;
	options->bus = options->address = options->int_gpio = options->reset_gpio = NULL;

	const int r = ask_bus(questions);

	return r < 0 || bus_is_spi(questions->bus) ? r : ask_lines(questions);
}

void preview_chip(struct setup_questions *questions)
{
	const struct chip_search_spec spec = {
		.bus = questions->bus,
		.address = questions->options->address,
		.catalog = &questions->catalog,
		.only_reads = true,
	};
	struct daemon_state daemon;
	struct chip_search search;
	struct error unused;

	if (!questions_will_prompt(questions, questions->options->reset_gpio) ||
	    daemon_state_query(&daemon, questions->old.path, &unused) < 0)
		return;
	if (daemon.running) {
		if (has_working_chip(&daemon, questions->old.engine.family) &&
		    is_on_bus(&questions->old, questions->bus))
			questions->found.previewed_family = daemon.family;
	} else if (chip_search_run(&search, &spec, &unused) >= 0 && chip_search_best(&search)) {
		questions->found.previewed_family = chip_search_best(&search)->family;
	}
}

int search_for_chip(struct setup_questions *questions)
{
	struct next_step_offer offer = {
		.change = "name the bus and the lines again; Enter keeps an answer",
		.skip = "go on without a search, and name the panel yourself",
		.by_default = NEXT_RETRY,
	};

	for (;;) {
		int r = search_once(questions);

		if (r >= 0 || !setup_is_interactive(questions->options))
			return r;
		log_error("%s", questions->error.text);
		offer.retry =
			r == -ENODEV
				? "search again; keep a finger on the panel, in case its chip dozes"
				: "search again, once you have fixed it";

		const enum next_step step = ask_next_step(&offer);

		if (step == NEXT_SKIP || step == NEXT_QUIT)
			return step == NEXT_SKIP ? 0 : -ECANCELED;
		r = step == NEXT_CHANGE ? ask_wiring_again(questions) : 0;
		if (r < 0)
			return r;
		/* The doctor's checks can wake a chip of a known family with its driver. */
		offer.by_default = questions->old.engine.family ? NEXT_SKIP : NEXT_QUIT;
	}
}
