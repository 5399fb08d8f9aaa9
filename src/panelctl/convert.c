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

enum convert_format {
	FORMAT_TEXT,
	FORMAT_FIRMWARE
};

static const char *const format_names[] = {
	[FORMAT_TEXT] = "text", [FORMAT_FIRMWARE] = "firmware", NULL
};

static void write_steps(const struct steps *steps, enum convert_format format, FILE *out)
{
	(format == FORMAT_TEXT ? dbi_write_text : dbi_write_firmware)(steps, out);
}

static enum exit_status save(const struct steps *steps, enum convert_format format,
			     const char *path)
{
	struct atomic_file file;
	struct error error;
	int r = atomic_file_open(&file, path, FILE_MODE_DEFAULT, &error);

	if (r >= 0) {
		write_steps(steps, format, file.stream);
		r = atomic_file_commit(&file, &error);
		atomic_file_close(&file);
	}
	if (r < 0)
		log_error("%s", error.text);
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

/* Compares inodes, so that links and different paths to the same file are detected too. */
static bool is_source_file(const char *output, const char *source_path)
{
	struct stat source;
	struct stat target;
	const int r = strcmp(source_path, "-") == 0 ? fstat(STDIN_FILENO, &source)
						    : stat(source_path, &source);

	return r == 0 && S_ISREG(source.st_mode) && stat(output, &target) == 0 &&
	       source.st_dev == target.st_dev && source.st_ino == target.st_ino;
}

static enum exit_status convert(const struct input *input, enum convert_format format,
				const char *output)
{
	struct init_message message = { 0 };

	if (!input->path) {
		log_error("%s needs no init code, so there is none to convert",
			  input_display_name(&input->config));
		return EXIT_FAILED;
	}
	if (output && is_source_file(output, input->path)) {
		log_error(
			"%s is the init code itself, and would be lost; give --output another name",
			output);
		return EXIT_FAILED;
	}
	if (dbi_check(&input->code.steps, &message) < 0) {
		input_log_error(input, &message);
		return EXIT_FAILED;
	}
	if (output)
		return save(&input->code.steps, format, output);
	write_steps(&input->code.steps, format, stdout);
	return EXIT_DONE;
}

/* The kernel's panel-mipi-dbi driver loads firmware from a file whose name ends in .bin. */
static bool is_firmware_name(const char *path)
{
	const char *suffix = path ? strrchr(path, '.') : NULL;

	return suffix && str_same_word(suffix, ".bin");
}

enum exit_status run_convert(const struct panelctl_args *args)
{
	const bool to_stdout = !args->output || strcmp(args->output, "-") == 0;
	enum convert_format format = is_firmware_name(args->output) ? FORMAT_FIRMWARE : FORMAT_TEXT;
	struct input input;

	if (args->format && input_choice("--format", args->format, format_names, &format))
		return EXIT_USAGE;
	if (format == FORMAT_FIRMWARE && to_stdout && isatty(STDOUT_FILENO))
		return cli_usage_error("firmware is not text; name a file with --output");

	enum exit_status status = input_load(&input, args);

	if (status != EXIT_DONE)
		return status;
	status = convert(&input, format, to_stdout ? NULL : args->output);
	steps_free(&input.code.steps);
	return status;
}
