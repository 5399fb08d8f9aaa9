/* panelctl convert */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/cli.h"
#include "base/file.h"
#include "base/log.h"
#include "base/str.h"
#include "display/formats/dbi.h"
#include "panelctl/input.h"

enum target {
	TARGET_TEXT,
	TARGET_FIRMWARE
};

static const char *const targets[] = {
	[TARGET_TEXT] = "text", [TARGET_FIRMWARE] = "firmware", NULL
};

static void write_steps(const struct steps *steps, enum target target, FILE *out)
{
	(target == TARGET_TEXT ? dbi_write_text : dbi_write_firmware)(steps, out);
}

static enum exit_status save(const struct steps *steps, enum target target, const char *path)
{
	struct draft draft;
	struct error error;
	int r = draft_open(&draft, path, DEFFILEMODE, &error);

	if (r >= 0) {
		write_steps(steps, target, draft.stream);
		r = draft_commit(&draft, &error);
		draft_close(&draft);
	}
	if (r < 0)
		log_error("%s", error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

/* By inode, so that a link or another spelling of the path is caught too. */
static bool is_the_source(const char *output, const char *source_path)
{
	struct stat source;
	struct stat target;
	const int r = strcmp(source_path, "-") == 0 ? fstat(STDIN_FILENO, &source)
						    : stat(source_path, &source);

	return r == 0 && S_ISREG(source.st_mode) && stat(output, &target) == 0 &&
	       source.st_dev == target.st_dev && source.st_ino == target.st_ino;
}

static enum exit_status convert(const struct input *input, enum target target, const char *output)
{
	struct init_mistake mistake;

	if (!input->path) {
		log_error("%s needs no init code, so there is none to convert",
			  input_display_name(&input->config));
		return EXIT_FAILED;
	}
	if (output && is_the_source(output, input->path)) {
		log_error(
			"%s is the init code itself, and would be lost; give --output another name",
			output);
		return EXIT_FAILED;
	}
	if (dbi_check(&input->code.steps, &mistake) < 0) {
		input_log_mistake(input, &mistake);
		return EXIT_FAILED;
	}
	if (output)
		return save(&input->code.steps, target, output);
	write_steps(&input->code.steps, target, stdout);
	return EXIT_DONE;
}

/* The kernel looks for firmware under a name that ends so. */
static bool is_firmware_name(const char *path)
{
	const char *suffix = path ? strrchr(path, '.') : NULL;

	return suffix && str_same_word(suffix, ".bin");
}

enum exit_status run_convert(const struct request *request)
{
	const bool to_stdout = !request->output || strcmp(request->output, "-") == 0;
	enum target target = is_firmware_name(request->output) ? TARGET_FIRMWARE : TARGET_TEXT;
	struct input input;

	if (request->format && input_choice("--format", request->format, targets, &target))
		return EXIT_USAGE;
	if (target == TARGET_FIRMWARE && to_stdout && isatty(STDOUT_FILENO))
		return cli_misuse("firmware is not text; name a file with --output");

	enum exit_status status = input_load(&input, request);

	if (status != EXIT_DONE)
		return status;
	status = convert(&input, target, to_stdout ? NULL : request->output);
	steps_free(&input.code.steps);
	return status;
}
