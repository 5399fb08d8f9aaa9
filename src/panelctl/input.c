#include "panelctl/input.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/cli.h"
#include "base/log.h"
#include "base/str.h"
#include "config/parse.h"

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

void input_log_diagnostic(const struct input *input, const struct init_diagnostic *diagnostic)
{
	struct config_log log = { 0 };

	config_log_error(&log, input->path, diagnostic->line, "%s", diagnostic->error.text);
}

static void log_warnings(const struct input *input)
{
	for (size_t i = 0; i < WARNING_KINDS; i++) {
		const struct init_diagnostic *warning = &input->code.warnings[i];

		if (warning->line)
			log_warning("%s:%u: %s", input->path, warning->line, warning->error.text);
		else if (warning->error.text[0])
			log_warning("%s: %s", input->path, warning->error.text);
	}
}

/* The service runs as the user touchd, so it may fail on a file that works with sudo. */
static void add_permission_hint(const char *path, struct error *error)
{
	str_append(error->text, sizeof(error->text),
		   "; the service reads it as the user touchd, so keep it in /etc/touchd and run "
		   "'sudo chmod a+r %s'",
		   path);
}

static enum exit_status read_file(struct input *input, const char *sequence, bool is_operand)
{
	const bool is_stdin = is_operand && strcmp(input->path, "-") == 0;
	struct init_code *code = &input->code;
	struct init_diagnostic diagnostic;
	const int r = is_stdin ? init_code_read(code, stdin, sequence, &diagnostic)
			       : init_code_load(code, input->path, sequence, &diagnostic);

	if (r == -EACCES && !is_stdin)
		add_permission_hint(input->path, &diagnostic.error);
	if (r < 0) {
		input_log_diagnostic(input, &diagnostic);
		return is_operand ? EXIT_FAILED : EXIT_CONFIG;
	}
	if (code->skipped_functions[0] && !sequence[0])
		log_warning("%s: using %s, and skipping %s", input->path,
			    code->sequence[0] ? code->sequence : "the top level",
			    code->skipped_functions);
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
	const char *default_sequence = args->operand ? "" : display->sequence;

	input->path = args->operand;
	input->code = (struct init_code){ 0 };
	if (!input->path && display->init_path[0])
		input->path = display->init_path;
	if (input->path)
		return read_file(input, args->sequence ? args->sequence : default_sequence,
				 args->operand != NULL);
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
