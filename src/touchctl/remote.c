#include "touchctl/remote.h"

#include <string.h>
#include <unistd.h>

#include "base/cli.h"
#include "base/log.h"
#include "control/client.h"
#include "control/command.h"
#include "control/direct.h"
#include "touchctl/render.h"

enum {
	TYPED_SIZE = 16
};

/* Finds a command by name: first in the common commands, then in each family's functions. */
static const struct chip_function *find_command(struct spelling *spelling)
{
	for (const struct common_command *common = common_commands; common->about.name; common++) {
		spelling_add_candidate(spelling, common->about.name);
		if (strcmp(spelling->typed, common->about.name) == 0)
			return &common->about;
	}
	for (const struct chip_family *const *family = chip_families; *family; family++) {
		for (const struct chip_function *function = (*family)->functions;
		     function && function->name; function++) {
			spelling_add_candidate(spelling, function->name);
			if (strcmp(spelling->typed, function->name) == 0)
				return function;
		}
	}
	return NULL;
}

bool remote_has_command(struct spelling *spelling)
{
	return find_command(spelling) != NULL;
}

static int confirm(const struct chip_function *function, struct error *error)
{
	char typed[TYPED_SIZE] = "";

	if (!isatty(STDIN_FILENO))
		return FAIL(error, -EINVAL,
			    "%s needs confirmation, and there is no terminal; add --yes",
			    function->name);
	fprintf(stderr, "%s [y/N] ", function->question);
	if (fgets(typed, sizeof(typed), stdin) &&
	    (str_same_word(str_trim(typed), "y") || str_same_word(str_trim(typed), "yes")))
		return 0;
	return FAIL(error, -ECANCELED, "nothing was done");
}

static enum exit_status fail(int errnum, const struct error *error)
{
	if (errnum == -EINVAL)
		return cli_usage_error("%s", error->text);
	log_error("%s", error->text);
	return EXIT_FAILED;
}

static void print_hint(const struct remote_request *request, const struct config *config)
{
	if (strcmp(request->words[0], "set") == 0)
		log_info("To keep this, put it under the family's section in %s.", config->path);
	if (strcmp(request->words[0], "inhibit") == 0 && strcmp(request->words[1], "1") == 0)
		log_info("1 means on, not one second. To end it, run 'touchctl inhibit off'.");
}

/*
 * A running daemon must stay reachable even if its configuration file has become invalid. So the
 * file is loaded only when needed: to validate a command before prompting for confirmation, or to
 * open the chip directly.
 */
static enum exit_status execute(const struct remote_request *request, struct reply *reply)
{
	static struct config config;
	const struct chip_function *function =
		find_command(&(struct spelling){ .typed = request->words[0] });
	const bool must_confirm = function->question && !request->yes;
	struct common_command kind = { 0 };
	struct error error;
	int r = CLIENT_NO_DAEMON;

	config_resolve_path(request->config, config.path);
	if (!must_confirm)
		r = client_call(config.path, request->words, reply, &error);
	if (r == CLIENT_NO_DAEMON) {
		if (config_load(&config, request->config, CONFIG_NEED_TOUCH) < 0)
			return EXIT_CONFIG;
		r = command_find(config.engine.family, request->words, &kind, &error);
		if (r >= 0 && must_confirm)
			r = confirm(&kind.about, &error);
		if (r >= 0)
			r = client_call(config.path, request->words, reply, &error);
	}
	if (r == CLIENT_NO_DAEMON && kind.need != NEED_DAEMON)
		r = direct_call(&config, request->words, reply, &error);
	if (r >= 0)
		print_hint(request, &config);
	return r < 0 ? fail(r, &error) : EXIT_DONE;
}

enum exit_status remote_run(const struct remote_request *request)
{
	static struct reply reply;

	if (request->json && request->heat_map)
		return cli_usage_error("--json and --heat-map do not go together");

	const enum exit_status status = execute(request, &reply);

	if (status == EXIT_DONE && request->json)
		render_json(&reply);
	else if (status == EXIT_DONE)
		render_text(&reply, request->heat_map);
	return status;
}
