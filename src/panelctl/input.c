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
		return cli_misuse("%s: %s", option, error.text);
	return EXIT_DONE;
}

int input_optional_config(struct config *config, const struct request *request)
{
	char path[PATH_MAX];

	config_resolve_path(NULL, path);

	const bool has_none = !request->config && access(path, F_OK) < 0;

	return config_load(config, has_none ? NO_FILE : request->config, 0);
}

const char *input_display_name(const struct config *config)
{
	return config->panel.part_number[0] ? config->panel.part_number : "this display";
}

enum exit_status input_refuse_dsi(const struct config *config)
{
	log_error("%s has a MIPI DSI link, which spidev cannot reach. Its init code and its timing "
		  "belong in one of the kernel's DSI panel drivers.",
		  input_display_name(config));
	if (config->display.init_note[0])
		log_error("%s", config->display.init_note);
	return EXIT_FAILED;
}

void input_log_mistake(const struct input *input, const struct init_mistake *mistake)
{
	struct config_log log = { 0 };

	config_mistake(&log, input->path, mistake->line, "%s", mistake->error.text);
}

static void log_warnings(const struct input *input)
{
	for (size_t i = 0; i < WARNING_KINDS; i++) {
		const struct init_mistake *warning = &input->code.warnings[i];

		if (warning->line)
			log_warning("%s:%u: %s", input->path, warning->line, warning->error.text);
		else if (warning->error.text[0])
			log_warning("%s: %s", input->path, warning->error.text);
	}
}

/* Root can read any file, so this first shows when the service starts. */
static void advise_on_access(const char *path, struct error *error)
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
	struct init_mistake mistake;
	const int r = is_stdin ? init_code_read(code, stdin, sequence, &mistake)
			       : init_code_load(code, input->path, sequence, &mistake);

	if (r == -EACCES && !is_stdin)
		advise_on_access(input->path, &mistake.error);
	if (r < 0) {
		input_log_mistake(input, &mistake);
		return is_operand ? EXIT_FAILED : EXIT_CONFIG;
	}
	if (code->left_out[0] && !sequence[0])
		log_warning("%s: taking %s, and leaving out %s", input->path,
			    code->sequence[0] ? code->sequence : "the top level", code->left_out);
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
		log_error("%s: no init code is named; set %sinit under [display]", config->path,
			  config->panel.model[0] ? "" : "model under [panel], or ");
}

enum exit_status input_read_code(struct input *input, const struct request *request)
{
	const struct display_config *display = &input->config.display;
	const char *usual_sequence = request->operand ? "" : display->sequence;

	input->path = request->operand;
	input->code = (struct init_code){ 0 };
	if (!input->path && display->init_path[0])
		input->path = display->init_path;
	if (input->path)
		return read_file(input, request->sequence ? request->sequence : usual_sequence,
				 request->operand != NULL);
	if (display->video.link == LINK_DSI)
		return input_refuse_dsi(&input->config);
	if (display->init[0])
		return EXIT_DONE;
	log_missing_code(&input->config);
	return EXIT_CONFIG;
}

enum exit_status input_load(struct input *input, const struct request *request)
{
	const int r = request->operand ? input_optional_config(&input->config, request)
				       : config_load(&input->config, request->config, 0);

	return r < 0 ? EXIT_CONFIG : input_read_code(input, request);
}
