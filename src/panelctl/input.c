#include "panelctl/input.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/cli.h"
#include "base/log.h"
#include "base/str.h"

#define NO_FILE "/dev/null"

enum exit_status input_choice(const char *option, const char *value, const char *const *choices,
			      void *index)
{
	const struct setting setting = { .choices = choices };
	struct error error;

	if (setting_choice.parse(&setting, value, index, &error) < 0)
		return cli_usage_error("%s: %s", option, error.text);
	return EXIT_DONE;
}

int input_optional_config(struct config *config, const struct panelctl_args *args)
{
	char path[PATH_MAX];

	config_resolve_path(NULL, path);

	const bool has_none = !args->config && access(path, F_OK) < 0;

	return config_load(config, has_none ? NO_FILE : args->config, 0);
}

const char *input_display_name(const struct config *config)
{
	return config->panel.part_number[0] ? config->panel.part_number : "this display";
}

enum exit_status input_report_dsi(const struct config *config)
{
	log_error("%s has a MIPI DSI link, which spidev cannot reach. Its init code and its timing "
		  "belong in one of the kernel's DSI panel drivers.",
		  input_display_name(config));
	if (config->display.init_note[0])
		log_error("%s", config->display.init_note);
	return EXIT_FAILED;
}

static void log_at(enum log_level level, const char *path, const struct init_message *message)
{
	const char *file = message->header[0] ? message->header : path;

	if (message->line)
		log_message(level, "%s:%u: %s", file, message->line, message->error.text);
	else
		log_message(level, "%s: %s", file, message->error.text);
}

void input_log_error(const struct input *input, const struct init_message *message)
{
	log_at(LOG_LEVEL_ERROR, input->path, message);
}

static void log_choice(const struct init_message *choice)
{
	if (!choice->line)
		log_error("  %s", choice->error.text);
	else if (choice->header[0])
		log_error("  line %u of %s: %s", choice->line, choice->header, choice->error.text);
	else
		log_error("  line %u: %s", choice->line, choice->error.text);
}

static void log_diagnostic(const struct input *input, const struct init_diagnostic *diagnostic,
			   bool is_operand)
{
	const size_t count = diagnostic->choice_count;
	const bool names_an_option = count > 0 || strstr(diagnostic->message.error.text, " --");

	input_log_error(input, &diagnostic->message);
	for (size_t i = 0; i < MIN(count, INIT_CHOICES_MAX); i++)
		log_choice(&diagnostic->choices[i]);
	if (count > INIT_CHOICES_MAX)
		log_error("  and %zu more", count - INIT_CHOICES_MAX);
	if (names_an_option && !is_operand)
		log_error("Each option is also a key under [display] in %s: --sequence NAME is "
			  "'sequence = NAME'.",
			  input->config.path);
}

static void log_warnings(const struct input *input)
{
	const size_t count = input->code.warning_count;

	for (size_t i = 0; i < MIN(count, INIT_WARNINGS_MAX); i++)
		log_at(LOG_LEVEL_WARNING, input->path, &input->code.warnings[i]);
	if (count > INIT_WARNINGS_MAX)
		log_warning("%s: and %zu more", input->path, count - INIT_WARNINGS_MAX);
}

/* The service runs as the user touchd, so it may fail on a file that works with sudo. */
static void add_permission_hint(const char *path, struct error *error)
{
	str_append(error->text, sizeof(error->text),
		   "; the service reads it as the user touchd, so keep it in /etc/touchd and run "
		   "'sudo chmod a+r %s'",
		   path);
}

/* The keys describe the configuration's own file, so they do not apply to a FILE operand. */
static int collect_options(const struct config *config, const struct panelctl_args *args,
			   struct reader_keys *storage, struct init_options *options,
			   struct error *error)
{
	int r = args->operand ? 0 : config_init_options(config, storage, options, error);

	if (r >= 0)
		r = init_options_merge(options, &args->reader, error);
	/* An empty name leaves the choice to the reader. On the command line it undoes a key. */
	if (options->sequence && !options->sequence[0])
		options->sequence = NULL;
	if (options->layout && !options->layout[0])
		options->layout = NULL;
	return r;
}

static enum exit_status read_file(struct input *input, const struct panelctl_args *args)
{
	const bool is_operand = args->operand != NULL;
	const bool is_stdin = is_operand && strcmp(input->path, "-") == 0;
	struct init_diagnostic diagnostic = { 0 };
	struct init_options options = { 0 };
	struct reader_keys storage;
	struct error error;

	if (collect_options(&input->config, args, &storage, &options, &error) < 0)
		return cli_usage_error("with the keys under [display] in %s, %s",
				       input->config.path, error.text);

	const int r = is_stdin ? init_code_read(&input->code, stdin, &options, &diagnostic)
			       : init_code_load(&input->code, input->path, &options, &diagnostic);

	if (r == -EACCES && !is_stdin)
		add_permission_hint(input->path, &diagnostic.message.error);
	if (r < 0) {
		log_diagnostic(input, &diagnostic, is_operand);
		return is_operand ? EXIT_FAILED : EXIT_CONFIG;
	}
	log_warnings(input);
	return EXIT_DONE;
}

static void log_missing_code(const struct config *config)
{
	if (config_profile_is_touch_only(config))
		log_error(
			"%s: the profile %s covers touch only; to send init code, set under "
			"[display]: init, framing, and spi or else sck-gpio, mosi-gpio and cs-gpio",
			config->path, config->panel.model);
	else
		log_error("%s: no init code is configured; set %sinit under [display]",
			  config->path, config->panel.model[0] ? "" : "model under [panel], or ");
}

enum exit_status input_read_code(struct input *input, const struct panelctl_args *args)
{
	const struct display_config *display = &input->config.display;

	input->path = args->operand;
	input->code = (struct init_code){ 0 };
	if (!input->path && display->init_path[0])
		input->path = display->init_path;
	if (input->path)
		return read_file(input, args);
	if (display->video.link == LINK_DSI)
		return input_report_dsi(&input->config);
	if (display->init[0])
		return EXIT_DONE;
	log_missing_code(&input->config);
	return EXIT_CONFIG;
}

enum exit_status input_load(struct input *input, const struct panelctl_args *args)
{
	const int r = args->operand ? input_optional_config(&input->config, args)
				    : config_load(&input->config, args->config, 0);

	return r < 0 ? EXIT_CONFIG : input_read_code(input, args);
}
